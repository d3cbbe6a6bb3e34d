"""Takes alternatives out of a decision. One that has comments stays as a comment, or they would seem another's."""

from collections.abc import Set
from dataclasses import replace

from grammar_core.base.lines import line_start
from grammar_core.editing.draft import Draft
from grammar_core.editing.moved_comments import says_empty
from grammar_core.editing.terms import Alternatives
from grammar_core.model.sites import InRule


def without(draft: Draft, decision: InRule, alternatives: Alternatives, gone: Set[int]) -> Alternatives:
    """`alternatives` are those of the decision as written, and `gone` has places among them."""
    writer = draft.writer
    kept = {place: alternative for place, alternative in enumerate(alternatives) if place not in gone}
    for place in sorted(gone):
        old = alternatives[place]
        if all(says_empty(comment) for comment in (*old.lead, old.trail) if comment):
            continue
        lines = [*old.lead, *writer.as_comment(f"| {old.text}{old.trail}")]
        margin = writer.newline + _margin(draft, decision.inner(max(place, 1)))
        earlier = max((other for other in kept if other < place), default=None)
        host = min(kept) if earlier is None else earlier
        trail = kept[host].trail + "".join(margin + line for line in lines)
        kept[host] = replace(kept[host], trail=trail, inherits_comments=earlier is None or kept[host].inherits_comments)
    return [*kept.values()]


def _margin(draft: Draft, site: InRule) -> str:
    """The indentation of the alternative's line. If that has none, the arrow shows it."""
    text, start = draft.writer.text, draft.source.locate(site).start
    before = text[line_start(text, start) : start]
    return before[: len(before) - len(before.lstrip())] or draft.writer.layout(site.rule).margin
