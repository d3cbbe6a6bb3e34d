"""A coverage report for programs: as JSON, and as the tracefile of lcov."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from gramlens.views.plain import printable
from grammar_core.coverage.parts import PartKind
from grammar_core.coverage.report import CoverageEntry, CoverageReport, PartFamily
from grammar_core.project.samples import Standing

_STATEMENTS = (PartKind.ALTERNATIVE, PartKind.SCANNER_RULE)


def coverage_json(report: CoverageReport, names: Mapping[str, str]) -> dict[str, Any]:
    """`names` has what to call each path."""

    def part(entry: CoverageEntry) -> dict[str, Any]:
        corners = dict(zip(("line", "column", "end_line", "end_column"), entry.range, strict=True))
        return {"rule": entry.rule, "kind": entry.kind.value, "text": entry.text, "path": names[entry.path], **corners}

    def gap(entry: CoverageEntry) -> dict[str, Any]:
        example = entry.example
        return part(entry) | {
            "example": example and example.text,
            "as": example and ("text" if example.is_text else "names"),
            "start": (example and example.start) or None,
            "reason": entry.reason or None,
        }

    def figures(family: PartFamily, total_name: str = "total") -> dict[str, Any]:
        covered, total = report.score(family)
        gaps = [gap(entry) for entry in report.gaps if entry.family is family]
        return {total_name: total, "covered": covered, "gaps": gaps}

    others = (family for family in PartFamily if family is not PartFamily.ALTERNATIVES)
    return {
        **figures(PartFamily.ALTERNATIVES, "alternatives"),
        **{family.name.lower(): figures(family) for family in others},
        "used": [part(entry) | {"count": entry.uses} for entry in report.entries if entry.uses],
        "unreachable": [part(entry) | {"reason": entry.obstacle} for entry in report.entries if entry.obstacle],
        "inputs": [
            {
                "path": run.name,
                "status": run.standing.value,
                "note": None
                if run.standing is Standing.COUNTED
                else {"line": run.line, "column": run.column, "message": run.message},
            }
            for run in report.inputs
        ],
        "notes": list(report.caveats),
    }


def coverage_lcov(report: CoverageReport, names: Mapping[str, str]) -> str:
    """What no input can reach is left out, as lcov's own exclusions are."""
    files = groupby((entry for entry in report.entries if not entry.obstacle), lambda entry: entry.path)
    return "\n".join(row for path, entries in files for row in _record(names[path], list(entries)))


def _record(name: str, entries: Sequence[CoverageEntry]) -> Iterator[str]:
    """Each part is a branch of the line on which it begins, so that one alternative does not hide the next."""
    lines = {line: list(own) for line, own in groupby(entries, lambda entry: entry.range[0])}
    counts = {
        line: sum(entry.uses for entry in own if entry.kind in _STATEMENTS) or max(entry.uses for entry in own)
        for line, own in lines.items()
    }
    yield from ("TN:", f"SF:{printable(name)}".replace("\n", "␊"))
    for line, own in lines.items():
        yield from (f"BRDA:{line},0,{branch},{entry.uses if counts[line] else '-'}" for branch, entry in enumerate(own))
    yield from (f"BRF:{len(entries)}", f"BRH:{sum(bool(entry.uses) for entry in entries)}")
    yield from (f"DA:{line},{count}" for line, count in counts.items())
    yield from (f"LF:{len(counts)}", f"LH:{sum(map(bool, counts.values()))}", "end_of_record")
