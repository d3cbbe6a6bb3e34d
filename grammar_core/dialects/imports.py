"""Finds the files that a grammar imports, and tells of those that it cannot have."""

import posixpath
from typing import NamedTuple

from grammar_core.dialects.dialect import ReadContext
from grammar_core.model.findings import Code, Severity
from grammar_core.neighbours import Missing
from grammar_core.syntax.diagnostics import Diagnostic
from grammar_core.text.edits import Span
from grammar_core.text.wording import code

_DEEPEST = 50


class Found(NamedTuple):
    path: str
    text: str


class BadImport(Exception):
    def __init__(self, message: str, severity: Severity = Severity.ERROR) -> None:
        self.message, self.severity = message, severity

    def at(self, span: Span) -> Diagnostic:
        return Diagnostic(Code.BAD_IMPORT, self.severity, self.message, span)


class Circle(BadImport):
    pass


def find(context: ReadContext, importers: tuple[str, ...], *names: str) -> Found:
    """The first of `names` beside the last of `importers` or on the import path. Raises `BadImport`."""
    for name in names:
        for folder in (posixpath.dirname(importers[-1]), *context.import_paths):
            path = posixpath.normpath(posixpath.join(folder, name))
            if path in importers or len(importers) > _DEEPEST:
                loop = [*importers[importers.index(path) if path in importers else -2 :], path]
                raise Circle(f"The imports go round in a circle: {' → '.join(map(posixpath.basename, loop))}.")
            text = context.neighbours.text(path)
            if isinstance(text, str):
                return Found(path, text)
            if text is not Missing.ABSENT:
                raise BadImport(f"{code(name)} {text.value}.")
    # The generator may be given a path that gramlens does not know of.
    advice = "Name its folder in the setting `import-paths`. Until then, names that it may define are not checked."
    raise BadImport(f"{code(names[0])} {Missing.ABSENT.value} beside this file. {advice}", Severity.WARNING)
