"""The ATN of the parser rules, with direct left recursion turned into a loop as ANTLR turns it."""

import re
from collections.abc import Iterable, Mapping, Sequence

from grammar_core.dialects.antlr.blocks import Body
from grammar_core.dialects.antlr.lexer import EOF
from grammar_core.dialects.antlr.runner.atn import (
    AtnAlternative,
    AtnBuilder,
    AtnRule,
    AtnState,
    DecisionState,
    Element,
    MatchState,
    alternatives_of_rule,
    nullable_rules,
    rank_rules,
    refusal,
    states_of,
)
from grammar_core.dialects.antlr.tokens import is_token_name
from grammar_core.model.grammar import Grammar
from grammar_core.model.sites import InRule
from grammar_core.parsing.forks import Move, Way
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Block

_RIGHT = re.compile(r"\bassoc\s*=\s*'?right\b")
_NO_CHOICES: Mapping[str, InRule] = {}


class TokenMatch(MatchState):
    __slots__ = ("choices", "tokens")

    def __init__(self, rule: AtnRule, after: AtnState, tokens: frozenset[str]) -> None:
        super().__init__(rule, after)
        self.tokens = tokens
        self.choices: Mapping[str, InRule] = _NO_CHOICES
        """If it stands for several alternatives in brackets, the one that each token takes."""


class PrecedenceState(AtnState):
    """Lets an operator apply only in a call of the rule with at most this precedence."""

    __slots__ = ("precedence",)

    def __init__(self, rule: AtnRule, after: AtnState, precedence: int) -> None:
        super().__init__(rule, after)
        self.precedence = precedence


class ParserAtn(AtnBuilder):
    def __init__(self, blocks: dict[str, Block], grammar: Grammar) -> None:
        super().__init__(list(blocks))
        self._aliases = grammar.aliases
        self._vocabulary = frozenset(token.name for token in grammar.tokens) - {EOF}
        indexes = {rule.name: index for index, rule in reversed([*enumerate(grammar.rules)])}
        self._excluded: dict[str, tuple[str, ...]] = {}
        for name, block in blocks.items():
            head = InRule(indexes[name])
            self.rule, alternatives = self.rules[name], alternatives_of_rule(block, head)
            assert isinstance(block.meaning, Body)
            self._excluded.update(block.meaning.excluded)
            if any(alternative.elements and alternative.elements[0].term == name for alternative in alternatives):
                self.rule.start = self._climbing(alternatives, head)
            else:
                self.rule.start = self.block(alternatives, head, self.rule.stop)
        rules = list(self.rules.values())
        rank_rules(rules)
        ends = [state for state in states_of(rules) if isinstance(state, TokenMatch) and EOF in state.tokens]
        self.nullable = nullable_rules(rules)
        self.nullable_at_end = nullable_rules(rules, frozenset(ends))
        """`EOF` can be matched any number of times."""

    def atom(self, term: str, after: AtnState) -> AtnState:
        if term in self._excluded:
            left_out = {self._aliases.get(name, name) for name in self._excluded[term]}
            return TokenMatch(self.rule, after, self._vocabulary - left_out)
        if _is_token(term):
            return TokenMatch(self.rule, after, frozenset([self._aliases.get(term, term)]))
        return self.call(term, after)

    def block(self, alternatives: Sequence[AtnAlternative], site: InRule, after: AtnState) -> AtnState:
        """A block whose alternatives are single tokens is one set, and needs no decision."""
        terms = [alternative.elements[0].term for alternative in alternatives if len(alternative.elements) == 1]
        names = [term for term in terms if isinstance(term, str) and _is_token(term)]
        if len(names) < len(alternatives):
            return super().block(alternatives, site, after)
        tokens = [self._aliases.get(name, name) for name in names]
        match = TokenMatch(self.rule, after, frozenset(tokens))
        if not site.path:
            self._record(zip(alternatives, tokens, strict=True))
        elif len(tokens) > 1:
            match.choices = {
                token: choice.site for token, choice in reversed([*zip(tokens, alternatives, strict=True)])
            }
        return match

    def either(self, branches: Sequence[tuple[AtnAlternative, AtnState]], site: InRule) -> AtnState:
        if not site.path:
            self._record(branches)
        return super().either(branches, site)

    def end_before(self, after: AtnState) -> AtnState:
        """Where the alternatives of a block meet. A run needs no state for that."""
        return after

    def opening(self, first_primary: AtnState) -> AtnState:
        """ANTLR puts an empty action before a left-recursive rule's first operand. A run needs no state for that."""
        return first_primary

    def _record(self, entries: Iterable[tuple[AtnAlternative, AtnState | str]]) -> None:
        for alternative, entry in entries:
            self.rule.alternatives.setdefault(entry, alternative.site)

    def _climbing(self, alternatives: list[AtnAlternative], head: InRule) -> AtnState:
        """`e : (primary | prefix e) (binary e | suffix)*`. An earlier alternative has a higher precedence."""
        rule = self.rule
        rule.loop = loop = DecisionState(rule, head)
        primaries: list[tuple[AtnAlternative, AtnState]] = []
        binaries: list[tuple[AtnAlternative, AtnState]] = []
        suffixes: list[tuple[AtnAlternative, AtnState]] = []
        is_primary = [not written.elements or written.elements[0].term != rule.name for written in alternatives]
        after_primary, after_operator = self.end_before(loop) if sum(is_primary) > 1 else loop, self.end_before(loop)
        for index, alternative in enumerate(alternatives):
            precedence, elements = len(alternatives) - index, alternative.elements
            if is_primary[index]:
                primaries.append((alternative, self._with_operand(elements, precedence, after_primary)))
                continue
            is_right = any(_RIGHT.search(tag.name) for tag in alternative.node.all(Kind.TAG))
            rest = self._with_operand(elements[1:], precedence if is_right else precedence + 1, after_operator)
            is_binary = self._operand(elements[1:]) is not None
            (binaries if is_binary else suffixes).append((alternative, PrecedenceState(rule, rest, precedence)))
        if not primaries:
            raise refusal(f"every alternative of `{rule.name}` is left-recursive")
        primaries[0] = primaries[0][0], self.opening(primaries[0][1])
        loop.add(self.either(binaries + suffixes, head), Way(Move.ENTER, head))
        loop.add(rule.stop, Way(Move.LEAVE, head))
        return self.either(primaries, head)

    def _operand(self, elements: Sequence[Element]) -> int | None:
        """The place of the rule's own name, if only code follows it."""
        places = [place for place, element in enumerate(elements) if element.term is not None]
        return places[-1] if places and elements[places[-1]].term == self.rule.name else None

    def _with_operand(self, elements: Sequence[Element], precedence: int, after: AtnState) -> AtnState:
        if (place := self._operand(elements)) is None:
            return self.sequence(elements, after)
        call = self.call(self.rule.name, self.sequence(elements[place + 1 :], after), precedence)
        return self.sequence(elements[:place], call)


def _is_token(term: str) -> bool:
    return term[0] == "'" or is_token_name(term)
