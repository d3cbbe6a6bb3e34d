"""Writes once what the alternatives of one decision begin with, so that the parser decides after it.

```antlr
grammar G;
statement : (assignment | call) ';' ;
assignment : call '=' NAME ;
call : NAME '(' NAME* ')' ;
NAME : [a-z]+ ;
```

```antlr
grammar G;
statement : call ('=' NAME)? ';' ;
call : NAME '(' NAME* ')' ;
NAME : [a-z]+ ;
```

It is offered on an `unbounded-lookahead`, and on an `ambiguity` that it removes. Unlike `left-factor`, it changes only
that decision, and writes a common ending once too. A short rule of one alternative is written out if it hides the
prefix, and its node then goes from the tree. It is refused if the alternatives have different `# Labels`, if they label
the prefix differently, or if one would lose its precedence.

A `*` or `?` that begins like the terms after it is turned round: `(call ',')* call` becomes `call (',' call)*`.

An offer needs `--choice` unless it is proved to keep the trees, apart from the nodes of the rules that it writes out.
"""

from collections.abc import Iterator
from functools import partial

from grammar_core.base.wording import code, listed
from grammar_core.decisions.decisions import SearchEnd
from grammar_core.decisions.lookahead_words import SharedPrefix
from grammar_core.editing.nested import change_alternatives, place_of
from grammar_core.editing.terms import Alternatives, DraftAlternative, Refused
from grammar_core.fixes.deciding.hidden_prefix import Alike, alike, repeated_after
from grammar_core.fixes.deciding.merging import merged, rotated
from grammar_core.fixes.deciding.proposals import LONGEST_QUOTE, NEEDS_CHOICE, answer, rivals_in
from grammar_core.fixes.deciding.writing_out import written_out
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Proposal, Target
from grammar_core.model.codes import AT_DECISIONS, Code
from grammar_core.model.grammar import Alternative, Grammar, Term, alternative_at, alternatives_in, show
from grammar_core.model.sites import InRule
from grammar_core.project.ambiguities import decisions_of
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    if not (finding := target.diagnostic):
        return
    if isinstance(cause := finding.cause, SharedPrefix) and (shared := repeated_after(document, cause.decision)):
        change = partial(_rotate, site=cause.decision, length=len(shared))
        yield answer(finding, _title(shared, finding.subject), cause.decision, change)
    if not (rivals := rivals_in(finding)):
        return
    found, decision = alike(document, *rivals), rivals[0].outer()
    if not found or (target.has(Code.UNBOUNDED_LOOKAHEAD) and not found.is_endless):
        return
    name = document.grammar.rules[decision.rule].name
    if not decision.path and found.prefix == (name,):
        return  # the tool itself takes the first operand out
    title = _title(found.prefix, name) + (f", inlining {listed(found.rules, most=2)}" if found.rules else "")
    yield answer(finding, title, decision.inner(min(found.places)), partial(_factor, decision=decision, found=found))


def _title(prefix: tuple[Term, ...], rule: str) -> str:
    return f"Factor {code(' '.join(map(show, prefix)), LONGEST_QUOTE)} in {code(rule)}"


def _rotate(rewrite: RewriteContext, site: InRule, length: int) -> None:
    *outer, index, position = site.path

    def turned(old: Alternatives) -> Alternatives:
        old[index] = rotated(rewrite, old[index], place_of(old[index], position), length)
        return old

    change_alternatives(rewrite, InRule(site.rule, tuple(outer)), turned)
    _note_effects(rewrite, site, [alternative_at(rewrite.source.grammar, site)])


def _factor(rewrite: RewriteContext, decision: InRule, found: Alike) -> None:
    grammar, first = rewrite.source.grammar, min(found.places)
    name = grammar.rules[decision.rule].name

    def opened(alternative: DraftAlternative, places: list[int]) -> DraftAlternative:
        for place in places:
            (alternative,) = written_out(rewrite, name, alternative, place_of(alternative, place))
        return alternative

    def factored(old: Alternatives) -> Alternatives:
        group = [opened(old[index], places) for index, places in found.places.items()]
        old[first] = merged(rewrite, decision.inner(first), group)
        return [alternative for index, alternative in enumerate(old) if index == first or index not in found.places]

    _check_unranked(grammar, decision, found)
    change_alternatives(rewrite, decision, factored)
    moved = [alternative_at(grammar, decision.inner(index)) for index in found.places]
    moved += [grammar.rules[rewrite.indexes[rule][0]].alternatives[0] for rule in found.rules]
    _note_effects(rewrite, decision, moved)


def _note_effects(rewrite: RewriteContext, decision: InRule, moved: list[Alternative]) -> None:
    rewrite.keeps_trees = _is_unambiguous(rewrite.document, decision)
    if any(alternative.guarded for _, alternative in alternatives_in(tuple(moved))):
        rewrite.caution = "a predicate may then decide between them"


def _check_unranked(grammar: Grammar, decision: InRule, found: Alike) -> None:
    """Operators can be merged as long as none of them, and none between them, has an operand on its right."""
    name, alternatives, *_ = grammar.rules[decision.rule]
    if decision.path or not grammar.conventions.order_is_precedence:
        return
    passed = range(min(found.places), max(found.places) + 1) if found.prefix[0] == name else found.places
    is_recursive = any(alternative.terms[:1] == (name,) for alternative in alternatives)
    if is_recursive and any(alternatives[index].terms[-1:] == (name,) for index in passed):
        raise Refused(f"an operator of {code(name)} would lose its precedence")


def _is_unambiguous(document: Document, decision: InRule) -> bool:
    """If only one way ever fits, it makes no difference when the parser chooses."""
    decisions = decisions_of(document)
    if not decisions or not document.grammar.conventions.order_is_precedence:
        return False
    own = [contest for contest in decisions.contests if contest.decision == decision]
    ends = (next(decisions.sentences(contest)) for contest in own)
    return not decisions.cfg.guarded and all(isinstance(end, SearchEnd) and end.is_exhausted for end in ends)


FIX = Fix(
    "factor-prefix",
    propose,
    rank=156,
    codes=AT_DECISIONS,
    needs=f"It needs an `unbounded-lookahead` or an `ambiguity` between alternatives that begin alike. {NEEDS_CHOICE}",
)
