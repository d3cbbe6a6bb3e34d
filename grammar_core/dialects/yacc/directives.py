"""The directives of Bison, byacc and goyacc: what each takes, and what it is for."""

from typing import NamedTuple


class Directive(NamedTuple):
    takes: str
    """A pattern over its arguments: `n`ame, `c`haracter, `s`tring, `t`ag, `i`nteger, `b`races and `=`."""
    usage: str
    help: str
    in_bison: str = ""
    """The pattern that Bison wants, where that is stricter."""


def _flag(text: str) -> Directive:
    return Directive("", "", text)


def _string(text: str, takes: str = "=?s") -> Directive:
    return Directive(takes, '"text"', text)


def _symbols(text: str, symbol: str = "[nc]i?|s") -> Directive:
    return Directive("(t|[ncs]i?)*", "<type> NAME…", text, f"(t?({symbol}))+")


def _code(text: str, takes: str = "b+") -> Directive:
    return Directive(takes, "{ code }", text)


PRECEDENCES = ("%left", "%right", "%nonassoc", "%precedence")
ON_SYMBOLS = ("%token", "%nterm", "%type", "%start", "%destructor", "%printer", *PRECEDENCES)
"""The directives whose names and literals are grammar symbols."""

DECLARATIONS = {
    "%token": _symbols("Declares tokens, each with an optional number and alias.", "[nc]i?s?"),
    "%nterm": _symbols("Declares nonterminals.", "n"),
    "%type": _symbols("Gives symbols the type of their values.", "[ncs]"),
    "%left": _symbols("Declares tokens that group to the left. Later lines bind tighter."),
    "%right": _symbols("Declares tokens that group to the right. Later lines bind tighter."),
    "%nonassoc": _symbols("Declares tokens that cannot be chained. Later lines bind tighter."),
    "%precedence": _symbols("Gives tokens a precedence and no associativity. Later lines bind tighter."),
    "%start": Directive("t?[ncs]+", "name", "Names the start symbol, instead of the first rule.", "[ncs]+"),
    "%union": _code("Lists the types that values can have.", "n?b"),
    "%code": _code("Puts code into the parser; `requires`, `provides`, `top` or `imports` says where.", "n?b"),
    "%define": Directive("[ns][nsbi]?", "variable value", "Sets one of Bison's variables.", "n[nsb]?"),
    "%destructor": Directive("b[tncs]+", "{ code } symbols", "Frees the values that error recovery discards."),
    "%printer": Directive("b[tncs]+", "{ code } symbols", "Prints values in traces."),
    "%expect": Directive("i", "number", "Accepts exactly this many shift/reduce conflicts."),
    "%expect-rr": Directive("i", "number", "Accepts exactly this many reduce/reduce conflicts in a GLR parser."),
    "%initial-action": _code("Runs code before parsing starts.", "b"),
    "%param": _code("Adds parameters to both the parser and the scanner."),
    "%parse-param": _code("Adds parameters to the parser."),
    "%lex-param": _code("Adds arguments to calls of the scanner."),
    "%header": _string("Writes a header with the token definitions.", "s?"),
    "%defines": _string("The older name of `%header`.", "s?"),
    "%file-prefix": _string("Sets the prefix of the output files."),
    "%name-prefix": _string("Renames the parser's symbols. The older form of `%define api.prefix`."),
    "%output": _string("Names the parser's file."),
    "%language": _string("Chooses the parser's language: C, C++, D or Java."),
    "%require": _string("Asks for at least this version of Bison."),
    "%skeleton": _string("Chooses the parser's template."),
    "%ident": _string("Puts an identification string into the parser (byacc)."),
    "%error": Directive("[ncs]*(:s)?", 'tokens : "message"', "Gives a message for a syntax error (goyacc)."),
    "%glr-parser": _flag("Builds a GLR parser, which follows both sides of every conflict."),
    "%nondeterministic-parser": _flag("Keeps conflicts in the tables, for a skeleton that can use them."),
    "%debug": _flag("Compiles tracing into the parser."),
    "%locations": _flag("Tracks the location of each symbol, as `@1`."),
    "%default-prec": _flag("Lets a rule take the precedence of its last token. This is the default."),
    "%no-default-prec": _flag("Gives a rule a precedence only through `%prec`."),
    "%error-verbose": _flag("The older form of `%define parse.error verbose`."),
    "%pure-parser": _flag("The older form of `%define api.pure`."),
    "%fixed-output-files": _flag('The older form of `%output "y.tab.c"`.'),
    "%no-lines": _flag("Leaves `#line` out of the parser."),
    "%token-table": _flag("Adds a table of token names to the parser."),
    "%verbose": _flag("Writes a report of the states."),
    "%yacc": _flag("Behaves like POSIX Yacc."),
}

MODIFIERS = {
    "%prec": Directive("[ncs]", "TOKEN", "Gives this alternative the precedence of a token."),
    "%empty": _flag("Says that this alternative is empty on purpose."),
    "%dprec": Directive("i", "number", "Ranks this alternative among the parses of a GLR parser."),
    "%merge": Directive("t", "<function>", "Merges the values of a GLR parser's competing parses."),
    "%expect": Directive("i", "number", "Accepts this many shift/reduce conflicts in this alternative."),
    "%expect-rr": Directive("i", "number", "Accepts this many reduce/reduce conflicts in this alternative."),
    "%?": Directive("b", "{ condition }", "Drops this parse where the condition is false."),
}

BISON = "bison"
"""The trait of a file that only Bison can be meant to read."""
ONLY_BISON = ("%require", "%skeleton", "%language", "%glr-parser", "%nterm", "%printer", "%param", "%header")
MAYBE_BISON = "maybe-bison"
"""The trait of a file that Bison may be meant to read."""

IN_BYACC = frozenset(
    """%code %debug %destructor %empty %error-verbose %expect %expect-rr %ident %initial-action %left %lex-param
    %locations %nonassoc %parse-param %prec %pure-parser %right %start %token %token-table %type
    %union %yacc""".split()  # noqa: SIM905
)
IN_GOYACC = frozenset(("%error", "%left", "%nonassoc", "%prec", "%right", "%start", "%token", "%type", "%union"))
ONCE_WITH_UNDERSCORES = (
    "%default-prec",
    "%error-verbose",
    "%expect-rr",
    "%fixed-output-files",
    "%name-prefix",
    "%no-default-prec",
    "%no-lines",
    "%pure-parser",
    "%token-table",
)
NOT_IN_BISON = ("%error", "%ident")
AMONG_RULES = (*ON_SYMBOLS, "%code", "%union", "%default-prec", "%no-default-prec")
"""The declarations that Bison also takes after the first `%%`."""

NO_EFFECT = "no-effect"
"""The code for what Bison warns of and then ignores."""
