"""Makes the draft of a cure fit to be written."""

import re
from dataclasses import replace

from grammar_core.base.lines import LINE_END
from grammar_core.editing.draft import Draft
from grammar_core.editing.layout import Layout
from grammar_core.editing.terms import Action, Alternatives, DraftAlternative, Refused, Symbol
from grammar_core.fixes.cures.draft import CureDraft
from grammar_core.fixes.splice import in_brackets

_SAYS_OPTIONAL = re.compile(r"(?i:(?<![a-z])(?:opt|optional|maybe|empty)(?![a-z]))|Opt(?:ional)?(?![a-z])|^opt[A-Z]")


def finished(cure: CureDraft) -> Draft:
    """Drops the rules that are out of use. A new rule that replaces one of them takes its name and its place."""
    cure = cure.copy()
    cure.drop_orphans()
    names: dict[str, str] = {}
    for new, old in cure.heirs.items():
        is_misnomer = _SAYS_OPTIONAL.search(old) and not cure.new[new].nullable
        if new in cure and old not in cure and old not in names.values() and not is_misnomer:
            names[new] = old
            cure.changed[old] = cure.changed.pop(new)
            del cure.new[new]
    notes = ((names.get(name, name), lines) for name, lines in cure.notes.items())
    cure.notes = {name: lines for name, lines in notes if name in cure}
    draft = Draft(cure.writer)
    draft.adopt(cure)
    for name in draft.changed:
        draft.changed[name] = [_placed(draft, name, way) for way in _with_names(draft.changed[name], names)]
    return draft


def keep_lost_actions(draft: Draft) -> bool:
    """Keeps in a comment each alternative whose action is no longer anywhere. Returns whether there is one."""
    actions = [action for name in draft.changed for alternative in draft[name] for action in alternative.actions]
    kept = {part.fingerprint for action in actions for part in action.parts}
    written = ((name, alternative) for name in draft.changed for alternative in draft.written(name))
    lost = [(name, old) for name, old in written if any(_is_lost(action, kept) for action in old.actions)]
    for name, old in reversed(lost):
        text = f"TODO: port what this action did, since it no longer runs.\n{name}: {old.text}"
        _note_beside(draft, name, old, [draft.writer.commented_out(line).rstrip() for line in LINE_END.split(text)])
    return bool(lost)


def _is_lost(action: Action, kept: set[str]) -> bool:
    return action.fingerprint not in kept and not action.is_copy and (action.has_effects or bool(action.values))


def _note_beside(draft: Draft, name: str, gone: DraftAlternative, lines: list[str]) -> None:
    """The note goes where the alternative was, if another stands on a later line. Otherwise it goes above a rule."""
    alternatives = draft[name]
    for index, other in enumerate(alternatives):
        is_later = other.slot and gone.slot and other.slot[0] == gone.slot[0] and other.slot > gone.slot
        if index and is_later and other.slot and Layout(draft.source, other.slot[0]).separator(name)[0] in "\r\n":
            alternatives[index] = replace(other, lead=(*lines, *other.lead), inherits_comments=True)
            draft.changed[name] = alternatives
            return
    home = name if alternatives else next(other for other in draft.changed if other in draft)
    draft.notes[home] = [*lines, *draft.notes.get(home, ())]


def leave_to_author(draft: Draft) -> str:
    """Marks the inlined actions that cannot be written. Returns the reason for the first, if there is one."""
    reasons = []
    for name, alternatives in draft.changed.items():
        for index, alternative in enumerate(alternatives):
            try:
                draft.writer.spell(alternative, draft.context(name))
            except Refused as refusal:
                reasons.append(str(refusal))
                alternatives[index] = alternative.with_actions(_unported)
    return next(iter(reasons), "")


def _unported(action: Action) -> Action:
    return replace(action, inlined=tuple(local._replace(is_ported=False) for local in action.inlined))


def _with_names(alternatives: Alternatives, names: dict[str, str]) -> Alternatives:
    def renamed(alternative: DraftAlternative) -> DraftAlternative:
        if names.keys().isdisjoint(alternative.names):
            return alternative
        terms = (
            term.renamed(names[term.name]) if isinstance(term, Symbol) and term.name in names else term
            for term in alternative.terms
        )
        return in_brackets(alternative.with_terms(*terms), lambda inner: _with_names(inner, names))

    return list(map(renamed, alternatives))


def _placed(draft: Draft, name: str, alternative: DraftAlternative) -> DraftAlternative:
    """An alternative that is back as it was keeps its text. One that is in another rule is spelled for that rule."""
    if alternative.origin is None:
        return alternative
    home = draft.source.grammar.rules[alternative.origin[0]].name
    written = next(old for old in draft.written(home) if old.origin == alternative.origin)
    if home == name:
        return written if replace(alternative, text=written.text) == written else alternative
    is_copy = home not in draft.changed and not alternative.inherits_comments
    alternative = replace(alternative, slot=None, lead=(), trail="") if is_copy else alternative
    return replace(alternative, text=None) if any(value.name for value in alternative.values) else alternative
