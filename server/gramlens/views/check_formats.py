"""The results of `gramlens check` for other programs: its own JSON, GitHub's annotations, and SARIF 2.1.0."""

from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from gramlens import __version__
from gramlens.views.plain import printable
from grammar_core.model.findings import Severity
from grammar_core.model.method import Method
from grammar_core.syntax.source import Diagnostic
from grammar_core.text.edits import Span
from grammar_core.text.lines import Lines

_ENDS = "\r\n"


class Report(NamedTuple):
    path: str
    dialect: str
    text: str
    methods: dict[Method, dict[str, int]]
    verdict: str
    diagnostics: list[Diagnostic]

    @property
    def lines(self) -> Lines:
        return Lines(self.text if self.diagnostics else "")


def place_json(lines: Lines, span: Span) -> dict[str, int]:
    return dict(zip(("line", "column", "end_line", "end_column"), lines.range_from_one(span), strict=True))


def as_json(report: Report) -> dict[str, Any]:
    lines = report.lines
    diagnostics = [
        {
            "code": each.code,
            "severity": each.severity,
            "message": each.message,
            **place_json(lines, each.span),
            "related": [{"message": note, **place_json(lines, span)} for span, note in each.related],
            "detail": each.detail,
        }
        for each in report.diagnostics
    ]
    return {"path": report.path, "dialect": report.dialect, "methods": report.methods, "diagnostics": diagnostics}


def _level(severity: Severity, mild: str) -> str:
    return severity.value if severity in (Severity.ERROR, Severity.WARNING) else mild


def as_annotations(report: Report) -> list[str]:
    """GitHub's workflow commands. It takes columns only for a place on one line."""

    def escaped(text: object, signs: str) -> str:
        return printable("".join(f"%{ord(sign):02X}" if sign in signs else sign for sign in str(text)))

    lines, commands = report.lines, []
    for each in report.diagnostics:
        line, column, end_line, end_column = lines.range_from_one(each.span)
        fields = {"file": report.path, "line": line, "endLine": end_line}
        fields |= {"col": column, "endColumn": end_column} if line == end_line else {}
        spelled = ",".join(
            f"{key}={escaped(value, '%:,' + _ENDS)}" for key, value in (fields | {"title": each.code}).items()
        )
        commands.append(f"::{_level(each.severity, 'notice')} {spelled}::{escaped(each.message, '%' + _ENDS)}")
    return commands


def as_sarif(reports: list[Report]) -> dict[str, Any]:
    from gramlens.views.manual import page_of_code

    codes = list(dict.fromkeys(each.code for report in reports for each in report.diagnostics))
    pages = {code: page_of_code(code).split("\n\n", 1)[1] for code in codes}
    rules = [
        {
            "id": code,
            "shortDescription": {"text": page.split("\n\n")[0].strip()},
            "help": {"text": page, "markdown": page},
        }
        for code, page in pages.items()
    ]
    results = []
    for report in reports:
        lines, path = report.lines, Path(report.path)
        artifact = {"uri": path.as_uri() if path.is_absolute() else quote(path.as_posix(), errors="surrogateescape")}
        for each in report.diagnostics:
            related = [
                {"id": number, "message": {"text": note}, **_location(artifact, lines, span)}
                for number, (span, note) in enumerate(each.related)
            ]
            result = {"ruleId": each.code, "level": _level(each.severity, "note"), "message": {"text": each.message}}
            results.append(result | {"locations": [_location(artifact, lines, each.span)], "relatedLocations": related})
    driver = {"name": "gramlens", "version": __version__, "rules": rules}
    run = {"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results}
    return {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}


def _location(artifact: dict[str, str], lines: Lines, span: Span) -> dict[str, Any]:
    region = dict(zip(("startLine", "startColumn", "endLine", "endColumn"), lines.range_from_one(span), strict=True))
    return {"physicalLocation": {"artifactLocation": artifact, "region": region}}
