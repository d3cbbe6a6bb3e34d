import os
from functools import partial

import pytest
import pytest_asyncio

from support.client import PROFILES, SharedEditors, running
from support.command import run_in_process
from support.tools import run, tool


@pytest_asyncio.fixture(scope="session")
async def shared_editors():
    editors = SharedEditors()
    yield editors
    await editors.shut_down()


@pytest.fixture
async def editor(shared_editors, tmp_path):
    """VS Code, with the test's folder as its workspace. Other tests may have used its server."""
    async with shared_editors.lent(tmp_path, "code") as editor:
        yield editor


@pytest.fixture(params=PROFILES)
async def any_editor(request, shared_editors, tmp_path):
    async with shared_editors.lent(tmp_path, request.param) as editor:
        yield editor


@pytest.fixture
async def new_editor(tmp_path):
    """VS Code with a server of its own, for a test that looks at the server's processes or its progress reports."""
    async with running(tmp_path) as editor:
        yield editor
    assert "Traceback" not in editor.log


@pytest.fixture
def gramlens(tmp_path):
    """Runs the command in this process and in the test's folder, and holds it to an exit status."""
    return partial(_held_to_status, run_in_process, cwd=tmp_path)


@pytest.fixture
def gramlens_process(tmp_path):
    """The same with the installed program, for a test of its environment, its limits or its children."""
    return partial(_held_to_status, _run_installed, cwd=tmp_path)


def _run_installed(*words, env=None, **options):
    environment = {**os.environ, "PYTHONUTF8": "1", **(env or {})}
    return run(tool("gramlens"), *words, check=False, env=environment, timeout=60, **options)


def _held_to_status(runner, *words, status=0, **options):
    done = runner(*words, **options)
    assert "Traceback" not in done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done
