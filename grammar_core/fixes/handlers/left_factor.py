"""Writes once what alternatives begin with, and puts the choice between them after it.

```grammar
S → id = E | id ( ) | E
E → num
```

```grammar
S → id S' | E
S' → = E | ( )
E → num
```

It takes the longest prefix, and goes on until none is left. Where a prefix shows only once a nonterminal is written
out, that is done too, up to seven rules deep, if it leaves fewer LL(1) conflicts. `--steps` shows each move. ANTLR's
left-recursive alternatives are left as they are, since their order is their precedence.
"""

from collections.abc import Iterator
from functools import partial

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import code, listed
from grammar_core.editing.terms import Alternatives, DraftAlternative, Refused, lowered_term
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Proposal, Target
from grammar_core.fixes.prefixes import joined_at_prefix, prefix_of, term_key
from grammar_core.fixes.splice import in_brackets, substitute_first
from grammar_core.model.codes import Code
from grammar_core.model.grammar import show
from grammar_core.project.document import Document

_MOST_ROUNDS = 8


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    cfg = document.analysis.sets.cfg
    symbol = cfg.numbers.get(target.name, 0)
    if symbol not in cfg.written:
        return
    rules = [symbol, *(generated for generated, owner in cfg.owners.items() if owner == symbol)]
    bodies = ([cfg.bodies[production] for production in cfg.alternatives[rule]] for rule in rules)
    starts = [[body[0] for body in of_rule if body] for of_rule in bodies]
    if document.grammar.conventions.allows_direct_left_recursion:
        starts[0] = [start for start in starts[0] if start != symbol]
    shows = any(len(set(symbols)) < len(symbols) for symbols in starts)
    if shows or target.diagnostic:
        yield Proposal(f"Left-factor {code(target.name)}", partial(factor, name=target.name), must_help=not shows)


def factor(rewrite: RewriteContext, name: str) -> None:
    older = set(rewrite.new)
    _factor_rule(rewrite, name)
    attempt = rewrite.copy()
    fewest = None
    for _ in range(_MOST_ROUNDS):
        attempt.drop_orphans()
        analysis = attempt.analysis()
        if fewest is None or analysis.ll1.conflict_count < fewest:
            fewest = analysis.ll1.conflict_count
            rewrite.adopt(attempt)
        try:
            rules = [rule for rule in (name, *attempt.new) if rule not in older and rule in attempt]
            if not [rule for rule in rules if _write_out(attempt, analysis, rule)]:
                break
        except Refused:
            break


def _write_out(rewrite: RewriteContext, analysis: Analysis, name: str) -> bool:
    """Expands the outermost first symbols of alternatives that can begin with one token, and factors again."""
    cfg, first, recursion = analysis.sets.cfg, analysis.sets.first, analysis.left_recursion
    symbol = cfg.numbers[name]
    if symbol in recursion:
        return False
    bodies = [cfg.bodies[production] for production in cfg.alternatives[symbol]]
    sets = [first.of(body) for body in bodies]
    chosen = []
    for index, body in enumerate(bodies):
        rivals = [other[0] for place, other in enumerate(bodies) if place != index and sets[place] & sets[index]]
        can_expand = rivals and body[0] > cfg.accept and body[0] not in cfg.mid_rules and body[0] not in recursion
        if can_expand and not any(rival > cfg.accept and recursion.leads(rival, body[0]) for rival in rivals):
            chosen.append(index)
    if chosen:
        substitute_first(rewrite, name, chosen)
        starts = dict.fromkeys(cfg.names[bodies[index][0]] for index in chosen)
        rewrite.note_step(f"Substitute {listed([*starts])} at the start of {code(name)}.", name)
        _factor_rule(rewrite, name)
    return bool(chosen)


def _factor_rule(rewrite: RewriteContext, name: str) -> None:
    """Factors out one prefix at a time. After each, it factors the rule that this has made."""
    ranked = name if rewrite.document.grammar.conventions.allows_direct_left_recursion else None

    def can_merge(group: Alternatives) -> bool:
        return len(group) > 1 and term_key(rewrite, group[0].terms[0]) != ranked

    while group := next(filter(can_merge, _alike(rewrite, rewrite[name])), None):
        before, merged = set(rewrite.new), joined_at_prefix(rewrite, name, group)
        others = {id(alternative) for alternative in group[1:]}
        rewrite[name] = [merged if old is group[0] else old for old in rewrite[name] if id(old) not in others]
        prefix = " ".join(show(lowered_term(term)) for term in prefix_of(rewrite, group))
        added = [rule for rule in rewrite.new if rule not in before]
        rewrite.note_step(f"Factor {code(prefix)} out of {len(group)} alternatives of {code(name)}.", name, *added)
        for rest in added:
            _factor_rule(rewrite, rest)
    alternatives = [_in_brackets(rewrite, name, alternative) for alternative in rewrite[name]]
    if alternatives != rewrite[name]:
        rewrite[name] = alternatives
        rewrite.note_step(f"Factor inside the brackets of {code(name)}.", name)


def _in_brackets(rewrite: RewriteContext, name: str, alternative: DraftAlternative) -> DraftAlternative:
    def factored(alternatives: Alternatives) -> Alternatives:
        merged = [
            joined_at_prefix(rewrite, name, group) if group[1:] else group[0] for group in _alike(rewrite, alternatives)
        ]
        return [_in_brackets(rewrite, name, inner) for inner in merged]

    return in_brackets(alternative, factored)


def _alike(rewrite: RewriteContext, alternatives: Alternatives) -> list[Alternatives]:
    """The alternatives, grouped by their first term."""
    alike: dict[object, Alternatives] = {}
    for alternative in alternatives:
        alike.setdefault(term_key(rewrite, alternative.terms[0]) if alternative.terms else object(), []).append(
            alternative
        )
    return list(alike.values())


FIX = Fix(
    "left-factor",
    propose,
    rank=50,
    codes=(Code.COMMON_PREFIX, Code.LL1_CONFLICT),
    needs="It needs alternatives of one rule that begin alike.",
)
