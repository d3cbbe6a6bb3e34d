import os

import pytest

from support.client import PROFILES, running
from support.tools import run, tool


@pytest.fixture
async def editor(tmp_path, capsys):
    async with running(tmp_path) as editor:
        yield editor
    assert "Traceback" not in capsys.readouterr().err


@pytest.fixture(params=PROFILES)
async def any_editor(request, tmp_path, capsys):
    async with running(tmp_path, request.param) as editor:
        yield editor
    assert "Traceback" not in capsys.readouterr().err


@pytest.fixture
def gramlens(tmp_path):
    """Runs the installed command in the test's folder, and holds it to an exit status."""

    def call(*words, status=0, env=None, **options):
        environment = {**os.environ, "PYTHONUTF8": "1", **(env or {})}
        done = run(tool("gramlens"), *words, check=False, cwd=tmp_path, env=environment, timeout=60, **options)
        assert "Traceback" not in done.stderr
        assert done.returncode == status, done.stdout + done.stderr
        return done

    return call
