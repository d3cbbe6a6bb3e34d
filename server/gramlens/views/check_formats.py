"""The results of `gramlens check` for other programs: its own JSON, GitHub's annotations, and SARIF 2.1.0."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple
from urllib.parse import quote

from gramlens import __version__
from gramlens.views.messages import whole_message
from gramlens.views.plain import printable, without_markup
from grammar_core.base.edits import Span
from grammar_core.base.lines import Lines
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Severity
from grammar_core.model.method import Method

if TYPE_CHECKING:
    from gramlens.input_checks import TreeWrite

_ENDS = "\r\n"
_REFUSED = "refused-file"
_ON_REFUSED = "The file or folder could not be read, so it was not checked."


class Refusal(NamedTuple):
    """A file or folder that nothing could be done with."""

    path: str
    message: str


class Report(NamedTuple):
    path: str
    dialect: str
    text: str
    methods: dict[Method, dict[str, int]]
    verdict: str
    diagnostics: list[Diagnostic]
    grouped: list[Diagnostic]
    """One diagnostic for each cause, for people to read."""
    is_private: bool = False
    """The text of a private file is never shown, and only serves to count lines and columns."""
    trees: "tuple[TreeWrite, ...]" = ()
    is_decided: bool = True
    """False for an input with which the real parser may do something else."""

    @property
    def lines(self) -> Lines:
        return Lines(self.text if self.diagnostics else "")


def place_json(lines: Lines, span: Span) -> dict[str, int]:
    return dict(zip(("line", "column", "end_line", "end_column"), lines.range_from_one(span), strict=True))


def as_json(report: Report) -> dict[str, Any]:
    lines = report.lines
    diagnostics = [
        {
            "code": diagnostic.code,
            "severity": diagnostic.severity,
            "message": diagnostic.message,
            **place_json(lines, diagnostic.place),
            "related": [{"message": note, **place_json(lines, span)} for span, note in diagnostic.related],
            "detail": diagnostic.detail,
            "group": diagnostic.group and diagnostic.group.name,
        }
        for diagnostic in report.diagnostics
    ]
    return {"path": report.path, "dialect": report.dialect, "methods": report.methods, "diagnostics": diagnostics}


def _level(severity: Severity, mild: str) -> str:
    return severity.value if severity in (Severity.ERROR, Severity.WARNING) else mild


def as_annotations(reports: list[Report], refusals: list[Refusal]) -> Iterator[str]:
    """Yields GitHub's workflow commands, which take columns only for a place on one line."""
    for refusal in refusals:
        yield _command("error", {"file": refusal.path, "title": _REFUSED}, without_markup(refusal.message))
    for report in reports:
        lines = report.lines
        for diagnostic in report.grouped:
            line, column, end_line, end_column = lines.range_from_one(diagnostic.place)
            fields = {"file": report.path, "line": line, "endLine": end_line}
            fields |= {"col": column, "endColumn": end_column} if line == end_line else {}
            fields["title"] = diagnostic.code
            yield _command(_level(diagnostic.severity, "notice"), fields, whole_message(diagnostic))


def _command(level: str, fields: dict[str, object], message: str) -> str:
    def escaped(text: object, special: str) -> str:
        return printable("".join(f"%{ord(char):02X}" if char in special else char for char in str(text)))

    spelled = ",".join(f"{key}={escaped(value, '%:,' + _ENDS)}" for key, value in fields.items())
    return f"::{level} {spelled}::{escaped(message, '%' + _ENDS)}"


def as_sarif(reports: list[Report], refusals: list[Refusal]) -> dict[str, Any]:
    from gramlens.views.manual import page_of_code

    codes = list(dict.fromkeys(diagnostic.code for report in reports for diagnostic in report.diagnostics))
    pages = {str(code): page_of_code(code).split("\n\n", 1)[1] for code in codes}
    pages |= {_REFUSED: _ON_REFUSED} if refusals else {}
    rules = [
        {
            "id": code,
            "shortDescription": {"text": page.split("\n\n")[0].strip()},
            "fullDescription": {"text": _description(page)},
            "help": {"text": page, "markdown": page},
        }
        for code, page in pages.items()
    ]
    # A refusal is a notification by the standard, and also a result, because code scanning lists only those.
    notifications: list[dict[str, Any]] = []
    for path, reason in refusals:
        location = {"physicalLocation": {"artifactLocation": _artifact(path), "region": {"startLine": 1}}}
        notifications.append({"level": "error", "message": _message(reason), "locations": [location]})
    results = [{"ruleId": _REFUSED, **notification} for notification in notifications]
    for report in reports:
        lines, artifact = report.lines, _artifact(report.path)
        for diagnostic in report.diagnostics:
            related = [
                {"id": number, "message": _message(note), **_location(artifact, lines, span)}
                for number, (span, note) in enumerate(diagnostic.related)
            ]
            level, locations = _level(diagnostic.severity, "note"), [_location(artifact, lines, diagnostic.place)]
            result = {"ruleId": diagnostic.code, "level": level, "message": _message(diagnostic.message)}
            results.append(result | {"locations": locations, "relatedLocations": related})
    driver = {"name": "gramlens", "version": __version__, "rules": rules}
    invocation = {"executionSuccessful": not refusals, "toolExecutionNotifications": notifications}
    run = {
        "tool": {"driver": driver},
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "results": results,
    }
    return {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}


def _description(page: str) -> str:
    """The prose before a page's first example. GitHub requires it, and takes 1,024 characters at most."""
    from textwrap import shorten

    return shorten(_message(page.partition("```")[0])["text"], 1024, placeholder=" …")


def _message(text: str) -> dict[str, str]:
    """A single brace would open or close a placeholder (section 3.11.5)."""
    return {"text": without_markup(text).replace("{", "{{").replace("}", "}}")}


def _artifact(name: str) -> dict[str, str]:
    path = Path(name)
    return {"uri": path.as_uri() if path.is_absolute() else quote(path.as_posix(), errors="surrogateescape")}


def _location(artifact: dict[str, str], lines: Lines, span: Span) -> dict[str, Any]:
    region = dict(zip(("startLine", "startColumn", "endLine", "endColumn"), lines.range_from_one(span), strict=True))
    return {"physicalLocation": {"artifactLocation": artifact, "region": region}}
