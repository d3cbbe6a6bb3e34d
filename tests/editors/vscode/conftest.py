"""One code-server and one browser serve all tests. One window serves all that do not test how the extension starts."""

import json
import shutil
import tempfile
from pathlib import Path

import pytest

from support.browser import browser
from support.tools import EXAMPLES
from support.workbench import Window, code_server, packed

NEIGHBOUR = {
    "name": "neighbour",
    "publisher": "tests",
    "version": "1.0.0",
    "engines": {"vscode": "*"},
    "contributes": {
        "languages": [{"id": name, "filenamePatterns": [f"{name}-*"]} for name in ("bison", "flex", "jison", "llvm")]
    },
}
"""Stands for other extensions. It gives a file such as `bison-a.y` the language that its name starts with."""
SETTINGS = {"editor.insertSpaces": False, "files.associations": {"**/plain/*.l": "plaintext"}}


class Workbench:
    """It has at most one window, since a change of the user's settings reaches every window."""

    def __init__(self, home, chromium, address):
        self.home, self._chromium, self._address = home, chromium, address
        self.window = None

    def open_window(self, root):
        self.close_window()
        self.window = Window(self._chromium, self._address, root)
        return self.window

    def close_window(self):
        window, self.window = self.window, None
        if window:
            window.close()


@pytest.fixture(scope="package")
def workbench(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    neighbour = packed(home / "neighbour.vsix", {"package.json": json.dumps(NEIGHBOUR)})
    with code_server(home, neighbour, **SETTINGS) as address, browser(home / "profile") as chromium:
        yield Workbench(home, chromium, address)


def copy_examples(folder):
    for example in EXAMPLES:
        shutil.copy(example, folder)


@pytest.fixture
def window(workbench, tmp_path_factory):
    """The shared window. Its `folder` has the examples, and is new: VS Code and the panel remember files by path."""
    window = workbench.window or workbench.open_window(tmp_path_factory.mktemp("shared"))
    window.folder = Path(tempfile.mkdtemp(dir=window.root))
    copy_examples(window.folder)
    yield window
    try:
        window.reset()
    except BaseException:
        workbench.close_window()  # so that the next test does not fail too
        raise


@pytest.fixture
def new_window(workbench, tmp_path):
    """A function that opens a window of the test's own on `tmp_path`, which has the examples."""
    workbench.close_window()
    copy_examples(tmp_path)
    yield lambda: workbench.open_window(tmp_path)
    workbench.close_window()
