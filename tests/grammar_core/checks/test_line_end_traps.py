"""Each witness is rejected by Lark, by ANTLR, or by a parser of flex and Bison, and accepted after the fix."""

import pytest
from lark import Lark, UnexpectedInput
from lark.indenter import PythonIndenter

from support.antlr_runs import Trial, interpreted
from support.c_builds import built_pair
from support.screens import document, fixed
from support.tools import run

CODES = ("skipped-token", "split-line-end", "misread-anchor")
LINES, NAME = "start: (N _NL)+\n", "N: /[a-z]+/\n"


def assert_cured(text, name, code, fix, witness, accepts, **settings):
    (note,) = document(text, name, **settings).reporter.with_codes(*CODES)
    assert (note.code, note.severity) == (code, "information")
    assert f"`{witness.encode('unicode_escape').decode()}` is rejected" in note.message
    assert not accepts(text, witness)
    assert accepts(fixed(fix, text, name, **settings), witness)


def by_lark(parser, **options):
    def accepts(grammar, witness):
        try:
            Lark(grammar, parser=parser, **options).parse(witness)
        except UnexpectedInput:
            return False
        return True

    return accepts


def method_of(parser):
    return {"method": "lalr"} if parser == "lalr" else {}


IGNORED = LINES + '_NL: "\\n"\n%ignore _NL\n'
WHITE_SPACE = "start: (N NEWLINE)+\n%import common (NEWLINE, WS)\n%ignore WS\n"
LARK = [
    ("lalr", IGNORED, "skipped-token", "stop-skipping", "a\n"),
    ("lalr", 'start: "go" WS N\n%import common.WS\n%ignore WS\n', "skipped-token", "stop-skipping", "go a"),
    ("lalr", 'start: N "\\n" N\n%ignore /\\s+/\n', "skipped-token", "stop-skipping", "a\na"),
    ("earley", WHITE_SPACE, "skipped-token", "stop-skipping", "a \na\n"),
    ("lalr", LINES + '_NL: "\\n"\n%ignore /#.*\\n/\n', "skipped-token", "stop-skipping", "a#a\na\n"),
    ("lalr", LINES + '_NL: "\\r\\n"\n%ignore /;.*/\n', "split-line-end", "stop-skipping", "a;a\r\na\r\n"),
    ("lalr", LINES + "_NL: /\\n+/\n%ignore /#.*/\n", "split-line-end", "allow-comment-lines", "a\n#a\na\n"),
    ("earley", WHITE_SPACE.replace("WS", "WS_INLINE"), "split-line-end", "allow-comment-lines", "a\n \na\n"),
    ("lalr", "start: N+\n%ignore /^#.*/\n%ignore /\\s/\n", "misread-anchor", "mend-anchor", "a\n#"),
    ("earley", 'start: K "=" N\nK: /^[0-9]+$/\n', "misread-anchor", "mend-anchor", "0=a"),
]


@pytest.mark.parametrize(("parser", "grammar", "code", "fix", "witness"), LARK)
def test_lark(parser, grammar, code, fix, witness):
    assert_cured(grammar + NAME, "g.lark", code, fix, witness, by_lark(parser), **method_of(parser))


@pytest.mark.parametrize(
    ("parser", "grammar", "accepted"),
    [
        ("earley", IGNORED, "a\n"),
        ("lalr", 'start: N _NL?\n_NL: "\\n"\n%ignore _NL\n', "a\n"),
        ("lalr", "start: (N _NL+)+\n_NL: /\\n/\n%ignore /#.*/\n", "a\n#a\na\n"),
        ("lalr", LINES + "_NL: (/\\n/ | C)+\nC: /#.*/\n", "a\n#a\na\n"),
        ("lalr", LINES + '_NL: "\\n"\n%ignore /\\\\.*\\n/\n%ignore " "\n', "a \\ a\n\n"),
        ("lalr", "start: K N\nK: /^[0-9]/\n", "0a"),
        ("lalr", "start: N\n%ignore /^#!.*\\n/\n", "#!\na"),
    ],
)
def test_a_lark_grammar_that_works_gets_no_note(parser, grammar, accepted):
    assert by_lark(parser)(grammar + NAME, accepted)
    assert not document(grammar + NAME, "g.lark", **method_of(parser)).reporter.with_codes(*CODES)


def test_an_ignored_comment_in_a_rule_is_found_after_an_ignored_blank():
    grammar = 'start: N C\nC: /#.*/\n%ignore C\n%ignore " "\n' + NAME
    assert_cured(grammar, "g.lark", "skipped-token", "stop-skipping", "a #", by_lark("lalr"), method="lalr")


def test_a_grammar_with_indentation_is_run_with_the_indenter():
    def accepts(grammar, witness):
        return by_lark("lalr", postlex=PythonIndenter())(grammar, witness)

    rules = "start: line+\nline: N _NEWLINE [_INDENT line+ _DEDENT]\n%declare _INDENT _DEDENT\n"
    text = rules + NAME + '_NEWLINE: /(\\n *)+/\n%ignore /#.*/\n%ignore " "\n'
    assert_cured(text, "g.lark", "split-line-end", "allow-comment-lines", "a\n#a\na\n", accepts, method="lalr")
    assert accepts(fixed("allow-comment-lines", text, "g.lark", method="lalr"), "a\n    # c\n  b\n# c\n  c\n")


def test_a_line_end_that_takes_comment_lines_takes_no_code_between_two_comments():
    grammar = LINES + NAME + '_NL: "\\n"\n%import common.C_COMMENT\n%ignore C_COMMENT\n'
    mended = Lark(fixed("allow-comment-lines", grammar, "g.lark", method="lalr"), parser="lalr")
    assert mended.parse("a\n/**/\n/**/b/**/\n").children == ["a", "b"]


@pytest.mark.parametrize(
    ("skipped", "code", "fix", "witness"),
    [
        ("'//' .*? '\\r'? '\\n'", "skipped-token", "stop-skipping", "a//a\na\n"),
        ("'#' ~[\\n]* ('\\n' | EOF)", "skipped-token", "stop-skipping", "a#a\na\n"),
        ("(' ' | '\\n')+", "skipped-token", "stop-skipping", "a \na\n"),
        ("';' ~[\\r\\n]*", "split-line-end", "allow-comment-lines", "a\n;a\na\n"),
    ],
)
def test_antlr(skipped, code, fix, witness, tmp_path):
    def accepts(grammar, text):
        (tmp_path / "G.g4").write_text(grammar, "utf-8")
        (tmp_path / "in").write_text(text, "utf-8")
        return interpreted([Trial(None, tmp_path / "G.g4", "s", [tmp_path / "in"])])[0][0].verdict == "accepted"

    text = f"grammar G;\ns : (N NL)+ EOF ;\nN : [a-z]+ ;\nNL : '\\r\\n' | '\\n' ;\nS : {skipped} -> skip ;\n"
    assert_cured(text, "G.g4", code, fix, witness, accepts)


PARSER = """%{
int yylex(void);
void yyerror(const char *message) {}
%}
%token NUM
%%
lines: %empty | lines NUM '\\n' ;
%%
int main(void) { return yyparse(); }
"""


@pytest.mark.parametrize(
    ("skipped", "code", "fix", "witness"),
    [
        ("[ \\t\\n]+", "skipped-token", "stop-skipping", "1 \n1\n"),
        ('"#".*\\n', "skipped-token", "stop-skipping", "1#a\n1\n"),
        ('"#".*', "split-line-end", "allow-comment-lines", "1\n#a\n1\n"),
    ],
)
def test_flex_with_bison(skipped, code, fix, witness, tmp_path):
    def accepts(scanner, text):
        return run(built_pair(PARSER, scanner, tmp_path, name="s"), input=text, check=False).returncode == 0

    rules = f"[0-9]+ return NUM;\n\\n return '\\n';\n{skipped} ;\n"
    text = f'%option noyywrap\n%{{\n#include "s.tab.h"\n%}}\n%%\n{rules}'
    assert_cured(text, "s.l", code, fix, witness, accepts, beside={"s.y": PARSER})
