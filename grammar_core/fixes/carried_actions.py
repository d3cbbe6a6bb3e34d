"""Keeps actions computing the same values while a rewrite moves the terms that they refer to."""

from dataclasses import replace

from grammar_core.base.wording import code
from grammar_core.editing.terms import OWN, Action, DraftAlternative, DraftTerm, Refused, Symbol, Terms
from grammar_core.fixes.engine.context import RewriteContext


def with_own_value(rewrite: RewriteContext, name: str, alternative: DraftAlternative) -> DraftAlternative:
    """Spells out Yacc's default action, `$$ = $1`. A rewrite calls this before another term becomes the first."""
    if not rewrite.has_value(name) or not alternative.terms or (alternative.action and alternative.action.sets_value):
        return alternative
    if alternative.action and not rewrite.writer.presets_value:
        return alternative
    first = alternative.terms[0]
    if _type_of(rewrite, first) != rewrite.type_of(name):
        if alternative.action:
            return alternative
        raise Refused(f"an alternative of {code(name)} has no action, and begins with a symbol of another type")
    return alternative.with_action(rewrite.writer.copying(first.key, alternative.action))


def _type_of(rewrite: RewriteContext, term: DraftTerm) -> str | None:
    return rewrite.type_of(term.name) if isinstance(term, Symbol) else term.type if isinstance(term, Action) else None


def check_unpinned(name: str, action: Action | None) -> None:
    if action and action.pinned:
        raise Refused(f"an action of {code(name)} cannot be moved: {action.pinned}")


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


def remainder(alternative: DraftAlternative, below: Terms) -> DraftAlternative:
    """Cuts off as many first terms as `below` has. The actions then find those values on the stack, in `below`."""
    keys = {own.key: kept.key for own, kept in zip(alternative.terms, below, strict=False)}
    rest = alternative.spliced(0, len(below)).redirected(keys)
    return rest.with_action(rest.action and replace(rest.action, sets_value=True))
