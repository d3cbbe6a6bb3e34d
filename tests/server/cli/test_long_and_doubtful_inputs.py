"""`parse` and `scan` at real sizes, and where gramlens cannot follow the real scanner."""

import json

SUMS = "grammar G; top : e EOF ; e : e '+' e | N ; N : [0-9]+ ;"


def test_a_long_input_has_a_tree_of_any_depth_and_steps_only_when_asked(gramlens, tmp_path):
    (tmp_path / "G.g4").write_text(SUMS)
    printed = gramlens("parse", "G.g4", "1+" * 12_000 + "1", "--format=json").stdout
    assert '"steps": [], "tree": ["top", ' + '["e", ' * 12_001 + '"N"], "\'+\'", ["e", "N"]]' in printed
    assert "`--show steps` adds the steps" in printed
    assert "match EOF" in gramlens("parse", "G.g4", "1+" * 1_001 + "1", "--show=steps", "--format=csv").stdout


def test_a_short_input_has_every_field(gramlens, tmp_path):
    (tmp_path / "G.g4").write_text(SUMS)
    answer = json.loads(gramlens("parse", "G.g4", "1+2", "--show=tree", "--format=json").stdout)
    assert [step["kind"] for step in answer["steps"]][-2:] == ["match", "accept"]
    assert answer["leftmost"] == ["top", "e EOF", "e '+' e EOF", "N '+' e EOF", "N '+' N EOF"]


def test_a_table_parser_goes_on_without_its_steps_past_their_limit(gramlens, tmp_path):
    (tmp_path / "g.y").write_text("%%\nlist : 'x' | list ',' 'x' ;\n")
    (tmp_path / "gramlens.toml").write_text("limits.parse-steps = 100")
    answer = json.loads(gramlens("parse", "g.y", "x," * 100 + "x", "--format=json").stdout)
    assert (answer["accepted"], answer["steps"], answer["tree"][2:]) == (True, [], ["','", "'x'"])
    assert "limits.parse-steps" in answer["notes"][0]


def test_scan_shows_where_flex_would_loop(gramlens, tmp_path):
    (tmp_path / "s.l").write_text("%%\nc  return C;\na*/b  return A;\n")
    answer = json.loads(gramlens("scan", "s.l", "cb", "--format=json", status=1).stdout)
    assert [(each["column"], "loops for ever" in each["message"]) for each in answer["errors"]] == [(2, True)]


def test_scan_gives_antlrs_rule_and_type(gramlens, tmp_path):
    (tmp_path / "L.g4").write_text("lexer grammar L; A : 'a' ; B : '<' .*? '>' -> type(A) ;")
    answer = json.loads(gramlens("scan", "L.g4", "<><>", "--steps", "--format=json").stdout)
    assert [(each["rule"], each["token"], each["text"]) for each in answer["steps"]] == [("B", "A", "<>")] * 2
    assert answer["steps"][0]["matches"] == [{"length": 2, "rules": ["B"]}]


def test_the_steps_of_a_rejected_input_invent_no_production(gramlens, tmp_path):
    (tmp_path / "G.g4").write_text("grammar G;\ns : '(' e ')' EOF ;\ne : 'x' | 'y' ;\n")
    said = gramlens("parse", "G.g4", "()", "--show", "steps", status=1).stdout
    assert "e → …" in said
    assert "ε" not in said


def test_a_rejection_that_an_action_could_undo_is_no_pass(gramlens, tmp_path):
    grammar = "grammar G;\n// gramlens: rejects b\ns : A EOF ;\nA : 'a' ;\nB : 'b' { setType(A); } ;\n"
    (tmp_path / "G.g4").write_text(grammar)
    assert "could not be run" in gramlens("check", "G.g4").stdout
