"""Derivations are replayed against the grammar, and each cause is checked by other means."""

import tracemalloc
from heapq import heappush
from random import Random

import pytest

from gramlens.views.trees import bracketed
from grammar_core.base import best_first
from grammar_core.checks.conflict_shapes import Shape
from grammar_core.counterexamples.classification import classify
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.parsing.trees import nested
from support import bison
from support.grammars import as_bnf, as_yacc, productive_rules
from support.screens import document


def explanations(checked, memory=None):
    explainer = Explainer(checked.analysis, memory)
    return [explainer.explain(pair) for pair in explainer.pairs()]


def replay(tree, rules):
    """The leaves of `[nonterminal, child…]`, each step of which must be a rule."""
    if isinstance(tree, str):
        return [tree]
    head, *children = tree
    assert tuple(child if isinstance(child, str) else child[0] for child in children) in rules[head]
    return [leaf for child in children for leaf in replay(child, rules)]


@pytest.mark.parametrize("method", ["ll1", "lr0", "slr", "lalr", "ielr", "lr1"])
def test_the_derivations_of_random_grammars(method):
    random, causes = Random(method), set()
    for _ in range(40):
        rules = productive_rules(random, longest=3)
        checked = document(as_bnf(rules), method=method, limits={"search-steps": 400})
        lr1 = document(as_bnf(rules), method="lr1").counts()["lr1"]
        for explanation in explanations(checked):
            trees = [nested(reading.derivation) for reading in explanation.readings]
            one, other = (replay(tree, rules) for tree in trees)
            causes.add(explanation.cause)
            if explanation.cause == "ambiguous":
                assert (trees[0][0], one) == (trees[1][0], other)
                assert trees[0] != trees[1]
                assert lr1["shift_reduce"] + lr1["reduce_reduce"]
            elif explanation.cause != "lalr-merge":
                dots = [reading.dot for reading in explanation.readings]
                assert trees[0][0] == trees[1][0] == "S"
                assert [*one, "$"][: dots[0] + 1] == [*other, "$"][: dots[1] + 1]
                assert [*one, "$"][dots[0]] in explanation.tokens
    assert "ambiguous" in causes
    assert len(causes) > 1


def test_lalr_merge_is_what_lr1_does_not_have():
    def pairs(text, method):
        explainer = Explainer(document(text, "g.y", method=method, limits={"search-steps": 20}).analysis)
        return {pair[1:]: explainer.explain(pair).cause for pair in explainer.pairs()}

    random = Random(2)
    for _ in range(60):
        text = as_yacc(productive_rules(random, longest=3))
        real = {pair for pair, cause in pairs(text, "slr").items() if cause != "lalr-merge"}
        assert real == set(pairs(text, "lr1"))


@pytest.mark.parametrize(
    "rules",
    [
        "s: X | s s | s '+' s | '-' s ;",
        "s: a s | %empty ; a: X | X X ;",
        "s: e ';' | d ; d: X '(' X ')' ';' ; e: X | X '(' e ')' ;",
    ],
)
def test_what_bison_proves_ambiguous_is_proved(rules):
    text = f"%token X I\n%%\n{rules}"
    theirs = bison.report(text, "-Wcounterexamples").messages.count("  Example: ")
    assert theirs
    assert {each.cause for each in explanations(document(text, "g.y"))} == {"ambiguous"}


@pytest.mark.parametrize(
    ("rules", "cause", "shape", "example"),
    [
        ("s: X | I s | I s E s ;", "ambiguous", Shape.DANGLING_ELSE, "I I s • E s"),
        ("s: X | s '+' s ;", "ambiguous", Shape.OPERATOR, "s '+' s • '+' s"),
        ("s: X | s op s ; op: '+' ;", "ambiguous", Shape.OPERATOR_IN_RULE, "s op s • '+' s"),
        ("s: %empty | X | s X ;", "ambiguous", Shape.TWO_BASES, "• X"),
        ("s: a b ; a: %empty | X ; b: %empty | X ;", "ambiguous", Shape.NULLABLE_NEIGHBOURS, "• X"),
        ("s: {} X I | X E ;", "lookahead", Shape.MID_RULE_ACTION, "• X I"),
        ("s: l ',' E ; l: X | X ',' l ;", "lookahead", Shape.SEPARATOR, "X • ',' E"),
        ("s: I a I | I b E | E a E | E b I ; a: X ; b: X ;", "lalr-merge", Shape.MERGED_STATES, "E X • I"),
    ],
)
def test_the_well_known_shapes(rules, cause, shape, example):
    (explanation,) = explanations(document(f"%token X I E\n%%\n{rules}", "g.y"))
    assert (explanation.cause, explanation.shape, explanation.readings[0].example) == (cause, shape, example)


@pytest.mark.parametrize(
    ("text", "needed", "reason"),
    [
        ("S → A x y | B x z\nA → a\nB → a", 2, "after `x`, `z` means the first and `y` means the second"),
        ("S → A x x x y | B x x x z\nA → a\nB → a", 4, "after `x x x`"),
        ("S → A L y | B L z\nA → a\nB → a\nL → x | L x", None, "no fixed number"),
    ],
)
def test_how_many_tokens_decide_and_which(text, needed, reason):
    (explanation,) = explanations(document(text, method="lalr"))
    assert (explanation.cause, explanation.lookahead) == ("lookahead", needed)
    assert reason in explanation.reason


def test_nothing_is_claimed_that_was_not_shown():
    palindromes = document("S → a S a | b S b | ε", method="lalr", limits={"search-steps": 500})
    assert {each.cause for each in explanations(palindromes)} == {"unknown"}


def test_many_alternatives_do_not_lengthen_a_search_that_fails(monkeypatch):
    pushed = []
    monkeypatch.setattr(best_first, "heappush", lambda *entry: pushed.append(heappush(*entry)))
    palindromes = "S → ε | " + " | ".join(f"t{number} S t{number}" for number in range(160))
    explainer = Explainer(document(palindromes, method="lalr", limits={"search-steps": 300}).analysis)
    assert explainer.explain(next(explainer.pairs())).cause == "unknown"
    assert 100 < len(pushed) < 10 * 300


def test_a_search_whose_stack_grows_without_end_stays_small():
    checked = document("%%\nS: R | R S;\nR: W 'x' E;\nW: 'w' W | %empty;\nE: W 'n' | E E;", "g.y")
    tracemalloc.start()
    try:
        causes = [each.cause for each in explanations(checked)]
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert causes == ["unknown", "ambiguous", "ambiguous"]
    assert peak < 20_000_000


def test_many_hard_conflicts_share_one_budget_and_leave_enough_for_an_easy_one(monkeypatch):
    def work(hard):
        pushed = []
        monkeypatch.setattr(best_first, "heappush", lambda *entry: pushed.append(heappush(*entry)))
        rules = [f"P{n} → a{n} P{n} a{n} | b{n} P{n} b{n} | ε" for n in range(hard)]
        text = "\n".join(["S → E | " + " | ".join(f"k{n} P{n}" for n in range(hard)), *rules, "E → E + E | x"])
        causes = [each.cause for each in explanations(document(text, method="lalr", limits={"search-steps": 4000}))]
        assert causes == ["unknown"] * 2 * hard + ["ambiguous"]
        return len(pushed)

    assert work(20) < 4 * work(1)


def test_tokens_are_spelled_with_the_authors_aliases():
    (explanation,) = explanations(document('%token N "number" P "+"\n%%\ne: N | e P e ;', "g.y"))
    assert explanation.readings[0].tokens == '"number" "+" "number" • "+" "number"'


def test_an_ll1_conflict_is_traced_through_follow():
    (explanation,) = explanations(document("S → go B C\nB → up A\nA → x y | ε\nC → x", method="ll1"))
    assert explanation.reached_by == "go up • x"
    assert explanation.readings[1].why == (
        "It is empty, and `x` can follow `A`",
        "`A` ends `B → up A`, so what follows `B` follows it",
        "`C` comes after `B` in `S → go B C`",
        "`C → x` begins with `x`",
    )


def test_an_example_outlives_an_edit_that_does_not_touch_it():
    memory = {}
    before = document("S → E | z\nE → E + E | x", method="lalr")
    (first,) = explanations(before, memory)
    assert explanations(before.with_text(before.text + "\nT → y"), memory)[0] is first
    assert explanations(before.with_text(before.text.replace("x", "y")), memory)[0].readings[0].tokens == "y + y • + y"


def test_an_example_follows_an_edit_of_a_rule_that_only_its_tokens_show():
    memory = {}
    before = document("E → E + E | T\nT → F\nF → G\nG → x", method="lalr")
    explanations(before, memory)
    assert explanations(before.with_text(before.text.replace("x", "y")), memory)[0].readings[0].tokens == "y + y • + y"


def test_both_trees_are_drawn_under_their_leaves():
    (explanation,) = explanations(document("E → E + E | x", method="lalr"))
    assert [bracketed(each.derivation, each.dot) for each in explanation.readings] == [
        ["E + E • + E", "└ E ┘", "└─── E ───┘"],
        ["E + E • + E", "    └─ E ─┘", "└─── E ───┘"],
    ]


@pytest.mark.parametrize(
    ("text", "classes", "ambiguous"),
    [
        ("S → ( S ) | x", "ll1 lr0 slr lalr lr1 operator", False),
        ("E → E + T | T\nT → T * x | x", "slr lalr lr1 operator", False),
        ("S → L = R | R\nL → * R | id\nR → L", "lalr lr1 operator", False),
        ("S → a A d | b B d | a B e | b A e\nA → c\nB → c", "lr1 operator", False),
        ("S → A a A b | B b B a\nA → ε\nB → ε", "ll1 lalr lr1", False),
        ("E → E + E | x", "", True),
        ("S → a S a | b S b | ε", "", None),
    ],
)
def test_classification(text, classes, ambiguous):
    found = classify(Explainer(document(text, limits={"search-steps": 500}).analysis))
    assert [each.method for each in found.memberships if each.holds] == classes.split()
    assert all(each.reason for each in found.memberships if not each.holds)
    assert found.ambiguous is ambiguous


@pytest.mark.parametrize("seed", range(40))
def test_a_grammar_is_classed_as_lr1_just_if_bison_finds_no_conflict_there(seed):
    text = as_yacc(productive_rules(Random(seed)), Random(seed))
    found = classify(Explainer(document(text, "g.y", limits={"search-steps": 300}).analysis))
    counts = bison.report(f"%define lr.type canonical-lr\n{text}").counts
    (holds,) = [each.holds for each in found.memberships if each.method == "lr1"]
    assert holds == (not counts["shift_reduce"] and not counts["reduce_reduce"])


@pytest.mark.parametrize(
    ("text", "name", "ambiguous", "reason"),
    [
        ("%left +\nE → E + E | a", "g.grammar", True, "`E + E + E` has two parses, and precedence picks one."),
        ("%left +\nE → E + a | a", "g.grammar", False, ""),
        ("%left +\nE → E + E | E * E | a", "g.grammar", True, "has two parses."),
        ('start: a | b\na.2: "x"\nb: "x"', "g.lark", True, "has two parses, and precedence picks one."),
    ],
)
def test_precedence_picks_a_parse_but_does_not_remove_ambiguity(text, name, ambiguous, reason):
    found = classify(Explainer(document(text, name).analysis))
    assert found.ambiguous is ambiguous
    assert found.reason.endswith(reason)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("E → E + T | T\nT → a", "left-recursion"),
        ("A → B x | y\nB → A z", "left-recursion"),
        ("S → A | a\nA → a", "ambiguous"),
        ("S → a b | a c", "lookahead"),
    ],
)
def test_the_cause_of_an_ll1_conflict(text, cause):
    (explanation,) = explanations(document(text, method="ll1"))
    assert explanation.cause == cause
