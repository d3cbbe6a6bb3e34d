"""Keeps actions computing the same values while a rewrite moves the terms that they refer to."""

from dataclasses import replace

from grammar_core.base.wording import code
from grammar_core.editing.terms import (
    BELOW,
    OWN,
    Action,
    DraftAlternative,
    DraftTerm,
    InlinedValue,
    Refused,
    Symbol,
    Terms,
)
from grammar_core.fixes.engine.context import RewriteContext


def with_own_value(rewrite: RewriteContext, name: str, alternative: DraftAlternative) -> DraftAlternative:
    """Spells out Yacc's default action, `$$ = $1`. A rewrite calls this before another term becomes the first."""
    if not rewrite.has_value(name) or not alternative.terms or (alternative.action and alternative.action.sets_value):
        return alternative
    if alternative.action and not rewrite.writer.presets_value:
        return alternative
    first = alternative.terms[0]
    if type_of_term(rewrite, first) != rewrite.type_of(name):
        if alternative.action:
            return alternative
        raise Refused(f"an alternative of {code(name)} has no action, and begins with a symbol of another type")
    return alternative.with_action(rewrite.writer.copying(first.key, alternative.action))


def type_of_term(rewrite: RewriteContext, term: DraftTerm) -> str | None:
    return rewrite.type_of(term.name) if isinstance(term, Symbol) else term.type if isinstance(term, Action) else None


def check_unpinned(name: str, action: Action | None) -> None:
    if action and action.pinned:
        raise Refused(f"an action of {code(name)} cannot be moved: {action.pinned}")
    if action and action.uses_own_location:
        raise Refused(f"an action of {code(name)} cannot be moved: it uses `@$`, the location of its whole rule")


def embedded(rewrite: RewriteContext, name: str, alternative: DraftAlternative) -> tuple[Terms, DraftTerm | None]:
    """Turns the final action into a mid-rule action. Returns the terms, and the one that holds their value."""
    rewrite.check_movable(name, alternative)
    if alternative.action is None:
        with_own_value(rewrite, name, alternative)  # refuses if the first term cannot stand for the whole
        return alternative.terms, alternative.terms[0] if alternative.terms and rewrite.writer.reads_code else None
    check_unpinned(name, alternative.action)
    action = with_own_value(rewrite, name, alternative).action or alternative.action
    action = replace(action, type=rewrite.type_of(name), label=None)
    return (*alternative.terms, action), action


def closed(rewrite: RewriteContext, name: str, alternative: DraftAlternative) -> DraftAlternative:
    """A mid-rule action cannot be last: it becomes the alternative's own action, or is followed by one."""
    last = alternative.terms[-1] if alternative.terms else None
    if alternative.action or not isinstance(last, Action) or last.is_inline_code:
        return alternative
    if not last.opening and all(value.target != OWN for value in last.values):
        return alternative.with_terms(*alternative.terms[:-1]).with_action(last)
    alternative = with_own_value(rewrite, name, alternative)
    return alternative if alternative.action else alternative.with_action(Action(("{}",)))


def replaced(
    rewrite: RewriteContext, name: str, alternative: DraftAlternative, place: int, terms: Terms, value: DraftTerm | None
) -> DraftAlternative:
    """Puts `terms` where the term at `place` is. Actions that referred to that term then refer to `value`."""
    rewrite.check_movable(name, alternative)
    old = alternative.terms[place]
    is_located = any(used.sigil == "@" and used.target == old.key for used in alternative.values)
    if is_located and sum(isinstance(term, Symbol) for term in terms) != 1:
        raise Refused(f"an action of {code(name)} uses the location of a symbol that would no longer be one")
    if place == 0 and (not terms or terms[0] is not value):
        alternative = with_own_value(rewrite, name, alternative)
    if is_located and isinstance(value, Action):
        raise Refused(f"an action of {code(name)} uses the location of a symbol that would become an action")
    terms = tuple(replace(term, gap=old.gap) for term in terms[:1]) + terms[1:]
    alternative = alternative.spliced(place, place + 1, *terms)
    return closed(rewrite, name, alternative.redirected({old.key: value.key}) if value else alternative)


def written_in(
    rewrite: RewriteContext, name: str, alternative: DraftAlternative, place: int, inner: DraftAlternative
) -> DraftAlternative:
    """Puts `inner`, an alternative of the symbol at `place`, in that symbol's place. Its keys must be its own."""
    symbol = alternative.name_at(place) or ""
    if rewrite.merges_actions and rewrite.writer.reads_code:
        return _merged(rewrite, name, alternative, place, inner)
    return replaced(rewrite, name, alternative, place, *embedded(rewrite, symbol, inner))


def check_stack_unread(rewrite: RewriteContext, terms: Terms) -> None:
    """Refuses to change what lies just below `terms` on the stack, if the code of one of them reads that far down."""
    for distance, term in enumerate(terms):
        if isinstance(term, Symbol) and rewrite.reach(term.name) > distance:
            raise Refused(f"the code of {code(term.name)} reaches below its rule with `$0`")


def _merged(
    rewrite: RewriteContext, name: str, outer: DraftAlternative, place: int, inner: DraftAlternative
) -> DraftAlternative:
    """The inner action becomes the start of an outer one, since a mid-rule action would force an early decision."""
    old, after = outer.terms[place], outer.terms[place + 1 :]
    assert isinstance(old, Symbol)
    rewrite.check_movable(name, outer)
    rewrite.check_movable(old.name, inner)
    check_stack_unread(rewrite, after)
    if after:
        check_delayable(rewrite, old.name, inner)
    below = {BELOW - depth: term.key for depth, term in enumerate(reversed(outer.terms[:place]))}
    below |= {value.target: value.target + place for value in inner.values if value.target <= BELOW - place}
    inner = inner.redirected(below)
    copied = copied_term(rewrite, old.name, inner)
    action = None if copied else with_own_value(rewrite, old.name, inner).action
    is_moved = place == 0 and (action is not None or (copied is not None and copied is not inner.terms[0]))
    if is_moved or (action and not outer.action):
        outer = with_own_value(rewrite, name, outer)
    if after and action:
        _note_leaks(rewrite, old.name, inner)
    if after and not place and not inner.terms:
        note_moved_location(rewrite, name)
    previous = outer.terms[place - 1].key if place else BELOW
    first, last = (inner.terms[0].key, inner.terms[-1].key) if inner.terms else (None, previous)
    local = InlinedValue(old.key, old.name, rewrite.type_of(old.name), action, first, last)
    later = {term.key for term in outer.terms[place:]}
    terms = tuple(replace(term, gap=old.gap) for term in inner.terms[:1]) + inner.terms[1:]
    whole = outer.spliced(place, place + 1, *terms)
    whole = whole.redirected({old.key: copied.key}, "$") if copied else whole
    if not action and any((value.target, value.sigil) == (old.key, "$") for value in whole.values):
        raise Refused(f"an action uses the value of {code(old.name)}, which one of its alternatives does not set")
    whole = _with_inlined(rewrite, name, whole, place + len(terms), local, later)
    whole = whole.with_actions(lambda host: replace(host, inlined=_respanned(host.inlined, local)))
    return closed(rewrite, name, whole)


def copied_term(rewrite: RewriteContext, name: str, alternative: DraftAlternative) -> DraftTerm | None:
    """The term whose value is that of the whole alternative, if it runs no other code."""
    action, terms = alternative.action, alternative.terms
    if action and (not action.is_copy or action.inlined or any(value.tag for value in action.values)):
        return None
    copied = next((term for term in terms if not action or term.key == action.values[-1].target), None)
    return copied if copied and type_of_term(rewrite, copied) == rewrite.type_of(name) else None


def check_delayable(rewrite: RewriteContext, name: str, alternative: DraftAlternative) -> None:
    """Refuses if the parser must finish the alternative before it reads on."""
    rewrite.check_no_recovery(name, alternative)
    if alternative.action and any(action.reads_scanner for action in alternative.action.parts):
        raise Refused(f"an action of {code(name)} reads the scanner's last token, which would be another")


def note_moved_location(rewrite: RewriteContext, name: str) -> None:
    rewrite.moves_location |= rewrite.writer.is_located(rewrite.written_like(name) or name)


def _note_leaks(rewrite: RewriteContext, name: str, inner: DraftAlternative) -> None:
    taken = {value.target for value in inner.values if value.sigil == "$"}
    for term in inner.terms:
        part = rewrite.written_like(term.name) if isinstance(term, Symbol) and term.key in taken else None
        if part and rewrite.writer.may_leak(rewrite.written_like(name) or name, part):
            rewrite.caution = f"a syntax error may leak {code(part)}, which has no `%destructor`"


def _with_inlined(
    rewrite: RewriteContext, name: str, whole: DraftAlternative, start: int, local: InlinedValue, later: set[int]
) -> DraftAlternative:
    """Gives the inlined code to the action that uses its value, or else to the next action from `start` on.

    Code that has no effects can run again in each action that uses its value. `later` has the keys of the terms that
    did not end before the inlined one.
    """
    code_of = local.action
    following = whole.spliced(0, start).actions
    users = [action for action in following if any(value.target == local.key for value in action.values)]
    if not code_of and not users:
        return whole
    if code_of and len(users) > 1 and any(action.has_effects for action in code_of.parts):
        raise Refused(f"several actions of {code(name)} use the value of {code(local.rule)}, which is made only once")
    if not following:
        whole = whole.with_action(Action(("{", "}"), has_effects=False))
        following = whole.actions[-1:]
    hosts = {action.key for action in users or following[:1]}
    added = (*code_of.inlined, local._replace(action=replace(code_of, inlined=()))) if code_of else (local,)

    def hosting(action: Action) -> Action:
        count = sum(other.last not in later for other in action.inlined)
        return replace(action, inlined=(*action.inlined[:count], *added, *action.inlined[count:]))

    return whole.with_actions(lambda action: hosting(action) if action.key in hosts else action)


def _respanned(inlined: tuple[InlinedValue, ...], gone: InlinedValue) -> tuple[InlinedValue, ...]:
    """A span that began with a symbol that is now empty keeps that key, so its location can no longer be spelled."""
    return tuple(
        local._replace(
            first=gone.first or local.first if local.first == gone.key else local.first,
            last=gone.last if local.last == gone.key else local.last,
        )
        for local in inlined
    )


def remainder(alternative: DraftAlternative, below: Terms) -> DraftAlternative:
    """Cuts off as many first terms as `below` has. The actions then find those values on the stack, in `below`."""
    keys = {own.key: kept.key for own, kept in zip(alternative.terms, below, strict=False)}
    rest = alternative.spliced(0, len(below)).redirected(keys)
    return rest.with_action(rest.action and replace(rest.action, sets_value=True))
