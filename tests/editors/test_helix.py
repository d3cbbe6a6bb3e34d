"""The manual's `languages.toml`, in a bare Helix on a terminal."""

import os
import pty
import select
import subprocess
import termios
import time

import pyte
import pytest

from support.set_ups import SAMPLES, bare_home, snippet
from support.tools import tool

ROWS, COLUMNS = 24, 100


class Terminal:
    def __init__(self, descriptor):
        self._descriptor = descriptor
        self._screen = pyte.Screen(COLUMNS, ROWS)
        self._stream = pyte.ByteStream(self._screen)

    def types(self, keys):
        os.write(self._descriptor, keys.encode())

    def waits_for(self, condition):
        deadline = time.monotonic() + 60
        while not condition(self._screen.display):
            assert time.monotonic() < deadline, "\n".join(self._screen.display)
            if select.select([self._descriptor], [], [], 0.05)[0]:
                self._stream.feed(os.read(self._descriptor, 65536))


@pytest.fixture
def helix(tmp_path):
    settings = tmp_path / ".config" / "helix"
    settings.mkdir(parents=True)
    (settings / "languages.toml").write_text(snippet("Helix"))
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (ROWS, COLUMNS))
    streams = {"stdin": theirs, "stdout": theirs, "stderr": theirs}
    with subprocess.Popen([tool("hx")], cwd=tmp_path, env=bare_home(tmp_path), start_new_session=True, **streams) as hx:
        try:
            terminal = Terminal(ours)
            terminal.waits_for(lambda rows: "[scratch]" in rows[-2])
            yield terminal
        finally:
            hx.kill()  # asked to end, it may spin for ever on the closed terminal
            os.close(ours)
            os.close(theirs)


def test_each_file_type_is_checked_and_takes_its_own_comments(helix, tmp_path):
    for name, sample in SAMPLES.items():
        helix.types(f":open {name}\r")
        helix.waits_for(lambda rows, name=name: f" {name} " in rows[-2] and "●" in rows[-2])
        helix.types(" c")
        helix.waits_for(lambda rows, sample=sample: sample.commented in rows[0] and "●" not in rows[-2])
        helix.types(":write\r")
        helix.waits_for(lambda rows, name=name: f"'{name}' written" in rows[-1])
        assert (tmp_path / name).read_text() == sample.after


def test_a_fix_is_picked_from_the_menu(helix, tmp_path):
    (tmp_path / "sum.grammar").write_text("E -> E + a | a\n")
    helix.types(":open sum.grammar\r")
    helix.waits_for(lambda rows: "●" in rows[-2])
    helix.types("]d a")
    helix.waits_for(lambda rows: any("Remove left recursion" in row for row in rows))
    helix.types("\r")
    helix.waits_for(lambda rows: "E -> a E'" in rows[0] and "E' -> + a E' | ε" in rows[1])


def test_a_gap_is_shown_and_kept_from_the_menu(helix, tmp_path):
    (tmp_path / "g.grammar").write_text("S -> a | b S\n# gramlens: accepts a\nU -> c\n")
    helix.types(":open g.grammar\r")
    helix.waits_for(lambda rows: "●" in rows[-2])
    helix.types(" a")
    helix.waits_for(lambda rows: any("Run the tests" in row for row in rows))
    helix.types("\x10\r")  # Ctrl+P goes round to the last entry
    helix.waits_for(lambda rows: "1 of 2 alternatives" in rows[-1])
    helix.types("]d a")
    helix.waits_for(lambda rows: any("Keep a test" in row for row in rows))
    helix.types("\r")
    helix.waits_for(lambda rows: "accepts b a" in rows[2])
