"""`gramlens profile`, and the two parses that `parse` can show. The counts are compared with ANTLR's elsewhere."""

import json

import pytest

from gramlens.views.plain import width
from support.git import commit, put
from support.statements import GRAMMAR, INPUT, SETTINGS


@pytest.fixture(autouse=True)
def files(tmp_path):
    put(tmp_path, {"St.g4": GRAMMAR, "in/a.txt": INPUT})


def profile(gramlens, *words, **options):
    return json.loads(gramlens("profile", "St.g4", *words, "--format", "json", **options).stdout)


def test_the_text_leads_with_what_to_look_at(gramlens):
    text = gramlens("profile", "St.g4", "in/a.txt").stdout
    assert text.index("Ambiguities\n") < text.index("Long lookahead\n") < text.index("Uses  Lookahead")
    assert "St.g4:3:1: in ‘st’, which alternative: ambiguous in 1 of 6 uses\n" in text
    assert "  ‘e ';'’ (line 6) lost to ‘call ';'’ (line 5).\n  at in/a.txt:3:1: g(a);\n" in text
    assert "looks 14 tokens ahead, 1 of them hidden" in text


def test_long_names_and_texts_fit_80_columns(gramlens, tmp_path):
    long = "a_rule_with_a_very_long_name_indeed_" + "x" * 20
    put(tmp_path, {"St.g4": GRAMMAR.replace("call", long), "in/a.txt": INPUT.replace("g(a)", f"{'g' * 200}(a)")})
    assert max(map(width, gramlens("profile", "St.g4", "in/a.txt").stdout.splitlines())) <= 80


def test_json_has_each_count_with_its_places(gramlens):
    (statement,) = [it for it in profile(gramlens, "in/a.txt")["decisions"] if it["kind"] == "alternative"]
    counts = [statement[name] for name in ("rule", "line", "uses", "max_lookahead", "fallbacks", "ambiguities")]
    assert counts == ["st", 3, 6, 14, 1, 1]
    assert statement["lookahead"] == statement["sll"]["lookahead"] + statement["ll"]["lookahead"]
    place = {"path": "in/a.txt", "line": 2, "column": 1, "end_line": 2, "end_column": 15, "text": "f(a,b,c,d,e) ="}
    assert statement["max_lookahead_at"] == place
    (tie,) = statement["ambiguities_at"]
    assert (tie["line"], tie["taken"]["line"], [way["line"] for way in tie["lost"]]) == (3, 5, [6])


def test_the_counts_of_several_inputs_add_up(gramlens):
    once, twice = (profile(gramlens, "in/a.txt", *more, input=INPUT)["decisions"] for more in ([], ["-"]))
    for name, factor in {"uses": 2, "lookahead": 2, "ambiguities": 2, "fallbacks": 2, "max_lookahead": 1}.items():
        assert [it[name] * factor for it in once] == [it[name] for it in twice]


def test_an_ambiguity_that_the_order_of_operators_settles_is_counted_but_not_held_up(gramlens, tmp_path):
    rules = "s : e EOF | 'k' e '-' e EOF ; e : e '-' e | e '+' e | 'n' ;"
    put(tmp_path, {"St.g4": f"grammar St; {rules}", "inner": "n+n-n", "outer": "kn-n-n"})
    for name, settled in {"inner": 1, "outer": 0}.items():
        loops = [it for it in profile(gramlens, name)["decisions"] if it["ambiguities"]]
        assert [(it["kind"], it["ambiguities"], it["by_precedence"]) for it in loops] == [("operator-loop", 1, settled)]
        assert ("none ambiguous" in gramlens("profile", "St.g4", name).stdout) == bool(settled)


def test_without_inputs_it_takes_those_that_the_setting_wants_accepted(gramlens, tmp_path):
    assert "name the inputs" in gramlens("profile", "St.g4", status=2).stderr
    put(tmp_path, {"gramlens.toml": SETTINGS + 'rejects = ["in/bad*"]\n', "in/bad.txt": "if"})
    assert profile(gramlens) == profile(gramlens, "in/a.txt")


def test_start_names_the_rule_and_what_it_leaves_unread_is_told(gramlens):
    (run,) = profile(gramlens, "-", "--start", "call", input="f(a) b")["inputs"]
    assert (run["status"], run["tokens"], run["note"]["column"]) == ("counted", 4, 6)
    assert "Did you mean `call`?" in gramlens("profile", "St.g4", "in/a.txt", "--start", "cal", status=2).stderr


def test_a_bad_input_is_told_and_the_others_are_still_counted(gramlens, tmp_path):
    put(tmp_path, {"bad.txt": "a;\nif ;", "misspelt.txt": "a ? ;"})
    (tmp_path / "binary").write_bytes(b"\0\1\2")
    text = gramlens("profile", "St.g4", "bad.txt", "misspelt.txt", "in/a.txt", status=1).stdout
    assert "on 1 of 3 inputs" in text
    assert "bad.txt:2:4: Rejected, and not counted. Unexpected" in text
    assert "misspelt.txt:1:3: Rejected" in text
    done = gramlens("profile", "St.g4", "binary", "missing", "in/a.txt", status=2)
    assert [line.split(": ")[1] for line in done.stderr.splitlines()] == ["binary", "missing"]
    assert "2 ambiguous" in done.stdout


def test_the_work_is_bounded(gramlens, tmp_path):
    deep = "f(" * 300 + "a" + ")" * 300 + ";"
    put(tmp_path, {"gramlens.toml": "[limits]\nparse-steps = 50\n", "deep.txt": deep})
    assert "parse-steps" in gramlens("profile", "St.g4", "deep.txt", status=2).stdout


@pytest.mark.parametrize(("name", "text"), [("g.y", "%%\ns : 'a' ;\n"), ("g.lark", 'start: "a"\n'), ("g.bnf", "S → a")])
def test_another_dialect_is_refused(gramlens, tmp_path, name, text):
    put(tmp_path, {name: text})
    assert "nothing to profile" in gramlens("profile", name, "in/a.txt", status=2).stderr


def test_a_file_that_the_setting_names_outside_the_project_is_counted_but_not_shown(gramlens, tmp_path):
    settings = SETTINGS.replace("in/*.txt", "../*.key")
    put(tmp_path, {"clone/St.g4": GRAMMAR, "clone/gramlens.toml": settings, "a.key": "secret(a);", "b.key": "a secret"})
    commit(tmp_path / "clone")
    for form in ("text", "json"):
        done = gramlens("profile", "clone/St.g4", "--format", form, status=1)
        assert "a.key" in done.stdout
        assert "secret" not in done.stdout + done.stderr


def test_control_characters_of_an_input_stay_text(gramlens, tmp_path):
    put(tmp_path, {"St.g4": GRAMMAR.replace("[a-z]", r"[a-z\u001b]"), "in/a.txt": "g(\x1bc);"})
    assert "g(␛c);" in gramlens("profile", "St.g4", "in/a.txt").stdout


def test_parse_names_both_ways_and_draws_their_subtrees_when_asked(gramlens):
    plain = gramlens("parse", "St.g4", "g(a);").stdout
    assert "1:1: Another parse exists: in `st`, `e ';'` (line 6) lost to `call ';'` (line 5)." in plain
    assert "Two parses" not in plain
    assert gramlens("parse", "St.g4", "g(a);", "--show", "other-parses").stdout.splitlines()[-6:] == [
        "1:1: Two parses in ‘st’",
        "  Won: ‘call ';'’ (line 5)    Lost: ‘e ';'’ (line 6)",
        "  st                          st",
        "  ├─ call g ( a )             ├─ e",
        "  └─ ';'                      │  └─ call g ( a )",
        "                              └─ ';'",
    ]


def test_the_json_of_parse_has_the_subtrees_when_asked(gramlens):
    def others(text, *words):
        return json.loads(gramlens("parse", "St.g4", text, "--format", "json", *words).stdout)["other_parses"]

    call = ["call", "ID", "'('", "')'"]
    (plain,), (full,) = others("a; g();"), others("a; g();", "--show", "other-parses")
    assert (plain["column"], plain["rule"], plain["taken"]["line"], plain["lost"]["line"]) == (4, "st", 5, 6)
    assert full == plain | {"taken_tree": ["st", call, "';'"], "lost_tree": ["st", ["e", call], "';'"]}
    assert (plain["lost_tree"], others("a;")) == (None, [])
