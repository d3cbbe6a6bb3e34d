"""Changes a draft at a site of the model, however deep in brackets that is."""

from collections.abc import Callable
from dataclasses import replace

from grammar_core.base.lines import LINE_END
from grammar_core.editing.draft import Draft
from grammar_core.editing.frames import is_bare, recounted
from grammar_core.editing.terms import Alternatives, Bracket, DraftAlternative, Symbol, Terms
from grammar_core.model.sites import InRule


def change_alternatives(draft: Draft, site: InRule, change: Callable[[Alternatives], Alternatives]) -> None:
    """`site` is that of a rule or of a group."""

    def changed(old: Bracket) -> Terms:
        new = replace(old, alternatives=(*change([*old.alternatives]),), text="")
        only_groups = old.least == old.most and not old.alternatives[1:] and new.alternatives[0].terms
        return (new,) if only_groups else tidied(new)  # the author chose to have those parentheses

    if site.path:
        change_bracket(draft, site, changed)
        return
    name = draft.source.grammar.rules[site.rule].name
    alternatives = draft[name]
    own = [place for place, old in enumerate(alternatives) if old.slot and old.slot[0] == site.rule]
    alternatives[own[0] : own[-1] + 1] = change(alternatives[own[0] : own[-1] + 1])
    draft[name] = alternatives


def change_bracket(draft: Draft, site: InRule, change: Callable[[Bracket], Terms]) -> None:
    """Puts other terms in the place of the group at `site`."""
    *outer, index, position = site.path

    def changed(alternatives: Alternatives) -> Alternatives:
        alternative = alternatives[index]
        place = place_of(alternative, position)
        old = alternative.terms[place]
        assert isinstance(old, Bracket)
        terms = change(old)
        first = (replace(term, gap=old.gap) for term in terms[:1])
        return [
            *alternatives[:index],
            alternative.spliced(place, place + 1, *first, *terms[1:]),
            *alternatives[index + 1 :],
        ]

    change_alternatives(draft, InRule(site.rule, tuple(outer)), changed)


def place_of(alternative: DraftAlternative, position: int) -> int:
    """Where the model's term is in the draft, which has the inline code too."""
    return [place for place, term in enumerate(alternative.terms) if not term.is_inline_code][position]


def tidied(bracket: Bracket) -> Terms:
    """A changed bracket, without the parentheses that it no longer needs. `(a | )` is `a?`, and `(a+)?` is `a*`."""
    if not is_bare(bracket):
        return (bracket,)
    *others, last = bracket.alternatives
    if not last.terms and bracket.most == 1:
        return tidied(recounted(replace(bracket, alternatives=(*others,)), 0, 1)) if others else ()
    if others or (bracket.frame and LINE_END.search(last.trail)):  # lines of comment need the bracket's own
        return (bracket,)
    if bracket.least == bracket.most:
        return last.terms
    if len(last.terms) == 1 and isinstance(last.terms[0], Symbol):
        return (replace(bracket, frame=None, text=""),)
    if inner := sole_bracket(last):
        return (recounted(inner, inner.least * bracket.least, inner.most and bracket.most),)
    return (bracket,)


def sole_bracket(alternative: DraftAlternative) -> Bracket | None:
    """The bare bracket that is the whole alternative, if there is one."""
    match alternative.terms:
        case (Bracket() as bracket,) if is_bare(bracket):
            return bracket
    return None
