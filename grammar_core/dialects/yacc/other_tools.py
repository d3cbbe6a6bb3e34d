"""Tells the `.y` files of other tools from broken Yacc."""

import re

from grammar_core.base.lines import line_end, line_start
from grammar_core.base.wording import code
from grammar_core.syntax.diagnostics import TextDiagnostic, other_tool_note

_IN_FILE = (
    ("GameMaker or another reader of JSON", r'\A[\s\[]*\{\s*"[^"\r\n]*"\s*:'),
    ("Lemon", r"^[ \t]*%(?:token_type|token_prefix|extra_argument|syntax_error)\b|^[a-z]\w*(?:\(\w+\))?\s*::=.*\."),
    ("Racc", r"^class [\w:]+(?: *< *[\w:]+)?[ \t\r]*$(?s:.{0,100000}?)^[ \t]*rule\b|^-{4,} *(?:header|inner|footer)"),
    ("Happy", r"^>? *%(?:tokentype|monad|lexer) *\{|^>? *module [\w.]+\b[^;]{0,2000}?\bwhere\b"),
    ("Lrama", r"^%(?:rule|inline|after-shift|before-reduce|after-reduce|no-stdlib|error-token|categories)\b"),
    ("grmtools", r"^%(?:grmtools|actiontype|epp|avoid_insert)\b|^\w+ *-> *[^\r\n]+:[ \t\r]*$"),
    ("Jison", r"^(?:%lex\s|/lex\b|%ebnf\b)"),
    ("GPPG", r"^%(?:namespace|using|parsertype|scannertype|tokentype|partial)\b"),
    ("Bisonc++", r"^%(?:baseclass-preinclude|class-name|scanner|polymorphic|stype|filenames)\b"),
)
_ON_FAULTY_LINE = (
    (
        "a preprocessor",
        r"^\s*#\s*(?:if|ifdef|ifndef|else|endif)\b|^\s*%(?:if|ifdef|endif|include)\b|@\w+@|^\s*@\w"
        r"|\bm4_|^\s*(?:dnl|ifdef|define|include|divert)\b\(?|<%[=#-]?\s|\{\{.*\}\}|^\s*\{%|^%token.*\b[A-Z_]+\(\w+\)"
        r"|^[A-Z]+_[A-Z_]+\(",
    ),
    ("Lrama", r"\b(?:i?option|(?:separated_)?(?:nonempty_)?list|preceded|terminated|delimited)\(|\$:|\}<\w+>"),
    ("BtYacc", r"^%type.*\(<|\[\s*YY(?:VALID|ERROR)|^\w+\(\$\w+"),
    ("a Yacc for PHP or Perl", r"\$this->|\$_\[|\bmy +[$(@]"),
)
_FAULTS_LOOKED_AT = 20
_LONGEST_LINE = 500


def note_on_other_tool(text: str, faults: list[TextDiagnostic]) -> TextDiagnostic | None:
    """The one note that stands for all `faults`, if the file shows the signs of another tool."""
    starts = [fault.span.start for fault in faults[:_FAULTS_LOOKED_AT]]
    lines = "\n".join(text[line_start(text, start) : line_end(text, start)][:_LONGEST_LINE] for start in starts)
    for signs, searched in ((_IN_FILE, text[:200_000]), (_ON_FAULTY_LINE, lines)):
        for tool, sign in signs:
            if found := re.search(sign, searched, re.M):
                message = f"This looks like a file for {tool}, not for Yacc or Bison, so it is not checked."
                message += f" It has {code(found[0].strip().splitlines()[0], 30)}."
                return other_tool_note(text, message)
    return None
