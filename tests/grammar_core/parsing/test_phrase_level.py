"""Phrase-level recovery against the Dragon Book's example, and against brute force."""

import json
from random import Random

import pytest

from gramlens.views import traces
from grammar_core.project.running import run_text
from support.screens import document
from support.tools import run, tool

EXPRESSION = "E → E + T | T\nT → T * F | F\nF → ( E ) | id\n"
FACTORED = "E → T E'\nE' → + T E' | ε\nT → F T'\nT' → * F T' | ε\nF → ( E ) | id\n"
GRAMMARS = dict.fromkeys(("slr", "lalr", "lr1", "earley", "operator"), EXPRESSION) | {
    "ll1": FACTORED,
    "descent": FACTORED,
}


def recovered(method, text):
    return run_text(document(GRAMMARS[method]), text, method, repairs=True)


def leaves(tree):
    return [node.symbol for _, node in tree.walk() if node.children is None]


@pytest.mark.parametrize("method", GRAMMARS)
def test_the_dragon_books_example_loses_its_parenthesis_and_gains_an_operand(method):
    outcome = recovered(method, "id + )")
    assert not outcome.accepted
    assert leaves(outcome.repaired) == ["id", "+", "id"]
    assert [step.action for step in outcome.steps if step.verb == "error"] == ["error: Replace `)` by `id`"]
    assert outcome.steps[-1].verb == "stop"


def test_the_predictive_parser_reads_what_was_inserted():
    rows = traces.steps_grid(recovered("ll1", "id1 id2")).rows
    assert [row[1:] for row in rows[4:9]] == [
        ["$ E' T'", "id2 $", "error: Insert `+`"],
        ["$ E' T'", "+ id2 $", "T' → ε"],
        ["$ E'", "+ id2 $", "E' → + T E'"],
        ["$ E' T +", "+ id2 $", "match +"],
        ["$ E' T", "id2 $", "T → F T'"],
    ]


@pytest.mark.parametrize("method", GRAMMARS)
def test_a_sentence_runs_as_ever_and_an_error_with_no_repair_ends_the_run(method):
    plain = run_text(document(GRAMMARS[method]), "id * id", method)
    assert recovered(method, "id * id")._replace(verdict=None) == plain._replace(verdict=None)
    hopeless = recovered(method, "id id + ( ( ( ( ( id")
    assert (hopeless.repaired, [each.fault.position for each in hopeless.rejections]) == (None, [1, 9])


def is_expression(tokens):
    text = " ".join(tokens).replace("id", "x")
    while (shorter := text.replace("( x )", "x").replace("x + x", "x").replace("x * x", "x")) != text:
        text = shorter
    return text == "x"


@pytest.mark.parametrize("method", GRAMMARS)
def test_the_repairs_that_are_reported_make_the_sentence_that_is_parsed(method):
    random, file, mended = Random(method), document(GRAMMARS[method]), 0
    for _ in range(40):
        tokens = ["(", "id", "+", "id", ")", "*", "id", "+", "id", "*", "(", "id", ")"]
        for _ in range(2):
            place = random.randrange(len(tokens))
            tokens[place : place + random.randrange(2)] = random.sample(["id", "+", "(", ")"], random.randrange(2))
        outcome = run_text(file, " ".join(tokens), method, repairs=True)
        assert outcome.accepted == is_expression(tokens)
        if outcome.repaired:
            mended += 1
            for fault in reversed([each.fault for each in outcome.rejections]):
                verb, *quoted = (each.split() for each in fault.suggestion.split("`"))
                old, new = [] if verb == ["Insert"] else quoted[0], [] if verb == ["Delete"] else quoted[-2]
                tokens[fault.position : fault.position + len(old)] = new
            assert is_expression(tokens)
            assert leaves(outcome.repaired) == tokens
            assert sum(step.verb == "error" for step in outcome.steps) == len(outcome.rejections)
    assert mended > 20


def test_the_command_shows_the_repaired_input_and_its_trees(tmp_path):
    (tmp_path / "g.grammar").write_text(FACTORED, "utf-8")
    words = (tool("gramlens"), "parse", "g.grammar", "( id1 + * id2", "--method=ll1", "--repair")
    done = run(*words, "--show=ast", check=False, cwd=tmp_path)
    assert done.returncode == 1
    assert "Repaired input: ( id1 + id * id2 )\n\nAbstract syntax tree\n  +\n" in done.stdout
    answer = json.loads(run(*words, "--format=json", check=False, cwd=tmp_path).stdout)
    assert (answer["tree"], answer["repaired"]["ast"]) == (None, ["+", "id1", ["*", "id", "id2"]])
