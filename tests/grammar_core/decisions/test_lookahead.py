"""The lookahead of a decision, against the textbook's test for LL(k) with local follow sets."""

from collections import Counter
from functools import reduce
from itertools import combinations
from random import Random

import pytest

from grammar_core.decisions.lookahead import Bound
from grammar_core.decisions.lookahead_words import lookahead_at
from grammar_core.model.sites import InRule
from grammar_core.project.ambiguities import decisions_of
from support.grammars import productive_rules
from support.screens import check, document

MOST = 4


def joined(left, right, k):
    return frozenset((a + b)[:k] for a in left for b in ([()] if len(a) >= k else right) if right)


def not_ll(rules, k):
    """The nonterminals with two alternatives that some context lets begin with the same k tokens."""
    first = {name: frozenset() for name in rules}

    def first_of(body, after):
        return reduce(lambda rest, symbol: joined(first.get(symbol, {(symbol,)}), rest, k), reversed(body), after)

    while first != (more := {name: frozenset().union(*(first_of(b, {()}) for b in rules[name])) for name in rules}):
        first = more
    contexts = [("S", frozenset({("$",)}))]
    for name, after in contexts:
        uses = ((used, body[at:]) for body in rules[name] for at, used in enumerate(body, 1) if used in rules)
        contexts += {(used, frozenset(first_of(rest, after))) for used, rest in uses} - {*contexts}
    return {
        name
        for name, after in contexts
        for one, other in combinations(rules[name], 2)
        if first_of(one, after) & first_of(other, after)
    }


def as_antlr(rules):
    def spelled(body):
        return " ".join(f"r{symbol}" if symbol in rules else f"'{symbol}'" for symbol in body)

    return "grammar G;\n" + "".join(f"r{name} : {' | '.join(map(spelled, own))} ;\n" for name, own in rules.items())


def test_the_least_k_is_the_textbooks_and_no_k_is_enough_where_no_bound_is_claimed():
    seen = Counter()
    for seed in range(700):
        rules = productive_rules(Random(seed), terminals="abc", longest=3)
        grammar = document(as_antlr(rules), "G.g4", start="rS", limits={"search-steps": 2000})
        if list(grammar.analysis.left_recursion):
            continue
        decisions, failing = decisions_of(grammar), {k: not_ll(rules, k) for k in range(1, MOST + 1)}
        for index, name in enumerate(rules):
            found = [decisions.lookahead(each) for each in decisions.contests if each.decision == InRule(index)]
            least = next((k for k in failing if name not in failing[k]), MOST + 1)
            bounds, tokens = {each.bound for each in found}, max([1, *(each.tokens for each in found)])
            if bounds & {Bound.NONE, Bound.NEVER_APART}:
                assert least > MOST, (rules, name)
            elif Bound.AT_LEAST in bounds:
                assert least >= min(tokens, MOST + 1), (rules, name)
            else:
                assert least == min(tokens, MOST + 1), (rules, name)
                seen[least] += 1
            seen.update(bounds)
    assert min(seen[key] for key in (1, 2, 3, Bound.NONE, Bound.NEVER_APART)) >= 5, seen


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ("s : 'a' | 'b' 'c' ;", "LL(1). The next token decides."),
        ("s : 'a' 'b' 'c' | 'a' t ; t : 'b' 'd' ;", "LL(3). Both `'a' 'b' 'c'` and `'a' t` can begin with `'a' 'b'`."),
        ("s : t 'x' | t 'y' ; t : 'a'+ ;", "can begin with `t`, which can be of any length."),
        ("s : 'a' 'b'* 'x' | 'a' 'b'* 'y' ;", "where `'b'` can come again and again."),
        ("s : t 'x' | u 'y' ; t : '(' t ')' | 'n' ; u : '(' u ')' | 'm' ;", "No bound."),
        ("s : 'a' | t ; t : 'a' | 'b' ;", "None is enough. Both `'a'` and `t` can read `'a'`, and then go on alike."),
        ("s : s '*' s | s '+' s | 'n' ;", "LL(1)."),
        ("s : {p()}? 'a' | 'a' ;", "A predicate or a lazy loop has the last word."),
    ],
)
def test_what_is_said_of_a_rule(rules, said):
    assert said in lookahead_at(decisions_of(document(f"grammar G; {rules}", "G.g4")), InRule(0))


def test_a_loop_with_no_bound_gets_a_hint_that_names_the_prefix():
    check(
        """
        grammar G;
        file : (note 'fun')* note 'end' EOF ;
               ^^^^^^^^^^^^^ unbounded-lookahead: hint To decide here, ANTLR looks ahead past `note`, with no bound.
        note : '@'+ ;
        """,
        "G.g4",
    )
