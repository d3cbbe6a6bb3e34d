"""What a stranger installs works by itself, far from this checkout."""

import json
import re
import shutil
import sys

import pytest
import yaml

from grammar_core.dialects import EXTENSIONS
from support.tools import ROOT, run, tool


def wheel(folder):
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT)  # by way of the source distribution
    return next(folder.glob("*.whl"))


@pytest.mark.parametrize("source", [wheel, lambda _: f"git+{ROOT.as_uri()}"], ids=["wheel", "git"])
def test_the_main_job_and_the_report_in_a_clean_environment(tmp_path, source):
    run(sys.executable, "-m", "venv", tmp_path / "env")
    programs = tmp_path / "env/bin"
    run(programs / "pip", "install", "--no-compile", "--constraint", ROOT / "requirements.lock", source(tmp_path))
    shutil.copy(ROOT / "examples/expression.grammar", tmp_path / "g.grammar")

    def gramlens(*words):
        return run(programs / "gramlens", *words, cwd=tmp_path, check=False)

    def codes():
        checked = json.loads(gramlens("check", "g.grammar", "--format=json").stdout)
        return [each["code"] for each in checked["files"][0]["diagnostics"]]

    assert codes() == ["left-recursion"] * 2
    gramlens("fix", "g.grammar", "--apply=remove-left-recursion", "--write")
    assert codes() == []
    assert gramlens("report", "g.grammar", "-o", "page.html").returncode == 0
    assert "<svg" in (tmp_path / "page.html").read_text("utf-8")
    where = run(programs / "python", "-c", "import grammar_core as core; print(core.__file__)", cwd=tmp_path)
    assert where.stdout.startswith(str(tmp_path))


def test_the_pre_commit_hooks_take_every_dialect(tmp_path):
    (tmp_path / "g.y").write_text("%%\ns:   s s |'x';\n")
    statuses = {}
    for hook in yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text()):
        assert all(re.search(hook["files"], f"a{ending}") for endings in EXTENSIONS.values() for ending in endings)
        assert not re.search(hook["files"], "a.yaml")
        program, *words = hook["entry"].split()
        statuses[hook["id"]] = run(tool(program), *words, "g.y", cwd=tmp_path, check=False).returncode
    assert statuses == {"gramlens-check": 1, "gramlens-format": 0}
