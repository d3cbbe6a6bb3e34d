"""Gives a row of tokens the structure that all EBNF-like bodies have: bars, brackets and repetitions.

Patterns have it too. A dialect adds what is its own by overriding `element`, `primary` or `bounds`.
"""

import re
from typing import ClassVar

from grammar_core.base.budget import DEEPEST_NESTING, LimitExceeded, Limits
from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import Unclosed
from grammar_core.diagnostics.diagnostic import Cause, problem_at
from grammar_core.model.grammar import Alternative, Group, Term
from grammar_core.syntax.nodes import Kind, Node, spanning

_POSTFIX: dict[str, tuple[int, int | None]] = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_CLOSERS = (")", "]", "}")


class Broken(Exception):
    def __init__(self, token: Node, cause: Cause) -> None:
        self.problem = problem_at(token.start, token.end, cause)


class EbnfReader:
    brackets: ClassVar[dict[str, tuple[str, int, int | None]]] = {"(": (")", 1, 1)}
    """For each opening bracket, the closing one and how often its content occurs."""
    advice = ""
    """What to tell after an unexpected sign."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.pending: list[Node] = []

    def body(self, before: Node, tokens: list[Node]) -> tuple[list[Node], tuple[Alternative, ...]]:
        """Raises `Broken`."""
        self.pending = tokens[::-1]
        result = self._alternatives(before, 0)
        if self.pending:
            raise Broken(self.pending[-1], f"This {code(self.pending[-1].name)} closes nothing.")
        return result

    def sign(self) -> str:
        """The operator that comes next, if one does."""
        return self.pending[-1].name if self.pending and self.pending[-1].kind is Kind.OPERATOR else ""

    def _alternatives(self, before: Node, depth: int) -> tuple[list[Node], tuple[Alternative, ...]]:
        nodes, alternatives = [], []
        while True:
            parts: list[Node] = []
            terms: list[Term] = []
            while self.pending and self.pending[-1].kind is not Kind.BAR and self.sign() not in _CLOSERS:
                node, term = self.element(depth)
                parts.append(node)
                terms += [] if term is None else [term]
            alternatives.append(self.alternative(parts, terms))
            nodes.append(spanning(Kind.ALTERNATIVE, parts) if parts else Node(Kind.ALTERNATIVE, before.end, before.end))
            if not self.pending or self.pending[-1].kind is not Kind.BAR:
                return nodes, tuple(alternatives)
            before = self.pending.pop()
            nodes.append(before)

    def alternative(self, parts: list[Node], terms: list[Term]) -> Alternative:
        return Alternative(tuple(terms))

    def element(self, depth: int) -> tuple[Node, Term | None]:
        """The next part of an alternative, and the term that it is, if it is one."""
        if self.pending[-1].kind in (Kind.MODIFIER, Kind.ACTION, Kind.EMPTY):
            return self.pending.pop(), None
        return self.repeated(depth)

    def repeated(self, depth: int) -> tuple[Node, Term]:
        node, term = self.primary(depth)
        while self.pending and (bounds := self.bounds(term)):
            sign = self.pending.pop()
            depth = self.deeper(sign, depth)
            if isinstance(term, Group) and term.closing in (" )", " }") and term.opening in ("( ", "{ "):
                term = Group(term.alternatives, *bounds, term.opening, term.closing + sign.name)
                node = spanning(Kind.GROUP, [*node.children, sign])
            else:
                term = Group((Alternative((term,)),), *bounds, "", sign.name)
                node = spanning(Kind.GROUP, [spanning(Kind.ALTERNATIVE, [node]), sign])
        return node, term

    def bounds(self, term: Term) -> tuple[int, int | None] | None:
        """How often the sign that comes next lets `term` occur."""
        token = self.pending[-1]
        if token.kind is not Kind.NUMBER or token.name[0].isdigit():
            return _POSTFIX.get(self.sign()[:1]) if self.sign()[1:] in ("", "?") else None
        counts = [self.count(token, digits) for digits in re.findall(r"\d+", token.name)]
        if counts[0] > counts[-1]:
            raise Broken(token, "The smaller count must come first.")
        return counts[0], None if token.name.endswith(",}") else counts[-1]

    def primary(self, depth: int) -> tuple[Node, Term]:
        sign, token = self.sign(), self.pending.pop()
        if token.kind in (Kind.SYMBOL, Kind.LITERAL):
            return token, token.name
        if sign not in self.brackets:
            raise Broken(token, f"Unexpected {code(token.name, 30)}. {self.advice}".strip())
        closer, least, most = self.brackets[sign]
        nodes, alternatives = self._alternatives(token, self.deeper(token, depth))
        if self.sign() != closer:
            raise Broken(token, Unclosed(sign, closer))
        node = spanning(Kind.GROUP, [token, *nodes, self.pending.pop()])
        return node, Group(alternatives, least, most, f"{sign} ", f" {closer}")

    def deeper(self, token: Node, depth: int) -> int:
        if depth >= DEEPEST_NESTING:
            raise Broken(token, f"This is nested more than {depth} deep, which is the most that gramlens can follow.")
        if depth >= self.limits.nesting:
            raise Broken(token, f"{LimitExceeded(f'This is nested more than {depth} deep', 'nesting')}.")
        return depth + 1

    def count(self, token: Node, digits: str) -> int:
        if len(digits) > 9 or int(digits) > self.limits.expansion:
            raise Broken(token, f"{LimitExceeded(f'This count is over {self.limits.expansion:,}', 'expansion')}.")
        return int(digits)
