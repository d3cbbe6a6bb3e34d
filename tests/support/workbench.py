"""Real VS Code: code-server's workbench with the packaged extension, in Chromium."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path
from zipfile import ZipFile

import psutil
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from support.browser import PATIENCE_SECONDS
from support.tools import ROOT, run, tool

_CODE_SERVER = ROOT / "tests/node/node_modules/code-server"
_ENTRY = _CODE_SERVER / "out/node/entry.js"
_DRIVER = Path(__file__).with_name("driver")
_VSIX = ROOT / "vscode-extension/gramlens.vsix"
BARE_PYTHON = Path(sys.executable).resolve()
"""The Python outside the tests' virtual environment."""
_BUILT_IN = ("theme-defaults", "theme-seti", "cpp", "ruby", "markdown-basics", "markdown-language-features")
"""The extensions of VS Code's own that the tests need. Every window would otherwise load about 90."""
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
_FRUGAL = {
    "editor.cursorBlinking": "solid",
    "editor.hideCursorInOverviewRuler": True,
    "editor.experimental.asyncTokenization": False,  # a worker would load every TextMate grammar a second time
    "explorer.autoReveal": False,
    "workbench.localHistory.enabled": False,
}
"""These spare work that no test looks at. Whatever sends requests to the server stays on, as it is for a user."""
_NO_ANIMATIONS = """if (window === top) {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync("*, ::before, ::after { animation: none !important; transition: none !important }");
  document.adoptedStyleSheets.push(sheet);
}"""


def packed(vsix, files):
    """Writes an extension with these files, given as names and texts."""
    with ZipFile(vsix, "w") as archive:
        for name, text in files.items():
            archive.writestr(f"extension/{name}", text)
    return vsix


def _attempts(pause=0.05):
    """Yields again and again, for as long as a test waits."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        yield
        time.sleep(pause)


@contextmanager
def code_server(home, *other_extensions, **settings):
    """Yields its address. Its PATH is `home/bin`, with only a Python, so the extension must bring all else."""
    assert _VSIX.exists() and _ENTRY.exists(), "`python3 tasks.py test` builds the extension and installs code-server"
    (home / "data/User").mkdir(parents=True)
    (home / "data/User/settings.json").write_text(json.dumps(_QUIET | _FRUGAL | settings))
    (home / "bin").mkdir()
    (home / "bin/python3").symlink_to(BARE_PYTHON)
    environment = {**os.environ, "PATH": str(home / "bin"), "HOME": str(home), "EXTENSIONS_GALLERY": "{}"}
    environment["VSCODE_CLI"] = "1"  # or it would ask a login shell for its PATH
    command = [tool("node"), _ENTRY, "--user-data-dir", home / "data", "--extensions-dir", home / "extensions"]
    for name in _BUILT_IN:
        shutil.copytree(_CODE_SERVER / "lib/vscode/extensions" / name, home / "built-in" / name)
    command += ["--builtin-extensions-dir", home / "built-in"]
    driver = packed(home / "driver.vsix", {file.name: file.read_text() for file in _DRIVER.iterdir()})
    run(*command, *(f"--install-extension={vsix}" for vsix in (_VSIX, driver, *other_extensions)), env=environment)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    flags = ["--auth=none", *(f"--disable-{feature}" for feature in ("telemetry", "update-check", "proxy"))]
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
    for _ in _attempts():
        with suppress(OSError), urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=5):
            return
    raise AssertionError("code-server did not start")


class Window:
    """A window on the folder `root`. Files are named from `folder`, which is `root` or lies in it."""

    def __init__(self, chromium, address, root, width=1280, height=760):
        self.root = self.folder = root
        self._address, self._socket = address, Path(f"{root}.socket")
        self.page = chromium.new_page()
        self.page.set_viewport_size({"width": width, "height": height})
        self.page.add_init_script(_NO_ANIMATIONS)
        self.keys = self.page.keyboard
        self.page.goto(f"{address}/?folder={root}")

    def close(self):
        """Also clears what VS Code has stored in the browser, so that the next window starts as a new user's."""
        self.page.goto("about:blank")
        stores = {"origin": self._address, "storageTypes": "indexeddb,local_storage"}
        self.page.context.new_cdp_session(self.page).send("Storage.clearDataForOrigin", stores)
        self.page.close()

    def _ask_driver(self, *request):
        with socket.socket(socket.AF_UNIX) as connection:
            assert any(connection.connect_ex(str(self._socket)) == 0 for _ in _attempts()), "the window did not load"
            connection.settimeout(PATIENCE_SECONDS)
            connection.sendall(f"{json.dumps(request)}\n".encode())
            with connection.makefile(encoding="utf-8") as answers:
                answer = json.loads(answers.readline())
        assert "result" in answer, answer
        return answer["result"]

    def reset(self):
        """Closes everything and deletes `folder`. Fails if anything is left that the next test could see."""
        self.page.mouse.move(0, 0)  # or it would hover over whatever opens under it
        self._ask_driver("reset", str(self.folder))
        for _ in _attempts():
            if not (leftovers := self._ask_driver("leftovers")):
                break
        assert leftovers == []
        floating = self(".notification-toast, .quick-input-widget, .action-widget, .monaco-dialog-box, iframe.webview")
        expect(floating.or_(self.verdict).filter(visible=True)).to_have_count(0)

    @contextmanager
    def reloading(self):
        """Waits for the reload that the block starts."""
        self._socket.unlink()  # the old driver may outlive its window
        with self.page.expect_event("load"):
            yield

    def __call__(self, selector):
        return self.page.locator(selector)

    @property
    def squiggles(self):
        return self(".monaco-editor .squiggly-error, .monaco-editor .squiggly-warning")

    @property
    def verdict(self):
        return self('[id="gramlens.gramlens.verdict"]')

    def open(self, name):
        """Opens the file where a double click in the explorer would, and checks that this is the first group."""
        if self.page.evaluate("document.activeElement.matches('iframe.webview')"):
            # VS Code polls for a webview's focus, and a late notice would make the panel's group the active one again.
            expect(self(".editor-group-container").last).to_contain_class("active")
        self._ask_driver("open", str(self.folder / name))
        expect(self(".tab.active").first).to_contain_text(Path(name).name)
        self(".editor-instance .monaco-editor.focused").wait_for()

    def _enter(self, shortcut, text):
        self.keys.press(shortcut)
        self(".quick-input-widget input:focus").wait_for()
        self.keys.insert_text(text)

    def go_to(self, place):
        self._enter("Control+g", place)
        self.keys.press("Enter")

    def command(self, title):
        self._enter("F1", title)
        self.choose(title.split(": ")[-1])

    def execute(self, *commands):
        """Runs commands of VS Code's own by their ids, which is quicker than the palette."""
        self._ask_driver("execute", *commands)

    def choose(self, label):
        self(".quick-input-list .monaco-list-row").filter(has_text=label).first.click()

    def click_for(self, target, result):
        """Clicks until `result` shows.

        A click can miss while the status bar is still filling, and VS Code shows no fourth message within 0.8 s.
        """
        for _ in _attempts():
            target.click()
            with suppress(PlaywrightTimeout):
                result.wait_for(timeout=5000)
                return
        raise AssertionError(f"no click on {target} brought up {result}")

    def hover(self, place):
        self.go_to(place)
        self.keys.press("Control+k")
        self.keys.press("Control+i")
        return self(".monaco-hover:visible")

    def explained_hover(self, place):
        """A conflict's example arrives after its squiggle, and an open hover does not change."""
        for _ in _attempts():
            hover = self.hover(place)
            with suppress(PlaywrightTimeout):
                hover.get_by_text("Reached by").wait_for(timeout=3000)
                hover.get_by_text(re.compile("Ambiguous:")).wait_for(timeout=300)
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
        for _ in _attempts():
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
        """Saves until the file has `part`, and gives its text.

        It waits for each save to end, since VS Code takes whatever is written to the file meanwhile for its own text.
        """
        for _ in _attempts(pause=0.2):
            self._ask_driver("save")
            if part in (text := (self.folder / name).read_text("utf-8")):
                return text
        raise AssertionError(f"{name} lacks {part!r}:\n{text}")
