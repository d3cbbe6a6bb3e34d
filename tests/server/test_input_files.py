"""The files that the setting `inputs` names, under `check` and in an editor."""

import glob
import json
import random
import re

import pytest

from gramlens.globs import files_matching
from support.client import until
from support.git import commit, put

GRAMMARS = {
    "G.g4": "grammar G;\ns : N ('+' N)* EOF ;\nN : [0-9]+ ;\nWS : [ \\n] -> skip ;\n",
    "g.lark": 'start: N ("+" N)*\nN: /[0-9]+/\n%ignore /\\s/\n',
    "g.y": "%token N\n%%\ns : N | s '+' N ;\n",
}
FORMATS = ("text", "json", "github", "sarif")
SCANNER = "%option nodefault\n%%\n[0-9]+ return N;\n\"+\" return '+';\n[ \\n] ;\n"


def project(folder, grammar="G.g4", more="", **inputs):
    (folder / grammar).write_text(GRAMMARS[grammar])
    (folder / "g.l").write_text(SCANNER)
    entry = f'[[inputs]]\ngrammar = "{grammar}"\naccepts = "in/**/*.txt"\nrejects = ["in/bad*.txt"]\n'
    (folder / "gramlens.toml").write_text(entry + more)
    (folder / "in").mkdir()
    for name, text in {"good": "1 + 2\n", "bad": "1 +", "bad_sign": "1 ?", **inputs}.items():
        (folder / "in" / f"{name}.txt").write_text(text)


@pytest.mark.parametrize("grammar", GRAMMARS)
def test_check_places_each_failure_in_its_input(gramlens, tmp_path, grammar):
    project(tmp_path, grammar)
    assert "3 of 3 input files passed" in gramlens("check", grammar).stdout
    (tmp_path / "in" / "long.txt").write_text("1 +\n2 + + 3\n")
    (tmp_path / "in" / "bad_not.txt").write_text("7")
    files = json.loads(gramlens("check", grammar, "--format", "json", status=1).stdout)["files"]
    found = {
        each["path"].replace("\\", "/"): [(its["code"], its["line"], its["column"]) for its in each["diagnostics"]]
        for each in files
        if each["dialect"] == "input"
    }
    assert found == {"in/long.txt": [("failed-example", 2, 5)], "in/bad_not.txt": [("failed-example", 1, 1)]}


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ('start = "t"', "no rule `t`"),
        ('accept = "x"', "Did you mean `accepts`?"),
        ('[[inputs]]\ngrammar = "G.g4"\naccepts = "*.text"', "no input file matches"),
        ('[[inputs]]\ngrammar = "H.g4"\naccepts = "*.txt"', "which is not there"),
        ('[[inputs]]\ngrammar = "G.g4"', "list of tables"),
    ],
)
def test_a_setting_that_runs_nothing_is_no_success(gramlens, tmp_path, more, said):
    project(tmp_path, more=more)
    assert said.replace("`", "") in gramlens("check", "G.g4", status=2).stderr.replace("`", "")


async def test_an_editor_runs_them_on_save(editor, tmp_path):
    project(tmp_path, minus="1 - 2")
    uri = (tmp_path / "in" / "minus.txt").as_uri()

    def shown():
        return [[each.range.start.character for each in its.diagnostics] for its in editor.published if its.uri == uri]

    buffer = editor.open("G.g4", GRAMMARS["G.g4"], saved=True)
    await until(lambda: shown() == [[2]])
    assert "3 of 4 input files passed" in await buffer.verdict()
    buffer.replace("'+'", "('+' | '-')")
    (tmp_path / "G.g4").write_text(buffer.text)
    await until(lambda: shown()[-1] == [])
    (tmp_path / "in" / "minus.txt").write_text("1 - - 2")
    await until(lambda: shown()[-1] == [4])
    buffer.close()
    await until(lambda: shown()[-1] == [])


@pytest.mark.parametrize("grammar", GRAMMARS)
def test_a_file_from_outside_is_run_but_not_shown(gramlens, tmp_path, grammar):
    (clone := tmp_path / "clone").mkdir()
    names = '["../*.key", "in/link", ".git/token"]'
    project(clone, grammar, f'[[inputs]]\ngrammar = "{grammar}"\naccepts = {names}\n', own="1 + + 4711")
    commit(clone)
    put(
        tmp_path,
        {"a.key": "§ 31337", "b.key": "1 31337", "c.key": "31337", "d": "1 31337", "clone/.git/token": "1 31337"},
    )
    (clone / "in/link").symlink_to("../../d")
    said = {form: gramlens("check", f"clone/{grammar}", "--format", form, status=1) for form in FORMATS}
    for done in said.values():
        assert not re.search("31337|§|u00a7", (done.stdout + done.stderr).replace(str(tmp_path), ""))
    assert said["text"].stdout.count("is not shown") == 4
    assert "4711" in said["text"].stdout
    assert "4 of 9 input files passed" in said["text"].stdout


def test_a_glob_enters_each_folder_once(gramlens, tmp_path):
    project(tmp_path)
    put(tmp_path, {"more/two.txt": "2", "beside.txt": "not an input"})
    for name, target in {"self": ".", "again": ".", "up": "..", "more": "../more", "twice": "../more"}.items():
        (tmp_path / "in" / name).symlink_to(target)
    assert "4 of 4 input files passed" in gramlens("check", "G.g4").stdout


def test_globs_mean_what_they_mean_to_python(tmp_path):
    chance, folders = random.Random(1), ["", "a/", "b/", "a/a/", "a/b/", ".h/", "b/a/b/"]
    put(tmp_path, {folder + name: "" for folder in folders for name in ("x.t", "y.u", ".z")})
    pieces = ["a", "b", "*", "**", "**", "x.t", "*.t", "[ax]*", "?", ".*", "."]
    for _ in range(500):
        pattern = chance.choice(["", "a/../", f"{tmp_path}/"]) + "/".join(
            chance.choices(pieces, k=chance.randint(1, 4))
        )
        found = [name for name in glob.glob(pattern, root_dir=tmp_path, recursive=True) if name[-1] != "/"]  # noqa: PTH207
        wanted = sorted({str((tmp_path / name).resolve()) for name in found if (tmp_path / name).is_file()})
        if not pattern.endswith("/."):
            assert files_matching(pattern, str(tmp_path), pytest.fail) == wanted, pattern


@pytest.mark.parametrize("grammar", GRAMMARS)
def test_nor_does_its_coverage_show_it(gramlens, tmp_path, grammar):
    (clone := tmp_path / "clone").mkdir()
    project(clone, grammar, f'[[inputs]]\ngrammar = "{grammar}"\naccepts = "../*.key"\n')
    put(tmp_path, {"a.key": "§ 31337", "b.key": "1 31337", "c.key": "31337"})
    for flags in (("--format", "text"), ("--format", "json"), ("--format", "lcov"), ("--keep", "all")):
        done = gramlens("coverage", f"clone/{grammar}", *flags, status=int("--format" in flags))
        assert "is not shown" in done.stdout + done.stderr
        assert not re.search("31337|§|u00a7", (done.stdout + done.stderr).replace(str(tmp_path), ""))


async def test_they_run_again_when_the_editor_loads_a_grammar_that_changed_on_disk(editor, tmp_path):
    project(tmp_path, minus="1 - 2")
    uri = (tmp_path / "in" / "minus.txt").as_uri()

    def shown():
        return [len(its.diagnostics) for its in editor.published if its.uri == uri]

    buffer = editor.open("G.g4", GRAMMARS["G.g4"], saved=True)
    await until(lambda: shown() == [1])
    (tmp_path / "G.g4").write_text(buffer.text.replace("'+'", "('+' | '-')"))
    await until(lambda: shown() == [1, 1])
    buffer.replace("'+'", "('+' | '-')")
    await until(lambda: shown()[-1] == 0)
