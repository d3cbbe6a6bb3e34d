"""Gives a mid-rule action a rule of its own, a marker, so that several alternatives can have it without a conflict."""

from dataclasses import replace

from grammar_core.base.wording import code
from grammar_core.editing.terms import BELOW, OWN, Action, Alternatives, DraftAlternative, Refused, Symbol
from grammar_core.fixes.carried_actions import check_stack_unread, note_moved_location, with_own_value
from grammar_core.fixes.cures.draft import CureDraft, Use


def with_markers(draft: CureDraft, use: Use) -> DraftAlternative:
    """The use's alternative, fit to be copied: each mid-rule action before the use has become a marker."""
    alternative = use.alternative
    for place, term in enumerate(alternative.terms[: use.place]):
        if isinstance(term, Action) and not term.is_inline_code:
            alternative = alternative.spliced(place, place + 1, _marker(draft, Use(use.rule, alternative, place)))
    return alternative


def is_marker(draft: CureDraft, name: str) -> bool:
    """No move writes a marker out. Its action would then run after the very symbols that it prepares for."""
    return name in draft.new and draft.new[name].like is None


def share(draft: CureDraft, action: Use, siblings: list[Use]) -> str:
    """Puts the mid-rule action into the alternatives that the parser cannot yet tell from its own."""
    own = action.alternative.terms[action.place]
    assert isinstance(own, Action)
    marker, read = _marker(draft, action), _distances(action)

    def ways(use: Use) -> Alternatives:
        alternative, place = use.alternative, use.place
        term = alternative.terms[place] if place < len(alternative.terms) else None
        if isinstance(term, Action):
            if (term.fingerprint, _distances(use)) != (own.fingerprint, read):
                raise Refused("the alternatives have different mid-rule actions")
            return [alternative.spliced(place, place + 1, replace(marker, key=term.key, gap=term.gap))]
        if max(read, default=0) > place:
            raise Refused(f"the action of {code(action.rule)} uses a value that {code(use.rule)} does not have")
        draft.check_movable(use.rule, alternative)
        check_stack_unread(draft, alternative.terms[place:])
        if not place:
            alternative = with_own_value(draft, use.rule, alternative)
            note_moved_location(draft, use.rule)
        where = (
            "on the error path" if draft.source.grammar.error_token in alternative.names else "in other alternatives"
        )
        draft.caution = draft.risk = f"the action also runs {where}"
        return [alternative.spliced(place, place, Symbol(marker.name))]

    draft.replace_uses([action, *siblings], ways)
    return f"Share the mid-rule action of {code(action.rule)}"


def _distances(use: Use) -> list[int]:
    """How far down the stack each reference of a mid-rule action goes."""
    action = use.alternative.terms[use.place]
    assert isinstance(action, Action)
    distances = {term.key: use.place - place for place, term in enumerate(use.alternative.terms)} | {OWN: 0}
    below = (value.target for value in action.values if value.target <= BELOW)
    distances |= {target: use.place - target for target in below}
    return [distances.get(value.target, 0) for value in action.values]


def _marker(draft: CureDraft, use: Use) -> Symbol:
    """The action finds the values before it on the stack, just below its new rule."""
    action, terms = use.alternative.terms[use.place], use.alternative.terms[: use.place]
    assert isinstance(action, Action)
    draft.check_movable(use.rule, use.alternative)
    draft.writer.check_reading_below(action)
    stack = (*draft.context(use.rule).stack, *terms) if any(_distances(use)) else ()
    marker = draft.add_rule(use.rule, "start", stack=stack, nullable=True)
    draft[marker.name] = [DraftAlternative((), replace(action, label=None), origin=use.alternative.origin)]
    return replace(marker, key=action.key, gap=action.gap)
