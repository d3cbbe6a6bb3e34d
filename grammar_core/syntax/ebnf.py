"""Gives a sequence of tokens the structure that all EBNF-like bodies have: bars, brackets and repetitions.

Patterns have that structure too. A dialect adds what is its own by overriding `element`, `primary` or `bounds`.
"""

import re
from typing import ClassVar

from grammar_core.base.budget import DEEPEST_NESTING, LimitExceeded, Limits
from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import Unclosed
from grammar_core.diagnostics.diagnostic import Cause, problem_at
from grammar_core.model.grammar import Alternative, Group, GroupKind, Term
from grammar_core.syntax.nodes import Kind, Node, spanning

_POSTFIX: dict[str, tuple[int, int | None]] = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_LAZY = ("??", "*?", "+?")
_BRACKET_KINDS = {"(": GroupKind.PARENTHESES, "[": GroupKind.SQUARE_BRACKETS, "{": GroupKind.BRACES}
_CLOSERS = (")", "]", "}")


class Broken(Exception):
    def __init__(self, token: Node, cause: Cause) -> None:
        self.problem = problem_at(token.start, token.end, cause)


class EbnfReader:
    brackets: ClassVar[dict[str, tuple[str, int, int | None]]] = {"(": (")", 1, 1)}
    """For each opening bracket, the closing one and how often its content occurs."""
    advice = ""
    """The advice that follows the message about an unexpected token."""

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

    def next_operator(self) -> str:
        """The operator that comes next, if one does."""
        return self.pending[-1].name if self.pending and self.pending[-1].kind is Kind.OPERATOR else ""

    def _alternatives(self, before: Node, depth: int) -> tuple[list[Node], tuple[Alternative, ...]]:
        nodes, alternatives = [], []
        while True:
            elements: list[Node] = []
            terms: list[Term] = []
            while self.pending and self.pending[-1].kind is not Kind.BAR and self.next_operator() not in _CLOSERS:
                node, term = self.element(depth)
                elements.append(node)
                terms += [] if term is None else [term]
            alternatives.append(self.alternative(elements, terms))
            at = before.end
            nodes.append(spanning(Kind.ALTERNATIVE, elements) if elements else Node(Kind.ALTERNATIVE, at, at))
            if not self.pending or self.pending[-1].kind is not Kind.BAR:
                return nodes, tuple(alternatives)
            before = self.pending.pop()
            nodes.append(before)

    def alternative(self, elements: list[Node], terms: list[Term]) -> Alternative:
        return Alternative(tuple(terms))

    def element(self, depth: int) -> tuple[Node, Term | None]:
        """The next node of an alternative, with its term. An action or a modifier has none."""
        if self.pending[-1].kind in (Kind.MODIFIER, Kind.ACTION, Kind.EMPTY):
            return self.pending.pop(), None
        return self.repeated(depth)

    def repeated(self, depth: int) -> tuple[Node, Term]:
        node, term = self.primary(depth)
        while self.pending and (bounds := self.bounds(term)):
            operator = self.pending.pop()
            depth = self.deeper(operator, depth)
            if isinstance(term, Group) and term.kind in (GroupKind.PARENTHESES, GroupKind.BRACES):
                inside, opening, closing = term.alternatives, term.opening, term.closing + operator.name
                node = spanning(Kind.GROUP, [*node.children, operator])
            else:
                inside, opening, closing = (Alternative((term,)),), "", operator.name
                node = spanning(Kind.GROUP, [spanning(Kind.ALTERNATIVE, [node]), operator])
            count = operator.name if operator.kind is Kind.NUMBER else ""
            term = Group(inside, *bounds, GroupKind.REPETITION, operator.name in _LAZY, count, opening, closing)
        return node, term

    def bounds(self, term: Term) -> tuple[int, int | None] | None:
        """How often the next operator lets `term` occur. None if no repetition follows."""
        token = self.pending[-1]
        if token.kind is not Kind.NUMBER or token.name[0].isdigit():
            return _POSTFIX.get(self.next_operator()[:1]) if self.next_operator()[1:] in ("", "?") else None
        counts = [self.count(token, digits) for digits in re.findall(r"\d+", token.name)]
        if counts[0] > counts[-1]:
            raise Broken(token, "The smaller count must come first.")
        return counts[0], None if token.name.endswith(",}") else counts[-1]

    def primary(self, depth: int) -> tuple[Node, Term]:
        operator, token = self.next_operator(), self.pending.pop()
        if token.kind in (Kind.SYMBOL, Kind.LITERAL):
            return token, token.name
        if operator not in self.brackets:
            raise Broken(token, f"Unexpected {code(token.name, 30)}. {self.advice}".strip())
        closer, least, most = self.brackets[operator]
        nodes, alternatives = self._alternatives(token, self.deeper(token, depth))
        if self.next_operator() != closer:
            raise Broken(token, Unclosed(operator, closer))
        node = spanning(Kind.GROUP, [token, *nodes, self.pending.pop()])
        kind = _BRACKET_KINDS[operator]
        return node, Group(alternatives, least, most, kind, opening=f"{operator} ", closing=f" {closer}")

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
