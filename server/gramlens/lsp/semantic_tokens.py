"""Semantic tokens: all, those of a range, and what has changed.

The protocol counts each token from the one before it. So when an edit moves a block, only the numbers of its first
token change, and the rest are reused.
"""

from itertools import count
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from lsprotocol import types

from gramlens.live.open_file import OpenFile, Snapshot
from gramlens.lsp.places import on_snapshot
from gramlens.lsp.server import Server
from grammar_core.base.edits import common_ends
from grammar_core.base.lines import LINE_END, Encoding, Lines
from grammar_core.navigation.colours import Colour, colours_of
from grammar_core.syntax.tree import Block

_NUMBERS = {colour: number for number, colour in enumerate(Colour)}
_WIDTH = 5


class _Encoded(NamedTuple):
    data: list[int]
    first: int
    last: int
    """The offsets in the block of its first and its last token."""


class _Memory:
    def __init__(self) -> None:
        self.rules: frozenset[str] = frozenset()
        self.blocks: dict[Block, _Encoded] = {}
        self.sent: tuple[str, list[int]] = ("", [])


def register(server: Server) -> None:
    legend = types.SemanticTokensLegend([colour.value for colour in Colour], [])
    tokens = _Tokens()
    server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, legend)(on_snapshot(tokens.full))
    server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA, legend)(on_snapshot(tokens.full))
    server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, legend)(on_snapshot(tokens.in_range))


class _Tokens:
    def __init__(self) -> None:
        self.memories: WeakKeyDictionary[OpenFile, _Memory] = WeakKeyDictionary()
        self.results = count()

    def full(
        self, server: Server, snapshot: Snapshot, params: types.SemanticTokensParams | types.SemanticTokensDeltaParams
    ) -> Any:
        file = server.files.get(params.text_document.uri)
        memory = self.memories.setdefault(file, _Memory()) if file else _Memory()
        data = _data(snapshot, server.encoding, range(len(snapshot.document.source.tree.blocks)), memory)
        (old_name, old), name = memory.sent, str(next(self.results))
        memory.sent = (name, data)
        if not isinstance(params, types.SemanticTokensDeltaParams) or params.previous_result_id != old_name:
            return {"resultId": name, "data": data}
        head, tail = (length - length % _WIDTH for length in common_ends(old, data))
        edit = {"start": head, "deleteCount": len(old) - head - tail, "data": data[head : len(data) - tail]}
        return {"resultId": name, "edits": [edit] if old != data else []}

    def in_range(self, server: Server, snapshot: Snapshot, params: types.SemanticTokensRangeParams) -> Any:
        first, last = map(snapshot.document.source.tree.index_at, server.span(snapshot.lines, params.range))
        return {"data": _data(snapshot, server.encoding, range(max(first, 0), last + 1), _Memory())}


def _data(snapshot: Snapshot, encoding: Encoding, indexes: range, memory: _Memory) -> list[int]:
    document, tree = snapshot.document, snapshot.document.source.tree
    lexer = document.grammar.lexer
    rules = frozenset(block.node.name for block in tree.blocks if block.rule).union(
        [rule.name for rule in document.grammar.rules[document.source.own_rule_count :]],
        [rule.name for rule in lexer.rules if rule.fragment and not lexer.contextual] if lexer else (),
    )
    changed, known, kept = rules ^ memory.rules, memory.blocks, {}
    data: list[int] = []
    line = column = 0
    for index in indexes:
        block, base = tree.blocks[index], tree.starts[index]
        encoded = known.get(block)
        if encoded is None or (changed and (len(changed) > 20 or any(name in block.text for name in changed))):
            encoded = _encoded(block, colours_of(block, rules, document.editor_support), encoding)
        kept[block] = encoded
        if encoded.data:
            own_line, own_column = snapshot.lines.position(base + encoded.first, encoding)
            data += (own_line - line, own_column - column if own_line == line else own_column)
            data += encoded.data[2:]
            line, column = snapshot.lines.position(base + encoded.last, encoding)
    memory.rules, memory.blocks = rules, kept
    return data


def _encoded(block: Block, colours: list[Any], encoding: Encoding) -> _Encoded:
    """A token of several lines becomes one token for each line."""
    lines, text = Lines(block.text if colours else ""), block.text
    data: list[int] = []
    starts: list[int] = []
    line = column = 0
    for (start, end), colour in colours:
        while start < end:
            stop = LINE_END.search(text, start, end)
            if length := encoding.width(text[start : stop.start() if stop else end]):
                own_line, own_column = lines.position(start, encoding)
                column_step = own_column - column if own_line == line else own_column
                data += (own_line - line, column_step, length, _NUMBERS[colour], 0)
                line, column = own_line, own_column
                starts.append(start)
            start = stop.end() if stop else end
    return _Encoded(data, starts[0] if starts else 0, starts[-1] if starts else 0)
