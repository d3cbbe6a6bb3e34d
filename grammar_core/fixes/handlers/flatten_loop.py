"""Makes one loop of a loop of loops, which can cut the same run into rounds in many ways.

```antlr
grammar G;
file : block (NAME+ | ',')* EOF ;
block : '{' stats* '}' ;
stats : (NAME ';')+ ;
NAME : [a-z]+ ;
GAP : ' ' -> skip ;
```

```antlr
grammar G;
file : block (NAME | ',')* EOF ;
block : '{' stats? '}' ;
stats : (NAME ';')+ ;
NAME : [a-z]+ ;
GAP : ' ' -> skip ;
```

`(a+)*` becomes `a*`. `(a* b?)+`, which ANTLR refuses as a `cycle`, becomes `(a | b)*`. Where the inner loop is in
another rule or beside other terms, one of the two loses its repetition, if that is proved to keep the language.
On an `ambiguity`, an offer that is not proved to keep the trees needs `--choice`.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from grammar_core.base.wording import code
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.editing.frames import is_bare, recounted
from grammar_core.editing.moved_comments import with_comments_of
from grammar_core.editing.nested import change_bracket, sole_bracket, tidied
from grammar_core.editing.terms import Alternatives, Bracket, DraftAlternative, Refused, Terms
from grammar_core.fixes.deciding.narrowing import Proofs, Recount, groups_at, mentions, narrow, suspects
from grammar_core.fixes.deciding.proposals import NEEDS_CHOICE, ambiguity_at, answer, quoted
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Guard, Proposal, Target
from grammar_core.model.codes import Code
from grammar_core.model.grammar import Alternative, Group
from grammar_core.model.sites import InRule
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    finding, grammar = target.diagnostic, document.grammar
    if finding and target.has(Code.CYCLE) and grammar.conventions.silent_tool:
        yield from _for_cycle(document, finding)
    if not finding or not (ambiguity := ambiguity_at(target)):
        return
    loops = {
        place: group
        for site, symbols in suspects(ambiguity).items()
        if site.rule < document.source.own_rule_count
        for place, group in groups_at(grammar, site)
        if group.most is None and mentions(grammar, group, symbols)
    }
    nested = [site for site, group in loops.items() if any(map(_is_repetition, group.alternatives))]
    proposals = [
        answer(finding, f"Flatten {quoted(document, site)}", site, partial(_flatten, site=site)) for site in nested
    ]
    recounts = (Recount(site, group.least, 1) for site, group in loops.items())
    for recount, keeps_trees in Proofs(document.analysis).harmless(recounts) if loops and not nested else ():
        what, rule = quoted(document, recount.site), code(grammar.rules[recount.site.rule].name)
        title = f"Drop the `+` of {what}" if loops[recount.site].least else f"Change the `*` of {what} to `?`"
        change = partial(narrow, narrowing=recount, keeps_trees=keeps_trees)
        proposals.append(answer(finding, f"{title} in {rule}", recount.site, change))
    yield from (proposal._replace(problem=(ambiguity.decision, ambiguity.lost)) for proposal in proposals)


def _for_cycle(document: Document, finding: Diagnostic) -> Iterator[Proposal]:
    """The tool may refuse the file as it is, and then there are no trees to compare."""

    def build(rewrite: RewriteContext, site: InRule) -> None:
        rewrite.writer = rewrite.writer.in_place()
        _flatten(rewrite, site)

    for rule in document.rule_indexes.get(finding.subject, ()):
        for index in range(len(document.grammar.rules[rule].alternatives)):
            for site, group in groups_at(document.grammar, InRule(rule, (index,))):
                is_meant = group.most is None and document.source.locate(site).touches(finding.place)
                if is_meant and any(map(_is_repetition, group.alternatives)):
                    title, change = f"Flatten {quoted(document, site)}", partial(build, site=site)
                    yield Proposal(title, change, guard=Guard.ANYTHING, place=site, cures=Code.CYCLE)


def _is_repetition(alternative: Alternative) -> bool:
    """Whether it is one loop, or nothing but optional terms."""
    groups = [term for term in alternative.terms if isinstance(term, Group)]
    if len(groups) < len(alternative.terms):
        return False
    if len(groups) == 1 and groups[0].least == groups[0].most:
        return any(map(_is_repetition, groups[0].alternatives))
    return len(groups) == 1 or not any(group.least for group in groups)


def _flatten(rewrite: RewriteContext, site: InRule) -> None:
    def flat(loop: Bracket) -> Terms:
        rounds = [single for alternative in loop.alternatives for single in _rounds(alternative)]
        if not rounds or tuple(rounds) == loop.alternatives:
            raise Refused("the loop inside it has code, a label or brackets of another kind, or is lazy")
        rewrite.keeps_trees = _are_told_apart(rewrite, rounds)
        least = 0 if rewrite.is_nullable(loop) else 1
        return tidied(recounted(replace(loop, alternatives=tuple(rounds)), least, None))

    change_bracket(rewrite, site, flat)


def _rounds(alternative: DraftAlternative) -> Alternatives:
    """What a loop may repeat in place of the alternative. This is Brüggemann-Klein's star normal form (1993)."""
    brackets = [term for term in alternative.terms if isinstance(term, Bracket) and is_bare(term)]
    is_optional = len(brackets) == len(alternative.terms) and not any(bracket.least for bracket in brackets)
    if not is_optional and not sole_bracket(alternative):
        return [alternative]
    rounds = [
        replace(single, bar="") for bracket in brackets for inner in bracket.alternatives for single in _rounds(inner)
    ]
    firsts = (with_comments_of(first, [alternative, first]) for first in rounds[:1])
    return [*(replace(first, bar=alternative.bar) for first in firsts), *rounds[1:]]


def _are_told_apart(rewrite: RewriteContext, rounds: Alternatives) -> bool:
    """Whether the first token decides between them, so that their order and their nesting choose nothing."""
    sets, seen = rewrite.sets, 0
    for alternative in rounds:
        first = alternative.terms[0]
        if rewrite.is_nullable(first) or not (name := alternative.name_at(0)):
            return False
        tokens = sets.first.of((sets.cfg.numbers[name],))
        if tokens & seen:
            return False
        seen |= tokens
    return rewrite.source.grammar.conventions.order_is_precedence


FIX = Fix(
    "flatten-loop",
    propose,
    rank=154,
    codes=(Code.AMBIGUITY, Code.CYCLE),
    needs=f"It needs an `ambiguity` or a `cycle` that comes of a loop in a loop. {NEEDS_CHOICE}",
)
