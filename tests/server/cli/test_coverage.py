"""`gramlens coverage`. The counts are compared with the real tools' elsewhere."""

import json

import pytest

from gramlens.views.plain import width
from support.git import commit, put

_GRAMMAR = """grammar G;
// gramlens: accepts go
s : move+ EOF ;
move : 'go' side?
     | 'stop'
     | 'turn' ('left' | 'right')
     ;
side : 'left' ;
stray : 'go' ;
WS : ' ' -> skip ;
"""
_SETTINGS = '[[inputs]]\ngrammar = "G.g4"\naccepts = ["in/*.txt"]\nrejects = ["in/no.txt"]\n'


@pytest.fixture(autouse=True)
def files(tmp_path):
    put(tmp_path, {"G.g4": _GRAMMAR, "in/a.txt": "turn left go", "in/no.txt": "stop left"})


def coverage(gramlens, *words, **options):
    return json.loads(gramlens("coverage", *words, "--format", "json", **options).stdout)


def test_json_has_a_gap_for_each_alternative_that_is_not_covered(gramlens, tmp_path):
    found = coverage(gramlens, "G.g4", "in/a.txt")
    assert (found["alternatives"], found["covered"]) == (5, 3)
    assert [(gap["rule"], gap["line"], gap["example"]) for gap in found["gaps"]] == [
        ("move", 5, "stop"),
        ("side", 8, "go left"),
    ]
    others = [found[name] for name in ("choices", "optional_parts", "loops", "scanner_rules")]
    assert [(it["covered"], it["total"], len(it["gaps"])) for it in others] == [(1, 2, 1)] * 2 + [(1, 1, 0)] * 2
    assert [(it["rule"], it["reason"]) for it in found["unreachable"]] == [("stray", "`s` does not lead to `stray`.")]

    gaps = [gap for it in (found, *others) for gap in it["gaps"]]
    examples = {f"example{number}": gap["example"] for number, gap in enumerate(gaps)}
    put(tmp_path, examples)
    assert "not covered" not in gramlens("coverage", "G.g4", "in/a.txt", *examples, "--fail-under", "100").stdout


def test_without_inputs_it_runs_the_setting_and_the_comments(gramlens, tmp_path):
    put(tmp_path, {"gramlens.toml": _SETTINGS})
    assert [run["path"] for run in coverage(gramlens, "G.g4")["inputs"]] == ["in/a.txt", "G.g4"]
    assert [run["path"] for run in coverage(gramlens, "G.g4", "-", input="go")["inputs"]] == ["-"]


def test_a_failing_comment_is_placed_in_the_grammar(gramlens, tmp_path):
    put(tmp_path, {"G.g4": _GRAMMAR.replace("accepts go", "accepts stop left")})
    assert "G.g4:2:27: Rejected, and not counted." in gramlens("coverage", "G.g4", status=1).stdout


def test_bad_inputs_are_named_and_the_rest_go_on(gramlens):
    found = coverage(gramlens, "G.g4", "in/no.txt", "in/a.txt", status=1)
    assert [run["status"] for run in found["inputs"]] == ["rejected", "counted"]
    assert (found["inputs"][0]["note"]["column"], found["covered"]) == (6, 3)
    found = coverage(gramlens, "G.g4", "in/gone.txt", "in/a.txt", status=2)
    assert ("in/gone.txt" in found["refused"][0], found["covered"]) == (True, 3)


def test_an_input_over_a_limit_is_named(gramlens, tmp_path):
    files = {"g.grammar": "S → S S | a\n", "long": "a " * 80, "short": "a"}
    put(tmp_path, files | {"gramlens.toml": "[limits]\nparse-steps = 200\n"})
    found = coverage(gramlens, "g.grammar", "long", "short", "--no-examples", status=2)
    assert [run["status"] for run in found["inputs"]] == ["over-limit", "counted"]
    assert [gap["example"] for gap in found["gaps"]] == [None]


def test_code_that_is_not_run_is_told_and_fails_no_input(gramlens, tmp_path):
    put(tmp_path, {"P.g4": "grammar P; s: {ok()}? A EOF; A: 'a'; B: 'b' { setType(A); };", "a": "a", "b": "b"})
    found = coverage(gramlens, "P.g4", "a", "b")
    assert [run["status"] for run in found["inputs"]] == ["counted", "undecided"]
    assert "Predicates count as true" in found["notes"][0]
    gramlens("coverage", "P.g4", "b", status=2)


def test_another_start_rule(gramlens, tmp_path):
    put(tmp_path, {"one": "stop", "two": "stop stop"})
    found = coverage(gramlens, "G.g4", "one", "two", "--start", "move", status=1)
    assert (found["alternatives"], found["covered"], found["gaps"][0]["example"]) == (4, 1, "go")
    assert found["inputs"][1]["note"]["message"] == "The start rule leaves the rest unread."
    assert "Did you mean" in gramlens("coverage", "G.g4", "--start", "mvoe", status=2).stderr


@pytest.mark.parametrize(("least", "status"), [("60", 0), ("60%", 0), ("60.1", 1), ("101", 2), ("nan", 2)])
def test_a_threshold(gramlens, least, status):
    gramlens("coverage", "G.g4", "in/a.txt", "--no-examples", "--fail-under", least, status=status)


def test_a_grammar_that_accepts_nothing_reaches_no_threshold(gramlens):
    gramlens("coverage", "-", "--fail-under", "1", input="S → S a\n", status=1)


def test_the_text_is_short_for_a_large_grammar(gramlens, tmp_path):
    rules = "\n | ".join(f"'word{number}' ('x' | 'y')?" for number in range(300))
    put(tmp_path, {"Big.g4": f"grammar Big; s: a EOF; a: {rules};"})
    lines = gramlens("coverage", "Big.g4", "--most", "3").stdout.splitlines()
    assert len(lines) < 20 and max(map(width, lines)) <= 80
    assert lines[-2:] == ["    Example: word1", "And 298 more, which a higher --most shows."]


def test_lcov_has_a_record_for_each_file_and_a_branch_for_each_part(gramlens, tmp_path):
    grammar, scanner = "%token A B\n%%\ns: A | B\n | A B\n | error ;\n", "%%\na return A;\nb return B;\n"
    put(tmp_path, {"src/g.y": grammar, "src/g.l": scanner, "a": "a", "bad": "aa"})
    done = gramlens("coverage", "src/g.y", "a", "bad", "--format", "lcov", status=1)
    assert done.stdout.split() == [
        *("TN:", "SF:src/g.y", "BRDA:3,0,0,1", "BRDA:3,0,1,0", "BRDA:4,0,0,-", "BRF:3", "BRH:1"),
        *("DA:3,1", "DA:4,0", "LF:2", "LH:1", "end_of_record"),
        *("TN:", "SF:src/g.l", "BRDA:2,0,0,1", "BRDA:3,0,0,-", "BRF:2", "BRH:1"),
        *("DA:2,1", "DA:3,0", "LF:2", "LH:1", "end_of_record"),
    ]
    assert "bad:1:2: Rejected" in done.stderr


def test_a_scanner_alone_is_judged_by_its_rules(gramlens, tmp_path):
    put(tmp_path, {"s.l": '%x IN\n%%\na ;\n"<" BEGIN(IN);\n<IN>b ;\n<IN><<EOF>> return 0;\n', "a": "a"})
    found = coverage(gramlens, "s.l", "a", "--fail-under", "26", status=1)["scanner_rules"]
    assert (found["covered"], [gap["example"] for gap in found["gaps"]]) == (1, ["<", "<b", "<"])


def test_files_of_token_names(gramlens, tmp_path):
    put(
        tmp_path,
        {"g.y": "%token A B\n%%\ns: A | B B;\n", "g.l": "%%\n[A-Z ]+ return A;\nb return B;\n", "names": "B B"},
    )
    assert [gap["text"] for gap in coverage(gramlens, "g.y", "names")["gaps"]] == ["B B"]
    assert [gap["text"] for gap in coverage(gramlens, "g.y", "names", "--as", "names")["gaps"]] == ["A"]
    put(tmp_path, {"g.l": "%%\n[A-Z ]+ return keyword(yytext);\n"})
    assert [gap["text"] for gap in coverage(gramlens, "g.y", "names")["gaps"]] == ["A"]


def test_a_file_outside_the_project_is_not_quoted(gramlens, tmp_path):
    settings = '[[inputs]]\ngrammar = "G.g4"\naccepts = ["../secret.txt"]\n'
    put(tmp_path, {"secret.txt": "go hunter2"})
    commit(tmp_path / "project", {"G.g4": _GRAMMAR, "gramlens.toml": settings})
    for form in ("text", "json", "lcov"):
        done = gramlens("coverage", "project/G.g4", "--format", form, status=1)
        assert "is not shown" in " ".join((done.stdout + done.stderr).split())


@pytest.mark.parametrize("named", [["ex"], ["ex/**"], ["ex/a b", "ex/a b.tree", "ex/deep", "ex/l*"]])
def test_folders_and_globs_are_expanded_and_trees_are_no_inputs(gramlens, tmp_path, named):
    put(tmp_path, {"ex/a b": "go", "ex/a b.tree": "(s)", "ex/deep/c": "stop", "ex/lone.tree": "go", "ex/.hidden": "?"})
    found = coverage(gramlens, "G.g4", *named, "--no-examples")
    assert [run["path"] for run in found["inputs"]] == ["ex/a b", "ex/deep/c", "ex/lone.tree"]


def test_what_names_no_input_is_refused(gramlens, tmp_path):
    (tmp_path / "empty").mkdir()
    put(tmp_path, {"[a]": "go"})
    found = coverage(gramlens, "G.g4", "empty", "*.no", "[a]", "--no-examples", status=2)
    assert (len(found["refused"]), len(found["inputs"])) == (2, 1)
    assert "cannot both" in gramlens("coverage", "-", "-", input=_GRAMMAR, status=2).stderr


@pytest.mark.parametrize("inputs", [(), ("in",)])
@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("I.g4", "grammar I; import Gone; s: 'a' | x;", "Gone.g4"),
        ("U.g4", "grammar U; s: 'a' | typo;", "typo"),
        ("i.lark", 'start: "a" | x\n%import .gone.x\n', "gone.lark"),
    ],
)
def test_a_grammar_that_cannot_run_is_refused_in_one_line(gramlens, tmp_path, name, text, cause, inputs):
    put(tmp_path, {name: text})
    done = gramlens("coverage", name, *inputs, status=2)
    assert (done.stdout, done.stderr.count("\n"), cause in done.stderr) == ("", 1, True)


def test_it_says_why_the_examples_are_token_names(gramlens, tmp_path):
    files = {"g.y": "%token A\n%%\ns: A;\n", "g.l": "%%\n[a return A;\n"}
    put(tmp_path, files | {"p.lark": 'start: "if" _INDENT "x" _DEDENT\n%declare _INDENT _DEDENT\n'})
    assert "`g.l` has a syntax error" in " ".join(coverage(gramlens, "g.y")["notes"])
    assert "`indenter`" in " ".join(coverage(gramlens, "p.lark")["notes"])
    assert not coverage(gramlens, "G.g4")["notes"]


def test_each_input_that_does_not_count_is_named_but_few_reasons_are_spelled_out(gramlens, tmp_path):
    put(tmp_path, {"bad/a": "left", "bad/b": "left", "bad/c": "turn", "bad/d": "right"})
    output = gramlens("coverage", "G.g4", "bad", "--most", "2", "--no-examples", status=1).stdout
    assert [line[:5] for line in output.splitlines() if "Rejected" in line] == ["bad/a", "bad/c"]
    assert "\n    bad/b:1:1\n    bad/d:1:1\n" in output


def test_a_failing_input_points_to_the_tools_other_parser(gramlens, tmp_path):
    put(tmp_path, {"g.lark": 'start: "a"\n', "a": "a", "b": "b"})
    assert not coverage(gramlens, "g.lark", "a")["notes"]
    assert "Lark Earley parser was used" in coverage(gramlens, "g.lark", "b", status=1)["notes"][0]
    put(tmp_path, {"gramlens.toml": 'method = "lalr"\n'})
    assert not coverage(gramlens, "g.lark", "b", status=1)["notes"]


@pytest.mark.parametrize("command", ["coverage", "profile"])
def test_json_is_printed_even_if_no_input_can_be_read(gramlens, command):
    found = json.loads(gramlens(command, "G.g4", "gone.txt", "--format", "json", status=2).stdout)
    assert (found["inputs"], len(found["refused"])) == ([], 1)


def test_a_grammar_whose_patterns_lark_cannot_build_is_told_once(gramlens, tmp_path):
    settings = '[[inputs]]\ngrammar = "p.lark"\naccepts = ["in/*.txt"]\n'
    put(tmp_path, {"p.lark": "start: WORD+\nWORD: /\\p{L}+/\n", "gramlens.toml": settings})
    done = gramlens("coverage", "p.lark", status=2)
    assert (done.stdout, done.stderr.count("Unicode property")) == ("", 1)
    checked = gramlens("check", "p.lark").stdout
    assert (checked.count("[failed-example]"), "0 of 2 input files" in checked) == (1, True)


def test_text_counts_as_far_as_a_scanners_keywords_can_be_guessed(gramlens, tmp_path):
    scanner = '%%\n[a-zA-Z]+ { if (find(yytext)) return table[0]; return ID; }\n[0-9]+ return number(yytext);\n" " ;\n'
    files = {"g.y": "%token GO ID NUM\n%%\ns: GO ID | GO NUM;\n", "g.l": scanner}
    put(tmp_path, files | {"word": "go x", "number": "go 1", "mixed": "go NUM"})
    found = coverage(gramlens, "g.y", "word", "number", "mixed", "--no-examples")
    assert [run["status"] for run in found["inputs"]] == ["counted", "undecided", "counted"]
    assert "cannot follow" in found["notes"][0] and "as token names" in found["notes"][-1]


@pytest.mark.parametrize("rule", ["c return lookup(yytext);", "c { if (x) BEGIN(IN); }\n<IN>d return C;"])
def test_a_gap_without_text_has_its_example_as_token_names(gramlens, tmp_path, rule):
    scanner = f"%x IN\n%%\na return A;\nb return B;\n{rule}\n"
    put(tmp_path, {"g.y": "%token A B C\n%%\ns: A | B | A B | A C;\n", "g.l": scanner})
    assert [(gap["example"], gap["as"]) for gap in coverage(gramlens, "g.y")["gaps"]][2:] == [
        ("ab", "text"),
        ("A C", "names"),
    ]
    assert "Example as token names: A C" in gramlens("coverage", "g.y").stdout
