"""Finds the files that a grammar imports, and tells of those that it cannot have."""

import posixpath
from collections.abc import Sequence
from typing import NamedTuple

from grammar_core.base.budget import DEEPEST_NESTING, LimitExceeded, Limits
from grammar_core.base.derived import History, derived_for_last
from grammar_core.base.edits import Span
from grammar_core.base.file_resolver import FileResolver, Missing
from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import FailedImport
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.dialect import ReadContext, Reader
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.tree import Tree


class Found(NamedTuple):
    path: str
    text: str


class BadImport(Exception):
    def __init__(self, reason: str, severity: Severity = Severity.ERROR, unchecked: str = "") -> None:
        self.cause, self.severity = FailedImport(reason, unchecked), severity

    def at(self, span: Span) -> Diagnostic:
        return Diagnostic(Code.BAD_IMPORT, self.severity, self.cause, span)

    @staticmethod
    def of(problem: Diagnostic) -> "BadImport":
        """An imported file's own bad import, to be told at the place that imports it."""
        if isinstance(problem.cause, FailedImport):
            return BadImport(problem.cause.reason, problem.severity, problem.cause.unchecked)
        return BadImport(problem.message, problem.severity)


class Circle(BadImport):
    pass


class NotFound(BadImport):
    """A warning, since the generator may be given a path that gramlens does not know of."""

    def __init__(self, name: str, where: str) -> None:
        message = f"{code(name)} {Missing.ABSENT.value} {where}. Name its folder in the setting `import-paths`."
        super().__init__(message, Severity.WARNING, "Until then, names that it may define are not checked.")


class Barred(BadImport):
    """A warning, since the file may well be in the place where gramlens must not look."""

    def __init__(self, name: str, barrier: Missing) -> None:
        message = f"{code(name)} is not looked for in a place that {barrier.value}."
        super().__init__(message, Severity.WARNING, "Names that it may define are not checked.")


class ImportLoader:
    """Finds and reads the files that one grammar imports."""

    def __init__(self, context: ReadContext, read: Reader) -> None:
        self.context, self._read = context, read
        self.own_path = context.resolver.path or context.file_name

    def find(self, importers: tuple[str, ...], folders: Sequence[str], *names: str) -> Found | None:
        """The first of `names` that is in one of `folders`, for the last of `importers`. Raises `BadImport`."""
        if len(importers) > (deepest := min(self.context.limits.nesting, DEEPEST_NESTING)):
            refusal = LimitExceeded(f"The imports are nested more than {deepest} deep", "nesting")
            raise BadImport(f"{refusal}.", Severity.WARNING, "Names that they may define are not checked.")
        barred: Barred | None = None
        for name in names:
            for folder in folders:
                path = posixpath.normpath(posixpath.join(folder, name))
                if path in importers:
                    loop = [*importers[importers.index(path) :], path]
                    raise Circle(f"The imports go round in a circle: {' → '.join(map(posixpath.basename, loop))}.")
                text = self.context.resolver.text(path)
                if isinstance(text, str):
                    return Found(path, text)
                if text.is_barred:
                    barred = barred or Barred(name, text)
                elif text is not Missing.ABSENT:
                    raise BadImport(f"{code(name)} {text.value}.")
        if barred:
            raise barred
        return None

    def tree_of(self, found: Found) -> Tree:
        return _tree_of(self.context.history, self._read, found.text, self.context.limits)

    def has_syntax_error(self, found: Found) -> bool:
        blocks = self.tree_of(found).blocks
        is_broken = any(problem.code == Code.SYNTAX_ERROR for block in blocks for problem in block.problems)
        return is_broken or any(not invisible.part_of for block in blocks for invisible in block.invisibles)


@derived_for_last(64)
def _tree_of(history: History, read: Reader, text: str, limits: Limits) -> Tree:
    """An edit to one file leaves its imports as they are."""
    return read(text, ReadContext("", limits, FileResolver(), history), None)
