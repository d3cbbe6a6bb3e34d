"""Chromium, with no way out to the network."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from support.tools import tool

PATIENCE_SECONDS = 60
"""How long a test waits for something that must happen. It is ample for a machine that is busy with other tests."""
_FLAGS = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--disable-gpu",  # to emulate one costs more than to paint without one
)
expect.set_options(timeout=PATIENCE_SECONDS * 1000)


@contextmanager
def browser(profile):
    """Its pages share the caches in the folder `profile`, so that VS Code's script is fetched and compiled once."""
    program = shutil.which("chromium-headless-shell") or tool("chromium")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch_persistent_context(profile, executable_path=program, args=_FLAGS)
        chromium.set_default_timeout(PATIENCE_SECONDS * 1000)
        yield chromium
        chromium.close()
