"""Cuts a `.lexspec` file into blocks, one for each definition."""

import re
from collections.abc import Hashable
from functools import partial
from typing import NamedTuple

from grammar_core.base.budget import Limits
from grammar_core.base.lines import line_end
from grammar_core.diagnostics.causes import unclosed_on_line
from grammar_core.diagnostics.diagnostic import problem_at
from grammar_core.dialects.dialect import ReadContext
from grammar_core.model.chars import Chars, one
from grammar_core.model.grammar import Alternative
from grammar_core.model.regex import Regex, literal
from grammar_core.syntax.ebnf import Broken, EbnfReader
from grammar_core.syntax.escapes import ESCAPE, UNICODE_ESCAPE, BadSet, chars_of, members_of, unescaped
from grammar_core.syntax.nodes import Kind, Node, spanning
from grammar_core.syntax.tree import Block, Tree, read_tree

_LAYOUT = re.compile(r"[\s\ufeff]++|(?P<comment>(?:#|//)[^\r\n]*)")
_HEAD = re.compile(r"(?P<name>[^\W\d]\w*+)[^\S\r\n]*+(?P<arrow>::=|:=|=|->|→)")
_TOKEN = re.compile(
    r"""[^\S\r\n]*+(?:(?P<comment>(?:\#|//).*) | (?P<modifier>(?:->|→)\s*+\w*+) | (?P<symbol>(?![εϵλ]\b)[^\W\d]\w*+)
    | (?P<bar>[|∣∪]|(?<=\s)\+) | (?P<operator>[()*∗+⁺?]) | (?P<number>\{\d+(?:,\d*)?\}) | (?P<empty>[εϵλ])
    | (?P<literal>(?:\.\.\.|…)(?=\s*[|∣∪+])|'(?:[^'\\]|\\.)*+'|'\\'|"(?:[^"\\]|\\.)*+"|‘[^’]*+’|“[^”]*+”
      |\[\^?+\]?+(?:[^\]\\]|\\.)*+\]|\\.|[^'"‘“\[\s])
    | (?P<error>\S.*))""",
    re.X,
)
_OPERATORS = {"∗": "*", "⁺": "+"}


class RegularDefinition(NamedTuple):
    alternatives: tuple[Alternative, ...]
    atoms: dict[str, Regex]
    """What each literal in the definition stands for."""
    skipped: bool


def read(text: str, context: ReadContext, previous: Tree | None) -> Tree:
    return read_tree(text, context.limits, partial(_block, text), previous, context.limits, _count_heads)


def _count_heads(text: str) -> int:
    return len(re.findall(rf"^[ \t]*+{_HEAD.pattern}", text, re.M))


def _block(text: str, base: int, limits: Hashable) -> Block:
    assert isinstance(limits, Limits)
    start, comments = base, []
    while layout := _LAYOUT.match(text, start):
        comments += [Node(Kind.COMMENT, start - base, layout.end() - base)] if layout["comment"] else []
        start = layout.end()
    own = text[base : line_end(text, start)]
    node, problems, meaning = Node(Kind.NOTHING, len(own), len(own)), [], None
    if head := _HEAD.match(own, start - base):
        tokens = [Node(Kind.HEAD, *head.span("name"), head["name"]), Node(Kind.ARROW, *head.span("arrow"))]
        end = head.end()
        while (found := _TOKEN.match(own, end)) and (group := found.lastgroup):
            node = Node(Kind[group.upper()], *found.span(group), _OPERATORS.get(found[group], found[group]))
            (comments if group == "comment" else tokens).append(node)
            end = found.end()
        try:
            tokens, meaning = _definition(tokens, limits)
        except Broken as broken:
            problems.append(broken.problem)
        node = spanning(Kind.TOKEN_RULE, tokens, head["name"])
    elif start < len(text):
        node = Node(Kind.ERROR, start - base, len(own))
        problems.append(problem_at(node.start, node.end, "This is not a definition. One looks like `NUM = [0-9]+`."))
    return Block(own, len(own) + 1, limits, node, tuple(comments), tuple(problems), meaning=meaning)


def _definition(tokens: list[Node], limits: Limits) -> tuple[list[Node], RegularDefinition]:
    head, arrow, *body = tokens
    ending = [body.pop()] if body and body[-1].kind is Kind.MODIFIER else []
    for token in (*body, *ending):
        if token.kind is Kind.ERROR:
            raise Broken(token, unclosed_on_line(token.name[0], f"This `{token.name[0]}` is not closed."))
        if token.kind is Kind.MODIFIER and (token not in ending or not re.fullmatch(r"\W+skip", token.name)):
            raise Broken(token, "Only `-> skip` can follow a pattern, at the end of its line.")
    if not body:
        raise Broken(arrow, "A pattern must follow. For the empty string, write `ε`.")
    body = [_range(body, place) if token.name in ("...", "…") else token for place, token in enumerate(body)]
    atoms = {token.name: _atom(token) for token in body if token.kind is Kind.LITERAL}
    nodes, alternatives = EbnfReader(limits).body(arrow, body)
    return [head, arrow, *nodes, *ending], RegularDefinition(alternatives, atoms, bool(ending))


def _range(body: list[Node], place: int) -> Node:
    """The dots in `a | b | ... | z` stand for the characters between their neighbours."""
    tokens = body[max(place - 2, 0) : place + 3]
    ends = [token.name.strip("'\"‘’“”") for token in tokens[::4]]
    if [token.kind for token in tokens[1::2]] != [Kind.BAR] * 2 or [*map(len, ends)] != [1, 1] or ends[0] > ends[1]:
        raise Broken(body[place], "Write a range as `a | ... | z` or as `[a-z]`.")
    return body[place]._replace(name="[{}-{}]".format(*(end if end.isalnum() else f"\\{end}" for end in ends)))


def _atom(token: Node) -> Regex:
    text = token.name
    if text == ".":
        return one(ord("\n")).complement()
    if text[0] != "[":
        return literal(unescaped(text[1:-1] if text[0] in "'\"‘“" else text))
    text = re.sub(r"(?<=\w)[–−](?=\w)", "-", text)
    try:
        chars = chars_of(members_of(text, 2 if text[1] == "^" else 1, f"{UNICODE_ESCAPE}|{ESCAPE}"), lambda _: Chars())
    except BadSet as fault:
        start, end, cause = fault.args
        raise Broken(Node(Kind.ERROR, token.start + start, token.start + end), cause) from None
    return chars.complement() if text[1] == "^" else chars
