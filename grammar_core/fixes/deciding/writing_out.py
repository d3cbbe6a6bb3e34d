"""Writes a rule out in an alternative without the loss of a label."""

from grammar_core.base.wording import code
from grammar_core.editing.marks import marked
from grammar_core.editing.moved_comments import with_comments_of
from grammar_core.editing.terms import Alternatives, Bracket, DraftAlternative, Refused, Symbol, all_terms
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.splice import expanded


def written_out(rewrite: RewriteContext, name: str, alternative: DraftAlternative, place: int) -> Alternatives:
    """As `expanded`, which lets one title take the place of another, and two labels become one."""
    term = alternative.terms[place]
    ways = expanded(rewrite, name, alternative, place)
    if isinstance(term, Bracket):
        commented = zip(ways, term.alternatives, strict=False)  # an option has one more way, which is empty
        return [*(with_comments_of(way, [way, inner]) for way, inner in commented), *ways[len(term.alternatives) :]]
    assert isinstance(term, Symbol)
    if marked(term):
        raise Refused(f"{code(term.text, 30)} would be lost")
    for inner, way in zip(rewrite[term.name], ways, strict=True):
        if lost := {alternative.title, inner.title} - {way.title, ""}:
            raise Refused(f"{code(min(lost))}, which names a node, would be lost")
        if inner.options not in (way.options, ""):
            raise Refused(f"{code(inner.options)} would be lost")
        if shared := _labels(inner) & _labels(alternative):
            raise Refused(f"{code(name)} and {code(term.name)} both have the label {code(min(shared))}")
    return ways


def _labels(alternative: DraftAlternative) -> set[str]:
    return {term.label for term in all_terms(alternative) if term.label}
