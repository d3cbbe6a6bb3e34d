"""What a stranger installs works by itself, far from this checkout."""

import json
import shutil
import sys
import tarfile
import tomllib

import pytest
import yaml
from build import ProjectBuilder
from build.env import DefaultIsolatedEnv
from packaging.requirements import Requirement

from support.tools import ROOT, run, tool


def wheel(folder):
    """Made from the source distribution, as `python -m build` does, but with one build environment for both."""
    with DefaultIsolatedEnv() as environment:
        builder = ProjectBuilder.from_isolated_env(environment, ROOT)
        environment.install(builder.build_system_requires)
        with tarfile.open(builder.build("sdist", folder)) as archive:
            archive.extraction_filter = getattr(tarfile, "data_filter", None)  # Python 3.11.4 is the first to have it
            archive.extractall(folder / "source")
        (source,) = (folder / "source").iterdir()
        return ProjectBuilder.from_isolated_env(environment, source).build("wheel", folder)


def from_git_with_graphs(_):
    return f"gramlens[graphs] @ git+{ROOT.as_uri().replace('file://', 'file://localhost')}"  # pip 23 wants a host


@pytest.mark.parametrize("source", [wheel, from_git_with_graphs])
def test_the_main_job_and_the_report_in_a_clean_environment(tmp_path, source):
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "env")
    programs = tmp_path / "env/bin"
    pip = (sys.executable, "-m", "pip", "--python", programs / "python")
    run(*pip, "install", "--no-compile", "--constraint", ROOT / "requirements.lock", source(tmp_path))
    shutil.copy(ROOT / "examples/expression.grammar", tmp_path / "g.grammar")

    def gramlens(*words):
        return run(programs / "gramlens", *words, cwd=tmp_path, check=False, env={"PATH": str(programs)})

    def codes():
        checked = json.loads(gramlens("check", "g.grammar", "--format=json").stdout)
        return [each["code"] for each in checked["files"][0]["diagnostics"]]

    assert codes() == ["left-recursion"] * 2
    gramlens("fix", "g.grammar", "--apply=remove-left-recursion", "--write")
    assert codes() == []
    assert gramlens("report", "g.grammar", "-o", "page.html").returncode == 0
    page = (tmp_path / "page.html").read_text("utf-8")
    assert "<svg" in page
    assert ('class="edge"' in page) == (source is from_git_with_graphs or sys.platform == "darwin")
    where = run(programs / "python", "-c", "import grammar_core as core; print(core.__file__)", cwd=tmp_path)
    assert where.stdout.startswith(str(tmp_path))


@pytest.mark.parametrize(("system", "machine"), [("win32", "ARM64"), ("linux", "x86_64"), ("linux", "aarch64")])
def test_pygraphviz_is_not_required_where_it_may_have_no_wheel(system, machine):
    """No marker tells musl from glibc, so this holds for every Linux."""
    required = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"])
    platform = {"sys_platform": system, "platform_machine": machine}
    names = [each.name for each in required if not each.marker or each.marker.evaluate(platform)]
    assert "pygls" in names
    assert "pygraphviz" not in names


def hooks():
    return yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())


def test_the_pre_commit_hooks_pass_files_that_are_no_grammars(tmp_path):
    files = {
        "empty.l": "",
        "empty.y": "\n",
        "sprite.yy": '{\n  "$GMSprite":"",\n  "%Name":"hero",\n  "frames":[\n    {"name":"a",},\n  ],\n}',
        "old.yy": '{\r\n    "id": "7f1c",\r\n    "modelName": "GMFolder"\r\n}',
        "list.yy": '[{"id": 1}]',
    }
    for name, text in files.items():
        (tmp_path / name).write_bytes(text.encode())
    for hook in hooks():
        program, *words = hook["entry"].split()
        run(tool(program), *words, *files, cwd=tmp_path)
    assert {name: (tmp_path / name).read_bytes().decode() for name in files} == files


def test_the_check_hook_fails_on_a_conflict_and_the_format_hook_does_not(tmp_path):
    (tmp_path / "g.y").write_text("%%\ns:   s s |'x';\n")
    statuses = {}
    for hook in hooks():
        program, *words = hook["entry"].split()
        statuses[hook["id"]] = run(tool(program), *words, "g.y", cwd=tmp_path, check=False).returncode
    assert statuses == {"gramlens-check": 1, "gramlens-format": 0}
