"""Nullable, FIRST, FOLLOW and the tables, against textbooks and brute force."""

from random import Random

import pytest

import grammar_core
from support.grammars import as_bnf, productive_rules
from support.screens import document

EXPRESSIONS = "E → E + T | T\nT → T * F | F\nF → ( E ) | id\n"


def test_the_sets_of_the_dragon_book():
    sets = grammar_core.symbol_sets("E → T E'\nE' → + T E' | ε\nT → F T'\nT' → * F T' | ε\nF → ( E ) | id", "g.grammar")
    assert sets.nullable == ["E'", "T'"]
    assert sets.first == {"E": ["(", "id"], "E'": ["+"], "T": ["(", "id"], "T'": ["*"], "F": ["(", "id"]}
    assert sets.follow == {
        "E": [")", "$"],
        "E'": [")", "$"],
        "T": ["+", ")", "$"],
        "T'": ["+", ")", "$"],
        "F": ["+", "*", ")", "$"],
    }


def by_iteration(rules):
    nullable, first, follow = set(), {name: set() for name in rules}, {name: set() for name in rules}
    follow["S"].add("$")

    def first_of(body):
        for symbol in body:
            yield from list(first.get(symbol, [symbol]))
            if symbol not in nullable:
                return

    for _ in range(40):
        for name, bodies in rules.items():
            for body in bodies:
                nullable |= {name} if nullable.issuperset(body) else set()
                first[name].update(first_of(body))
                for place, symbol in enumerate(body):
                    if symbol in rules:
                        follow[symbol].update(first_of(body[place + 1 :]))
                        follow[symbol] |= follow[name] if nullable.issuperset(body[place + 1 :]) else set()
    cells = [
        (name, token)
        for name, bodies in rules.items()
        for body in bodies
        for token in {*first_of(body), *(follow[name] if nullable.issuperset(body) else ())}
    ]
    return nullable, first, follow, len({cell for cell in cells if cells.count(cell) > 1})


def test_random_grammars():
    random = Random(1)
    for _ in range(150):
        rules = productive_rules(random, nonterminals=5)
        nullable, first, follow, conflicts = by_iteration(rules)
        sets = grammar_core.symbol_sets(as_bnf(rules), "g.grammar")
        assert set(sets.nullable) == nullable
        assert {name: set(tokens) for name, tokens in sets.first.items()} == first
        assert {name: set(tokens) for name, tokens in sets.follow.items()} == follow
        assert document(as_bnf(rules), method="ll1").counts() == {"ll1": {"conflicts": conflicts}}


def test_a_rule_that_is_never_used_adds_nothing_to_follow():
    assert grammar_core.symbol_sets("S → A\nA → a\nX → A x", "g.grammar").follow == {"S": ["$"], "A": ["$"], "X": []}


@pytest.mark.parametrize(
    ("text", "method", "counts"),
    [
        (EXPRESSIONS, "lr0", (12, 2, 0)),
        (EXPRESSIONS, "slr", (12, 0, 0)),
        (EXPRESSIONS, "lr1", (22, 0, 0)),
        ("S → L = R | R\nL → * R | id\nR → L", "slr", (10, 1, 0)),
        ("S → L = R | R\nL → * R | id\nR → L", "lalr", (10, 0, 0)),
        ("S→CC\nC→cC|d", "lr1", (10, 0, 0)),
        ("S→CC\nC→cC|d", "lalr", (7, 0, 0)),
        ("S' → S $\nS → C C\nC → c C | d", "lalr", (7, 0, 0)),
        ("Goal → List\nList → List Pair | Pair\nPair → ( List ) | ( )", "lr1", (14, 0, 0)),
        ("S → a A d | b B d | a B e | b A e\nA → c\nB → c", "lalr", (13, 0, 2)),
        ("S → a A d | b B d | a B e | b A e\nA → c\nB → c", "lr1", (14, 0, 0)),
    ],
)
def test_the_automata_of_textbooks(text, method, counts):
    assert tuple(document(text, method=method).counts()[method].values()) == counts


@pytest.mark.parametrize(
    ("text", "ll1", "lr1"),
    [
        ('list ::= "x" ( "," "x" )*', 0, 0),
        ('list ::= "x" ( "," "x" )* ","?', 1, 0),
        ('call ::= "a"? "b" | "a" "c"', 1, 0),
        ('list ::= "x"* "y" | "x"* "z"', 1, 0),
        ('list ::= "x"+ "x"*', 1, 1),
    ],
)
def test_repetitions_suit_the_method(text, ll1, lr1):
    counts = document(text).counts()
    assert counts["ll1"]["conflicts"] == ll1
    assert bool(counts["lr1"]["shift_reduce"] + counts["lr1"]["reduce_reduce"]) == bool(lr1)


@pytest.mark.parametrize("link", ["r{next}", "r{next} 'x'", "'x' r{next}", "r{next} | r{next} 'y' 'z'"])
def test_a_chain_ten_thousand_deep(link):
    rules = "".join(f"r{number}: {link.format(next=number + 1)} ;\n" for number in range(10_000))
    checked = document(f"%%\n{rules}r10000: 'a' ;", "g.y", method=["ll1", "lalr"])
    assert checked.counts()["lalr"]["states"] > 10_000
    assert not [each for each in checked.diagnostics() if each.severity == "error"]
