"""Proves that a rule of a draft derives every sentence of some form, so that an alternative with that form can go.

The form is derived outright, or else by induction on the parse tree of one of its symbols. It is enough to prove this
of the rules without the alternative: their languages then satisfy the rules with it, and so are no smaller.
A proof uses no alternative that precedence rules on, since the parser may refuse what is derived through that.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, count, islice, pairwise
from typing import NamedTuple, TypeAlias

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.lr.settlements import settlements
from grammar_core.base.derived import derived
from grammar_core.editing.terms import Bracket, DraftAlternative, all_terms
from grammar_core.fixes.cures.draft import CureDraft
from grammar_core.fixes.engine.context import users_of
from grammar_core.model.grammar import Alternative, MidRule
from grammar_core.sentences.shortest import Shortest

Form: TypeAlias = tuple[Hashable, ...]
"""Names. A bracket is one symbol, of which nothing is known."""
_Production: TypeAlias = tuple[Hashable, Form]
_Corners: TypeAlias = dict[Hashable, list[tuple[Hashable, Form, int]]]
"""For a symbol, each production in which it may come first, with its place there."""

_SHARE_OF_ONE_PROOF = 0.04
_MOST_USES = 4
_MOST_CASES = 16
_DEEPEST = 3
_LONGEST_PHRASE = 60


class _Smaller(NamedTuple):
    """The sentences of `symbol` whose trees are lower than the one that an induction is about."""

    symbol: Hashable
    induction: int


class _Refuted(Exception):
    """A sentence of the form is not derived."""


class _WrittenRules:
    def __init__(self, analysis: Analysis) -> None:
        grammar, sets = analysis.grammar, analysis.sets
        self.nullable: set[Hashable] = {
            sets.cfg.names[symbol] for symbol in sets.cfg.written if symbol in sets.nullable
        }
        self._canonical, self._forms = grammar.canonical, dict[Alternative, Form]()
        self.bodies: dict[Hashable, list[Form]] = {}
        self.corners: _Corners = {}
        self.ranked: set[tuple[int, int] | None] = set()
        """The written alternatives that precedence rules on."""
        for table in (verdict.table for verdict in analysis.verdicts):
            origins = (table.cfg.origins[settlement.production] for settlement in settlements(table))
            self.ranked.update((index, path[0]) for index, path in origins)
        for index, rule in enumerate(grammar.rules):
            for place, alternative in enumerate(rule.alternatives):
                self.bodies.setdefault(rule.name, []).append(body := self.form(alternative))
                if not alternative.guarded and (index, place) not in self.ranked:
                    _note_corners(self.corners, (rule.name, body), self.nullable)
        self._shortest = Shortest(sets.cfg)
        self._phrases: dict[Hashable, Form] = {}

    def form(self, alternative: Alternative) -> Form:
        if (form := self._forms.get(alternative)) is None:
            terms = (term for term in alternative.terms if not isinstance(term, MidRule))
            form = self._forms[alternative] = tuple(
                self._canonical(term) if isinstance(term, str) else term for term in terms
            )
        return form

    def phrase(self, name: Hashable) -> Form:
        if name not in self._phrases:
            self._phrases[name] = self._shortest_phrase(name)
        return self._phrases[name]

    def _shortest_phrase(self, name: Hashable) -> Form:
        cfg = self._shortest.cfg
        if not isinstance(name, str) or cfg.numbers.get(name) not in self._shortest.productions:
            return (name,)
        return tuple(cfg.names[token] for token in self._shortest.sentence([cfg.numbers[name]], _LONGEST_PHRASE))


_written_rules = derived(_WrittenRules)


def _note_corners(corners: _Corners, production: _Production, nullable: set[Hashable]) -> None:
    head, body = production
    for place, symbol in enumerate(body):
        corners.setdefault(symbol, []).append((head, body, place))
        if symbol not in nullable:
            break


def drop_if_subsumed(draft: CureDraft, name: str, alternative: DraftAlternative, whole: str | None = None) -> bool:
    """Deletes an alternative if the others are proved to derive its sentences, or those of the rule `whole` are."""
    alternatives = draft[name]
    draft.changed[name] = [other for other in alternatives if other is not alternative]
    if draft.changed[name] and includes(draft, whole or name, alternative):
        return True
    draft.changed[name] = alternatives
    return False


def drop_if_users_subsume(draft: CureDraft, name: str, alternative: DraftAlternative) -> bool:
    """Deletes an alternative if each rule that uses its rule is proved to have another way to the same sentences."""
    grammar, alternatives = draft.source.grammar, draft[name]
    written = users_of(draft.sets.cfg, name) if name not in draft.new else set()
    uses = [(user, way) for user in dict.fromkeys([*sorted(written), *draft.changed]) for way in draft[user]]
    uses = [(user, way) for user, way in uses if name in way.names]
    is_plain = all(user != name and way.names.count(name) == 1 and name in way.lowered.terms for user, way in uses)
    is_entry = name in (*grammar.starts, *grammar.mentioned)
    if is_entry or not is_plain or not 0 < len(uses) <= _MOST_USES or draft.is_nullable(*alternative.terms):
        return False
    draft.changed[name] = [other for other in alternatives if other is not alternative]
    places = ([way.name_at(place) for place in range(len(way.terms))].index(name) for _, way in uses)
    forms = ((user, way.spliced(at, at + 1, *alternative.terms)) for (user, way), at in zip(uses, places, strict=True))
    if draft.changed[name] and all(includes(draft, user, form) for user, form in forms):
        return True
    draft.changed[name] = alternatives
    return False


def includes(draft: CureDraft, name: str, *alternatives: DraftAlternative) -> bool:
    """Whether the rule is proved to derive all that the alternatives do. The draft notes some phrases of those."""
    terms = all_terms(*alternatives, *chain(*draft.changed.values())) if draft.writer.has_repetition else ()
    if any(isinstance(term, Bracket) and term.sealed for term in terms):  # it is more than the model says
        return False
    prover = _Prover(draft)
    forms = [prover.written.form(alternative.lowered) for alternative in alternatives]
    with draft.budget.share(_SHARE_OF_ONE_PROOF):
        if all(prover.includes(name, form) for form in forms):
            phrases = (phrase for form in forms for phrase in islice(prover.phrases(form), _MOST_CASES))
            draft.dropped += tuple((name, tuple(map(str, phrase))) for phrase in phrases)
            return True
    return False


class _Prover:
    def __init__(self, draft: CureDraft) -> None:
        self.written = _written_rules(draft.document.analysis)
        self.changed: dict[Hashable, list[Form]] = {
            name: [self.written.form(alternative.lowered) for alternative in alternatives]
            for name, alternatives in draft.changed.items()
        }
        self.nullable = self._nullable()
        self.corners: _Corners = {}
        for name, alternatives in draft.changed.items():
            for alternative, body in zip(alternatives, self.changed[name], strict=True):
                if alternative.origin not in self.written.ranked:
                    _note_corners(self.corners, (name, body), self.nullable)
        self._new = set[Hashable](draft.new)
        self._lemmas: list[_Production] = []
        self._budget, self._inductions = draft.budget, count()
        self._all_corners: _Corners = {}

    def _bodies(self, symbol: Hashable) -> list[Form]:
        return self.changed[symbol] if symbol in self.changed else self.written.bodies.get(symbol, [])

    def _nullable(self) -> set[Hashable]:
        found: set[Hashable] = set()
        doubtful = self.written.nullable | self.changed.keys()
        while more := {head for head in doubtful - found if any(map(found.issuperset, self._bodies(head)))}:
            found |= more
        return found

    def includes(self, head: Hashable, form: Form) -> bool:
        """A list is often proved to absorb a neighbour first, as in `items items`. Then the rest follows."""
        if (outright := self._tried(head, form, 0)) is not False:
            return bool(outright)
        for pair in dict.fromkeys(pairwise(form)):
            for whole in dict.fromkeys(pair):
                with self._budget.share(1 / 3):
                    if (whole, pair) != (head, form) and self._bodies(whole) and self._tried(whole, pair, _DEEPEST):
                        self._lemmas.append((whole, pair))
        if self._tried(head, form, _DEEPEST):
            self._lemmas.append((head, form))
            return True
        return False

    def _tried(self, head: Hashable, form: Form, deepest: int) -> bool | None:
        """None if no deeper search would prove it."""
        try:
            return any(self._proves(head, form, depth, self._lemmas) for depth in range(deepest + 1))
        except _Refuted:
            return None

    def _proves(self, head: Hashable, form: Form, depth: int, assumed: Sequence[_Production]) -> bool:
        if self._derives(head, form, assumed):
            return True
        if not self._derives(head, self._phrase(form), ()):
            raise _Refuted
        for place, symbol in enumerate(form if depth else ()):
            if 0 < len(bodies := self._bodies(symbol)) <= _MOST_CASES:
                smaller, before, after = _Smaller(symbol, next(self._inductions)), form[:place], form[place + 1 :]
                hypotheses = [*assumed, (head, (*before, smaller, *after)), (symbol, (smaller,))]
                cases = ((*before, *(smaller if part == symbol else part for part in body), *after) for body in bodies)
                if all(self._proves(head, case, depth - 1, hypotheses) for case in cases):
                    return True
        return False

    def phrases(self, form: Form) -> Iterator[Form]:
        """The form's shortest phrase, and then one through each alternative of each of its symbols."""
        yield self._phrase(form)
        for place, symbol in reversed(list(enumerate(form))):
            yield from (self._phrase((*form[:place], *body, *form[place + 1 :])) for body in self._bodies(symbol))

    def _phrase(self, form: Form, active: frozenset[Hashable] = frozenset()) -> Form:
        """A short sentence of the form. A symbol for which none is found stays in it."""
        tokens: list[Hashable] = []
        for term in form:
            symbol = term.symbol if isinstance(term, _Smaller) else term
            if symbol not in self._new:
                tokens += self.written.phrase(symbol)
                continue
            inner = active | {symbol}
            bodies = (body for body in self._bodies(symbol) if inner.isdisjoint(body))
            body = min(bodies, key=lambda body: (not self._new.isdisjoint(body), len(body)), default=None)
            tokens += (symbol,) if body is None else self._phrase(body, inner)
        return tuple(tokens)

    def _derives(self, head: Hashable, form: Form, assumed: Sequence[_Production]) -> bool:
        """A chart that is filled from the right, and upwards from the symbol at each place."""
        if not form:
            return head in self.nullable
        extra: _Corners = {}
        for production in assumed:
            _note_corners(extra, production, self.nullable)
        ends: list[dict[Hashable, set[int]]] = [{} for _ in range(len(form) + 1)]
        for start in reversed(range(len(form))):
            found = ends[start] = {form[start]: {start + 1}}
            for symbol, end in (pending := [(form[start], start + 1)]):
                corners = self._corners_of(symbol) + extra.get(symbol, [])
                self._budget.spend(1 + len(corners))
                for parent, body, place in corners:
                    if not place or self.nullable.issuperset(body[:place]):
                        for stop in self._ends(body[place + 1 :], end, ends).difference(found.get(parent, ())):
                            found.setdefault(parent, set()).add(stop)
                            pending.append((parent, stop))
        return len(form) in ends[0].get(head, ())

    def _corners_of(self, symbol: Hashable) -> list[tuple[Hashable, Form, int]]:
        if symbol not in self._all_corners:
            written = (corner for corner in self.written.corners.get(symbol, ()) if corner[0] not in self.changed)
            self._all_corners[symbol] = [*written, *self.corners.get(symbol, ())]
        return self._all_corners[symbol]

    def _ends(self, symbols: Form, start: int, ends: list[dict[Hashable, set[int]]]) -> set[int]:
        places = {start}
        for symbol in symbols:
            after = {end for place in places for end in ends[place].get(symbol, ())}
            if not (places := places | after if symbol in self.nullable else after):
                break
        return places
