"""Paull's algorithm: substitute earlier rules into later ones, and remove the direct left recursion that is left."""

from collections.abc import Iterator
from itertools import permutations

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.recursion import idle_loops
from grammar_core.base.wording import code, listed
from grammar_core.editing.brackets import check_plain, either
from grammar_core.editing.render import edits_of
from grammar_core.editing.terms import Action, Alternatives, Bracket, DraftAlternative, Refused, Symbol, Terms
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.nonempty import NonEmpty
from grammar_core.fixes.splice import check_unlabelled, distinct, expanded, substitute_first
from grammar_core.fixes.tails import make_tail

_MOST_PERMUTED = 4
_MOST_HUBS = _MOST_ROUNDS = 20


def recursive_group(analysis: Analysis, symbol: int, to_direct: bool = False) -> list[str]:
    """The rules that must be rewritten together with `symbol`, if it must be. `to_direct` allows direct recursion."""
    cfg, recursion = analysis.sets.cfg, analysis.indirect_left_recursion if to_direct else analysis.left_recursion
    if symbol in recursion:
        return [cfg.names[member] for member in recursion.component(symbol) if member in cfg.written]
    return [cfg.names[symbol]] if idle_loops(analysis.sets, symbol) else []


def remove(rewrite: RewriteContext, names: list[str], to_direct: bool = False) -> None:
    """Removes the left recursion of a group of rules. With `to_direct`, one of them may keep direct recursion."""
    refusals = []
    for solid in (False, True):
        results = []
        for order in _orders(names, to_direct):
            attempt = rewrite.copy()
            try:
                if (removal := Removal(attempt, to_direct)).run(order, solid):
                    results.append((bool(attempt.caution), removal.undone if to_direct else 0, attempt.growth, attempt))
            except Refused as refusal:
                refusals.append(refusal)
        for *_, attempt in sorted(results, key=lambda result: result[:3]):
            try:
                _check_writable(attempt, rewrite)
            except Refused as refusal:
                refusals.append(refusal)
            else:
                rewrite.adopt(attempt)
                rewrite.caution = attempt.caution
                return
    if refusals:
        raise refusals[0]
    raise Refused("the recursion runs through empty alternatives in a way that gramlens cannot undo")


def _check_writable(attempt: RewriteContext, before: RewriteContext) -> None:
    """Writes the rules that this step changed, since only that shows whether an action has lost a value."""
    step = attempt.copy()
    step.changed = {name: rule for name, rule in attempt.changed.items() if rule is not before.changed.get(name)}
    edits_of(step)


def _orders(names: list[str], to_direct: bool) -> Iterator[list[str]]:
    if len(names) <= _MOST_PERMUTED:
        yield from map(list, permutations(names))
    elif to_direct:
        yield from ([*(name for name in names if name != hub), hub] for hub in names[:_MOST_HUBS])
    else:
        yield from (names, names[::-1])


def remove_as_in_textbooks(rewrite: RewriteContext, order: list[str]) -> None:
    """Algorithm 4.19 of the Dragon Book, to the letter: it substitutes even where there is no recursion."""
    removal = Removal(rewrite, to_direct=False)
    for index, name in enumerate(order):
        for earlier in order[:index]:
            if places := [place for place, old in enumerate(rewrite[name]) if old.name_at(0) == earlier]:
                substitute_first(rewrite, name, places)
                rewrite.note_step(f"Substitute {code(earlier)} at the start of {code(name)}.", name)
        removal.remove_direct(name, may_repeat=False)
    analysis = rewrite.analysis()
    cfg = analysis.sets.cfg
    if any(cfg.names[symbol] in (*order, *rewrite.new) for symbol in analysis.left_recursion):
        raise Refused("the textbook's algorithm does not reach recursion in brackets, or behind what can be empty")


class Removal:
    def __init__(self, rewrite: RewriteContext, to_direct: bool) -> None:
        self.rewrite, self.to_direct = rewrite, to_direct
        self.undone = 0
        """How many rules have lost their direct recursion, and with it the precedence that its order gave."""
        self.nonempty = NonEmpty(rewrite)
        self.older = set(rewrite.new)

    def run(self, order: list[str], solid: bool) -> bool:
        """Returns whether it worked. With `solid`, it first makes the rules non-empty, as the algorithm assumes."""
        own = set(order)
        self._paull(self._solidified(order) if solid else order)
        for _ in range(_MOST_ROUNDS):
            self._drop_orphans()
            names = self._still_recursive(own | (set(self.rewrite.new) - self.older))
            if not names:
                return True
            # The non-empty part of another left-recursive rule is left-recursive too.
            if not set(names) <= set(self.nonempty.rules.values()) | (own if solid else set()):
                return False
            self._paull(names)
        return False

    def _drop_orphans(self) -> None:
        rewrite = self.rewrite
        before = {name for name in (*rewrite.indexes, *rewrite.new) if name in rewrite}
        rewrite.drop_orphans()
        if gone := [name for name in rewrite.changed if name in before and name not in rewrite]:
            rewrite.note_step(f"Delete {listed(gone)}, which nothing uses any more.")

    def _still_recursive(self, names: set[str]) -> list[str]:
        """The group of the first of `names` that is still left-recursive. Empty if none is."""
        analysis = self.rewrite.analysis()
        cfg = analysis.sets.cfg
        symbols = (symbol for symbol in cfg.written if cfg.names[symbol] in names)
        return next(filter(None, (recursive_group(analysis, symbol, self.to_direct) for symbol in symbols)), [])

    def _solidified(self, order: list[str]) -> list[str]:
        rewrite, nonempty = self.rewrite, self.nonempty
        empty = {name: nonempty.empty(name) for name in order if rewrite.is_nullable(Symbol(name))}
        solids = {name: nonempty.rule(name) for name in empty}
        for name in order:
            if name not in solids:
                rewrite[name] = distinct([way for old in rewrite[name] for way in nonempty.variants(name, old)])
        for name, solid in solids.items():
            filled = [DraftAlternative((Symbol(solid),))] if solid else []
            rewrite[name] = [*filled, empty[name] or DraftAlternative()]
        rewrite.note_step("Set the empty string apart.", *order)
        return [solid for name in order if (solid := solids.get(name, name))]

    def _paull(self, order: list[str]) -> None:
        for index, name in enumerate(order):
            self._expose(name, order, order[:index])
            if not (self.to_direct and name == order[-1] and self._stays_direct(name)):
                self.remove_direct(name)

    def _stays_direct(self, name: str) -> bool:
        """Returns whether the tool can take the rule's direct recursion. If so, it makes each loop read a token."""
        rewrite = self.rewrite
        if all(alternative.name_at(0) == name for alternative in rewrite[name]):
            return False
        if not rewrite.writer.may_stay_direct(name, rewrite[name]):
            rewrite.caution = "the tree changes, and the order of alternatives gives no precedence"
            return False
        ways = (self._reading(name, old) if old.name_at(0) == name else [old] for old in rewrite[name])
        alternatives = distinct([alternative for way in ways for alternative in way])
        if alternatives != rewrite[name]:
            rewrite[name] = alternatives
            rewrite.note_step(f"Make each round of {code(name)} read a token.", name)
        return True

    def _reading(self, name: str, loop: DraftAlternative) -> Alternatives:
        """The ways through a loop that read something after its first symbol."""
        if not self.rewrite.is_nullable(*loop.terms[1:]):
            return [loop]
        variants = self.nonempty.variants(name, loop, 1)
        if loop.actions and not variants:
            raise Refused(f"an action of {code(name)} runs where nothing is read, and would be lost")
        return variants

    def _expose(self, name: str, order: list[str], earlier: list[str]) -> None:
        """Makes each alternative begin with `name`, with a later rule of `order`, or with no rule of it at all."""
        rewrite, members, result = self.rewrite, set(order), []
        pending = rewrite[name][::-1]
        substituted: dict[str, None] = {}
        steps = 0
        while pending:
            rewrite.check_size(steps := steps + 1)
            alternative = pending.pop()
            if not self._can_begin(alternative.terms, members):
                result.append(alternative)
                continue
            place = next(place for place, term in enumerate(alternative.terms) if not term.is_inline_code)
            term, first = alternative.terms[place], alternative.name_at(place)
            if isinstance(term, Action):
                raise Refused(f"an action of {code(name)} runs before anything is read")
            if first in earlier or (first is None and self._can_begin((term,), members)):
                substituted.update({first: None} if first else {})
                pending += reversed(expanded(rewrite, name, alternative, place))
            elif first not in members:
                if rewrite.is_nullable(*alternative.terms) and (empty := self.nonempty.emptied(name, alternative)):
                    pending.append(empty)
                pending += reversed(self.nonempty.variants(name, alternative))
            elif place:
                rewrite.caution = f"code that came before {code(first or name)} then runs after it"
                result.append(alternative.with_terms(term, *alternative.terms[:place], *alternative.terms[place + 1 :]))
            else:
                result.append(alternative)
        if (result := distinct(result)) != rewrite[name]:
            rewrite[name] = result
            what = f"Substitute {listed([*substituted])} at" if substituted else "Bring the recursion to"
            rewrite.note_step(f"{what} the start of {code(name)}.", name)

    def _can_begin(self, terms: Terms, members: set[str]) -> bool:
        for term in terms:
            if isinstance(term, Symbol) and term.name in members:
                return True
            if isinstance(term, Bracket) and any(self._can_begin(inner.terms, members) for inner in term.alternatives):
                return True
            if not self.rewrite.is_nullable(term):
                break
        return False

    def remove_direct(self, name: str, may_repeat: bool = True) -> None:
        rewrite = self.rewrite
        bases = [alternative for alternative in rewrite[name] if alternative.name_at(0) != name]
        if len(bases) == len(rewrite[name]):
            return
        if not bases:
            raise Refused(f"the recursion of {code(name)} has no way out")
        self.undone += 1
        loops = [way for loop in rewrite[name] if loop.name_at(0) == name for way in self._reading(name, loop)]
        for loop in loops:
            check_unlabelled(rewrite, loop.terms[0])
        added = []
        if not loops:
            rewrite[name] = bases
        elif may_repeat and rewrite.writer.has_repetition:
            check_plain(rewrite[name])
            repeated = Bracket(tuple(DraftAlternative(loop.terms[1:]) for loop in loops), 0, None)
            rewrite[name] = [bases[0].with_terms(*either(bases), repeated)]
        else:
            added = make_tail(rewrite, name, bases, loops)
        rewrite.note_step(f"Remove the direct left recursion of {code(name)}.", name, *added)
