"""Real VS Code: code-server's workbench with the packaged extension, in Chromium."""

import json
import os
import re
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect, sync_playwright

from support.tools import ROOT, run, tool

_ENTRY = ROOT / "tests/node/node_modules/code-server/out/node/entry.js"
_VSIX = ROOT / "vscode-extension/gramlens.vsix"
BARE_PYTHON = Path(sys.executable).resolve()
"""The one outside the tests' virtual environment."""
_OFFLINE = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
)
_QUIET = {
    "telemetry.telemetryLevel": "off",
    "update.mode": "none",
    "extensions.autoCheckUpdates": False,
    "workbench.enableExperiments": False,
    "workbench.startupEditor": "none",
    "workbench.tips.enabled": False,
    "git.enabled": False,
    "security.workspace.trust.enabled": False,
    "security.workspace.trust.startupPrompt": "never",
    "files.autoSave": "off",
    "editor.minimap.enabled": False,
    "chat.commandCenter.enabled": False,
}
expect.set_options(timeout=20_000)


@contextmanager
def browser():
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=tool("chromium"), args=_OFFLINE)
        yield chromium
        chromium.close()


@contextmanager
def code_server(home, *other_extensions, **settings):
    """Yields its address. Its PATH is `home/bin`, with only a Python, so the extension must bring all else."""
    assert _VSIX.exists() and _ENTRY.exists(), "`python3 tasks.py test` builds the extension and installs code-server"
    (home / "data/User").mkdir(parents=True)
    (home / "data/User/settings.json").write_text(json.dumps({**_QUIET, **settings}))
    (home / "bin").mkdir()
    (home / "bin/python3").symlink_to(BARE_PYTHON)
    environment = {**os.environ, "PATH": str(home / "bin"), "HOME": str(home), "EXTENSIONS_GALLERY": "{}"}
    environment["VSCODE_CLI"] = "1"  # or it would ask a login shell for its PATH
    command = [tool("node"), _ENTRY, "--user-data-dir", home / "data", "--extensions-dir", home / "extensions"]
    run(*command, *(f"--install-extension={each}" for each in (_VSIX, *other_extensions)), env=environment)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    flags = ["--auth=none", *(f"--disable-{each}" for each in ("telemetry", "update-check", "proxy"))]
    with (home / "log").open("w") as log:
        server = psutil.Popen(
            [*command, "--bind-addr", address, *flags], env=environment, stdout=log, stderr=subprocess.STDOUT
        )
    try:
        _wait_for(f"http://{address}/healthz")
        yield f"http://{address}"
    finally:
        for process in [*server.children(recursive=True), server]:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        server.wait()


@contextmanager
def user_settings(home, settings):
    """Adds to those of a running workbench. In a remote window, a setting that names a program is the machine's."""
    user, machine = home / "data/User/settings.json", home / "data/Machine/settings.json"
    before = user.read_text()
    machine.parent.mkdir(exist_ok=True)
    user.write_text(json.dumps(json.loads(before) | settings))
    machine.write_text(json.dumps(settings))
    try:
        yield
    finally:
        user.write_text(before)
        machine.write_text("{}")


def _wait_for(url):
    for _ in range(300):
        with suppress(OSError), urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=5):
            return
        time.sleep(0.1)
    raise AssertionError("code-server did not start")


class Window:
    def __init__(self, chromium, address, folder, width=1280, height=760):
        self.folder = folder
        self.page = chromium.new_page(viewport={"width": width, "height": height})
        self.keys = self.page.keyboard
        self.page.goto(f"{address}/?folder={folder}")

    def __call__(self, selector):
        return self.page.locator(selector)

    @property
    def squiggles(self):
        return self(".monaco-editor .squiggly-error, .monaco-editor .squiggly-warning")

    @property
    def verdict(self):
        return self('[id="gramlens.gramlens.verdict"]')

    def open(self, name):
        self.page.get_by_role("treeitem", name=re.compile(rf"^{re.escape(name)}(?![\w.])")).first.dblclick()
        expect(self(".tab.active")).to_contain_text(name)
        self(".editor-instance .monaco-editor.focused").wait_for()

    def _enter(self, shortcut, text):
        self.keys.press(shortcut)
        self(".quick-input-widget input:focus").wait_for()
        self.keys.type(text)

    def go_to(self, place):
        self._enter("Control+g", place)
        self.keys.press("Enter")

    def command(self, title):
        self._enter("F1", title)
        self.choose(title.split(": ")[-1])

    def choose(self, label):
        self(".quick-input-list .monaco-list-row").filter(has_text=label).first.click()

    def hover(self, place):
        self.go_to(place)
        self.keys.press("Control+k")
        self.keys.press("Control+i")
        return self(".monaco-hover:visible")

    def explained_hover(self, place):
        """A conflict's example arrives after its squiggle, and an open hover does not change."""
        for _ in range(10):
            hover = self.hover(place)
            with suppress(PlaywrightTimeout):
                hover.get_by_text("Reached by").wait_for(timeout=3000)
                hover.get_by_text(re.compile("Ambiguous:")).wait_for(timeout=3000)
                return hover
            self.keys.press("Escape")
        raise AssertionError("the conflict got no example")

    def type(self, text):
        """At a person's pace, with a pause before Enter and Tab in which the list of completions can open."""
        for key in text:
            if key in "\n\t":
                self.page.wait_for_timeout(200)
            self.keys.press({"\n": "Enter", "\t": "Tab"}.get(key, key), delay=100)

    def first_completion(self):
        """Of a list that has opened by itself."""
        return self(".suggest-widget.visible .monaco-list-row").first

    def accept_completion(self):
        """A list that opens by itself has no selection."""
        self.keys.press("ArrowDown")
        expect(self(".suggest-widget.visible .monaco-list-row.focused")).to_be_visible()
        self.keys.press("Enter")

    def rename(self, name):
        self.keys.press("F2")
        self(".rename-box input:focus").fill(name)
        self.keys.press("Enter")

    def quick_fix(self, title):
        self.open_fixes(title)
        self.keys.press("Enter")

    def open_fixes(self, title):
        """VS Code drops a request for the menu if its own request for the light bulb overtakes it."""
        first = self(".action-widget .monaco-list-row.focused")
        for _ in range(4):
            self.keys.press("Control+.")
            with suppress(PlaywrightTimeout):
                first.wait_for(timeout=5000)
                break
        expect(first).to_contain_text(title)

    def panel(self):
        self.command("gramlens: Show Tables and Diagrams")
        return self.shown_panel

    @property
    def shown_panel(self):
        return self.page.frame_locator("iframe.webview.ready").frame_locator("#active-frame")

    def saved(self, name, part):
        """Saves until the file has `part`, and gives its text."""
        for _ in range(150):
            self.keys.press("Control+s")
            self.page.wait_for_timeout(200)
            if part in (text := (self.folder / name).read_text("utf-8")):
                return text
        raise AssertionError(f"{name} lacks {part!r}:\n{text}")
