"""`gramlens fix --steps`, and the same steps on the page."""

import json

from gramlens.views.page.rendering import view_of
from gramlens.views.page.subject import Subject
from grammar_core.counterexamples.explainer import Explainer
from support.screens import document

PAULL = "S → A a | b\nA → A c | S d | ε\n"


def test_the_steps_of_example_4_20_of_the_dragon_book(gramlens, tmp_path):
    (tmp_path / "g.grammar").write_text(PAULL, "utf-8")
    printed = gramlens("fix", "g.grammar", "--apply=remove-left-recursion", "--choice=2", "--steps").stdout
    assert printed.splitlines() == [
        "Remove left recursion from `S` and `A` as the textbook does",
        "  1. Substitute `S` at the start of `A`.",
        "       A → A c | A a d | b d | ε",
        "  2. Remove the direct left recursion of `A`.",
        "       A → b d A' | A'",
        "       A' → c A' | a d A' | ε",
        "",
        "S → A a | b",
        "A → b d A' | A'",
        "A' → c A' | a d A' | ε",
    ]


def test_left_factoring_takes_one_prefix_to_a_step(gramlens, tmp_path):
    (tmp_path / "g.grammar").write_text("S → a b c | a b d | a e\n", "utf-8")
    offers = json.loads(gramlens("fix", "g.grammar", "--steps", "--format=json").stdout)["fixes"]
    assert next(offer["steps"] for offer in offers if offer["fix"] == "left-factor") == [
        {"description": "Factor `a` out of 3 alternatives of `S`.", "rules": ["S → a S'", "S' → b c | b d | e"]},
        {"description": "Factor `b` out of 2 alternatives of `S'`.", "rules": ["S' → b S'' | e", "S'' → c | d"]},
    ]


def test_the_view_of_a_rule_has_its_steps_as_text():
    shown = document('E → E "<b>" x | x\n')
    html = view_of(Subject(shown, Explainer(shown.analysis)), "rule/E", live=False).html
    assert "Remove the direct left recursion of <code>E</code>." in html
    assert "<b>" not in html


def test_a_refusal_names_the_way_out(gramlens, tmp_path):
    (tmp_path / "g.y").write_text("%%\nl: 'x' | l error ';' ;\n", "utf-8")
    words = ("fix", "g.y", "--method=ll1", "--apply=remove-left-recursion")
    assert "With --rule l --choice 1: Remove left recursion from `l` anyway" in gramlens(*words, status=1).stderr
    assert "l_tail: error ';' l_tail" in gramlens(*words, "--rule=l", "--choice=1").stdout
