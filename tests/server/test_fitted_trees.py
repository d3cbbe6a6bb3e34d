"""People get the smallest trees that differ, within their window."""

from random import Random

import pytest

from gramlens.views.explanations import explanation_json, explanation_text
from gramlens.views.fitted_trees import fitted
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.counterexamples.presentation import for_people
from grammar_core.parsing.trees import nested
from support.grammars import as_bnf, productive_rules
from support.screens import document

LONG = """
    %token PROCESS BEGINNING ENDING COMMA "," FIRST SECOND THIRD FOURTH
    %%
    file: unit ';' ;
    unit: PROCESS FIRST SECOND THIRD FOURTH optional_label BEGINNING "," FIRST ENDING
        | PROCESS FIRST SECOND THIRD FOURTH BEGINNING "," SECOND ENDING ;
    optional_label: %empty | "," ;
    """


def explained(text, name="g.y", **settings):
    explainer = Explainer(document(text, name, **settings).analysis)
    return [explainer.explain(pair) for pair in explainer.pairs()]


def test_what_both_trees_share_is_left_out_for_people_but_not_for_programs():
    (explanation,) = explained(LONG)
    assert [reading.derivation.symbol for reading in for_people(explanation).readings] == ["unit", "unit"]
    assert [tree[0] for tree in explanation_json(explanation)["derivations"]] == ["file", "file"]


def test_people_read_aliases_and_programs_names():
    (explanation,) = explained(LONG)
    assert "COMMA" not in explanation_text(explanation, 200)
    assert "COMMA" in explanation_json(explanation)["examples"][0]


@pytest.mark.parametrize(
    ("room", "rows"),
    [
        (
            100,
            [
                'PROCESS FIRST SECOND THIRD FOURTH        ε         • BEGINNING "," FIRST ENDING',
                "                                  └optional_label┘",
                "└─────────────────────────────────── unit ────────────────────────────────────┘",
            ],
        ),
        (
            72,
            [
                'PROCESS … THIRD FOURTH        ε         • BEGINNING "," FIRST ENDING',
                "                       └optional_label┘",
                "└────────────────────────────── unit ──────────────────────────────┘",
            ],
        ),
        (
            50,
            [
                "unit → PROCESS … THIRD FOURTH optional_label",
                '    • BEGINNING "," FIRST ENDING',
                "  optional_label → ε",
            ],
        ),
    ],
)
def test_a_tree_gives_way_to_a_narrow_window(room, rows):
    (explanation,) = explained(LONG)
    assert fitted(for_people(explanation).readings, room, is_one_input=False)[0] == rows


@pytest.mark.parametrize("method", ["ll1", "slr", "lalr"])
def test_the_trees_of_random_grammars_differ_fit_and_keep_their_dot(method):
    chance, narrowed = Random(method), 0
    for _ in range(25):
        text = as_bnf(productive_rules(chance, longest=4))
        for explanation in explained(text, "g.grammar", method=method, limits={"search-steps": 200}):
            shown = for_people(explanation).readings
            assert nested(shown[0].derivation) != nested(shown[1].derivation), text
            for whole, part in zip(explanation.readings, shown, strict=True):
                assert part.example in whole.example, text
            narrowed += shown != explanation.readings
            for rows in fitted(shown, 24, explanation.cause == "ambiguous"):
                assert max(map(len, rows)) <= 24, text
                assert "".join(rows).count("•") == 1, text
    assert narrowed
