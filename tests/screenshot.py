"""Takes the README's picture in real VS Code: `python3 tasks.py picture`."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import expect

from support.tools import ROOT
from support.workbench import Window, browser, code_server

LOOK = {
    "workbench.colorTheme": "Default Light Modern",
    "workbench.activityBar.location": "hidden",
    "editor.hover.above": False,
    "editor.lightbulb.enabled": "off",
    "breadcrumbs.enabled": False,
}

with tempfile.TemporaryDirectory() as home:
    folder = shutil.copytree(ROOT / "examples", Path(home, "examples"))
    with code_server(Path(home), **LOOK) as address, browser() as chromium:
        window = Window(chromium, address, folder, 1000, 710)
        window.open("statements.y")
        window.keys.press("Control+b")
        expect(window.squiggles.first).to_be_visible()
        window.page.wait_for_timeout(2000)  # the examples arrive after their squiggles
        hover = window.hover("6:6")
        expect(hover).to_contain_text("Reached by")
        box, mouse = hover.bounding_box(), window.page.mouse
        middle, bottom = box["x"] + box["width"] / 2, box["y"] + box["height"]
        mouse.move(middle, bottom)
        mouse.down()
        mouse.move(middle, bottom + 200, steps=5)  # until both trees show
        mouse.up()
        mouse.move(middle, bottom)
        window.page.wait_for_timeout(500)
        window(".part.editor").screenshot(path=ROOT / "docs/screenshot.png")
