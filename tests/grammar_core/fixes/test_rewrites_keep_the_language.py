"""Every fix that claims to keep the language does, by an enumerator that shares no code with the product."""

import re
from random import Random

import pytest

from grammar_core.fixes.engine.application import apply_fix, apply_offer, choices_of
from support import bison
from support.grammars import as_bnf, as_yacc, productive_rules, random_rules, rules_of, sentences
from support.screens import document

BOUND = 5
GONE = {
    "remove-left-recursion": {"left-recursion"},
    "left-factor": {"common-prefix"},
    "remove-unused": {"unreachable-rule", "unproductive-rule"},
}


def as_ebnf(rules, random):
    def term(symbol):
        symbol = symbol if symbol in rules else f'"{symbol}"'
        return random.choice([*[symbol] * 9, f"{symbol}?", f"{symbol}*", f'({symbol} | "a")', f'({symbol} "b")+'])

    lines = [f"{name} ::= {' | '.join(' '.join(map(term, body)) or 'ε' for body in rules[name])}" for name in rules]
    return "\n".join([*lines, 'Z ::= "z"*', "# gramlens: start=S,Z\n"])


def commented(text):
    return "".join(f"{line} /* note {number} */\n" for number, line in enumerate(text.splitlines()))


def attempt(before, fix, rule=None):
    """Returns whether the fix changed anything."""
    result = apply_fix(before, fix, rule)
    after = result.document
    old, new = rules_of(before.grammar), rules_of(after.grammar)
    told = f"{fix}\n{before.text}\n{after.text}"
    expected, actual = sentences(old, BOUND), sentences(new, BOUND)
    assert all(expected[name] == actual[name] for name in old.keys() & new.keys()), told
    assert "S" in new, told
    assert sorted(re.findall(r"/\* note.*?\*/", before.text)) == sorted(re.findall(r"/\* note.*?\*/", after.text)), told
    for line in before.text.splitlines():
        name = line.split()[0].rstrip(":")
        assert line in after.text or (name in old and old[name] != new.get(name)) or fix == "remove-unused", told
    if not result.refused and not rule:
        assert not GONE.get(fix, set()) & {each.code for each in after.diagnostics()}, told
    return after.text != before.text


@pytest.mark.parametrize("notation", ["bnf", "ebnf", "yacc"])
@pytest.mark.parametrize("fix", ["remove-left-recursion", "left-factor", "make-ll1", "make-left-recursive"])
def test_wherever_needed(fix, notation):
    random, changed = Random(fix + notation), 0
    for _ in range(60):
        rules = productive_rules(random, nonterminals=3, terminals="ab", longest=3)
        text = {"bnf": as_bnf(rules), "ebnf": as_ebnf(rules, random), "yacc": as_yacc(rules)}[notation]
        name = "g.y" if notation == "yacc" else "g.grammar"
        changed += attempt(document(commented(text), name, method="ll1", limits={"rewrite-size": 150}), fix)
    assert changed >= 5


@pytest.mark.parametrize("notation", ["bnf", "ebnf"])
@pytest.mark.parametrize("fix", ["inline-rule", "extract-rule"])
def test_on_each_rule(fix, notation):
    random, changed = Random(fix + notation), 0
    for _ in range(50):
        rules = productive_rules(random, terminals="ab")
        before = document(commented(as_bnf(rules) if notation == "bnf" else as_ebnf(rules, random)), method="ll1")
        changed += sum(attempt(before, fix, rule) for rule in rules)
    assert changed >= 5


def test_remove_unused():
    random, changed = Random(5), 0
    for _ in range(100):
        rules = random_rules(random, nonterminals=5, terminals="ab")
        if sentences(rules, 8)["S"]:
            changed += attempt(document(commented(as_bnf(rules)), method="ll1"), "remove-unused")
    assert changed >= 20


def test_layer_precedence():
    random = Random(6)
    for _ in range(25):
        operators = [("S", "+", "S"), ("S", "*", "S"), ("S", "^", "S"), ("-", "S"), ("S", "!"), ("(", "S", ")")]
        rules = {"S": [("S", "<", "S"), *random.sample(operators, random.randint(1, 5)), ("x",)]}
        before = document(commented(as_bnf(rules)), method="lr1")
        assert attempt(before, "layer-precedence")
        assert apply_fix(before, "layer-precedence").document.diagnostics() == []


def test_left_recursion_is_always_removed_within_the_size_limit():
    random = Random(7)
    for _ in range(150):
        before = document(as_bnf(productive_rules(random, nonterminals=3, longest=3, empty=0.25)), method="ll1")
        refusals = [offer.outcome.refusal for offer in apply_fix(before, "remove-left-recursion").refused]
        assert [refusal for refusal in refusals if "would grow" not in refusal] == [], before.text


@pytest.mark.parametrize(
    "fix", ["remove-left-recursion", "left-factor", "declare-precedence", "move-action", "set-expect"]
)
def test_bison_accepts_the_result(fix):
    random = Random(fix)
    for _ in range(25):
        before = document(as_yacc(productive_rules(random, nonterminals=3, longest=3), random), "g.y")
        after = apply_fix(before, fix).document
        assert bison.report(after.text).accepted, after.text
        assert sentences(rules_of(before.grammar), 4)["S"] == sentences(rules_of(after.grammar), 4)["S"]


@pytest.mark.parametrize("notation", ["bnf", "ebnf", "yacc"])
def test_cures(notation):
    """A cure may take sentences from a rule that its users have in another way, so only the start is compared."""
    random, cured = Random(notation), 0
    for _ in range(20 if notation == "ebnf" else 10):  # brackets leave fewer cures
        rules = productive_rules(random, nonterminals=3, terminals="abc", longest=3, empty=0.2)
        text = {"bnf": as_bnf(rules), "ebnf": as_ebnf(rules, random), "yacc": as_yacc(rules)}[notation]
        name = "g.y" if notation == "yacc" else "g.grammar"
        before = document(commented(text), name, method="lalr", limits={"rewrite-steps": 1, "diff-steps": 100_000})
        expected = sentences(rules_of(before.grammar), BOUND)["S"]
        for offer in choices_of(before, "cure-conflict"):
            after = apply_offer(before, offer).document
            assert sentences(rules_of(after.grammar), BOUND)["S"] == expected, before.text + after.text
            assert set(re.findall(r"/\* note.*?\*/", after.text)) == set(re.findall(r"/\* note.*?\*/", before.text))
            cured += 1
    assert cured >= 5
