"""Gives a row of symbols a rule of its own.

```grammar
S → if ( E ) S | while ( E ) S | x
E → y
```

```grammar
S → if S' | while S' | x
S' → ( E ) S
E → y
```

In an editor it takes the selected symbols. Otherwise it takes the longest row that the rule has more than once. Each
place in the rule with that row is changed.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from grammar_core.base.edits import Span
from grammar_core.base.wording import code
from grammar_core.editing.parts import DraftAlternative, Refused, Symbol, lowered_term
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Proposal, Target
from grammar_core.fixes.splice import in_brackets, keeping_precedence, with_own_value
from grammar_core.fixes.written_rules import sequences_of
from grammar_core.model.grammar import Alternative, Group, MidRule, Term, show
from grammar_core.model.sites import InRule
from grammar_core.project.document import Document
from grammar_core.syntax.cursor import site_at
from grammar_core.syntax.nodes import TERMS


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    selection = target.selection
    sequence = (
        _selected(document, selection) if selection and selection.start < selection.end else _repeated(document, target)
    )
    if sequence and not any(isinstance(term, MidRule) for term in sequence):
        title = f"Extract {code(' '.join(map(show, sequence)), 40)} into a rule"
        yield Proposal(
            title, lambda rewrite: _extract(rewrite, target.name, tuple(map(_plain, sequence))), keeps_order=True
        )


def _plain(term: Term) -> Term:
    """The term without the spelling of its brackets, so that like groups compare equal."""
    if not isinstance(term, Group):
        return term
    alternatives = (Alternative(tuple(map(_plain, each.terms)), each.precedence) for each in term.alternatives)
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


def _repeated(document: Document, target: Target) -> tuple[Term, ...]:
    """The terms of a repeated sequence are repeated too, so its length can be found by halving."""
    bodies = sequences_of(document, target.name)

    def first_of(length: int) -> tuple[Term, ...]:
        sequences = Counter(body[start : start + length] for body in bodies for start in range(len(body) - length + 1))
        return next((sequence for sequence, count in sequences.items() if count > 1), ())

    lengths = range(2, max(map(len, bodies), default=0) + 1)
    repeated = bisect_left(lengths, True, key=lambda length: not first_of(length))
    return first_of(lengths[repeated - 1]) if repeated else ()


def _extract(rewrite: RewriteContext, name: str, sequence: tuple[Term, ...]) -> None:
    found: list[tuple[DraftAlternative, int]] = []
    rule = rewrite.add_rule(name, "part").name

    def changed(alternatives: list[DraftAlternative]) -> list[DraftAlternative]:
        result = []
        for original in alternatives:
            alternative, start = in_brackets(original, changed), 0
            while start + len(sequence) <= len(alternative.terms):
                if tuple(map(lowered_term, alternative.terms[start : start + len(sequence)])) == sequence:
                    rewrite.check_movable(name, alternative)
                    alternative = with_own_value(rewrite, name, alternative) if start == 0 else alternative
                    found.append((alternative, start))
                    symbol = Symbol(rule, gap=alternative.terms[start].gap)
                    keys = {term.key: symbol.key for term in alternative.terms[start : start + len(sequence)]}
                    alternative = alternative.with_terms(
                        *alternative.terms[:start], symbol, *alternative.terms[start + len(sequence) :]
                    )
                    alternative = keeping_precedence(rewrite, original, alternative.redirected(keys))
                start += 1
            result.append(alternative)
        return result

    rewrite[name] = changed(rewrite[name])
    alternative, start = found[0]
    body = DraftAlternative(alternative.terms[start : start + len(sequence)])
    rewrite.check_no_recovery(name, body)
    used = _used_values(found, len(sequence))
    if used:
        passed = body.terms[used.pop()]
        assert isinstance(passed, Symbol)
        if rewrite.type_of(passed.name) is None and rewrite.source.types:
            raise Refused(f"an action uses the value of {code(passed.name)}, which has no declared type")
        rewrite.new[rule] = rewrite.new[rule]._replace(like=passed.name)
        body = replace(body, action=rewrite.writer.copying(passed.key))
    rewrite[rule] = [body]


def _used_values(found: list[tuple[DraftAlternative, int]], length: int) -> set[int]:
    """The places in the sequence whose values some action uses: one at most, since a rule has one value."""
    used = set()
    for alternative, start in found:
        places = {term.key: place for place, term in enumerate(alternative.terms[start : start + length])}
        values = [value for action in alternative.actions for value in action.values if value.target in places]
        if length > 1 and any(value.sigil == "@" for value in values):
            raise Refused("an action uses the location of one of these symbols")
        used |= {places[value.target] for value in values}
    if len(used) > 1:
        raise Refused("actions use the values of several of these symbols, and a rule has only one")
    return used


FIX = Fix("extract-rule", propose, rank=100, codes=(), on_request=True)
