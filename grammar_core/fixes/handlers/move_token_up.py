"""Moves a scanner rule that can never match above the rule that hides it.

```lexspec
NAME  = [a-z]+
WHILE = 'while'
```

```lexspec
WHILE = 'while'
NAME  = [a-z]+
```

The comments just above the rule go with it. It is refused if the other rule could then never match.
"""

from collections.abc import Iterator
from functools import partial

from grammar_core.base.edits import Edit
from grammar_core.base.lines import LINE_END
from grammar_core.base.wording import code
from grammar_core.editing.lines import own_lines
from grammar_core.editing.parts import Refused
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Guard, Proposal, Target
from grammar_core.model.findings import Code, InLexer
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    if not target.diagnostic or not target.has(Code.SHADOWED_TOKEN):
        return
    token_overlap = document.analysis.token_overlap
    for rule, winners in token_overlap.shadows:
        if winners and document.source.locate(InLexer(rule)) == target.diagnostic.span:
            title = f"Move {code(target.name, 40)} above {code(token_overlap.spec.rules[min(winners)].label, 40)}"
            build = partial(_move, rule=rule, winner=min(winners))
            yield Proposal(title, build, guard=Guard.ANYTHING, place=rule, cures=Code.SHADOWED_TOKEN)


def _move(rewrite: RewriteContext, rule: int, winner: int) -> None:
    sites, tree = rewrite.source.token_sites, rewrite.source.tree
    own = sites[rule]
    if own.tied or (rule + 1 < len(sites) and sites[rule + 1].tied):
        raise Refused("it shares its action with another rule")
    while sites[winner].tied:
        winner -= 1
    theirs = sites[winner]
    if not own.is_written or not theirs.is_written:
        raise Refused("one of the two is not a rule of this file")
    if own.scopes != theirs.scopes[: len(own.scopes)]:
        raise Refused("it would leave the scope that gives it its start conditions")
    above = theirs.scopes[len(own.scopes)] if len(theirs.scopes) > len(own.scopes) else theirs.block
    start, end = own_lines(tree, own.block)
    at = own_lines(tree, above).start
    moved = tree.text[start:end]
    if not moved.endswith(("\r", "\n")):
        moved += rewrite.writer.newline
        start = next(each.start() for each in LINE_END.finditer(tree.text, start - 2) if each.end() == start)
    rewrite.edits += [Edit(at, at, moved), Edit(start, end, "")]


FIX = Fix("move-token-up", propose, rank=140)
