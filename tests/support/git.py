"""Repositories for tests."""

from support.tools import run, tool

_SETTINGS = ("user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false", "protocol.file.allow=always")


def git(folder, *words):
    return run(tool("git"), *(word for setting in _SETTINGS for word in ("-c", setting)), *words, cwd=folder).stdout


def put(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")


def commit(folder, files=None):
    """Writes the files, and commits all that is in the folder."""
    put(folder, files or {})
    for words in (("init", "-q"), ("add", "."), ("commit", "-qm", "Edit")):
        git(folder, *words)
