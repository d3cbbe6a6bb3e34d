import shutil

import pytest

from support.tools import EXAMPLES
from support.workbench import Window, browser, code_server


@pytest.fixture(scope="module")
def chromium():
    with browser() as chromium:
        yield chromium


@pytest.fixture(scope="session")
def workbench_home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="session")
def workbench_address(workbench_home):
    with code_server(workbench_home, **{"editor.insertSpaces": False}) as address:
        yield address


@pytest.fixture
def window(chromium, workbench_address, tmp_path):
    """VS Code, on a folder with the examples."""
    for example in EXAMPLES:
        shutil.copy(example, tmp_path)
    window = Window(chromium, workbench_address, tmp_path)
    yield window
    window.page.close()
