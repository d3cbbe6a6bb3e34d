"""Sentences and the examples of conflicts are shown as text too."""

import json

import pytest

GRAMMAR = "%token NUM ID\n%%\nline: e '\\n' | ID ;\ne: NUM | e '+' e ;\n"
SCANNER = '%%\n[0-9]+ return NUM;\n" " ;\n.|\\n return yytext[0];\n'


@pytest.fixture(autouse=True)
def pair(tmp_path):
    (tmp_path / "g.y").write_text(GRAMMAR)
    (tmp_path / "g.l").write_text(SCANNER)


def test_sentences_keeps_its_lines_unless_text_is_asked_for(gramlens):
    assert gramlens("sentences", "g.y", "--most=2").stdout == "ID\nNUM '\\n'\n"
    assert gramlens("sentences", "g.y", "--most=2", "--text").stdout == "ID\nNUM '\\n'\t\"1\\n\"\n"
    answer = json.loads(gramlens("sentences", "g.y", "--most=2", "--format=json").stdout)
    assert (answer["sentences"], answer["texts"]) == (["ID", "NUM '\\n'"], [None, "1\n"])


def test_explain_and_the_report_give_the_example_as_text(gramlens, tmp_path):
    assert "\n  As text:    1 + 1 + 1\n" in gramlens("explain", "g.y", status=1).stdout
    [conflict] = json.loads(gramlens("explain", "g.y", "--format=json", status=1).stdout)["conflicts"]
    assert conflict["text_examples"] == ["1 + 1 + 1"] * 2
    gramlens("report", "g.y", "-o", "g.html")
    assert ">1 + 1 + 1</pre>" in (tmp_path / "g.html").read_text("utf-8")


def test_no_text_is_shown_if_code_may_give_other_tokens(gramlens, tmp_path):
    (tmp_path / "g.l").write_text(SCANNER.replace("return NUM;", "{ if (ready()) return NUM; }"))
    assert "As text" not in gramlens("explain", "g.y", status=1).stdout
