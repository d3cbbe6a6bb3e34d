"""A kept sentence is a comment that the file reads back, and that passes or fails as the comparison says."""

import pytest

from grammar_core.base.edits import apply_edits
from grammar_core.comparison.claims import claims_for
from grammar_core.comparison.compare import compare
from grammar_core.project.document import Document
from grammar_core.project.example_comments import example_comment

PAIRS = {
    "g.y": ("%%\ns: 'a' t; t: 'a' | %empty;", "%%\ns: 'a' t; t: 'a' | 'a' 'a';"),
    "closing.y": ('%%\r\ns: "*/";\r\n', '%%\r\ns: "*/" "*/";\r\n'),
    "g.grammar": ("S -> a S | ε\n", "S -> a S | a\n"),
    "signs.grammar": ("S -> a # | b\n", "S -> # a | b\n"),
    "g.ebnf": ('s = "a", "*)" ;\n', 's = "a", "*)" | "a" ;\n'),
    "G.g4": ("grammar G; s: A 'x' EOF; A: 'a';", "grammar G; s: 'x' A EOF; A: 'a';"),
    "Spaced.g4": ("grammar Spaced; s: 'not in' 'x' EOF;", "grammar Spaced; s: 'x' 'not in' EOF;"),
    "g.lark": ('start: A "+"\nA: /a+/\n', 'start: "+" A\nA: /a+/\n'),
}


@pytest.mark.parametrize("name", PAIRS)
def test_each_claim_passes_or_fails_as_the_comparison_says(name):
    old, new = (Document(text, name) for text in PAIRS[name])
    differences = compare(old, new).differences
    assert differences
    for difference in differences:
        for claim, passes in claims_for(difference).items():
            edit, _ = example_comment(new, claim, " ".join(difference.tokens) or "ε", passes)
            kept = Document(apply_edits(new.text, [edit]), name)
            assert (kept.grammar, len(kept.pragmas.examples)) == (new.grammar, 1)
            assert any(each.code == "failed-example" for each in kept.diagnostics()) != passes
            assert edit.text.endswith("\r\n") == ("\r" in new.text)


def test_a_comment_does_not_part_an_ignore_from_its_line():
    document = Document("/* gramlens: ignore[unused-token] */\n\n%token U\n%%\ns: 'a';", "g.y")
    assert example_comment(document, "accepts", "'a'").edit.start == 0
