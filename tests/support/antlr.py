"""The ANTLR tool as an oracle."""

import re
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

from support.java import ResidentJava
from support.tools import tool


class Message(NamedTuple):
    severity: str
    code: int
    """ANTLR's number for it. A crash of the tool counts as its error 20."""
    file: str
    line: int
    """From 1. Less, if the message has no place."""
    column: int
    text: str


class Verdict(NamedTuple):
    errors: list[Message]
    warnings: list[Message]

    @property
    def builds(self):
        return not self.errors

    @property
    def codes(self):
        return {message.code for message in self.errors + self.warnings}


def jar():
    return re.search(r'[^"\s:]+-complete\.jar', Path(tool("antlr4")).read_text("utf-8"))[0]


@cache
def driver(name):
    """One of the Java programs in this folder, which all tests of a process share."""
    return ResidentJava(Path(__file__).with_name(name), jar())


def file_name(text):
    """The name that a grammar's file must have."""
    named = re.search(r"\bgrammar\s+(\w+)\s*;", text)
    return f"{named[1] if named else 'G'}.g4"


def judge(cases):
    """A `Verdict` for each case: a grammar's text, or texts by file name.

    Of several files the first is built, after any that a `tokenVocab` names. The rest are there to be imported.
    """
    with tempfile.TemporaryDirectory() as root:
        builds = []
        for number, case in enumerate(cases):
            files = {file_name(case): case} if isinstance(case, str) else case
            folder = Path(root, str(number))
            folder.mkdir()
            for name, text in files.items():
                (folder / name).write_bytes(text.encode())
            first, *others = files
            vocabularies = re.findall(r"tokenVocab\s*=\s*'?(\w+)", "\n".join(files.values()))
            needed = [name for name in others if name.removesuffix(".g4") in vocabularies]
            builds.append([folder / name for name in (*needed, first)])
        return judge_files(builds)


def judge_files(builds):
    """A `Verdict` for each list of words: the paths of grammars that are built together, and any options."""
    options = ("-no-listener", "-encoding", "UTF-8", "-Xexact-output-dir", "-o")
    with tempfile.TemporaryDirectory() as root:
        return [_verdict([*options, f"{root}/{number}", *words]) for number, words in enumerate(builds)]


def _verdict(words):
    verdict = Verdict([], [])
    for severity, code, file, line, column, text in driver("AntlrJudge.java").ask(words):
        message = Message(severity, int(code), Path(file).name, int(line), int(column), text)
        (verdict.errors if severity == "error" else verdict.warnings).append(message)
    return verdict
