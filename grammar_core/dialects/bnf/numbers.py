"""The numbers that a book prints beside its productions: `(2) E → T`, `3 | Pair` or `E → T    (2)`."""

import re

from grammar_core.dialects.bnf.lexicon import BLANK
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Block

_BEFORE = re.compile(rf"(?<![\w.])(\d+[a-z]?)[.):\]]?{BLANK}*+\Z")
_AFTER = re.compile(rf"{BLANK}++\((\d+)\){BLANK}*+(?:[\r\n]|\Z)")


def written_numbers(text: str, rules: list[tuple[int, Block]]) -> tuple[tuple[str, ...], ...]:
    """For each rule, the number of each of its alternatives. The result is empty unless every alternative has one."""
    numbers = []
    for base, block in rules:
        own, gap_start, before = [], base, None
        for node in block.node.children:
            if node.kind in (Kind.HEAD, Kind.BAR):
                before = _BEFORE.search(text, gap_start, base + node.start)
            elif node.kind is Kind.ALTERNATIVE:
                if not (number := before or _AFTER.match(text, base + node.end)):
                    return ()
                own.append(number[1])
            gap_start = base + node.end
        numbers.append(tuple(own))
    return tuple(numbers)
