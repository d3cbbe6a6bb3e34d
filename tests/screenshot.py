"""Takes the README's picture in real VS Code: `python3 tasks.py picture`."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import expect

from support.browser import browser
from support.tools import ROOT
from support.workbench import Window, code_server

LOOK = {
    "workbench.colorTheme": "Default Light Modern",
    "workbench.activityBar.location": "hidden",
    "editor.hover.above": False,
    "editor.lightbulb.enabled": "off",
    "breadcrumbs.enabled": False,
}

with tempfile.TemporaryDirectory() as home:
    folder = shutil.copytree(ROOT / "examples", Path(home, "examples"))
    with code_server(Path(home), **LOOK) as address, browser(Path(home, "profile")) as chromium:
        window = Window(chromium, address, folder, 1000, 490)
        window.open("statements.y")
        window.keys.press("Control+b")
        expect(window.squiggles.first).to_be_visible(timeout=90_000)
        hover = window.explained_hover("6:6")
        expect(hover.get_by_text("Show this conflict in the panel")).to_be_visible()
        window(".part.editor").screenshot(path=ROOT / "docs/screenshot.png")
