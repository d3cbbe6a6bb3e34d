"""Writes an operator that has a rule of its own into the left-recursive rule, where its place is its precedence.

```antlr
grammar G;
query : test EOF ;
test : denial | test 'and' test | WORD ;
denial : 'not' test ;
WORD : [a-z]+ ;
GAP : ' ' -> skip ;
```

```antlr
grammar G;
query : test EOF ;
test : 'not' test | test 'and' test | WORD ;
WORD : [a-z]+ ;
GAP : ' ' -> skip ;
```

Only an alternative that itself ends with its own rule has a precedence. Any other operand takes all that it can, so
`not a and b` was `not [a and b]`, and is now `[not a] and b`. An operand in brackets is written out too, as one
alternative for each way through them. A second offer puts it below all operators, so that it still takes them.

Binary operators that were written together stay on one level: `e ('+' e | '-' e)` becomes `e ('+' | '-') e`. Where
labels, code or a postfix operator prevent that, the title says which then binds tighter, and the offer needs
`--choice`.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from grammar_core.base.reachability import reached_from
from grammar_core.base.wording import code, joined
from grammar_core.decisions.ambiguity import AmbiguityKind
from grammar_core.editing.moved_comments import with_comments_of
from grammar_core.editing.nested import place_of
from grammar_core.editing.terms import Alternatives, DraftAlternative, Refused
from grammar_core.fixes.deciding.measuring import Aim
from grammar_core.fixes.deciding.merging import merged
from grammar_core.fixes.deciding.proposals import LONGEST_QUOTE, ambiguity_at, answer, quoted
from grammar_core.fixes.deciding.writing_out import written_out
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Pointless, Proposal, Target
from grammar_core.model.codes import Code
from grammar_core.model.grammar import Group, Term, show_alternative
from grammar_core.model.sites import InRule
from grammar_core.project.document import Document

_DEEPEST = 4
_MOST_ALTERNATIVES = 8


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    ambiguity, grammar = ambiguity_at(target), document.grammar
    if not target.diagnostic or not ambiguity or not grammar.conventions.order_is_precedence:
        return
    if (
        ambiguity.kind is not AmbiguityKind.OPEN_OPERAND
        or not (open_end := ambiguity.open_end)
        or ambiguity.decision.path
    ):
        return
    rule, operand = grammar.rules[ambiguity.decision.rule], grammar.rules[open_end.rule].name
    operators = [index for index, alternative in enumerate(rule.alternatives) if alternative.terms[:1] == (rule.name,)]
    for index, alternative in enumerate(rule.alternatives if operators else ()):
        site = ambiguity.decision.inner(index)
        if site == open_end:
            title = f"Write out the end of {quoted(document, site)}"
        elif operand != rule.name and operand in _endings(document, alternative.terms, rule.name):
            title = f"Inline {code(operand)} into {code(rule.name)}"
        else:
            continue
        yield answer(target.diagnostic, title, site, partial(_inline, site=site, below=index), Aim.REGROUP)
        if index < operators[-1] and index not in operators:
            change = partial(_inline, site=site, below=operators[-1])
            lowest = answer(target.diagnostic, f"{title}, below its operators", site, change, Aim.REGROUP)
            yield lowest._replace(only_if_chosen=True)


def _last_symbols(terms: tuple[Term, ...]) -> Iterator[str]:
    match terms[-1:]:
        case (str(name),):
            yield name
        case (Group(alternatives, most=1),):
            yield from (name for alternative in alternatives for name in _last_symbols(alternative.terms))


def _endings(document: Document, terms: tuple[Term, ...], rule: str) -> set[str]:
    """The symbols that the terms can end with, without a look inside `rule`."""

    def inside(name: str) -> list[str]:
        return [] if name == rule else [last for inner in document.sequences_of(name) for last in _last_symbols(inner)]

    return set(reached_from(_last_symbols(terms), inside))


def _inline(rewrite: RewriteContext, site: InRule, below: int) -> None:
    name = rewrite.source.grammar.rules[site.rule].name
    alternatives, (index,) = rewrite[name], site.path
    old = alternatives[index]
    ways = _opened(rewrite, name, replace(old, lead=(), trail=""), _DEEPEST)
    if old.lowered.terms[:1] == (name,):
        ways = _on_one_level(rewrite, site, name, ways)
        _warn_of_levels(rewrite, name, ways)
    if old.lead or old.trail:  # they go to the first way alone, wherever that is put
        ways = [replace(way, inherits_comments=True) for way in (with_comments_of(ways[0], [old, ways[0]]), *ways[1:])]
    if len(ways) > _MOST_ALTERNATIVES:
        raise Pointless(f"{code(name)} would get {len(ways)} alternatives in place of one")
    moved = [way for way in ways if below != index and way.lowered.terms[-1:] == (name,)]
    kept = [way for way in ways if way not in moved]
    rewrite[name] = [
        *alternatives[:index],
        *kept,
        *alternatives[index + 1 : below + 1],
        *moved,
        *alternatives[below + 1 :],
    ]


def _on_one_level(rewrite: RewriteContext, site: InRule, name: str, ways: Alternatives) -> Alternatives:
    """Each alternative is a precedence level, so the binary operators are merged into one, if they can be."""
    binary = [place for place, way in enumerate(ways) if way.lowered.terms[-1:] == (name,)]
    with suppress(Refused):
        level = merged(rewrite, site, [ways[place] for place in binary]) if binary[1:] else None
        if level and level.lowered.terms[-1:] == (name,):
            return [level if place == binary[0] else way for place, way in enumerate(ways) if place not in binary[1:]]
    return ways


def _warn_of_levels(rewrite: RewriteContext, name: str, ways: Alternatives) -> None:
    """The order of two operators matters if one of them has an operand on its right."""
    shown = [code(show_alternative(way.lowered), LONGEST_QUOTE) for way in ways]
    is_binary = [way.lowered.terms[-1:] == (name,) for way in ways]
    ranks = []
    for place, tighter in enumerate(shown):
        if looser := [shown[other] for other in range(place + 1, len(ways)) if is_binary[place] or is_binary[other]]:
            ranks.append(f"{tighter} then binds tighter than {joined(looser)}")
    if ranks:
        rewrite.caution, rewrite.only_if_chosen = "; ".join(ranks), True


def _opened(rewrite: RewriteContext, name: str, alternative: DraftAlternative, depth: int) -> Alternatives:
    """Writes out its last term, again and again, until each way that can end with the rule does so itself."""
    terms = alternative.lowered.terms
    if terms[-1:] == (name,) or name not in _endings(rewrite.document, terms, name):
        return [alternative]
    if not depth:
        raise Pointless(f"the operand is more than {_DEEPEST} rules deep")
    ways = written_out(rewrite, name, alternative, place_of(alternative, -1))
    return [opened for way in ways for opened in _opened(rewrite, name, way, depth - 1)]


FIX = Fix(
    "inline-operand",
    propose,
    rank=155,
    codes=(Code.AMBIGUITY,),
    needs="It needs an `ambiguity` in which an operand of a left-recursive rule is in another rule or in brackets. "
    "An offer that splits a precedence level is applied only with --choice.",
)
