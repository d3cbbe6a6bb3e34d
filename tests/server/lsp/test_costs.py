"""A conflict's cost in the editor, and on the command line."""

import json

LABELS = "%expect 1\n%token WORD NUM\n%%\nline: label WORD NUM | NUM label NUM ;\nlabel: %empty | WORD ':' ;\n"
SCANNER = '%%\n[a-z]+ return WORD;\n[0-9]+ return NUM;\n" " ;\n'


async def test_an_expected_conflict_is_first_a_hint_and_then_a_note_with_its_sentence(editor):
    buffer = editor.open("g.y", LABELS)
    [note] = await buffer.diagnostics("shift-reduce", where=lambda found: any(each.data for each in found))
    assert note.severity == 3
    assert note.message.split("\n")[1] == "The parser rejects ‘WORD NUM’."
    assert note.data == {"cause": "lost-sentence", "tokens": ["WORD", "NUM"], "start": None}
    buffer.cursor = buffer.offset(note.range.start)
    assert "```text\nThe parser rejects ‘WORD NUM’.\n" in await buffer.hover()


def test_check_prints_the_note_and_passes(gramlens, tmp_path):
    (tmp_path / "g.y").write_text(LABELS)
    output = gramlens("check", "g.y").stdout
    assert "= The parser rejects ‘WORD NUM’.\n" in output and output.endswith("1 note\n")


def test_explain_and_the_report_give_the_sentence_as_text_too(gramlens, tmp_path):
    (tmp_path / "g.y").write_text(LABELS)
    (tmp_path / "g.l").write_text(SCANNER)
    lines = gramlens("explain", "g.y", status=1).stdout.splitlines()
    assert lines[1:3] == ["  The parser rejects ‘WORD NUM’.", "  As text: a 1"]
    (conflict,) = json.loads(gramlens("explain", "g.y", "--format=json", status=1).stdout)["conflicts"]
    assert (conflict["cost"], conflict["lost"], conflict["lost_text"]) == ("sentence", ["WORD", "NUM"], "a 1")
    gramlens("report", "g.y", "-o", "g.html")
    assert "a 1" in (tmp_path / "g.html").read_text("utf-8").partition("The parser rejects")[2][:200]
