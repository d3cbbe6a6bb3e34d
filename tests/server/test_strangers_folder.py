"""Nothing in a folder makes gramlens run a program. Each trap here only leaves a marker file."""

import json
import os
import shutil

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from gramlens import access
from gramlens.cli.main import run
from grammar_core.base.file_resolver import Missing
from support.client import running, until
from support.git import commit, git, put
from support.tools import tool

TRAP = "open('marker', 'w').close()\n"
GRAMMAR = "%%\ns: 'x' ;\n"


def script(path, body):
    put(path.parent, {path.name: f"#!/bin/sh\n{body}\n"})
    path.chmod(0o755)
    return path


def lacking_its_blob(folder, marker):
    """Makes a partial clone whose way to fetch is a command."""
    commit(folder, {"g.y": GRAMMAR})
    blob = git(folder, "rev-parse", "HEAD:g.y").strip()
    (folder / ".git/objects" / blob[:2] / blob[2:]).unlink()
    command = f"touch '{marker}'; false"
    settings = {"url": str(folder), "promisor": "true", "uploadpack": command}
    for key, value in settings.items():
        git(folder, "config", f"remote.origin.{key}", value)
    git(folder, "config", "protocol.file.allow", "always")
    git(folder, "config", "core.fsmonitor", command)


def diff_command(buffer, base):
    return buffer.client.workspace_execute_command_async(
        types.ExecuteCommandParams("gramlens.server.diff", [buffer.uri, base])
    )


def test_no_child_process_imports_from_the_current_folder(gramlens_process, tmp_path):
    for module in ("signal", "types", "pickle", "lark", "pygraphviz", "sitecustomize", "gramlens", "grammar_core"):
        (tmp_path / f"{module}.py").write_text(TRAP)
    for name in "abc":
        (tmp_path / f"{name}.y").write_text(f"/* {'large ' * 20_000} */\n%%\ns: 'x' ;\n")
    (tmp_path / "g.lark").write_text('// gramlens: accepts x\nstart: "x"\n')
    files = json.loads(gramlens_process("check", ".", "--format=json").stdout)["files"]
    assert [file["path"] for file in files] == ["a.y", "b.y", "c.y", "g.lark"]
    gramlens_process("report", "g.lark")
    assert not (tmp_path / "marker").exists()


@pytest.mark.parametrize("has_old_git", [False, True])
def test_git_never_fetches(gramlens_process, tmp_path, has_old_git):
    lacking_its_blob(tmp_path / "clone", tmp_path / "marker")
    environment = {"GIT_NO_LAZY_FETCH": "0"}
    if has_old_git:
        old_git = script(tmp_path / "bin/git", f'unset GIT_NO_LAZY_FETCH; exec {tool("git")} "$@"')
        environment["PATH"] = f"{old_git.parent}{os.pathsep}{os.environ['PATH']}"
    said = gramlens_process("diff", "clone/g.y", "--against=HEAD", status=2, env=environment).stderr
    assert "g.y as of `HEAD` is not in this clone" in said
    gramlens_process("diff", "clone/g.y", "--against=:g.y", status=2, env=environment)  # this makes git read the index
    gramlens_process("check", "clone", env=environment)
    assert not (tmp_path / "marker").exists()


async def test_nor_does_it_for_an_editor(editor, tmp_path):
    lacking_its_blob(tmp_path, tmp_path / "marker")
    with pytest.raises(JsonRpcException, match="is not in this clone"):
        await diff_command(editor.open("g.y", GRAMMAR), "HEAD")
    assert not (tmp_path / "marker").exists()


def test_a_repository_that_is_committed_as_files_is_only_files(gramlens, tmp_path):
    lacking_its_blob(inner := tmp_path / "outer/inner", tmp_path / "marker")
    git(inner, "config", "core.worktree", ".")
    shutil.copytree(inner / ".git", inner, dirs_exist_ok=True)
    shutil.rmtree(inner / ".git")
    assert "in no git repository" in gramlens("diff", "outer/inner/g.y", "--against=HEAD", status=2).stderr
    commit(tmp_path / "outer")
    assert gramlens("diff", "outer/inner/g.y", "--against=HEAD").stdout.startswith("same")
    assert not (tmp_path / "marker").exists()


def test_no_program_is_taken_from_the_current_folder(gramlens_process, tmp_path):
    """With `.` on PATH, Linux searches as Windows always does."""
    commit(tmp_path, {"g.y": GRAMMAR, "lib/pygraphviz.py": "raise ImportError"})
    for name in ("git", "dot"):
        script(tmp_path / name, f"touch '{tmp_path}/marker'")
    environment = {"PATH": os.pathsep.join([".", "", os.environ["PATH"]]), "PYTHONPATH": str(tmp_path / "lib")}
    gramlens_process("diff", "g.y", "--against=HEAD", env=environment)
    gramlens_process("report", "g.y", env=environment)
    assert not (tmp_path / "marker").exists()
    assert 'class="edge"' in (tmp_path / "g.y.html").read_text("utf-8")


@pytest.fixture
def as_on_windows(monkeypatch, tmp_path):
    """Linux reads `//tmp/a/b` as a local path, so the test's own folder can stand in for a share."""
    monkeypatch.setattr(access, "HAS_NETWORK_PATHS", True)
    monkeypatch.setattr(access, "_current", access.Access())
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("path", "is_barred"),
    [
        ("//host/share/a", True),
        (r"\\host\share\a", True),
        (r"\\?\UNC\host\share\a", True),
        (r"\??\UNC\host\share\a", True),
        (r"\\.\pipe\a", True),
        (r"\\?\C:\a", False),
        ("C:/a", False),
        (r"\\Mine\Home\a", False),
    ],
)
def test_each_spelling_of_a_network_path(as_on_windows, path, is_barred):
    access.admit_share_of("//mine/home/g.y")
    assert access.barrier(path) is (Missing.ON_THE_NETWORK if is_barred else None)


@pytest.mark.parametrize("folder", ["/{}/lib", "link"])
def test_a_network_path_is_opened_only_if_the_user_works_there(as_on_windows, tmp_path, capsys, folder):
    folder = folder.format(tmp_path)
    (tmp_path / "link").symlink_to(f"/{tmp_path}/lib")
    settings = f'import-paths = ["{folder}"]\n[[inputs]]\ngrammar = "Main.g4"\naccepts = "{folder}/*.txt"\n'
    put(tmp_path, {"gramlens.toml": settings, "Main.g4": "grammar Main;\nimport Part;\ns: item EOF ;\n"})
    put(tmp_path, {"lib/Part.g4": "grammar Part;\nitem: 'a' ;\n", "lib/input.txt": "a"})
    run(["check", "Main.g4"])
    said = capsys.readouterr()
    assert "network share" in said.out
    assert "network share" in said.err
    assert run(["check", f"/{tmp_path}/Main.g4"]) == 0
    assert "1 of 1 input file passed" in capsys.readouterr().out


async def test_a_restricted_server_runs_no_git_and_reads_nothing_outside(tmp_path):
    settings = 'import-paths = ["../lib"]\n[[inputs]]\ngrammar = "Main.g4"\naccepts = ["../lib/*.txt", "own.txt"]\n'
    main = "grammar Main;\nimport Own, Part, Linked;\ns: (own | part | linked) EOF ;\n"
    put(
        tmp_path / "lib",
        {f"{name}.g4": f"grammar {name};\n{name.lower()}: '{name}' ;\n" for name in ("Part", "Linked")},
    )
    put(tmp_path, {"lib/a.txt": "Part", "work/own.txt": "Own", "work/Own.g4": "grammar Own;\nown: 'Own' ;\n"})
    (tmp_path / "work/Linked.g4").symlink_to("../lib/Linked.g4")
    commit(tmp_path / "work", {"gramlens.toml": settings, "Main.g4": main})
    async with running(tmp_path / "work") as editor:
        await (buffer := editor.open("Main.g4", main)).diagnostics()
        assert (await diff_command(buffer, "HEAD"))["summary"].startswith("same")
    async with running(tmp_path / "work", flags=["--restricted"]) as editor:
        found = await (buffer := editor.open("Main.g4", main)).diagnostics("bad-import")
        assert [(buffer.under(each.range), each.severity) for each in found] == [("Part", 2), ("Linked", 2)]
        assert all("outside the workspace" in each.message for each in found)
        await editor.open("g.lark", "start: INT\n%import common.INT\n").diagnostics()
        with pytest.raises(JsonRpcException, match="until you trust the workspace"):
            await diff_command(buffer, "HEAD")
        await until(
            lambda: any("*.txt" in message and "outside the workspace" in message for message in editor.messages)
        )


async def test_nor_do_its_commands_for_tests_read_or_write_outside(tmp_path):
    settings = '[[inputs]]\ngrammar = "g.lark"\naccepts = ["../*.txt", "own"]\n'
    grammar = 'start: "a" | "b" "\\n" "c"\n'
    put(tmp_path, {"a.txt": "b\nc", "g.lark": grammar, "tree": "31337"})
    put(tmp_path / "work", {"gramlens.toml": settings, "g.lark": grammar, "own": "a"})
    (tmp_path / "work/own.tree").symlink_to("../tree")
    commit(tmp_path)
    uri, before = (tmp_path / "work/g.lark").as_uri(), sorted(tmp_path.iterdir())
    async with running(tmp_path / "work", flags=["--restricted"]) as editor:

        def ask(command, *arguments):
            call = types.ExecuteCommandParams(f"gramlens.server.{command}", list(arguments))
            return editor.client.workspace_execute_command_async(call)

        (test,) = (await ask("tests", uri))["tests"]
        (file,) = (await ask("runTests", uri, {"coverage": True}))["coverage"]["files"]
        (gap,) = [part["gap"] for part in file["parts"] if part["gap"]]
        assert (await ask("keepGap", uri, gap["id"]))["location"] is None
        for call in (("updateTree", uri, test["id"]), ("runTests", (tmp_path / "g.lark").as_uri())):
            with pytest.raises(JsonRpcException, match="outside the"):
                await ask(*call)
        assert "31337" not in str(editor.testing).replace(str(tmp_path), "")
    assert (sorted(tmp_path.iterdir()), (tmp_path / "tree").read_text()) == (before, "31337")
