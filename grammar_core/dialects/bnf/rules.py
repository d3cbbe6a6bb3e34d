"""Gives the tokens of one BNF or EBNF rule their structure."""

import re

from grammar_core.budget import LimitExceeded, Limits
from grammar_core.dialects.bnf import signs
from grammar_core.dialects.bnf.notation import Notation
from grammar_core.model.grammar import Alternative, Group, Rule, Term, show
from grammar_core.syntax.nodes import Kind, Node, spanning
from grammar_core.syntax.tree import Problem
from grammar_core.text.wording import code

_BRACKETS: dict[str, tuple[str, int, int | None]] = {"(": (")", 1, 1), "[": ("]", 0, 1), "{": ("}", 0, None)}
_POSTFIX: dict[str, tuple[int, int | None]] = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_CLOSERS = (")", "]", "}")


class _Broken(Exception):
    def __init__(self, token: Node, message: str) -> None:
        self.problem = Problem(token.start, token.end, message)


class RuleReader:
    def __init__(self, notation: Notation, limits: Limits, problems: list[Problem]) -> None:
        self.notation = notation
        self.limits = limits
        self.problems = problems
        self.pending: list[Node] = []

    def read(self, tokens: list[Node]) -> tuple[Node, Rule]:
        head, arrow, *body = tokens
        ending = [body.pop()] if body and body[-1].kind is Kind.TERMINATOR else []
        self.pending = body[::-1]
        try:
            nodes, alternatives = self._alternatives(arrow, 0)
            if self.pending:
                raise _Broken(self.pending[-1], f"This {code(self.pending[-1].name)} closes nothing.")
        except _Broken as broken:
            self.problems.append(broken.problem)
            nodes, alternatives = body, ()
        return spanning(Kind.RULE, [head, arrow, *nodes, *ending], head.name), Rule(head.name, alternatives)

    def _sign(self) -> str:
        """The operator that comes next, if one does."""
        return self.pending[-1].name if self.pending and self.pending[-1].kind is Kind.OPERATOR else ""

    def _term_follows(self) -> bool:
        return bool(self.pending) and (self.pending[-1].kind in (Kind.SYMBOL, Kind.NUMBER) or self._sign() in _BRACKETS)

    def _alternatives(self, before: Node, depth: int) -> tuple[list[Node], tuple[Alternative, ...]]:
        nodes, alternatives = [], []
        while True:
            node, alternative = self._alternative(before, depth)
            nodes.append(node)
            alternatives.append(alternative)
            if not self.pending or self.pending[-1].kind is not Kind.BAR:
                return nodes, tuple(alternatives)
            before = self.pending.pop()
            nodes.append(before)

    def _alternative(self, before: Node, depth: int) -> tuple[Node, Alternative]:
        nodes: list[Node] = []
        terms: list[Term] = []
        precedence = None
        while self.pending and self.pending[-1].kind is not Kind.BAR and self._sign() not in _CLOSERS:
            token = self.pending[-1]
            if self._sign() == ",":
                nodes.append(self.pending.pop())
            elif token.kind is Kind.KEYWORD:
                nodes.append(self._precedence())
                precedence = nodes[-1].children[1].name
            elif token.name in signs.ALWAYS_EMPTY:
                nodes.append(self.pending.pop()._replace(kind=Kind.EMPTY))
            else:
                node, term = self._difference(depth)
                nodes.append(node)
                terms.append(term)
        if len(nodes) == 1 and nodes[0].name in signs.EMPTY_ALONE - self.notation.names:
            nodes, terms = [nodes[0]._replace(kind=Kind.EMPTY)], []
        node = spanning(Kind.ALTERNATIVE, nodes) if nodes else Node(Kind.ALTERNATIVE, before.end, before.end)
        return node, Alternative(tuple(terms), precedence)

    def _precedence(self) -> Node:
        keyword = self.pending.pop()
        if not self.pending or self.pending[-1].kind is Kind.BAR:
            raise _Broken(keyword, "Write `%prec TOKEN`.")
        return spanning(Kind.MODIFIER, [keyword, self.pending.pop()._replace(kind=Kind.SYMBOL)], keyword.name)

    def _difference(self, depth: int) -> tuple[Node, Term]:
        """`a - b` is analysed as `a`, which it is a part of."""
        node, term = self._repeated(depth)
        while self._sign() == "-":
            minus = self.pending.pop()
            depth = self._deeper(minus, depth)
            if not self._term_follows():
                raise _Broken(minus, "Something to leave out must follow `-`.")
            left_out, spelled = self._repeated(depth)
            exception = spanning(Kind.EXCEPTION, [minus, left_out])
            node = spanning(Kind.GROUP, [spanning(Kind.ALTERNATIVE, [node]), exception])
            term = Group((Alternative((term,)),), 1, 1, "", f" - {show(spelled)}")
        return node, term

    def _repeated(self, depth: int) -> tuple[Node, Term]:
        if self.pending[-1].kind is Kind.NUMBER and self.pending[-1].name.isdigit():
            return self._times(depth)
        node, term = self._primary(depth)
        while self.pending and (bounds := self._bounds(term)):
            sign = self.pending.pop()
            depth = self._deeper(sign, depth)
            if isinstance(term, Group) and term.closing in (" )", " }") and term.opening in ("( ", "{ "):
                term = Group(term.alternatives, *bounds, term.opening, term.closing + sign.name)
                node = spanning(Kind.GROUP, [*node.children, sign])
            else:
                term = Group((Alternative((term,)),), *bounds, "", sign.name)
                node = spanning(Kind.GROUP, [spanning(Kind.ALTERNATIVE, [node]), sign])
        return node, term

    def _bounds(self, term: Term) -> tuple[int, int | None] | None:
        """How often the sign that comes next lets `term` occur."""
        token = self.pending[-1]
        if token.kind is Kind.NUMBER and token.name[0] == "{":
            counts = [self._count(token, digits) for digits in re.findall(r"\d+", token.name)]
            return counts[0], None if token.name.endswith(",}") else max(counts)
        if self._sign() == "-" and isinstance(term, Group) and term.closing == " }":
            minus = self.pending.pop()
            excepts_nothing = not self._term_follows()  # ISO 14977 writes "one or more" as `{ x }-`
            self.pending.append(minus)
            return (1, None) if excepts_nothing else None
        return _POSTFIX.get(self._sign())

    def _times(self, depth: int) -> tuple[Node, Term]:
        number = self.pending.pop()
        if self._sign() != "*" or len(self.pending) < 2:
            raise _Broken(number, "Write a count as `3 * item`.")
        star = self.pending.pop()
        node, term = self._primary(self._deeper(number, depth))
        count = self._count(number, number.name)
        group = Group((Alternative((term,)),), count, count, f"{count} * ", "")
        return spanning(Kind.GROUP, [number, star, spanning(Kind.ALTERNATIVE, [node])]), group

    def _primary(self, depth: int) -> tuple[Node, Term]:
        sign, token = self._sign(), self.pending.pop()
        if token.kind is Kind.SYMBOL:
            return token, token.name
        if sign not in _BRACKETS:
            raise _Broken(token, f"Unexpected {code(token.name, 30)}. If it is a terminal, put it in quotes.")
        closer, least, most = _BRACKETS[sign]
        nodes, alternatives = self._alternatives(token, self._deeper(token, depth))
        if self._sign() != closer:
            raise _Broken(token, f"This `{sign}` is not closed: `{closer}` is missing.")
        node = spanning(Kind.GROUP, [token, *nodes, self.pending.pop()])
        return node, Group(alternatives, least, most, f"{sign} ", f" {closer}")

    def _deeper(self, token: Node, depth: int) -> int:
        if depth >= self.limits.nesting:
            raise _Broken(token, f"{LimitExceeded(f'This is nested more than {depth} deep', 'nesting')}.")
        return depth + 1

    def _count(self, token: Node, digits: str) -> int:
        if len(digits) > 9 or int(digits) > self.limits.expansion:
            raise _Broken(token, f"{LimitExceeded(f'This count is over {self.limits.expansion:,}', 'expansion')}.")
        return int(digits)
