"""Removes a part of a rule that adds a second parse, and no sentence.

```antlr
grammar G;
file : stat* last? EOF ;
stat : 'break' | NAME ;
last : 'break' | 'return' ;
NAME : [a-z]+ ;
```

```antlr
grammar G;
file : stat* last? EOF ;
stat : 'break' | NAME ;
last : 'return' ;
NAME : [a-z]+ ;
```

| It removes | As in |
| --- | --- |
| An alternative, or the tokens that two lists share | `'break'` above |
| A term with `?` or `*` | `mark* type`, where `type` begins with `mark*` |
| The empty case of a `?` or a `*` | `'(' a? ')' \\| '(' b? ')'`, where the second `?` can go |

It is offered only with a proof that the start rules keep their sentences. The changed rule itself may match less, which
matters if code starts the parser there. It is refused if a label or code would go.

Offers that remove only the parse that loses come first. `--apply` takes one by itself only if its title says "trees
stay". Any other may remove the parse that wins, as `'return' e? | e` would lose its `e?`, and needs `--choice`.
"""

from collections.abc import Iterator
from functools import partial

from grammar_core.base.wording import code
from grammar_core.decisions.ambiguity import Ambiguity
from grammar_core.fixes.deciding.narrowing import (
    Deletion,
    Narrowing,
    Proofs,
    Recount,
    groups_at,
    mentions,
    narrow,
    suspects,
)
from grammar_core.fixes.deciding.proposals import NEEDS_CHOICE, ambiguity_at, answer, quoted
from grammar_core.fixes.engine.proposal import Fix, Proposal, Target
from grammar_core.model.codes import Code
from grammar_core.model.grammar import Grammar, Group, GroupKind, group_at
from grammar_core.model.sites import InRule
from grammar_core.project.document import Document

_MOST_OFFERS = 2


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    if not target.diagnostic or not (ambiguity := ambiguity_at(target)):
        return
    proofs = Proofs(document.analysis)
    for narrowing, keeps_trees in proofs.harmless(_candidates(document, ambiguity))[:_MOST_OFFERS]:
        if isinstance(narrowing, Deletion):
            narrowing = _with_shared_tokens(proofs, ambiguity, narrowing, keeps_trees)
        change = partial(narrow, narrowing=narrowing, keeps_trees=keeps_trees)
        proposal = answer(target.diagnostic, _title(document, narrowing), narrowing.site, change)
        yield proposal._replace(problem=(ambiguity.decision, ambiguity.lost), only_if_chosen=not keeps_trees)


def _candidates(document: Document, ambiguity: Ambiguity) -> Iterator[Narrowing]:
    grammar = document.grammar
    for site, symbols in suspects(ambiguity).items():
        if site.rule >= document.source.own_rule_count:
            continue
        if len(grammar.rules[site.rule].alternatives) > 1:
            yield Deletion(site)
        for place, group in groups_at(grammar, site):
            for index, inner in enumerate(group.alternatives if group.alternatives[1:] else ()):
                if not inner.terms or mentions(grammar, Group((inner,)), symbols):
                    yield Deletion(place.inner(index))
            if not group.least:
                yield from [Recount(place, 0, 0)] if mentions(grammar, group, symbols) else []
                yield Recount(place, 1, group.most)


def _with_shared_tokens(proofs: Proofs, ambiguity: Ambiguity, deletion: Deletion, keeps_trees: bool) -> Deletion:
    """If a lone token goes, so do its neighbours that the other parse has in the same list as that token."""
    grammar, decision = proofs.cfg.grammar, deletion.site.outer()
    own = dict(_lone_symbols(grammar, decision))
    lists = [
        {name for _, name in _lone_symbols(grammar, rival)}
        for site in suspects(ambiguity)
        for rival in (site.outer(), *(place for place, _ in groups_at(grammar, site)))
        if rival != decision
    ]
    shared = set[str]().union(*(names for names in lists if own.get(deletion.site) in names))
    count = len((group_at(grammar, decision) or grammar.rules[decision.rule]).alternatives)
    for site in (site for site, name in own.items() if name in shared and site != deletion.site):
        more = deletion._replace(others=(*deletion.others, site))
        if len(more.others) + 1 < count and proofs.verdict(more) in (True, keeps_trees):
            deletion = more
    return deletion


def _lone_symbols(grammar: Grammar, decision: InRule) -> Iterator[tuple[InRule, str]]:
    for index, alternative in enumerate((group_at(grammar, decision) or grammar.rules[decision.rule]).alternatives):
        match alternative.terms:
            case (str(name),):
                yield decision.inner(index), grammar.canonical(name)


def _title(document: Document, narrowing: Narrowing) -> str:
    what, rule = quoted(document, narrowing.site), code(document.grammar.rules[narrowing.site.rule].name)
    if isinstance(narrowing, Deletion) and narrowing.others:
        return f"Remove {what} and {len(narrowing.others)} more from {rule}"
    if isinstance(narrowing, Deletion) or narrowing.most == 0:
        return f"Remove {what} from {rule}"
    if not narrowing.most:
        return f"Change the `*` of {what} to `+` in {rule}"
    group = group_at(document.grammar, narrowing.site)
    has_operator = group and group.kind is GroupKind.REPETITION
    return f"Drop the `?` of {what} in {rule}" if has_operator else f"Make {what} required in {rule}"


FIX = Fix(
    "remove-overlap",
    propose,
    rank=153,
    codes=(Code.AMBIGUITY,),
    needs=f"It needs an `ambiguity` in which a part of a rule is proved to add no sentence. {NEEDS_CHOICE}",
)
