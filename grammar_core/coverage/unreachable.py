"""The parts that no accepted input can use. A part is among them only where that is proved."""

from collections import defaultdict
from collections.abc import Iterator

from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import derived
from grammar_core.base.reachability import reached_from
from grammar_core.base.wording import code, listed
from grammar_core.coverage.lost_alternatives import lost_alternatives
from grammar_core.coverage.lost_tokens import ScannerProofs
from grammar_core.coverage.parts import Part, PartKind, parts_of
from grammar_core.model.grammar import Alternative, Grammar, Group, alternative_at, group_at, rule_indexes, symbols_in
from grammar_core.model.sites import InLexer, InRule
from grammar_core.project.document import Document


@derived
def unreachable_parts(document: Document) -> dict[Part, str]:
    """Each with the reason, which is a sentence. The inputs begin at the document's start rules."""
    grammar, scanner = document.grammar, document.scanner
    proofs = scanner and ScannerProofs(document, scanner)
    lost = {grammar.error_token: "only the recovery from an error gives it"} if grammar.error_token else {}
    if proofs and grammar.rules:
        lost = proofs.lost_tokens | lost
    reach = UsefulRules(grammar, lost, lost_alternatives(document) if grammar.rules else {})

    def of_scanner(rule: int) -> str:
        assert proofs
        tokens = proofs.sure_tokens(rule) if grammar.rules else []
        is_unused = tokens and reach.symbols.isdisjoint(tokens) and grammar.tokens[0].name not in tokens
        unused = f"No alternative that an input can reach has {listed(tokens, 'or')}." if is_unused else ""
        return proofs.dead_rules.get(rule, unused)

    reasons = (
        (part, of_scanner(part.site.rule) if isinstance(part.site, InLexer) else reach.obstacle(part.kind, part.site))
        for part in parts_of(document)
    )
    return {part: reason for part, reason in reasons if reason}


class UsefulRules:
    """The useful part of a grammar, once some of its tokens and alternatives are known to be lost."""

    def __init__(self, grammar: Grammar, tokens: dict[str, str], alternatives: dict[InRule, str]) -> None:
        self._grammar, self._lost_tokens, self._lost_alternatives = grammar, tokens, alternatives
        self._indexes = {name: list[int]() for name in grammar.nonterminals} | rule_indexes(grammar)
        self._barren = set(self._indexes)
        """The nonterminals that cannot be completed."""
        self._find_barren()
        self.symbols = set(reached_from(grammar.starts, self._used_by))
        """Those that an accepted input can have."""
        self._mentioned = set(reached_from(grammar.starts, self._named_by))

    def obstacle(self, kind: PartKind, site: InRule) -> str:
        """The outermost reason, since the others follow from it."""
        name = self._grammar.rules[site.rule].name
        if name not in self._mentioned:
            starts = self._grammar.starts
            return (
                f"{f'{code(starts[0])} does not lead' if len(starts) == 1 else 'No start rule leads'} to {code(name)}."
            )
        for length in range(1, len(site.path) + 1):
            outer = InRule(site.rule, site.path[:length])
            if group := group_at(self._grammar, outer):
                is_entered = outer != site or kind is not PartKind.ABSENT
                reason = "Its count is 0." if group.most == 0 and is_entered else ""
                reason = reason or (self._group_obstacle(group, outer) if outer == site and is_entered else "")
            else:
                reason = self._obstacle(alternative_at(self._grammar, outer), outer)
            if reason:
                return reason
        return "" if name in self.symbols else f"Only what no input can reach leads to {code(name)}."

    def _obstacle(self, alternative: Alternative, site: InRule) -> str:
        if site in self._lost_alternatives:
            return self._lost_alternatives[site]
        for place, term in enumerate(alternative.terms):
            if isinstance(term, Group):
                if term.least and (reason := self._group_obstacle(term, site.inner(place))):
                    return reason
            elif isinstance(term, str) and term in self._barren:
                return f"It needs {code(term)}, which no input can complete."
            elif isinstance(term, str) and (fate := self._lost_tokens.get(self._grammar.canonical(term))):
                return f"It needs {code(term)}, and {fate}."
        return ""

    def _group_obstacle(self, group: Group, site: InRule) -> str:
        reasons = [self._obstacle(choice, site.inner(index)) for index, choice in enumerate(group.alternatives)]
        return reasons[0] if reasons and all(reasons) else ""

    def _viable(self, alternatives: tuple[Alternative, ...], owner: InRule) -> Iterator[tuple[Alternative, InRule]]:
        sited = ((alternative, owner.inner(index)) for index, alternative in enumerate(alternatives))
        return (pair for pair in sited if not self._obstacle(*pair))

    def _find_barren(self) -> None:
        rules, users = self._grammar.rules, defaultdict[str, set[int]](set)
        for index, rule in enumerate(rules):
            for _, name in symbols_in(rule.alternatives):
                users[name].add(index)
        pending = dict.fromkeys(reversed(range(len(rules))))
        while pending:
            checkpoint()
            tried, pending = pending, {}
            for index in tried:
                name = rules[index].name
                if name in self._barren and any(self._viable(rules[index].alternatives, InRule(index))):
                    self._barren.remove(name)
                    pending |= dict.fromkeys(users[name])

    def _named_by(self, name: str) -> Iterator[str]:
        for index in self._indexes.get(name, ()):
            yield from (symbol for _, symbol in symbols_in(self._grammar.rules[index].alternatives))

    def _used_by(self, name: str) -> Iterator[str]:
        for index in self._indexes.get(name, ()):
            yield from self._used_in(self._grammar.rules[index].alternatives, InRule(index))

    def _used_in(self, alternatives: tuple[Alternative, ...], owner: InRule) -> Iterator[str]:
        for alternative, site in self._viable(alternatives, owner):
            for place, term in enumerate(alternative.terms):
                if isinstance(term, str):
                    yield self._grammar.canonical(term)
                elif isinstance(term, Group) and term.most != 0:
                    yield from self._used_in(term.alternatives, site.inner(place))
