"""Moves the token that follows a rule into that rule, so that the parser sees the next one before it must decide."""

from collections.abc import Collection

from grammar_core.base.wording import code
from grammar_core.editing.terms import Alternatives, DraftAlternative, Refused, Symbol
from grammar_core.fixes.carried_actions import check_delayable, check_stack_unread, note_moved_location, with_own_value
from grammar_core.fixes.cures.draft import CureDraft, Use
from grammar_core.fixes.cures.substitution import renamed
from grammar_core.fixes.splice import check_inlinable, keeping_precedence

_ODDNESS = 12


def extend(draft: CureDraft, uses: list[Use], token: str, inner: Collection[str]) -> str:
    """`token` follows each use. Where the used rule ends with one of `inner`, it goes on into that rule."""
    extended: dict[str, str] = {}

    def rule_for(name: str) -> str:
        if name not in extended:
            check_inlinable(draft, Symbol(name))
            note_moved_location(draft, name)
            role = token.lower() if token.isidentifier() else "ended"
            extended[name] = new = draft.add_rule(name, role, like=name).name
            draft[new] = [ended(name, alternative) for alternative in draft[name]]
        return extended[name]

    def ended(name: str, alternative: DraftAlternative) -> DraftAlternative:
        draft.check_movable(name, alternative)
        check_delayable(draft, name, alternative)
        if (last := alternative.name_at(-1)) in inner:
            return renamed(alternative, len(alternative.terms) - 1, rule_for(last or ""))
        alternative = with_own_value(draft, name, alternative) if not alternative.terms else alternative
        return keeping_precedence(draft, alternative, alternative.with_terms(*alternative.terms, Symbol(token)))

    def ways(use: Use) -> Alternatives:
        alternative, follower = use.alternative, use.alternative.terms[use.place + 1]
        draft.check_movable(use.rule, alternative)
        check_stack_unread(draft, alternative.terms[use.place + 2 :])
        if any(value.target == follower.key for value in alternative.values):
            raise Refused(f"an action of {code(use.rule)} uses the {code(token)} that would move")
        new = renamed(alternative, use.place, rule_for(use.symbol.name)).spliced(use.place + 1, use.place + 2)
        return [keeping_precedence(draft, alternative, new)]

    draft.replace_uses(uses, ways)
    draft.oddness += _ODDNESS
    return f"Move the {code(token)} after {code(uses[0].symbol.name)} into that rule"
