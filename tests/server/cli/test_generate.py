"""`gramlens generate` without a size: the covering set, as it is printed and written."""

import json
import re

import pytest

from support.git import put

_LINES = "grammar L; file: (line '\\r'? '\\n')+ EOF; line: '--- input 9, 1 line' | N ('+' N)* | ; N: [0-9]+;"


@pytest.fixture(autouse=True)
def files(tmp_path):
    put(tmp_path, {"L.g4": _LINES})


def generated(gramlens, *words, **options):
    return json.loads(gramlens("generate", *words, "--format", "json", **options).stdout)


def test_the_headings_split_the_output_whatever_the_inputs_hold(gramlens, tmp_path):
    put(tmp_path, {"L.g4": _LINES.replace("'\\r'? ", "")})
    lines, found = gramlens("generate", "L.g4").stdout.split("\n")[:-1], []
    while lines:
        count = int(re.fullmatch(r"--- input \d+, (\d+) lines?", lines[0])[1])
        found.append("\n".join(lines[1 : count + 1]))
        del lines[: count + 1]
    assert found == generated(gramlens, "L.g4")["inputs"]


def test_written_files_are_exact_and_give_the_same_coverage(gramlens, tmp_path):
    answer = generated(gramlens, "L.g4", "--out", "made/here", "--suffix", ".in")
    assert [(tmp_path / file).read_bytes().decode() for file in answer["files"]] == answer["inputs"]
    measured = json.loads(gramlens("coverage", "L.g4", *answer["files"], "--format", "json").stdout)
    assert measured["covered"] == answer["covered"] == answer["alternatives"] == 4
    assert measured["loops"] == answer["loops"] and not answer["loops"]["gaps"]


def test_no_file_is_replaced_and_no_link_is_followed(gramlens, tmp_path):
    first = tmp_path / generated(gramlens, "L.g4", "--out", "made")["files"][0]
    first.write_text("mine")
    assert "0 files written" in gramlens("generate", "L.g4", "--out", "made").stdout
    assert first.read_text() == "mine"
    first.unlink()
    first.symlink_to(tmp_path / "elsewhere")
    gramlens("generate", "L.g4", "--out", "made")
    assert not (tmp_path / "elsewhere").exists()
    assert "it is no folder" in gramlens("generate", "L.g4", "--out", "L.g4", status=2).stderr
    assert "--suffix" in gramlens("generate", "L.g4", "--out", "made", "--suffix", "/../x", status=2).stderr


def test_a_seed_gives_the_same_set_in_every_process(gramlens_process):
    one, other = (generated(gramlens_process, "L.g4", "--seed", "7", env={"PYTHONHASHSEED": seed}) for seed in "12")
    assert one == other


def test_without_a_scanner_the_inputs_are_names_that_parse_takes(gramlens, tmp_path):
    put(tmp_path, {"g.y": "%token N\n%nonassoc '<'\n%%\ns: %empty | e '\\n' ;\ne: e '<' e | N | '(' e ')' ;"})
    answer = generated(gramlens, "g.y")
    assert answer["as"] == "names" and "" in answer["inputs"] and not answer["gaps"]
    for text in answer["inputs"]:
        gramlens("parse", "g.y", text)
    assert "token names, since there is no scanner" in gramlens("generate", "g.y").stderr


def test_each_input_names_its_start_rule_if_there_are_several(gramlens, tmp_path):
    put(tmp_path, {"S.g4": "grammar S; one: 'a' EOF; two: 'b' EOF;"})
    assert gramlens("generate", "S.g4").stdout == "--- input 1, 1 line, from one\na\n--- input 2, 1 line, from two\nb\n"
    assert generated(gramlens, "S.g4", "--start", "two")["inputs"] == ["b"]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.y", "%%\ns: s 'a' ;", "no sentence at all"),
        ("g.l", "%%\na return 1;\n", "this is a scanner"),
        ("g.lark", 'start: A A | "x"\nA: /a*/\n', "no input can be run"),
        ("G.g4", "grammar G; s: ( ;", "G.g4:1:"),
        ("G.g4", "grammar G; s: t 'a' | 'b'; t: s 'c';", "no input can be run"),
    ],
)
def test_what_has_no_inputs_is_refused(gramlens, tmp_path, name, text, message):
    put(tmp_path, {name: text})
    assert message in gramlens("generate", name, status=2).stderr


_INDENTED = {"g.lark": 'start: b+\nb: W _NL _INDENT (b | W) _DEDENT\nW: /\\w+/\n_NL: "\\n"\n%declare _INDENT _DEDENT\n'}
_LIKE_NAMES = {"g.y": "%token A B\n%%\ns: A | B B ;", "g.l": '%%\nA return B;\nB return A;\n" " ;\n#.* return f();\n'}


@pytest.mark.parametrize(("files", "form"), [(_INDENTED, "names"), (_LIKE_NAMES, "text")])
def test_coverage_reads_the_written_files_as_they_were_meant(gramlens, tmp_path, files, form):
    put(tmp_path, files)
    answer = generated(gramlens, name := next(iter(files)), "--out", "made")
    measured = json.loads(gramlens("coverage", name, *answer["files"], "--format", "json").stdout)
    assert answer["as"] == form and measured["covered"] == answer["covered"] == answer["alternatives"]


def test_a_literal_that_only_code_returns_is_written_as_doubtful_text(gramlens, tmp_path):
    scanner = "%%\n[()] return nested(yytext[0]);\n[xy+] return yytext[0];\n"
    put(tmp_path, {"g.y": "%%\ns: e | s '+' e ;\ne: 'x' | 'y' | '(' s ')' ;", "g.l": scanner})
    answer = generated(gramlens, "g.y")
    assert answer["as"] == "text" and not answer["gaps"]
    assert [bool(doubts) for doubts in answer["doubts"]] == ["(" in text for text in answer["inputs"]]


def test_a_terminal_gets_its_text_from_a_rule_of_another_name(gramlens, tmp_path):
    scanner = "KEY = 'If'\nID = [a-z]+\nASSIGN = ':='\nOP = '+' | '-'\nBLANK = ' '+ -> skip\n"
    put(tmp_path, {"g.grammar": "S -> ID := E | If E\nE -> E + ID | - ID\n", "g.lexspec": scanner})
    answer = generated(gramlens, "g.grammar")
    assert answer["as"] == "text" and not answer["gaps"] and not answer["scanner_rules"]["gaps"]
    for text in answer["inputs"]:
        gramlens("parse", "g.grammar", text)


def test_a_word_that_a_text_file_can_hold_is_preferred(gramlens, tmp_path):
    put(tmp_path, {"G.g4": r"grammar G; s: MARK EOF; MARK: '\u0000' | '\uFEFF' | '\u0001' ;"})
    assert generated(gramlens, "G.g4")["inputs"] == ["\1"]


def test_a_lark_grammar_can_be_run_by_lalr(gramlens, tmp_path):
    put(tmp_path, {"g.lark": 'start: NAME | "if"\nNAME: /[a-z]+/\n'})
    answer = generated(gramlens, "g.lark", "--method", "lalr", "--out", "made")
    assert (generated(gramlens, "g.lark")["covered"], answer["covered"]) == (1, 2)
    gramlens("coverage", "g.lark", *answer["files"], "--method", "lalr", "--fail-under", "100")
