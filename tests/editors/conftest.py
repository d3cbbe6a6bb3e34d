import json
import shutil
from zipfile import ZipFile

import pytest

from support.tools import EXAMPLES
from support.workbench import Window, browser, code_server

NEIGHBOUR = {
    "name": "neighbour",
    "publisher": "tests",
    "version": "1.0.0",
    "engines": {"vscode": "*"},
    "contributes": {
        "languages": [{"id": each, "filenamePatterns": [f"{each}-*"]} for each in ("bison", "flex", "jison", "llvm")]
    },
}
"""Stands for other extensions. It gives a file such as `bison-a.y` the language that its name starts with."""


@pytest.fixture(scope="module")
def chromium():
    with browser() as chromium:
        yield chromium


@pytest.fixture(scope="session")
def workbench_home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="session")
def workbench_address(workbench_home):
    with ZipFile(neighbour := workbench_home / "neighbour.vsix", "w") as archive:
        archive.writestr("extension/package.json", json.dumps(NEIGHBOUR))
    with code_server(workbench_home, neighbour, **{"editor.insertSpaces": False}) as address:
        yield address


@pytest.fixture
def window(chromium, workbench_address, tmp_path):
    """VS Code, on a folder with the examples."""
    for example in EXAMPLES:
        shutil.copy(example, tmp_path)
    window = Window(chromium, workbench_address, tmp_path)
    yield window
    window.page.close()
