"""Finds the alternatives of a decision that begin alike, once some short rules are written out in them."""

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.finite import finite_nonterminals
from grammar_core.base.derived import derived
from grammar_core.model.grammar import Group, Term, alternative_at, group_at, symbols_in
from grammar_core.model.sites import InRule
from grammar_core.project.document import Document

_Terms = tuple[Term, ...]
_DEEPEST = 3
_MOST_SYMBOLS = 16


class Alike(NamedTuple):
    prefix: _Terms
    places: dict[int, list[int]]
    """For each of those alternatives, the places of the terms to write out, one after the other."""
    rules: list[str]
    """The rules that are written out."""
    is_endless: bool
    """Whether the prefix can be of any length."""


class _Opened(NamedTuple):
    terms: _Terms
    steps: tuple[tuple[int, str], ...] = ()


def alike(document: Document, one: InRule, other: InRule) -> Alike | None:
    """A rule is written out only on the way to a term of unbounded length, since a few more tokens cost little."""
    decision = one.outer()
    alternatives = (group_at(document.grammar, decision) or document.grammar.rules[one.rule]).alternatives
    ours, theirs, length = _aligned(document, *(alternatives[site.path[-1]].terms for site in (one, other)))
    prefix, opened = ours.terms[:length], {one.path[-1]: ours, other.path[-1]: theirs}
    if not prefix:
        return None
    endless = [place for place, term in enumerate(prefix) if _is_endless(document, term)]
    for index, alternative in enumerate(alternatives):
        if index not in opened:
            first, further, shared = _aligned(document, prefix, alternative.terms)
            if not first.steps and shared > (endless[-1] if endless else length - 1):
                opened[index], length = further, min(length, shared)
    places = {index: [place for place, _ in opened[index].steps] for index in sorted(opened)}
    rules = dict.fromkeys(name for index in places for _, name in opened[index].steps)
    return Alike(prefix[:length], places, [*rules], bool(endless))


def repeated_after(document: Document, site: InRule) -> _Terms:
    """The endless prefix that a greedy `?` or `*` shares with the terms after it, as `a` in `(a ',')* a`."""
    group = group_at(document.grammar, site)
    if not group or group.least or group.is_lazy or group.most not in (1, None) or group.alternatives[1:]:
        return ()
    inside, after = group.alternatives[0].terms, alternative_at(document.grammar, site).terms[site.path[-1] + 1 :]
    pairs = takewhile(lambda pair: _key(document, pair[0]) == _key(document, pair[1]), zip(inside, after, strict=False))
    prefix = tuple(term for term, _ in pairs)
    return prefix if any(_is_endless(document, term) for term in prefix) else ()


def _aligned(document: Document, one: _Terms, other: _Terms) -> tuple[_Opened, _Opened, int]:
    """Both, and how many terms they then share."""
    ours, theirs, place = _Opened(one), _Opened(other), 0
    best = ours, theirs, place
    while place < min(len(ours.terms), len(theirs.terms), _MOST_SYMBOLS * _DEEPEST):
        pairs = ((left, right) for left in _ways(document, ours, place) for right in _ways(document, theirs, place))
        match = (pair for pair in pairs if _key(document, pair[0].terms[place]) == _key(document, pair[1].terms[place]))
        if not (found := next(match, None)):
            break
        (ours, theirs), place = found, place + 1
        if (ours, theirs) == best[:2] or _is_endless(document, ours.terms[place - 1]):
            best = ours, theirs, place
    return best


def _ways(document: Document, opened: _Opened, place: int) -> Iterator[_Opened]:
    """As it is, with the term at `place` written out, with the first term of that written out too, and so on."""
    yield opened
    for _ in range(_DEEPEST):
        terms, name = opened.terms, opened.terms[place]
        if not isinstance(name, str) or not _is_short(document, name):
            return
        (inner,) = document.sequences_of(name)
        yield (opened := _Opened(terms[:place] + inner + terms[place + 1 :], (*opened.steps, (place, name))))


def _is_short(document: Document, name: str) -> bool:
    match document.rule_indexes.get(name):
        case [index] if index < document.source.own_rule_count:
            alternatives = document.grammar.rules[index].alternatives
            return len(alternatives) == 1 and 0 < len([*symbols_in(alternatives)]) <= _MOST_SYMBOLS
    return False


def _key(document: Document, term: Term) -> object:
    return document.grammar.canonical(term) if isinstance(term, str) else term


def _is_endless(document: Document, term: Term) -> bool:
    if isinstance(term, Group):
        inner = (part for alternative in term.alternatives for part in alternative.terms)
        return term.most is None or any(_is_endless(document, part) for part in inner)
    return term in _endless_rules(document.analysis)


@derived
def _endless_rules(analysis: Analysis) -> frozenset[str]:
    cfg = analysis.sets.cfg
    finite = set(finite_nonterminals(cfg))
    return frozenset(cfg.names[head] for head in cfg.written if head not in finite)
