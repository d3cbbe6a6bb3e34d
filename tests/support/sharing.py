"""Work for the tests of `in_parallel`. A child process must be able to import it."""

import os
import time

from grammar_core.project import crew, parallel
from grammar_core.project.running import run_text


def share_at_once(monkeypatch):
    """Makes `in_parallel` start a child after the first item, on any machine, and leave each batch to it."""
    monkeypatch.setattr(parallel, "SECONDS_ALONE", 0)
    monkeypatch.setattr(parallel, "_LARGEST_BATCH", 2)
    monkeypatch.setattr(crew, "usable_cores", lambda: 2)
    monkeypatch.setattr(crew.Batch, "withdraw", lambda batch: False)


def verdict(document, text):
    return run_text(document, text, scan=True).is_sentence, os.getpid()


def inverse(document, number):
    return 1 / number


def pid_unless_child(parent, document, item):
    if os.getpid() != parent:
        os._exit(1)
    return item


def unread_file(document, name):
    return document.resolver.text(f"/project/{name}")


def sleep_in_child(parent, folder, document, item):
    if os.getpid() != parent:
        (folder / str(os.getpid())).touch()
        time.sleep(600)
