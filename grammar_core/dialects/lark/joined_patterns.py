"""The one regular expression that Lark makes of a terminal. Lark joins the terms as text, and adds no brackets."""

import re

from grammar_core.dialects.lark.bodies import is_literal
from grammar_core.dialects.lark.literals import python_pattern
from grammar_core.dialects.lark.modules import Module, joined_alternatives
from grammar_core.model.grammar import Alternative, Group, GroupKind, Term

_LONGEST = 20_000
_DELIMITER = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|[()|]", re.S)


class CannotJoin(Exception):
    """A term has no pattern or uses itself. Other checks report that."""


class TooLargeToJoin(CannotJoin):
    pass


class JoinedPatterns:
    def __init__(self, module: Module) -> None:
        self._module = module
        self._texts: dict[str, str] = {}
        self._entered: set[str] = set()

    def of_term(self, term: Term) -> str:
        if isinstance(term, Group):
            inner = self.of_alternatives(term.alternatives)
            if term.kind is GroupKind.PARENTHESES:
                return inner
            return f"(?:{inner}){{{term.least},{'' if term.most is None else term.most}}}"
        assert isinstance(term, str)
        return python_pattern(term) if is_literal(term) else self._of_name(term)

    def _of_name(self, name: str) -> str:
        if name not in self._texts:
            alternatives = joined_alternatives(self._module.definitions.get(name, ()))
            if not alternatives or name in self._entered:
                raise CannotJoin
            if len(self._entered) > self._module.loader.context.limits.nesting:
                raise TooLargeToJoin
            self._entered.add(name)
            try:
                self._texts[name] = self.of_alternatives(alternatives)
            finally:
                self._entered.remove(name)
        return self._texts[name]

    def of_alternatives(self, alternatives: tuple[Alternative, ...]) -> str:
        patterns = ["".join(map(self.of_term, alternative.terms)) for alternative in alternatives]
        if sum(map(len, patterns)) > _LONGEST:
            raise TooLargeToJoin
        return patterns[0] if len(patterns) == 1 else f"(?:{'|'.join(self._in_order(patterns))})"

    def _in_order(self, patterns: list[str]) -> list[str]:
        return patterns


def has_bare_bar(pattern: str) -> bool:
    """Whether the pattern has a `|` outside all brackets."""
    depth = 0
    for delimiter in _DELIMITER.findall(pattern):
        if delimiter == "|" and depth == 0:
            return True
        depth += {"(": 1, ")": -1}.get(delimiter, 0)
    return False
