"""When a rewrite removes a rule, its comments go to the alternatives that now have its terms."""

import re
from dataclasses import replace

from grammar_core.base.edits import Span
from grammar_core.editing.draft import Draft
from grammar_core.editing.layout import Layout
from grammar_core.editing.terms import Alternatives, DraftAlternative, all_terms

_Heir = tuple[str, int]
"""A rule of the draft, and the place of one of its alternatives."""
_EMPTY_MARK = re.compile(r"\W*(?:empty|nothing|epsilon|lambda|null|none|ε)\W*", re.I)


def says_empty(comment: str) -> bool:
    """Whether a comment only spells an empty alternative. It goes when that does."""
    return bool(_EMPTY_MARK.fullmatch(comment))


def with_comments_of(alternative: DraftAlternative, owners: Alternatives) -> DraftAlternative:
    """Gives it the comments of the `owners` in place of its own. Only one can end its line, so the others go above."""
    lead, trail = list[str](), ""
    for owner in owners:
        lead += [*owner.lead, *([owner.trail.strip()] if trail and owner.trail else [])]
        trail = trail or owner.trail
    if (tuple(lead), trail) == (alternative.lead, alternative.trail):
        return alternative
    return replace(alternative, lead=tuple(lead), trail=trail, inherits_comments=True)


class MovedComments:
    """Gives the comments to the draft's alternatives, or keeps them for the lines above a rule."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.above = {name: list(lines) for name, lines in draft.notes.items()}
        self.spans: dict[int, Span] = {}
        """For each removed rule, the span of its text and of the comments that have been moved."""
        heirs: dict[tuple[int, int], _Heir] = {}
        for name, alternatives in draft.changed.items():
            for place, alternative in enumerate(alternatives):
                for home in filter(None, (term.home for term in all_terms(alternative))):
                    heirs.setdefault(home, (name, place))
        for index in [index for name in draft.changed if name not in draft for index in draft.indexes.get(name, ())]:
            layout = Layout(draft.source, index)
            self._move(layout, [heirs.get((index, place)) for place in range(len(layout.alternatives))])

    def _move(self, layout: Layout, heirs: list[_Heir | None]) -> None:
        if not (first := next(filter(None, heirs), None)):
            return
        heading, closing = layout.heading, layout.comments_within(Span(layout.span.end, layout.line_end))
        self._give(first, tuple(layout.text[slice(*span)] for span in heading), "")
        for place, heir in enumerate(heirs):
            self._give(heir or first, *layout.comments_of(place))
        if self.draft.writer.keeps_layout:
            self._give(heirs[-1] or first, layout.last_comments, "")
        self._give(first, (), "".join(f" {comment}" for comment in closing))
        self.spans[layout.index] = Span(heading[0].start if heading else layout.span.start, layout.line_end)

    def _give(self, heir: _Heir, lead: tuple[str, ...], trail: str) -> None:
        draft, (name, place) = self.draft, heir
        alternatives = draft[name]
        alternative = alternatives[place]
        if alternative.slot and any(other.slot == alternative.slot for other in alternatives[:place]):
            # An earlier alternative has the comments of that slot.
            alternative = replace(alternative, slot=None, lead=(), trail="")
        if trail and alternative.trail:
            lead, trail = (*lead, trail.strip()), ""
        if lead and not draft.writer.keeps_layout and not (place and self._starts_lines(name)):
            self.above.setdefault(name, []).extend(comment for comment in lead if not says_empty(comment))
            lead = ()
        if lead or trail:
            lead, trail = (*alternative.lead, *lead), alternative.trail or trail
            alternatives[place] = replace(alternative, lead=lead, trail=trail, inherits_comments=True)
            draft.changed[name] = alternatives

    def _starts_lines(self, name: str) -> bool:
        """Whether each further alternative of the rule starts a line, so that a comment fits above it."""
        draft = self.draft
        index = draft.indexes[draft.anchor(name)][-1]
        return Layout(draft.source, index).separator(name).startswith(("\r", "\n"))
