"""Ambiguities and lookahead in the editor, on the command line and on the page."""

import json

from gramlens.views.page.rendering import view_of
from gramlens.views.page.subject import Subject
from grammar_core.counterexamples.explainer import Explainer
from support.screens import document

NAMES = "ID : [a-z]+ ;\nGAP : ' ' -> skip ;\n"
SUMS = f"grammar G;\nfile : e EOF ;\ne : e '*' e | e '-' e | '-' e | ID ;\n{NAMES}"
ROW = SUMS.replace("e EOF", "e+ EOF")
CALLS = f"grammar G;\nfile : s EOF ;\ns : call '=' ID | call ;\ncall : ID '(' ID (',' ID)* ','? ')' ;\n{NAMES}"


async def test_a_note_comes_and_goes_with_an_edit_and_the_verdict_follows(editor):
    buffer = editor.open("G.g4", SUMS)
    assert await buffer.verdict() == "2 rules; unambiguous"
    buffer.replace("e EOF", "e+ EOF")
    [note] = await buffer.diagnostics("ambiguity")
    assert (note.severity, buffer.under(note.range)) == (3, "'-' e")
    assert "Input: ‘a - b’" in note.message
    assert await buffer.verdict() == "2 rules; 1 of 2 decisions ambiguous"
    buffer.replace("e+ EOF", "(e ';')+ EOF")
    await buffer.diagnostics()


async def test_an_edit_that_only_the_lexer_heeds_changes_the_note(editor):
    buffer = editor.open("G.g4", ROW)
    await buffer.diagnostics(where=lambda found: any("‘a - b’" in note.message for note in found))
    buffer.replace("-> skip", "-> type(ID)")
    await buffer.diagnostics(where=lambda found: any("‘a-b’" in note.message for note in found))


async def test_the_edited_rule_is_searched_first_and_the_other_notes_stay_meanwhile(editor):
    rules = "".join(f"r{number} : '{number}' ID ;\n" for number in range(60)).replace("'7' ID", "'7' ID? ID?")
    buffer = editor.open("G.g4", f"grammar G;\nfile : ({' | '.join(f'r{n}' for n in range(60))}) EOF ;\n{rules}{NAMES}")
    await buffer.diagnostics("ambiguity")
    buffer.replace("'50' ID", "'50' '!'? '!'?")
    await buffer.diagnostics(where=lambda found: len(found) == 2)
    assert await buffer.verdict() == "61 rules; 2 of 5 decisions ambiguous"
    assert all(each.diagnostics for each in buffer.publications if each.version == buffer.version)


async def test_a_hover_tells_the_lookahead_of_the_innermost_decision(editor):
    buffer = editor.open("G.g4", CALLS)
    await buffer.diagnostics("unbounded-lookahead")
    while "still being worked out" in await buffer.hover("'=' ID"):  # the worker's first answer may be late
        await buffer.verdict()
    assert (await buffer.hover("'=' ID")).startswith(
        "**Lookahead** of `s`: No bound. Both `call '=' ID` and `call` can"
    )
    assert "**Lookahead** of `( ',' ID )*`: LL(2)." in await buffer.hover("',' ID)")
    assert "**Lookahead** of `','?`: LL(1)." in await buffer.hover("','?")
    assert "Lookahead" not in await buffer.hover("EOF")


def test_explain_draws_both_trees_and_has_no_classes_unless_asked(gramlens, tmp_path):
    (tmp_path / "G.g4").write_text(ROW)
    text = gramlens("explain", "G.g4").stdout
    assert text.startswith("G.g4:3:25: ") and "  Input: a - b\n" in text and "ANTLR takes    It passes over" in text
    assert text.endswith("\nambiguous  yes  1 of 2 decisions ambiguous.\n")
    assert "LR" not in text.replace("ANTLR", "") and "no conflicts" not in text
    assert "LALR(1)" in gramlens("explain", "G.g4", "--all-classes").stdout


def test_explain_gives_json_and_does_not_call_ambiguous_what_order_settles(gramlens, tmp_path):
    answers = []
    for text in (ROW, SUMS):
        (tmp_path / "G.g4").write_text(text)
        answers.append(json.loads(gramlens("explain", "G.g4", "--format=json").stdout))
    assert [answer["classification"]["ambiguous"] for answer in answers] == [True, False]
    assert answers[1]["ambiguities"] == [] and "lalr" in answers[1]["classification"]["classes"]
    [told] = answers[0]["ambiguities"]
    assert (told["kind"], told["rule"], told["line"], told["input"]) == ("boundary", "e", 3, "a - b")
    assert told["taken"] == ["file", ["e", ["e", "ID"], "'-'", ["e", "ID"]], "EOF"]
    assert told["other"] == ["file", ["e", "ID"], ["e", "'-'", ["e", "ID"]], "EOF"]


def test_the_conflicts_tab_and_the_link_of_a_note_show_both_trees_and_keep_text_as_text():
    grammar = document(ROW.replace("'-'", "'<i>'"), "G.g4")
    [note] = grammar.diagnostics()
    subject = Subject(grammar, Explainer(grammar.analysis))
    for address in ("conflicts", f"conflict/{note.group.name}"):
        view = view_of(subject, address, live=True)
        assert "<pre>a &lt;i&gt; b</pre>" in view.html and "<i>" not in view.html
        assert len(view.graphs) == 2
    assert "That conflict is gone" in view_of(subject, "conflict/other", live=True).html


async def test_the_search_runs_once_its_code_is_turned_on_again(editor):
    editor.configure(severity={"ambiguity": "off", "unbounded-lookahead": "off"})
    buffer = editor.open("G.g4", ROW)
    assert await buffer.verdict() == "2 rules"
    editor.configure(severity={})
    await buffer.diagnostics("ambiguity")
