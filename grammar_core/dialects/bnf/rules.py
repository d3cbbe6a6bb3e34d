"""Gives the tokens of one BNF or EBNF rule their structure."""

from typing import ClassVar

from grammar_core.base.budget import Limits
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.bnf import lexicon
from grammar_core.dialects.bnf.notation import Notation
from grammar_core.model.grammar import Alternative, Group, GroupKind, Rule, Term, show
from grammar_core.syntax.ebnf import Broken, EbnfReader
from grammar_core.syntax.nodes import Kind, Node, spanning


class BnfRuleReader(EbnfReader):
    brackets: ClassVar[dict[str, tuple[str, int, int | None]]] = {
        "(": (")", 1, 1),
        "[": ("]", 0, 1),
        "{": ("}", 0, None),
    }
    advice = "If it is a terminal, put it in quotes."

    def __init__(self, notation: Notation, limits: Limits, problems: list[Diagnostic]) -> None:
        super().__init__(limits)
        self.notation = notation
        self.problems = problems

    def read(self, tokens: list[Node]) -> tuple[Node, Rule]:
        head, arrow, *body = tokens
        ending = [body.pop()] if body and body[-1].kind is Kind.TERMINATOR else []
        try:
            nodes, alternatives = self.body(arrow, body)
        except Broken as broken:
            self.problems.append(broken.problem)
            nodes, alternatives = body, ()
        return spanning(Kind.RULE, [head, arrow, *nodes, *ending], head.name), Rule(head.name, alternatives)

    def alternative(self, elements: list[Node], terms: list[Term]) -> Alternative:
        if len(elements) == 1 and elements[0].name in lexicon.EMPTY_ALONE - self.notation.names:
            elements[0], terms = elements[0]._replace(kind=Kind.EMPTY), []
        marks = [element.children[1].name for element in elements if element.kind is Kind.MODIFIER]
        return Alternative(tuple(terms), marks[-1] if marks else None)

    def element(self, depth: int) -> tuple[Node, Term | None]:
        token = self.pending[-1]
        if self.next_operator() == ",":
            return self.pending.pop(), None
        if token.kind is Kind.KEYWORD:
            return self._precedence(), None
        if token.name in lexicon.ALWAYS_EMPTY:
            return self.pending.pop()._replace(kind=Kind.EMPTY), None
        return self._difference(depth)

    def _term_follows(self) -> bool:
        is_atom = bool(self.pending) and self.pending[-1].kind in (Kind.SYMBOL, Kind.NUMBER)
        return is_atom or self.next_operator() in self.brackets

    def _precedence(self) -> Node:
        keyword = self.pending.pop()
        if not self.pending or self.pending[-1].kind is Kind.BAR:
            raise Broken(keyword, "Write `%prec TOKEN`.")
        return spanning(Kind.MODIFIER, [keyword, self.pending.pop()._replace(kind=Kind.SYMBOL)], keyword.name)

    def _difference(self, depth: int) -> tuple[Node, Term]:
        """Reads `a - b`. It is analysed as `a`, whose language includes it."""
        node, term = self.repeated(depth)
        while self.next_operator() == "-":
            minus = self.pending.pop()
            depth = self.deeper(minus, depth)
            if not self._term_follows():
                raise Broken(minus, "Something to leave out must follow `-`.")
            left_out, spelled = self.repeated(depth)
            exception = spanning(Kind.EXCEPTION, [minus, left_out])
            node = spanning(Kind.GROUP, [spanning(Kind.ALTERNATIVE, [node]), exception])
            term = Group((Alternative((term,)),), kind=GroupKind.EXCEPTION, opening="", closing=f" - {show(spelled)}")
        return node, term

    def repeated(self, depth: int) -> tuple[Node, Term]:
        if self.pending[-1].kind is Kind.NUMBER and self.pending[-1].name.isdigit():
            return self._times(depth)
        return super().repeated(depth)

    def bounds(self, term: Term) -> tuple[int, int | None] | None:
        if self.next_operator() == "-" and isinstance(term, Group) and term.kind is GroupKind.BRACES:
            minus = self.pending.pop()
            excepts_nothing = not self._term_follows()  # ISO 14977 writes "one or more" as `{ x }-`
            self.pending.append(minus)
            return (1, None) if excepts_nothing else None
        return super().bounds(term)

    def _times(self, depth: int) -> tuple[Node, Term]:
        number = self.pending.pop()
        if self.next_operator() != "*" or len(self.pending) < 2:
            raise Broken(number, "Write a count as `3 * item`.")
        star = self.pending.pop()
        node, term = self.primary(self.deeper(number, depth))
        count = self.count(number, number.name)
        group = Group((Alternative((term,)),), count, count, GroupKind.REPETITION, opening=f"{count} * ", closing="")
        return spanning(Kind.GROUP, [number, star, spanning(Kind.ALTERNATIVE, [node])]), group
