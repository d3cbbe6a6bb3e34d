"""Which files `check` and `format` take from a folder. Git is the judge of what its ignore files mean."""

import json
import random

import pytest

from gramlens.files import grammar_files
from support.git import commit, git
from support.users import as_ordinary_user

UNTIDY = "%%\ns:   'x' ;\n"


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("HOME", str(folder := tmp_path_factory.mktemp("home")))
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    return folder


def put(root, *names, text=UNTIDY):
    for name in names:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)


def checked(gramlens, *words):
    return [file["path"] for file in json.loads(gramlens("check", *words, "--format=json").stdout)["files"]]


def test_format_leaves_what_is_not_the_projects(gramlens, tmp_path):
    foreign = ["out/g.y", "env/lib/g.y", "conda/g.y", "dist/g.y", "a/site-packages/g.y", "a/made.y", ".cache/g.y"]
    put(project := tmp_path / "p", "a/own.y", *foreign)
    put(project, "env/pyvenv.cfg", "conda/conda-meta/history", "../other/g.y")
    put(project, ".gitignore", text="/out\n")
    put(project, "a/.ignore", text="made.*\n")
    (project / "away.y").symlink_to("../other/g.y")
    (project / "away").symlink_to("../other")
    (project / "built.y").symlink_to("out/g.y")
    (project / "loop.y").symlink_to("nowhere.y")
    assert gramlens("format", "p").stdout == "p/a/own.y: formatted\n"
    assert {(project / name).read_text() for name in [*foreign, "away.y"]} == {UNTIDY}
    assert checked(gramlens, "p") == ["p/a/own.y"]
    assert set(checked(gramlens, "p", "--no-ignore")) == {f"p/{name}" for name in ["a/own.y", "built.y", *foreign]}


def test_a_path_named_outright_is_always_taken(gramlens, tmp_path):
    git(tmp_path, "init")
    put(tmp_path, "out/deep/g.y", "venv/g.y", "made.y")
    put(tmp_path, ".gitignore", text="out\n*.y\n!venv/*.y\n")
    assert checked(gramlens, "out", "venv", "made.y") == ["out/deep/g.y", "venv/g.y", "made.y"]
    assert "--no-ignore" in gramlens("check", ".", status=2).stderr


def test_the_rules_of_a_repository_and_its_user_reach_into_its_folders(gramlens, tmp_path, home):
    git(tmp_path, "init", "main")
    git(tmp_path / "main", "commit", "--allow-empty", "-m", "Start")
    git(tmp_path / "main", "worktree", "add", "../linked")
    put(tmp_path, "main/.git/info/exclude", text="b.y\n")
    put(home, ".gitconfig", text="[core]\n\texcludesFile = ~/mine\n")
    put(home, "mine", text="c.y\n")
    put(tmp_path, ".gitignore", text="*.y\n")  # outside both, so it counts for neither
    for tree in ("main", "linked"):
        put(tmp_path / tree, ".gitignore", text="/src/a.y\n")
        put(tmp_path / tree / "src", "a.y", "b.y", "c.y", "d.y")
    assert checked(gramlens, "main/src", "linked/src") == ["main/src/d.y", "linked/src/d.y"]


def test_a_tracked_grammar_is_checked_or_else_named(gramlens, gramlens_process, tmp_path):
    put(tmp_path, "own.y", "made.y", "out/deep/kept.y", "dist/g.y", "tool.y")
    commit(tmp_path)
    put(tmp_path, "out/deep/loose.y", "loose.y", "venv/g.y")
    put(tmp_path, ".gitignore", text="made.y\nloose.y\nout\n")
    put(tmp_path, ".ignore", text="tool.y\n")
    assert checked(gramlens, ".") == ["made.y", "own.y", "out/deep/kept.y"]
    assert [line.split(": ")[1] for line in gramlens("check", ".").stderr.splitlines()] == ["dist", "tool.y"]
    without_git = gramlens_process("check", ".", env={"PATH": ""})
    assert without_git.stderr.count("even if it is tracked; git is not installed") == 1


def test_so_is_a_tracked_link_or_submodule(gramlens, tmp_path):
    put(tmp_path, "library/g.y", "main/own.y")
    commit(tmp_path / "library")
    (tmp_path / "main/away.y").symlink_to("../library/g.y")
    commit(tmp_path / "main")
    git(tmp_path / "main", "submodule", "add", "../library", "vendor")
    put(tmp_path / "main", ".gitignore", text="vendor\n")
    assert checked(gramlens, "main") == ["main/own.y", "main/vendor/g.y"]
    assert gramlens("check", "main").stderr.startswith("gramlens: main/away.y: passed over")


def test_format_follows_no_link_to_a_file_that_is_no_grammar(gramlens, tmp_path):
    put(tmp_path, "Makefile", text="CC = gcc\nLD = ld\nAR = ar\nRM    =    rm\n")
    (tmp_path / "x.grammar").symlink_to("Makefile")
    assert "x.grammar: passed over" in gramlens("format", ".").stderr
    assert "RM    =" in (tmp_path / "Makefile").read_text()


@pytest.mark.parametrize("tracked", [[], ["y.y", "a/x.y", "a/b/y.y", "a/b/a/x.y", "b/a/y.y"]])
def test_random_ignore_files_mean_what_they_mean_to_git(tmp_path, tracked):
    chance, folders = random.Random(1), ["", "a/", "b/", "a/a/", "a/b/", "b/a/", "a/b/a/"]
    git(tmp_path, "init")
    put(tmp_path, *(folder + name for folder in folders for name in ("x.y", "y.y")))
    git(tmp_path, "add", "--", *tracked)
    pieces = ["a", "b", "*", "**", "x.y", "*.y", "[ax]*", "?"]

    def line():
        body = "/".join(chance.choices(pieces, k=chance.choice([1, 1, 2, 3])))
        return chance.choice(["", "", "!", "/", "!/"]) + body + chance.choice(["", "", "", "/", " "])

    for _ in range(150):
        texts = {f"{folder}.gitignore": "\n".join(line() for _ in range(3)) for folder in ("", "a/")}
        for name, text in texts.items():
            put(tmp_path, name, text=text + "\n[\n\\\n!\n/\n")
        kept = git(tmp_path, "ls-files", "--cached", "--others", "--exclude-standard", "*.y").split()
        assert sorted(grammar_files(str(tmp_path))) == sorted(str(tmp_path / name) for name in kept), texts


@pytest.mark.parametrize("command", ["check", "format"])
def test_an_unreadable_folder_is_reported_and_the_rest_is_done(tmp_path, command):
    put(tmp_path, "closed/g.y", "open/g.y")
    (tmp_path / "closed").chmod(0)
    done = as_ordinary_user(command, ".", cwd=tmp_path)
    (tmp_path / "closed").chmod(0o700)
    assert (done.returncode, done.stderr) == (2, "gramlens: closed: Permission denied\n")
    assert done.stdout.startswith("open/g.y: ")
