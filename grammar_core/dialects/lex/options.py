"""The directives and options of flex, each with a line of help."""

import re

DIRECTIVES = {
    "%option": "Sets options of the scanner, such as `noyywrap` or `case-insensitive`.",
    "%x": "Declares exclusive start conditions: only rules that name one are active in it.",
    "%s": "Declares inclusive start conditions: rules that name no condition are active in them too.",
    "%top": "Puts a block of code at the very top of the scanner.",
    "%array": "Makes `yytext` an array.",
    "%pointer": "Makes `yytext` a pointer. This is the default.",
}

OPTIONS = {
    "7bit": "Scans only ASCII.",
    "8bit": "Scans all 256 bytes. This is the default.",
    "always-interactive": "Never reads ahead of what it needs.",
    "batch": "Reads ahead, which is faster.",
    "bison-bridge": "Takes `yylval` as an argument, for a pure Bison parser.",
    "bison-locations": "Takes `yylloc` as an argument too.",
    "c++": "Makes a C++ class.",
    "case-insensitive": "Ignores the case of letters in patterns.",
    "debug": "Reports each match on standard error.",
    "extra-type": "Gives the type of `yyextra`.",
    "header-file": "Writes a header for the scanner.",
    "lex-compat": "Reads patterns as AT&T lex does.",
    "never-interactive": "Never asks whether the input is a terminal.",
    "nodefault": "Stops at input that no rule matches, instead of copying it.",
    "noinput": "Leaves out the function `input`.",
    "nounput": "Leaves out the function `unput`.",
    "noyywrap": "Stops at the end of the first file.",
    "outfile": "Names the scanner's file.",
    "prefix": "Replaces `yy` in the scanner's names.",
    "reentrant": "Keeps all state in a `yyscan_t`.",
    "stack": "Allows `yy_push_state` and `yy_pop_state`.",
    "warn": "Turns flex's warnings on.",
    "yylineno": "Counts lines in `yylineno`.",
}

WITH_VALUE = frozenset(("extra-type", "header", "header-file", "outfile", "prefix", "tables-file", "yyclass"))
_ACCESSED = ("debug", "extra", "lineno", "column", "in", "out", "lval", "lloc")
SWITCHES = frozenset(name.removeprefix("no") for name in OPTIONS if name not in WITH_VALUE).union(
    """align array backup caseful case-sensitive caseless ecs fast full interactive posix-compat line main meta-ecs
    perf-report pointer read reject stdinit stdout unistd verbose yymore yy_push_state yy_pop_state yy_top_state
    yy_scan_buffer yy_scan_bytes yy_scan_string yyalloc yyrealloc yyfree tables-verify yyget_leng
    yyget_text""".split(),  # noqa: SIM905
    [f"yy{verb}_{what}" for verb in ("get", "set") for what in _ACCESSED],
)
"""The options that take no value, each without the `no` that turns it off."""
OF_OTHER_VERSIONS = frozenset(
    """yypanic yyinput yyunput yyread yyterminate yydecl yylmax bufsize emit rewrite pre-action post-action user-init
    ansi-definitions ansi-prototypes""".split()  # noqa: SIM905
)


def without_no(option: str) -> str:
    return re.sub("^(?:no)+", "", option.lower())
