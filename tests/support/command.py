"""Runs `gramlens` in the test's own process, which saves starting Python and importing the engine for each call."""

import io
import sys
from contextlib import chdir, contextmanager
from subprocess import CompletedProcess
from tempfile import TemporaryFile
from unittest.mock import patch

from gramlens import access, config, files
from gramlens.cli import main
from gramlens.cli.streams import guard_streams


def run_in_process(*words, cwd, input=""):
    """Gives what `subprocess.run` would, for a command whose streams are in UTF-8 and are no terminal."""
    words = [str(word) for word in words]
    with TemporaryFile("w+", encoding="utf-8") as stdout, TemporaryFile("w+", encoding="utf-8") as stderr:
        stdin = io.TextIOWrapper(io.BytesIO(input.encode()), "utf-8")
        with (
            open(stdout.fileno(), "w", encoding="utf-8", closefd=False) as to_stdout,
            open(stderr.fileno(), "w", encoding="utf-8", closefd=False) as to_stderr,
            patch.multiple(sys, stdin=stdin, stdout=to_stdout, stderr=to_stderr),
            chdir(cwd),
            _as_in_a_new_process(),
        ):
            status = _status_of(words)
        stdout.seek(0)
        stderr.seek(0)
        return CompletedProcess(words, status, stdout.read(), stderr.read())


def _status_of(words):
    guard_streams()
    try:
        return main.run(words)
    except SystemExit as request:  # argparse raises it after the help, or after a wrong call
        return request.code
    finally:
        sys.stdout.flush()
        sys.stderr.flush()


@contextmanager
def _as_in_a_new_process():
    """A command remembers what it saw on disk, and a test may have changed that since the last command."""
    for module in (config, files):
        for cache in vars(module).values():
            if hasattr(cache, "cache_clear"):
                cache.cache_clear()
    rights = access.current()
    access.adopt(access.Access())
    try:
        yield
    finally:
        access.adopt(rights)
