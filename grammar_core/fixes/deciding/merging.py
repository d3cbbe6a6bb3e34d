"""Writes once what several ways begin with, followed by a bracket for what they differ in."""

from dataclasses import replace

from grammar_core.base.lines import LINE_END, line_start
from grammar_core.base.wording import code, listed
from grammar_core.editing.marks import marked
from grammar_core.editing.moved_comments import with_comments_of
from grammar_core.editing.nested import sole_bracket, tidied
from grammar_core.editing.terms import Alternatives, Bracket, BracketFrame, DraftAlternative, Refused, Terms
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.prefixes import joined_at_prefix, prefix_of, term_key
from grammar_core.fixes.splice import distinct
from grammar_core.model.sites import InRule

_WIDEST = 90
_INDENT = "    "


def merged(rewrite: RewriteContext, site: InRule, group: Alternatives) -> DraftAlternative:
    """It is to stand at `site`."""
    name, first = rewrite.source.grammar.rules[site.rule].name, group[0]
    if not (prefix := prefix_of(rewrite, group)):
        raise Refused("code stands before what they share")
    _check_alike(group, len(prefix))
    ending = _ending_of(rewrite, [alternative.terms[len(prefix) :] for alternative in group])
    cut = [replace(old.with_terms(*old.terms[: len(old.terms) - len(ending)]), title="", options="") for old in group]
    plain = distinct([way for alternative in cut for way in _without_bracket(alternative, len(prefix))])
    whole = joined_at_prefix(rewrite, name, plain)
    rest = whole.terms[len(prefix) :]
    outside = plain
    if len(plain) > 1 and rest and isinstance(bracket := rest[0], Bracket):
        inner = tuple(replace(alternative, bar="") for alternative in bracket.alternatives)
        rest = tidied(replace(bracket, alternatives=inner))
        if inner[1:] and (frame := _tall_frame(rewrite, site, first.with_terms(*prefix, *rest), inner)):
            rest = (replace(bracket, alternatives=inner, frame=frame),)
            outside = [way for way in plain if not way.terms[len(prefix) :]]
    return with_comments_of(first, outside).with_terms(*prefix, *rest, *ending)


def rotated(rewrite: RewriteContext, alternative: DraftAlternative, place: int, length: int) -> DraftAlternative:
    """`(a x)* a` becomes `a (x a)*`. The bracket is at `place`, and `a` has `length` terms."""
    bracket = alternative.terms[place]
    assert isinstance(bracket, Bracket)
    bracket.check_unsealed()
    inside, after = bracket.alternatives[0], DraftAlternative(alternative.terms[place + 1 :])
    if len(prefix_of(rewrite, [inside, after])) < length:
        raise Refused("code stands in what they share")
    _check_alike([inside, after], length)
    (first, *others), again = inside.terms[:length], after.terms[:length]
    turned = inside.with_terms(*inside.terms[length:], replace(again[0], gap=None), *again[1:])
    loop = replace(bracket, alternatives=(turned,), text="", gap=None)
    return alternative.spliced(place, place + 1 + length, replace(first, gap=bracket.gap), *others, loop)


def _check_alike(group: Alternatives, length: int) -> None:
    if len(titles := dict.fromkeys(alternative.title for alternative in group)) > 1:
        raise Refused(f"one alternative cannot keep the names {listed([*filter(None, titles)], most=3)}")
    if len({alternative.options for alternative in group}) > 1:
        raise Refused(f"{code(max(alternative.options for alternative in group))} holds for only one of them")
    for column in zip(*(alternative.terms[:length] for alternative in group), strict=True):
        if len({_marks((term,)) for term in column}) > 1:
            raise Refused(f"{code(marked(*column)[0], 30)} is not the same in all of them")


def _marks(terms: Terms) -> tuple[str, ...]:
    return tuple("".join(text.split()) for text in marked(*terms))


def _ending_of(rewrite: RewriteContext, rests: list[Terms]) -> Terms:
    length = 0
    for column in zip(*map(reversed, rests), strict=False):
        if len({(term_key(rewrite, term), _marks((term,))) for term in column}) > 1:
            break
        length += 1
    return rests[0][len(rests[0]) - length :]


def _without_bracket(alternative: DraftAlternative, length: int) -> Alternatives:
    """If a choice or an option is all that follows the prefix, its ways join those of the new bracket."""
    bracket = sole_bracket(alternative.spliced(0, length))
    if not bracket or bracket.most != 1:
        return [alternative]
    ways = [*bracket.alternatives, *([] if bracket.least else [DraftAlternative()])]
    ways[0] = with_comments_of(ways[0], [alternative, ways[0]])
    return [with_comments_of(alternative, [way]).spliced(length, length + 1, *way.terms) for way in ways]


def _tall_frame(
    rewrite: RewriteContext, site: InRule, whole: DraftAlternative, inner: tuple[DraftAlternative, ...]
) -> BracketFrame | None:
    """A line for each alternative, if one line would be too long, or has no place for their comments."""
    writer, start = rewrite.writer, rewrite.source.locate(site).start
    margin = writer.text[line_start(writer.text, start) : start]
    spelled = writer.spell(whole, rewrite.context(rewrite.source.grammar.rules[site.rule].name))
    is_short = len(margin + spelled) <= _WIDEST and not LINE_END.search(spelled)
    if not writer.breaks_lines_anywhere or (is_short and not any(way.trail or way.lead for way in inner)):
        return None
    outer = writer.newline + margin[: len(margin) - len(margin.lstrip())]
    below = outer + ("\t" if "\t" in outer else _INDENT)
    bracket = whole.terms[-1]
    return BracketFrame(
        "(" + below, outer + ")" + "?" * (isinstance(bracket, Bracket) and not bracket.least), below + "| "
    )
