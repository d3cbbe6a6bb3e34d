"""The comments of a rule that a rewrite removes go where its text has gone."""

from dataclasses import replace

from grammar_core.base.edits import Span
from grammar_core.editing.draft import Draft
from grammar_core.editing.layout import Layout
from grammar_core.editing.parts import all_parts


def move_comments(draft: Draft) -> dict[int, Span]:
    """Gives them to the choices that took over. Returns, by written rule, its span with the comments that have left."""
    heirs: dict[tuple[int, int], tuple[str, int]] = {}
    for name, choices in draft.changed.items():
        for place, choice in enumerate(choices):
            for home in filter(None, (part.home for part in all_parts(choice))):
                heirs.setdefault(home, (name, place))
    spans = {}
    for index in [index for name in draft.changed if name not in draft for index in draft.indexes.get(name, ())]:
        layout = Layout(draft.source, index)
        own = [heirs.get((index, place)) for place in range(len(layout.alternatives))]
        if not (first := next(filter(None, own), None)):
            continue
        heading, closing = layout.heading, layout.comments_within(Span(layout.span.end, layout.line_end))
        _give(draft, first, tuple(layout.text[slice(*each)] for each in heading), "")
        for place, heir in enumerate(own):
            _give(draft, heir or first, *layout.comments_of(place))
        _give(draft, first, (), "".join(f" {comment}" for comment in closing))
        spans[index] = Span(heading[0].start if heading else layout.span.start, layout.line_end)
    return spans


def _give(draft: Draft, heir: tuple[str, int], lead: tuple[str, ...], trail: str) -> None:
    name, place = heir
    choices = draft[name]
    choice = choices[place]
    if not lead and not trail:
        return
    if choice.slot and any(other.slot == choice.slot for other in choices[:place]):
        choice = replace(choice, slot=None, lead=(), trail="")  # an earlier one has the comments of that slot
    if trail and choice.trail:
        lead, trail = (*lead, trail.strip()), ""
    choices[place] = replace(choice, lead=(*choice.lead, *lead), trail=choice.trail or trail, inherits_comments=True)
    draft.changed[name] = choices
