"""Gives the tokens of a Lark rule's or terminal's body their structure."""

import re
from typing import ClassVar

from grammar_core.diagnostics.causes import Unclosed
from grammar_core.model.grammar import Term
from grammar_core.syntax.ebnf import Broken, EbnfReader
from grammar_core.syntax.nodes import Kind, Node, spanning


class TemplateUse(str):
    """A use of a template. As a name it is its text, `list{item, ","}`."""

    template: str
    arguments: tuple[str, ...]


def template_use(template: str, arguments: tuple[str, ...]) -> TemplateUse:
    made = TemplateUse(f"{template}{{{', '.join(arguments)}}}")
    made.template, made.arguments = template, arguments
    return made


def is_literal(name: str) -> bool:
    return name[0] in '"/'


def is_terminal(name: str) -> bool:
    """An imported name may start with its file's name, as in `common.DIGIT`."""
    return not isinstance(name, TemplateUse) and (is_literal(name) or name.rpartition(".")[2].lstrip("_")[:1].isupper())


def numbers_in(token: Node) -> list[int]:
    """The numbers in a count or a priority. Digits past the twelfth change nothing, and Python refuses thousands."""
    return [int(sign + digits[:12]) for sign, digits in re.findall(r"(-?)0*(\d+)", token.name)]


class LarkBodyReader(EbnfReader):
    brackets: ClassVar[dict[str, tuple[str, int, int | None]]] = {"(": (")", 1, 1), "[": ("]", 0, 1)}
    literal_kind = Kind.SYMBOL

    def element(self, depth: int) -> tuple[Node, Term | None]:
        if self.next_operator() != "->":
            return self.repeated(depth)
        arrow = self.pending.pop()
        name = self.pending.pop() if self.pending and self.pending[-1].kind is Kind.SYMBOL else None
        if name is None or depth or is_terminal(name.name) or (self.pending and self.pending[-1].kind is not Kind.BAR):
            raise Broken(arrow, "An alias is a name in small letters, at the end of a whole alternative.")
        return spanning(Kind.TITLE, [arrow, name._replace(kind=Kind.WORD)], name.name), None

    def bounds(self, term: Term) -> tuple[int, int | None] | None:
        token = self.pending[-1]
        if token.kind is not Kind.NUMBER:
            return super().bounds(term)
        counts = numbers_in(token)
        least, most = counts[0], counts[-1]
        if least > most:
            raise Broken(token, "The smaller count must come first.")
        if least < 0 and self.literal_kind is Kind.LITERAL:
            return 1, 1  # Python's `re` takes `{-1}` for text
        if least < 0 and len(counts) > 1:
            raise Broken(token, "A range of counts cannot start below 0.")
        if most > self.limits.expansion:
            return min(least, 1), None
        return max(least, 0), max(most, 0)

    def primary(self, depth: int) -> tuple[Node, Term]:
        node, term = super().primary(depth)
        if node.kind is Kind.LITERAL:
            return node._replace(kind=self.literal_kind), term
        if node.kind is not Kind.SYMBOL or self.next_operator() != "{":
            return node, term
        opener = self.pending.pop()
        nodes, arguments = [node._replace(kind=Kind.NAME), opener], []
        while nodes[-1].name != "}":
            if not self.pending or self.pending[-1].kind not in (Kind.SYMBOL, Kind.LITERAL):
                raise Broken(opener, 'A template takes names and strings, as in `list{item, ","}`.')
            argument, name = self.primary(self.deeper(opener, depth))
            if self.next_operator() not in (",", "}"):
                raise Broken(opener, Unclosed("{", "}"))
            assert isinstance(name, str)
            nodes += [argument, self.pending.pop()]
            arguments.append(name)
        used = template_use(node.name, tuple(arguments))
        return spanning(Kind.SYMBOL, nodes, used), used
