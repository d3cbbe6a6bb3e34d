"""Random pairs of small textbook grammars."""

from collections import Counter
from random import Random

import pytest

from grammar_core.base.step_budget import StepBudget
from grammar_core.comparison.proofs.induction import Induction
from grammar_core.comparison.proofs.normal_forms import NormalForms
from support.comparisons import compared, edited
from support.grammars import as_bnf, productive_rules, sentences

BOUND = 6


def pairs(seed, count, terminals):
    """Nine in ten are one edit apart. With two tokens, many of those have the same language."""
    random = Random(seed)
    while count:
        old = productive_rules(random, terminals=terminals)
        new = edited(old, random, terminals) if count % 10 else productive_rules(random, terminals=terminals)
        if new != old:
            count -= 1
            yield old, new


def verdict_of(old, new, steps):
    result = compared(as_bnf(old), as_bnf(new), "g.grammar", steps=steps)
    bound = max([BOUND, *(len(each.tokens) for each in result.differences if len(each.tokens) <= 7)])
    before, after = sentences(old, bound)["S"], sentences(new, bound)["S"]
    where = f"{as_bnf(old)}\n{as_bnf(new)}\n{result}"
    for each in result.differences:
        assert len(each.tokens) > bound or each.tokens in (before - after if each.kind == "lost" else after - before), (
            where
        )
    if before != after:
        assert result.verdict == "different", where
        assert len(result.differences[0].tokens) == min(map(len, before ^ after)), where
    return result.verdict


@pytest.mark.parametrize("terminals", ["ab", "abcd"])
def test_brute_force_never_contradicts_a_verdict_and_nearly_all_pairs_get_one(terminals):
    verdicts = Counter(verdict_of(old, new, 150_000) for old, new in pairs(1, 60, terminals))
    assert verdicts["unknown"] <= 0.05 * verdicts.total()
    assert verdicts["same"] and verdicts["different"]


def numbered(rules):
    number = {name: place for place, name in enumerate("abcdSABCDEFG", 1)}
    plain = {number[name]: frozenset(tuple(map(number.get, body)) for body in rules[name]) for name in rules}
    return plain | {20: frozenset({(number["S"], 0)})}


def test_no_proof_succeeds_where_the_languages_differ():
    """In a comparison the search comes first, and would hide a wrong proof."""
    proved = Counter()
    for old, new in pairs(2, 150, "ab"):
        languages = sentences(old, 5), sentences(new, 5)
        if not all(languages[1].values()):
            continue
        before, after = (each["S"] for each in languages)
        budget = StepBudget(20_000)
        with budget.share(0.3):
            if NormalForms(numbered(old), numbered(new), 20, budget).are_equal():
                proved["normal forms"] += 1
                assert before == after, (old, new)
        with budget.share(1):
            if Induction(numbered(old), numbered(new), 20, budget).includes(is_old_in_new=True):
                proved["induction"] += 1
                assert before <= after, (old, new)
    assert proved["normal forms"] >= 3
    assert proved["induction"] >= 15
