"""What a comparison of rules left out, or took on a guess."""

from collections.abc import Iterator

from grammar_core.base.wording import code, listed
from grammar_core.comparison.results import Comparison
from grammar_core.comparison.sides import Side
from grammar_core.model.grammar import Alternative


def remarks(old: Side, new: Side, result: Comparison) -> Iterator[str]:
    if old.document.dialect is not new.document.dialect and result.differences:
        for side, other, age in ((old, new, "old"), (new, old, "new")):
            used = {symbol for each in side.cfg.productions for symbol in side.cfg.bodies[each]}
            if own := sorted(used & side.tokens - other.tokens):
                yield f"Tokens are matched by name, and only the {age} version has {listed(side.spelled((*own,)))}."
    declared = {token.name for side in (old, new) for token in side.document.grammar.tokens}
    if undefined := [
        *dict.fromkeys(name for each in result.differences for name in each.tokens if name not in declared)
    ]:
        yield f"A name that nothing defines counts as a token: {listed(undefined)}."
    error = old.cfg.grammar.error_token or new.cfg.grammar.error_token
    if error and any(error in each.tokens for each in result.differences):
        yield f"{code(error)} stands for input that the parser skips as it recovers."
    if any(side.cfg.guarded for side in (old, new)):
        yield "Predicates count as true, and their code is not compared."
    if any(side.cfg.grammar.generalised for side in (old, new)):
        yield "Where a generalised parser has several trees, its choice among them is not compared."
    before, after = _unused_rules(old), _unused_rules(new)
    if edited := [name for name in after if name in before and before[name] != after[name]]:
        yield f"No sentence uses {listed(edited)}, so the changes there are not compared."


def unmatched_starts(old: Side, new: Side) -> str:
    left_out = [
        name for side in (old, new) for name in side.document.grammar.starts if name not in side.cfg.grammar.starts
    ]
    return f"But only one version starts at {listed(left_out)}, which is not compared." if left_out else ""


def _unused_rules(side: Side) -> dict[str, list[Alternative]]:
    rules: dict[str, list[Alternative]] = {}
    for rule in side.cfg.grammar.rules:
        if not side.cfg.alternatives[side.cfg.numbers[rule.name]]:
            rules.setdefault(rule.name, []).extend(rule.alternatives)
    return rules
