"""The Testing view and the coverage view, in real VS Code."""

import re

import pytest
from playwright.sync_api import expect

RULES = """\
grammar Sums;
sum : term ('+' term)* EOF ;
term : NUM
     | '(' NUM ')'
     | '-'? ID
     ;
spare : ID ID ;
NUM : [0-9]+ ;
ID : [a-z]+ ;
WS : ' ' -> skip ;
"""
INPUTS = '[[inputs]]\ngrammar = "Sums.g4"\naccepts = ["in/*.txt"]\n'


@pytest.fixture
def window(window):
    window.execute("workbench.view.explorer")
    yield window
    window.execute("testing.clearTestResults", "workbench.action.closePanel", "workbench.view.explorer")
    expect(window(".coverage-deco-gutter, .sidebar .monaco-editor, .panel .monaco-editor")).to_have_count(0)


def row(window, label):
    return window(".test-explorer .monaco-list-row").filter(has_text=label)


def expect_state(window, label, state):
    expect(row(window, label).locator(f".computed-state.codicon-testing-{state}-icon")).to_be_visible()


def unfold(window, grammar):
    """It waits until the view has this test's two grammars, and has dropped those of the last test's folder."""
    window('.activitybar [aria-label^="Testing"]').first.click()
    grammars = window('.test-explorer .monaco-list-row[aria-level="1"]')
    expect(grammars).to_have_text([re.compile(window.folder.name)] * 2)
    row(window, grammar).locator(".monaco-tl-twistie").click()


def expect_gaps(window, *lines):
    missed = window(".editor-instance .line-numbers.coverage-deco-miss")
    expect(missed).to_have_count(len(lines))
    for line in lines:
        expect(missed.get_by_text(str(line), exact=True)).to_be_visible()


def test_a_gap_is_kept_as_a_test_and_the_coverage_says_when_it_is_out_of_date(window):
    (window.folder / "Sums.g4").write_text("// gramlens: accepts 1 + x + 2\n// gramlens: accepts -x\n" + RULES)
    window.open("Sums.g4")
    expect(window(".testing-run-glyph")).to_have_count(2)
    window.command("gramlens: Show Coverage")
    expect_gaps(window, 6)  # and not `spare`, which no input can reach

    hover = window.hover("6:9")
    expect(hover).to_contain_text(re.compile(r"This input covers it:\s*\( ?\d ?\)"))
    hover.get_by_text("Keep it as a test").click()
    expect(window(".testing-run-glyph.codicon-testing-passed-icon")).to_have_count(3)
    expect(window(".editor-instance .line-numbers.coverage-deco-hit").get_by_text("7", exact=True)).to_be_visible()
    expect_gaps(window)
    unfold(window, "Sums.g4")
    expect_state(window, "accepts (", "passed")

    outdated = window(".statusbar-item").filter(has_text="Coverage is out of date")
    expect(outdated).to_have_count(0)
    window.open("Sums.g4")
    window.go_to("9:1")
    window.keys.insert_text("| NUM '!'\n")
    dimmed = window(".test-explorer .computed-state.retired")
    expect(dimmed).to_have_count(4)
    outdated.click()
    expect_gaps(window, 9)
    expect(outdated.or_(dimmed)).to_have_count(0)


def test_the_inputs_of_a_closed_grammar_pass_or_fail_and_a_tree_is_updated(window):
    folder = window.folder
    (folder / "in").mkdir()
    files = {
        "Sums.g4": RULES,
        "in/bad.txt": "1 + + 2",
        "in/changed.txt": "1 + x",
        "in/changed.txt.tree": "(sum (term 1) + (term (name x)) <EOF>)",
        "gramlens.toml": INPUTS,
    }
    for name, text in files.items():
        (folder / name).write_text(text)
    window.open("expression.grammar")  # the server is running
    unfold(window, "Sums.g4")
    expect(row(window, "in/")).to_have_count(2)
    (folder / "in/good.txt").write_text("(1)")
    expect(row(window, "in/")).to_have_count(3)

    row(window, "Sums.g4").hover()
    row(window, "Sums.g4").get_by_label("Run Test", exact=True).click()
    for label, state in (("in/bad.txt", "failed"), ("in/changed.txt", "failed"), ("in/good.txt", "passed")):
        expect_state(window, label, state)
    results = window(".test-output-peek-tree .monaco-list-row")
    expect(results.filter(has_text="rejects this input").first).to_be_visible()

    results.filter(has_text="in/changed.txt").first.click()
    expect(window(".panel .editor.original .view-lines").first).to_contain_text(re.compile(r"\(name\sx\)"))
    expect(window(".panel .editor.modified .view-lines").first).to_contain_text(re.compile(r"\(term\sx\)"))
    window(".floating-click-widget").filter(has_text="Update the Tree File").click()
    expect_state(window, "in/changed.txt", "passed")
    assert (folder / "in/changed.txt.tree").read_text().strip() == "(sum (term 1) + (term x) <EOF>)"
