"""Reads ANTLR's small lists: `options { a = b; }`, `tokens { A, B }`, `channels { C }` and `<a = b, c>`."""

import re
from enum import Enum
from typing import NamedTuple

from grammar_core.base.wording import code
from grammar_core.dialects.antlr.tokens import KEYWORDS, NAME, STRING, AntlrTokenizer
from grammar_core.syntax.nodes import Kind, Node

_PART = re.compile(
    rf"""(?P<comment>//[^\r\n]*|/\*.*?\*/) | (?P<n>{NAME}(?!\s*\.)) | (?P<q>{NAME}(?:\s*\.\s*{NAME})*+)
    | (?P<v>{STRING}|\d+|\{{(?:[^{{}}]|\{{[^{{}}]*+\}})*+\}}) | (?P<sign>"[^"\r\n]*"|\S)""",
    re.S | re.X,
)


class _Form(NamedTuple):
    """Its patterns are over a letter for each part: `n` for a name, `q` for a dotted one, `v` for any other value."""

    whole: str
    beginning: str
    """Matches as much as could still go on to a whole list."""
    usage: str


_FORMS = {
    "options": _Form("(n=[nqv];)*", "(n=[nqv];)*(n(=[nqv]?)?)?", "options { name = value; }"),
    "tokens": _Form("(n(,n)*)?", "(n,)*n?", "tokens { A, B }"),
    "channels": _Form("n(,n)*", "(n,)*n?", "channels { A, B }"),
    "<": _Form("((n=[nqv]|[nq])(,(n=[nqv]|[nq]))*)?", "((n=[nqv]|[nq]),)*(n=[nqv]?|[nq])?", "<name = value>"),
}


class Owner(Enum):
    """What an option is set on."""

    GRAMMAR = "a grammar"
    PARSER_RULE = "a parser rule"
    LEXER_RULE = "a lexer rule"
    BRACKETS = "brackets"
    ALTERNATIVE = "an alternative"
    TOKEN = "a token"
    CALL = "the use of a rule"
    PREDICATE = "a predicate"
    ACTION = "an action"


class Option(NamedTuple):
    key: Node
    value: Node | None


class OptionList(NamedTuple):
    nodes: list[Node]
    """The brackets, with the names and values between them."""
    options: list[Option]
    comments: list[Node]


def read_list(tokenizer: AntlrTokenizer, keyword: str, brackets: Node) -> OptionList:
    """The inside of a token that the tokenizer took whole. Its first slip becomes a problem of the block."""
    text, base = tokenizer.text, tokenizer.base
    found = OptionList([Node(Kind.OPERATOR, brackets.start, brackets.start + 1, brackets.name[0])], [], [])
    shape, parts = "", []
    for part in _PART.finditer(text, base + brackets.start + 1, base + brackets.end - 1):
        if part["comment"]:
            found.comments.append(tokenizer.node(Kind.COMMENT, *part.span(), part[0]))
            continue
        if not part["sign"]:
            is_value = shape.endswith("=") and bool(found.options)
            kind = Kind.SYMBOL if keyword == "tokens" and part["n"] else Kind.WORD
            found.nodes.append(node := tokenizer.node(kind, *part.span(), part[0].strip("'")))
            found.options.append(Option(found.options.pop().key, node) if is_value else Option(node, None))
        shape += part[0][0] if part["sign"] else "!" if part[0] in KEYWORDS else str(part.lastgroup)
        parts.append(part)
    found.nodes.append(Node(Kind.OPERATOR, brackets.end - 1, brackets.end, ">" if keyword == "<" else "}"))
    _check_shape(tokenizer, _FORMS[keyword], shape, parts, brackets)
    return found


def _check_shape(
    tokenizer: AntlrTokenizer, form: _Form, shape: str, parts: list[re.Match[str]], brackets: Node
) -> None:
    if re.fullmatch(form.whole, shape):
        return
    sound = re.match(form.beginning, shape)
    assert sound, "each pattern matches the empty string"
    if sound.end() < len(parts):
        part = parts[sound.end()]
        tokenizer.complain(*part.span(), f"Unexpected {code(part[0], 30)}. Write {code(form.usage)}.")
    elif parts:
        tokenizer.complain(*parts[-1].span(), f"This cannot end at {code(parts[-1][0], 30)}. Write {code(form.usage)}.")
    else:
        start = tokenizer.base + brackets.start
        tokenizer.complain(start, start + 1, f"This list cannot be empty. Write {code(form.usage)}.")
