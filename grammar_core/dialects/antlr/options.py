"""Reads ANTLR's small lists: `options { a = b; }`, `tokens { A, B }`, `channels { C }` and `<a = b, c>`."""

import re
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from grammar_core.base.wording import code
from grammar_core.diagnostics.diagnostic import problem_at
from grammar_core.dialects.antlr.tokens import BLANKS, COMMENT, KEYWORDS, NAME, STRING, AntlrTokenizer
from grammar_core.syntax.nodes import Kind, Node

_TOKEN = re.compile(
    rf"""(?P<comment>{COMMENT}) | (?P<n>{NAME}(?!\s*\.)) | (?P<q>{NAME}(?:\s*\.\s*{NAME})*+)
    | (?P<v>{STRING}|\d+|\{{) | (?P<other>"[^"\r\n]*"|[^{BLANKS}])""",
    re.S | re.X,
)


class _Form(NamedTuple):
    """A form's patterns see a letter for each token: `n` for a name, `q` for a dotted name, `v` for another value."""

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


class OptionOwner(Enum):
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
    """Reads inside a token that the tokenizer took whole. The first error there becomes a problem of the block."""
    found = OptionList([Node(Kind.OPERATOR, brackets.start, brackets.start + 1, brackets.name[0])], [], [])
    shape, tokens = "", []
    for group, token in _tokens(tokenizer, brackets):
        if group == "comment":
            found.comments.append(token._replace(kind=Kind.COMMENT))
            continue
        if group != "other":
            is_value = shape.endswith("=") and bool(found.options)
            kind = Kind.SYMBOL if keyword == "tokens" and group == "n" else Kind.WORD
            found.nodes.append(node := token._replace(kind=kind, name=token.name.strip("'")))
            found.options.append(Option(found.options.pop().key, node) if is_value else Option(node, None))
        shape += token.name[0] if group == "other" else "!" if token.name in KEYWORDS else group
        tokens.append(token)
    found.nodes.append(Node(Kind.OPERATOR, brackets.end - 1, brackets.end, ">" if keyword == "<" else "}"))
    _check_shape(tokenizer, _FORMS[keyword], shape, tokens, brackets)
    return found


def _tokens(tokenizer: AntlrTokenizer, brackets: Node) -> Iterator[tuple[str, Node]]:
    """The tokens of a list, each with the name of its group in `_TOKEN`. Code in braces is one token."""
    text, offset, last = tokenizer.text, tokenizer.base + brackets.start + 1, tokenizer.base + brackets.end - 1
    while token := _TOKEN.search(text, offset, last):
        group, (start, offset) = str(token.lastgroup), token.span()
        if token[0] == "{":
            end = tokenizer.nested_end(start)
            group, offset = (group, end) if end and end <= last else ("other", offset)
        elif group != "comment" and tokenizer.passes_over(start, token[0]):
            continue
        yield group, tokenizer.node(Kind.WORD, start, offset, text[start:offset])


def _check_shape(tokenizer: AntlrTokenizer, form: _Form, shape: str, tokens: list[Node], brackets: Node) -> None:
    if re.fullmatch(form.whole, shape):
        return
    sound = re.match(form.beginning, shape)
    assert sound, "each pattern matches the empty string"
    if sound.end() < len(tokens):
        blamed = tokens[sound.end()]
        fault = f"Unexpected {code(blamed.name, 30)}"
    elif tokens:
        blamed, fault = tokens[-1], f"This cannot end at {code(tokens[-1].name, 30)}"
    else:
        blamed, fault = brackets._replace(end=brackets.start + 1), "This list cannot be empty"
    tokenizer.problems.append(problem_at(blamed.start, blamed.end, f"{fault}. Write {code(form.usage)}."))
