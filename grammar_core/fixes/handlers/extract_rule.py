"""Gives a sequence of symbols a rule of its own.

```grammar
S → if ( E ) S | while ( E ) S | x
E → y
```

```grammar
S → if S' | while S' | x
S' → ( E ) S
E → y
```

In an editor it takes the selected symbols. Otherwise it takes the longest sequence that the rule has more than once.
Each place in the rule with that sequence is changed.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from grammar_core.base.edits import Span
from grammar_core.base.wording import code
from grammar_core.editing.terms import Alternatives, DraftAlternative, Refused, Symbol, Terms, lowered_term
from grammar_core.fixes.carried_actions import with_own_value
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Proposal, Target
from grammar_core.fixes.splice import in_brackets, keeping_precedence
from grammar_core.model.grammar import Alternative, Group, MidRule, Term, show
from grammar_core.model.sites import InRule
from grammar_core.project.document import Document
from grammar_core.syntax.cursor import site_at
from grammar_core.syntax.nodes import TERMS


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    name, span = target.name, target.selection
    sequence = _selected(document, span) if span and span.start < span.end else _repeated(document, name)
    if sequence and not any(isinstance(term, MidRule) for term in sequence):
        title = f"Extract {code(' '.join(map(show, sequence)), 40)} into a rule"
        yield Proposal(title, lambda rewrite: _extract(rewrite, name, tuple(map(_plain, sequence))), keeps_order=True)


def _plain(term: Term) -> Term:
    """The term without the spelling of its brackets, so that like groups compare equal."""
    if not isinstance(term, Group):
        return term
    alternatives = (Alternative(tuple(map(_plain, inner.terms)), inner.precedence) for inner in term.alternatives)
    return Group(tuple(alternatives), term.least, term.most)


def _selected(document: Document, selection: Span) -> tuple[Term, ...]:
    site = site_at(document.source, selection.start)
    for depth in range(len(site.path), 0, -2) if site else ():
        assert site
        placed = document.source.node(InRule(site.rule, site.path[:depth]))
        if placed and placed.span.end >= len(document.text[: selection.end].rstrip()):
            alternative = document.grammar.rules[site.rule].alternatives[site.path[0]]
            for place, index in zip(site.path[1:depth:2], site.path[2:depth:2], strict=True):
                group = alternative.terms[place]
                assert isinstance(group, Group)
                alternative = group.alternatives[index]
            nodes = zip(placed.node.all(*TERMS), alternative.terms, strict=True)
            start, end = selection.start - placed.base, selection.end - placed.base
            return tuple(term for node, term in nodes if start <= node.start and node.end <= end)
    return ()


def _repeated(document: Document, name: str) -> tuple[Term, ...]:
    """The longest repeated sequence. Its prefixes are repeated too, so a binary search finds its length."""
    bodies = document.sequences_of(name)

    def first_of(length: int) -> tuple[Term, ...]:
        sequences = Counter(body[start : start + length] for body in bodies for start in range(len(body) - length + 1))
        return next((sequence for sequence, count in sequences.items() if count > 1), ())

    lengths = range(2, max(map(len, bodies), default=0) + 1)
    repeated = bisect_left(lengths, True, key=lambda length: not first_of(length))
    return first_of(lengths[repeated - 1]) if repeated else ()


def _extract(rewrite: RewriteContext, name: str, sequence: tuple[Term, ...]) -> None:
    found: list[tuple[DraftAlternative, Terms]] = []
    rule = rewrite.add_rule(name, "part").name

    def changed(alternatives: Alternatives) -> Alternatives:
        result = []
        for original in alternatives:
            alternative, start = in_brackets(original, changed), 0
            while (end := start + len(sequence)) <= len(alternative.terms):
                terms = alternative.terms[start:end]
                if tuple(map(lowered_term, terms)) == sequence:
                    rewrite.check_movable(name, alternative)
                    alternative = with_own_value(rewrite, name, alternative) if start == 0 else alternative
                    found.append((alternative, terms))
                    symbol = Symbol(rule, gap=terms[0].gap)
                    keys = {term.key: symbol.key for term in terms}
                    shorter = alternative.spliced(start, end, symbol).redirected(keys)
                    alternative = keeping_precedence(rewrite, original, shorter)
                start += 1
            result.append(alternative)
        return result

    rewrite[name] = changed(rewrite[name])
    body = DraftAlternative(found[0][1])
    rewrite.check_no_recovery(name, body)
    if used := _used_values(found):
        passed = body.terms[used.pop()]
        assert isinstance(passed, Symbol)
        if rewrite.type_of(passed.name) is None and rewrite.source.types:
            raise Refused(f"an action uses the value of {code(passed.name)}, which has no declared type")
        rewrite.new[rule] = rewrite.new[rule]._replace(like=passed.name)
        body = replace(body, action=rewrite.writer.copying(passed.key))
    rewrite[rule] = [body]


def _used_values(found: list[tuple[DraftAlternative, Terms]]) -> set[int]:
    """The places in the sequence whose values some action uses: one at most, since a rule has one value."""
    used = set()
    for alternative, terms in found:
        places = {term.key: place for place, term in enumerate(terms)}
        values = [value for value in alternative.values if value.target in places]
        if len(terms) > 1 and any(value.sigil == "@" for value in values):
            raise Refused("an action uses the location of one of these symbols")
        used |= {places[value.target] for value in values}
    if len(used) > 1:
        raise Refused("actions use the values of several of these symbols, and a rule has only one")
    return used


FIX = Fix("extract-rule", propose, rank=100, codes=(), on_request=True)
