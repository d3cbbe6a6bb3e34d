"""Cuts a Lark file into blocks, one for each statement."""

import re
from collections.abc import Hashable
from functools import partial
from typing import NamedTuple

from grammar_core.base.budget import Limits
from grammar_core.base.invisible import INVISIBLE
from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import unclosed_on_line, unknown_name
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.lark.bodies import LarkBodyReader, is_terminal, numbers_in
from grammar_core.dialects.lark.invisibles import invisibles_in
from grammar_core.dialects.lark.literals import STRING, fault_of
from grammar_core.dialects.lark.strictness import check_head, check_operators, check_pattern
from grammar_core.model.grammar import Alternative, Rule, symbols_in
from grammar_core.syntax.ebnf import Broken
from grammar_core.syntax.nodes import Kind, Node, labels_in, spanning
from grammar_core.syntax.tree import Block, Tree, read_tree

DIRECTIVES = {
    "%import": "Takes rules or terminals from another grammar, as in `%import common.NUMBER`.",
    "%ignore": "Skips a terminal wherever it comes, as white space usually is.",
    "%declare": "Declares terminals that have no pattern, for a post-lexer to make.",
    "%override": "Replaces a rule or terminal that was imported.",
    "%extend": "Adds alternatives to a rule or terminal.",
}
_GAP = rf"(?:[ \t]|\\(?:[ ]|{INVISIBLE})*+(?:\r\n?|\n)|{INVISIBLE})*+"
# Lark needs no blank after a directive. A word that it would refuse anyway is kept whole, as a misspelt directive.
_DIRECTIVE = r"%(?:ignore|declare)(?=_?[A-Z])|%(?:import|extend|override)(?=\w++[ \t]*[.:({])|%\w++"
_TOKEN = re.compile(
    rf"""{_GAP}(?:(?P<newline>[\r\n]\s*+) | (?P<comment>(?://|\#)[^\r\n]*)
    | (?P<literal>{STRING}(?:{_GAP}\.\.{_GAP}{STRING}|i?)|/(?:[^/\\\r\n]|\\.)++/[imslux]*
      |/(?s:[^/\\]|\\.)++/[imslu]*x[imslux]*)
    | (?P<symbol>_?[a-z][_a-z0-9]*+|_?[A-Z][_A-Z0-9]*+) | (?P<keyword>{_DIRECTIVE}) | (?P<bar>\|) | (?P<arrow>:)
    | (?P<number>~{_GAP}[-+]?\d++(?:{_GAP}\.\.{_GAP}[-+]?\d++)?|\.{_GAP}[-+]?\d++)
    | (?P<operator>->|[()\[\]{{}}*+?!,.]) | (?P<error>["/][^\r\n]*|\w++|.) | (?P<nothing>\Z))""",
    re.X,
)
_SHAPES = {Kind.SYMBOL: "n", Kind.NUMBER: "i", Kind.KEYWORD: "%"}
_HEAD = re.compile(r"%?(?:!\??|\?!?)?n(?:\{n(?:,n)*\})?i?")
_IMPORT = re.compile(r"%\.?n(?:(?:\.n)+(?:->n)?|(?:\.n)*\(n(?:,n)*\))")
_FOREIGN_OPERATORS = {
    "'": "Lark's strings are in double quotes.",
    ";": "A Lark rule ends with its line, and takes no `;`.",
    "=": "A Lark rule has `:` after its name.",
    "-": "A Lark name cannot have `-`. Write `_` in a name, and `..` in a range.",
}
_LOOKAHEAD = 3


class LarkDefinition(NamedTuple):
    alternatives: tuple[Alternative, ...]
    parameters: tuple[str, ...] = ()
    priority: int = 0
    verb: str = ""
    """`%override`, `%extend` or `%ignore`."""
    labels: tuple[str, ...] = ()
    """The alias of each alternative, or the empty string."""


class Import(NamedTuple):
    module: tuple[str, ...]
    is_relative: bool
    names: tuple[tuple[str, Node], ...]
    """Each name in the module, with the node that gives its name here."""


def read(text: str, context: ReadContext, previous: Tree | None) -> Tree:
    return read_tree(text, context.limits, partial(_block, text), previous, context.limits, _count_heads)


def _count_heads(text: str) -> int:
    return len(re.findall(r"^[ \t]*+(?:%|[?!]*+\w[-\w{}, .]*+:)", text, re.M))


def _block(text: str, base: int, limits: Hashable) -> Block:
    assert isinstance(limits, Limits)
    tokens, comments, end = _statement(text, base)
    problems: list[Diagnostic] = []
    node, meaning = Node(Kind.NOTHING, end - base, end - base), None
    try:
        node, meaning = _structure(tokens, limits) if tokens else (node, None)
    except Broken as broken:
        problems = [broken.problem]
        node = _salvaged(tokens)
        meaning = LarkDefinition(()) if node.name else None
    alternatives = meaning.alternatives if isinstance(meaning, LarkDefinition) else ()
    rule = Rule(node.name, alternatives) if node.kind is Kind.RULE else None
    uses = tuple(dict.fromkeys(name for _, name in symbols_in(alternatives)))
    own = tuple(comment for comment in comments if comment.start < node.end)
    reach, written = end - base + _LOOKAHEAD, text[base : base + node.end]
    invisibles = invisibles_in(written, [*tokens, *own])
    return Block(written, reach, limits, node, own, tuple(problems), rule, uses, meaning, invisibles)


def _statement(text: str, base: int) -> tuple[list[Node], list[Node], int]:
    """The statement's tokens and comments, and how far it looked. Only a line that starts with a bar continues it."""
    tokens: list[Node] = []
    comments, offset, looked_to, line_ended = [], base, base, False
    while found := _TOKEN.match(text, offset):
        group, offset = found.lastgroup or "", found.end()
        if group == "newline":
            line_ended = bool(tokens)
            continue
        node = Node(Kind[group.upper()], found.start(group) - base, offset - base, found[group])
        if node.kind is Kind.ERROR and node.name[0] == "/":
            looked_to = len(text)  # the pattern might have ended on any later line
        if node.kind is Kind.COMMENT:
            comments.append(node)
        elif node.kind is Kind.NOTHING or (line_ended and node.kind is not Kind.BAR):
            break
        else:
            tokens.append(node)
            line_ended = False
    return tokens, comments, max(offset, looked_to)


def _shape(tokens: list[Node]) -> str:
    return "".join(_SHAPES.get(token.kind, token.name) for token in tokens)


def _salvaged(tokens: list[Node]) -> Node:
    """A broken rule still defines its name."""
    colon = next((at for at, token in enumerate(tokens) if token.kind is Kind.ARROW), 0)
    if not _HEAD.fullmatch(_shape(tokens[:colon])):
        lacks_colon = _HEAD.match(_shape(tokens)) if not colon and "%" not in _shape(tokens) else None
        if not lacks_colon or _shape(tokens).startswith("n."):
            return spanning(Kind.ERROR, tokens)
        colon = lacks_colon.end()
    head, _ = _head(tokens[:colon])
    return spanning(Kind.TOKEN_RULE if is_terminal(head.name) else Kind.RULE, [head, *tokens[colon:]], head.name)


def _structure(tokens: list[Node], limits: Limits) -> tuple[Node, LarkDefinition | Import | None]:
    first = tokens[0]
    for token in tokens:
        if token.kind is Kind.ERROR and token.name in _FOREIGN_OPERATORS:
            raise Broken(token, _FOREIGN_OPERATORS[token.name])
        if token.kind is Kind.ERROR and token.name[0] in '"/':
            raise Broken(token, unclosed_on_line(token.name[0]))
        if token.kind is Kind.LITERAL and (fault := fault_of(token.name)):
            raise Broken(token, fault)
    if first.kind is Kind.KEYWORD and first.name not in DIRECTIVES:
        raise Broken(first, unknown_name(first.name, DIRECTIVES, f"{code(first.name)} is not a directive."))
    if first.name == "%import":
        return _import(tokens)
    if first.name == "%declare":
        if not re.fullmatch("%n+", _shape(tokens)):
            raise Broken(first, "Write `%declare NAME…`.")
        return spanning(Kind.DECLARATION, tokens, first.name), None
    reader = LarkBodyReader(limits)
    if first.name == "%ignore":
        reader.literal_kind = Kind.LITERAL
        check_operators(tokens[1:])
        nodes, alternatives = reader.body(first, tokens[1:])
        check_pattern(first, tokens[1:])
        return spanning(Kind.DECLARATION, [first, *nodes], first.name), LarkDefinition(alternatives, verb=first.name)
    colon = next((at for at, token in enumerate(tokens) if token.kind is Kind.ARROW), 0)
    if not _HEAD.fullmatch(_shape(tokens[:colon])):
        advice = "A rule is `name: …` in small letters, a terminal `NAME: …` in capitals, and a line goes on after `|`."
        raise Broken(first, f"This starts no rule.\n{advice}")
    check_head(tokens[:colon])
    check_operators(tokens[colon + 1 :])
    head, meaning = _head(tokens[:colon])
    kind = Kind.TOKEN_RULE if is_terminal(head.name) else Kind.RULE
    reader.literal_kind = Kind.LITERAL if kind is Kind.TOKEN_RULE else Kind.SYMBOL
    nodes, alternatives = reader.body(tokens[colon], tokens[colon + 1 :])
    if kind is Kind.TOKEN_RULE:
        check_pattern(head, tokens[colon + 1 :])
    node = spanning(kind, [head, tokens[colon], *nodes], head.name)
    titles = [title for node in nodes for title in node.all(Kind.TITLE)]
    if titles and head.name[0] == "_":
        raise Broken(titles[0], "A rule whose name starts with `_` is always inlined, and cannot have aliases.")
    if head.name[0] == "_" and (mark := next((token for token in tokens[:colon] if "?" in token.name), None)):
        raise Broken(mark, "A rule whose name starts with `_` is always inlined, and cannot have `?`.")
    return node, meaning._replace(alternatives=alternatives, labels=labels_in(node))


def _head(tokens: list[Node]) -> tuple[Node, LarkDefinition]:
    name, *parameters = (token for token in tokens if token.kind is Kind.SYMBOL)
    priority = numbers_in(tokens[-1])[0] if tokens[-1].kind is Kind.NUMBER else 0
    verb = tokens[0].name if tokens[0].kind is Kind.KEYWORD else ""
    kinds = {name: Kind.NAME} | dict.fromkeys(parameters, Kind.LABEL)
    head = spanning(Kind.HEAD, [token._replace(kind=kinds.get(token, token.kind)) for token in tokens], name.name)
    meaning = LarkDefinition((), tuple(parameter.name for parameter in parameters), priority, verb)
    return head if len(tokens) > 1 else name._replace(kind=Kind.HEAD), meaning


def _import(tokens: list[Node]) -> tuple[Node, Import]:
    shape = _shape(tokens)
    if not _IMPORT.fullmatch(shape):
        raise Broken(tokens[0], "Write `%import file.name`, `%import file.name -> other` or `%import file (a, b)`.")
    names = [token for token in tokens if token.kind is Kind.SYMBOL]
    if "->" in shape:
        cut, taken = len(names) - 2, [(names[-2].name, names[-1])]
    else:
        cut = shape[: shape.index("(")].count("n") if "(" in shape else len(names) - 1
        taken = [(name.name, name) for name in names[cut:]]
    module = tuple(name.name for name in names[:cut])
    kinds = dict.fromkeys(names, Kind.WORD) | {names[cut - 1]: Kind.FILE} | {node: Kind.SYMBOL for _, node in taken}
    nodes = [token._replace(kind=kinds.get(token, token.kind)) for token in tokens]
    return spanning(Kind.DECLARATION, nodes, "%import"), Import(module, shape[1] == ".", tuple(taken))
