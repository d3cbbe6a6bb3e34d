"""`gramlens coverage --keep`."""

import json
import random

import pytest
from lark import Lark

from gramlens.globs import files_matching, is_match
from support.git import put

LINES = 'start: "a" | "b" "c"? | "d" "\\n" "e" | "f" "\\n" "g"\n'


def project(folder, inputs=None):
    (folder / "g.lark").write_text(LINES)
    if inputs:
        (folder / "gramlens.toml").write_text(f'[[inputs]]\ngrammar = "g.lark"\n{inputs}\n')


def test_all_gaps_are_kept_and_lark_accepts_each_test(gramlens, tmp_path):
    project(tmp_path, 'accepts = ["in/**/*.x"]')
    (tmp_path / "in").mkdir()
    (tmp_path / "in/start-1.x").write_text("a")
    assert "Kept 4 tests. Now 4 of 4 alternatives" in gramlens("coverage", "g.lark", "--keep", "all").stdout
    text = (tmp_path / "g.lark").read_text()
    assert text == "// gramlens: accepts b\n// gramlens: accepts bc\n" + LINES
    files = {path.name: path.read_text() for path in (tmp_path / "in").iterdir()}
    assert files == {"start-1.x": "a", "start-2.x": "d\ne", "start-3.x": "f\ng"}
    for kept in ("b", "bc", *files.values()):
        Lark(text).parse(kept)
    gramlens("check", "g.lark")
    assert json.loads(gramlens("coverage", "g.lark", "--format", "json").stdout)["gaps"] == []
    assert "Kept 0 tests" in gramlens("coverage", "g.lark", "--keep", "all").stdout


def test_a_place_names_gaps_and_the_files_encoding_stays(gramlens, tmp_path):
    grammar = "/* é */\r\n\r\n%token N\r\n%%\r\ns: N | '-' N\r\n | '+' N ;\r\n"
    (tmp_path / "g.y").write_bytes(grammar.encode("latin-1"))
    (tmp_path / "g.l").write_text("%%\n7 return N;\n0x7 return N;\n[-+] return *yytext;\n")
    gramlens("coverage", "g.y", "--keep", "5:8", "--keep", "g.l:3")
    lines = (tmp_path / "g.y").read_bytes().decode("latin-1").split("\r\n")
    assert ["accepts -7" in lines[2], "accepts 0x7" in lines[3]] == [True, True]
    assert "\r\n".join(lines[:2] + lines[4:]) == grammar
    assert "no gap starts here" in gramlens("coverage", "g.y", "--keep", "1", status=2).stderr
    assert "--keep takes" in gramlens("coverage", "g.y", "--keep", "x", status=2).stderr
    assert "no INPUT" in gramlens("coverage", "g.y", "g.l", "--keep", "all", status=2).stderr


def test_an_input_of_another_start_rule_becomes_a_file(gramlens, tmp_path):
    (tmp_path / "G.g4").write_text("grammar G;\ntop : 'a' EOF ;\nother : 'b' | 'c' ;\n")
    (tmp_path / "gramlens.toml").write_text('[[inputs]]\ngrammar = "G.g4"\naccepts = ["*.in"]\nstart = "other"\n')
    (tmp_path / "b.in").write_text("b")
    gramlens("coverage", "G.g4", "--keep", "3")
    assert (tmp_path / "other-1.in").read_text() == "c"


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        (None, "names no files"),
        ('accepts = ["g.in"]', "has a"),
        ('accepts = ["*.in"]\nrejects = ["s*", "bad"]', "has a"),
        ('accepts = ["../*.in"]', "own files"),
        ('accepts = ["link/*.in"]', "own files"),
        ('accepts = [".git/*.in"]', "own files"),
        ('accepts = [".vscode/*.in"]', "own files"),
        ('accepts = [".*.in"]', "own files"),
        ('accepts = ["env/lib/*.in"]', "own files"),
        ('accepts = ["ignored/*.in"]', "own files"),
    ],
)
def test_no_file_is_written_where_the_setting_or_the_project_has_no_room(gramlens, tmp_path, inputs, reason):
    (folder := tmp_path / "project").mkdir()
    project(folder, inputs)
    (folder / ".git").mkdir()
    (folder / "link").symlink_to(tmp_path)
    put(folder, {"env/pyvenv.cfg": "", ".gitignore": "ignored/\n"})
    for name in ("g.in", "../g.in", ".git/g.in"):
        (folder / name).write_text("a")
    for name in ("bad", "sad"):
        (folder / name).write_text("z")
    before = sorted(tmp_path.rglob("*"))
    assert reason in gramlens("coverage", "project/g.lark", "--keep", "all", status=1).stderr
    assert sorted(tmp_path.rglob("*")) == before


def test_a_glob_matches_a_path_just_if_it_finds_the_file(tmp_path):
    folder, chance = tmp_path / "a[1]", random.Random(1)
    paths = [folder / place / name for place in ("", "a", "a/b", ".c", "a/.c") for name in ("x.t", "ay", ".z")]
    for path in paths:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    for _ in range(300):
        pattern = "/".join(chance.choices(["*", "**", "a", "?", ".*", "*.t", "[ab]*"], k=chance.randint(1, 3)))
        found = {path.as_posix() for path in paths if is_match(pattern, str(folder), str(path))}
        assert found == set(files_matching(pattern, str(folder), print)), pattern
