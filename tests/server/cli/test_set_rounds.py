"""The rounds of FIRST and FOLLOW, ε in FIRST, and FOLLOW of terminals: from textbooks, and by brute force."""

import json
from random import Random

import pytest

from gramlens.views.hover import hover_at
from grammar_core.analysis.rounds import first_rounds, follow_rounds
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings
from support.grammars import as_bnf, random_rules
from support.screens import document

FACTORED = "E → T E'\nE' → + T E' | ε\nT → F T'\nT' → * F T' | ε\nF → ( E ) | id\n"


@pytest.fixture
def sets(gramlens, tmp_path):
    (tmp_path / "g.grammar").write_text(FACTORED, "utf-8")
    return lambda *words: json.loads(gramlens("sets", "g.grammar", "--format=json", *words).stdout)


def rows(rounds):
    return [" | ".join(" ".join(tokens) for tokens in each.values()) for each in rounds]


def test_the_rounds_are_those_of_cooper_and_torczons_algorithms(sets):
    rounds = sets("--steps", "--epsilon")["rounds"]
    assert rows(rounds["first"]) == [
        " |  |  |  | ",
        " | + ε |  | * ε | ( id",
        " | + ε | ( id | * ε | ( id",
        "( id | + ε | ( id | * ε | ( id",
    ]
    assert rows(rounds["follow"]) == [
        "$ |  |  |  | ",
        ") $ | $ | + $ | + $ | + * $",
        ") $ | ) $ | + ) $ | + ) $ | + * ) $",
    ]
    assert rounds["nullable"] == [[], *[["E'", "T'"]] * 3]


def test_the_rounds_as_text(gramlens):
    lines = gramlens("sets", "-", "--steps", "--dialect=bnf", input=FACTORED).stdout.splitlines()
    assert lines[:4] == [
        "FIRST, round by round; round 4 adds nothing",
        "FIRST  At first  Round 1  Round 2  Round 3",
        "E      ∅         ∅        ∅        ( id",
        "E'     ∅         + ε      + ε      + ε",
    ]


def test_epsilon_is_in_first_by_flag_or_by_setting(sets, gramlens, tmp_path):
    assert (sets()["first"]["E'"], sets("--epsilon")["first"]["E'"]) == (["+"], ["+", "ε"])
    (tmp_path / "gramlens.toml").write_text("epsilon-in-first = true")
    assert "E'    yes       + ε " in gramlens("sets", "g.grammar").stdout
    assert sets("--no-epsilon")["first"]["E'"] == ["+"]
    (tmp_path / "gramlens.toml").write_text("epsilon-in-first = 'yes'")
    assert "`true` or `false`" in gramlens("sets", "g.grammar", status=2).stderr


@pytest.mark.parametrize(("epsilon", "shown"), [(False, "`+`"), (True, "`+` `ε`")])
def test_hover_follows_the_setting(epsilon, shown):
    file = Document(FACTORED, "g.grammar", Settings(epsilon_in_first=epsilon))
    assert f"**FIRST**: {shown}\n" in hover_at(file, FACTORED.index("E'")).sections[0]


def test_follow_of_terminals_is_what_comes_next_in_some_sentence(sets, gramlens):
    opening, closing = ["(", "id"], ["+", "*", ")", "$"]
    assert sets("--terminals")["terminal_follow"] == {
        "+": opening,
        "*": opening,
        "(": opening,
        ")": closing,
        "id": closing,
    }
    assert gramlens("sets", "g.grammar", "--terminals").stdout.endswith("id        + * ) $\n")


def test_too_many_rounds_are_refused(gramlens):
    chain = "".join(f"A{number} → A{number + 1}\n" for number in range(600)) + "A600 → x"
    assert "limits.parse-steps" in gramlens("sets", "-", "--steps", "--dialect=bnf", input=chain, status=2).stderr


@pytest.mark.parametrize("seed", range(100))
def test_the_last_round_has_the_sets_themselves(seed):
    start = "# gramlens: terminals=words" + (" start=S,A\n" if seed % 4 == 0 else "\n")
    sets = document(start + as_bnf(random_rules(Random(seed), empty=0.3))).analysis.sets
    first, follow = first_rounds(sets, 10_000)[-1], follow_rounds(sets, 10_000, of_terminals=True)[-1]
    for symbol in (*sets.cfg.written, *sets.cfg.input_tokens):
        assert (first.tokens[symbol], follow.tokens[symbol]) == (sets.first[symbol], sets.follow[symbol])
        assert (symbol in first.nullable) == (symbol in sets.nullable)
