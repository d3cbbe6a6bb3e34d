"""What only a terminal gets: ruled tables and a progress bar."""

import os
import pty
import subprocess

import pytest

from support.tools import tool


@pytest.mark.parametrize(
    ("words", "sign"),
    [
        ("sets a.grammar", "───"),
        ("check --fail-on=never .", "Checking"),
        ("fix a.grammar", "Trying fixes"),
        ("fix a.grammar --apply remove-left-recursion", "2 applied so far"),
    ],
)
def test_on_a_terminal(tmp_path, words, sign):
    for name in ("a.grammar", "b.grammar"):
        (tmp_path / name).write_text("S -> S a | T\nT -> T b | c\n")
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "PYTHONUTF8": "1"}
    command = [tool("gramlens"), *words.split()]
    subprocess.run(command, stdout=theirs, stderr=theirs, cwd=tmp_path, env=environment, check=True, timeout=60)
    assert sign in os.read(ours, 10_000).decode()
