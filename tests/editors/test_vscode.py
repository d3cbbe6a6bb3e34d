"""The packaged extension in real VS Code."""

import shutil

import pytest
from playwright.sync_api import expect

from support.tools import EXAMPLES
from support.workbench import Window, browser, code_server


@pytest.fixture(scope="module")
def workbench(tmp_path_factory):
    with code_server(tmp_path_factory.mktemp("home")) as address, browser() as chromium:
        yield chromium, address


@pytest.fixture
def window(workbench, tmp_path):
    for example in EXAMPLES:
        shutil.copy(example, tmp_path)
    window = Window(*workbench, tmp_path)
    yield window
    window.page.close()


def test_squiggle_hover_quick_fix_and_the_squiggle_is_gone(window):
    window.open("expression.grammar")
    expect(window.squiggles).to_have_count(2)
    expect(window.hover("4:1")).to_contain_text("FOLLOW: + * ) $")
    window.keys.press("Escape")
    for place, left in (("3:6", 1), ("2:6", 0)):
        window.go_to(place)
        window.quick_fix("Remove left recursion")
        expect(window.squiggles).to_have_count(left)
    assert "E' → + T E' | ε\n" in window.saved("expression.grammar", "T' → * F T' | ε\n")
    window.keys.press("Control+z")  # one step undoes the whole fix
    assert "E → E + T | T\nT → F T'" in window.saved("expression.grammar", "E + T")
