"""A coverage report for people: the figures, and then the first gaps of each sort."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from gramlens.input_files import short_name
from gramlens.views.plain import printable
from gramlens.views.prose import led_by, prose
from grammar_core.base.wording import code, counted
from grammar_core.coverage.parts import PartKind
from grammar_core.coverage.report import CoverageEntry, CoverageReport, GapExample, PartFamily
from grammar_core.model.regex import spell_text
from grammar_core.model.sites import InRule
from grammar_core.project.document import Document
from grammar_core.project.samples import Standing

_OPENINGS = {Standing.REJECTED: "Rejected, and not counted.", Standing.UNDECIDED: "No verdict, so not counted."}
_LONGEST_PART = 60


def percent(covered: int, total: int) -> str:
    """It is rounded down, so that 100% means all. A grammar that accepts nothing has 0%."""
    return f"{1000 * covered // total / 10 if total else 0:g}%"


def summary(report: CoverageReport) -> str:
    """One line."""
    covered, total = report.score(report.main_family)
    inputs = counted(sum(run.standing is Standing.COUNTED for run in report.inputs), "input")
    return f"{covered:,} of {total:,} {report.main_family} covered ({percent(covered, total)}), by {inputs}"


def file_names(report: CoverageReport, document: Document) -> dict[str, str]:
    """What a command calls each file of the report. The grammar keeps the name that it was given by."""
    paths, folder = dict.fromkeys(entry.path for entry in report.entries), Path.cwd()
    return {path: document.file_name if path == document.path else short_name(path, folder) for path in paths}


def label(entry: CoverageEntry) -> str:
    """The part as a phrase."""
    text = code(entry.text, _LONGEST_PART)
    is_loop = entry.family is PartFamily.LOOPS
    return {
        PartKind.ALTERNATIVE: f"the alternative {text}",
        PartKind.CHOICE: f"the choice {text}",
        PartKind.PRESENT: f"{text} {'entered' if is_loop else 'present'}",
        PartKind.ABSENT: f"{text} {'skipped' if is_loop else 'left out'}",
        PartKind.REPEATED: f"{text} repeated",
        PartKind.SCANNER_RULE: f"the scanner rule {text}",
    }[entry.kind]


def remarks(report: CoverageReport) -> list[tuple[str, str]]:
    """For each input that does not count, the place and the reason."""
    return [
        (f"{run.name}:{run.line}:{run.column}", f"{_OPENINGS.get(run.standing, 'Not counted.')} {run.message}")
        for run in report.inputs
        if run.standing is not Standing.COUNTED
    ]


def outermost(entries: Sequence[CoverageEntry]) -> list[CoverageEntry]:
    """Leaves out the parts that only follow from another of these, as a loop does from the alternative around it."""
    around = {entry.parts[0].site for entry in entries if entry.kind not in (PartKind.ABSENT, PartKind.REPEATED)}

    def is_echo(entry: CoverageEntry) -> bool:
        if not isinstance(site := entry.parts[0].site, InRule):
            return False
        lengths = range(1, len(site.path) + (entry.kind is PartKind.REPEATED))
        return any(InRule(site.rule, site.path[:length]) in around for length in lengths)

    return [entry for entry in entries if not is_echo(entry)]


def listed_gaps(report: CoverageReport) -> dict[PartFamily, list[CoverageEntry]]:
    gaps = outermost(report.gaps)
    return {family: [gap for gap in gaps if gap.family is family] for family in PartFamily}


class CoverageView:
    def __init__(self, report: CoverageReport, names: Mapping[str, str], most: int) -> None:
        """`names` has what to call each path. `most` is how many entries each list has."""
        self._report, self._names, self._most = report, names, most

    def text(self, room: int) -> str:
        report, most = self._report, self._most
        rows = [row for caveat in report.caveats[:most] for row in prose(caveat, room)]
        rows += self._rest(len(report.caveats))
        rows += self._remarks(room)
        rows += [*([""] if rows else ()), *prose(self._inputs(), room), "", *self._figures()]
        for family, gaps in listed_gaps(report).items():
            rows += ["", f"{family.capitalize()} that are not covered", ""] if gaps else ()
            for gap in gaps[:most]:
                rows += led_by(self._place(gap), _with_rule(gap), room)
                rows += [_example(gap.example)] if gap.example else []
                rows += prose(f"No example. {gap.reason}", room, "    ") if gap.reason else ()
            rows += self._rest(len(gaps))
        if alike := self._unreachable():
            rows += ["", "What no input can reach", ""]
            for first, *others in alike[:most]:
                what = f"{len(others) + 1} parts of {code(first.rule)}" if others else _with_rule(first)
                rows += [*led_by(self._place(first), what, room), *prose(first.obstacle, room, "    ")]
            rows += self._rest(len(alike))
        return "\n".join(rows)

    def _remarks(self, room: int) -> Iterator[str]:
        """Every input is named. But hundreds may fail for one cause, so only the first few remarks are spelled out."""
        told, others = set[str](), list[str]()
        for place, remark in remarks(self._report):
            if remark in told or len(told) == self._most:
                others.append(place)
            else:
                told.add(remark)
                yield from led_by(place, remark, room)
        if others:
            yield from prose("Also not counted, each with its reason in --format json:", room)
            yield from (printable(f"    {place}") for place in others)

    def _inputs(self) -> str:
        runs = self._report.inputs
        if not runs:
            return "There is no input. Name some here, with `inputs` in gramlens.toml, or in `accepts` comments."
        good = sum(run.standing is Standing.COUNTED for run in runs)
        return f"Covered by {f'{good:,} of ' * (good < len(runs))}{counted(len(runs), 'input')}:"

    def _figures(self) -> Iterator[str]:
        report = self._report
        scores = {family: report.score(family) for family in PartFamily}
        size = max(len(f"{total:,}") for _, total in scores.values())
        for family, (covered, total) in scores.items():
            lost = sum(entry.family is family and bool(entry.obstacle) for entry in report.entries)
            if total or lost:
                figures = f"{covered:>{size},} of {total:>{size},}  {percent(covered, total):>5}"
                yield f"  {family.capitalize():<14}  {figures}" + f"  and {lost:,} that no input can reach" * bool(lost)

    def _unreachable(self) -> list[list[CoverageEntry]]:
        """The parts of one rule that have one reason are shown as one."""
        alike: dict[tuple[str, str, str], list[CoverageEntry]] = {}
        for entry in outermost([entry for entry in self._report.entries if entry.obstacle]):
            alike.setdefault((entry.path, entry.rule, entry.obstacle), []).append(entry)
        return list(alike.values())

    def _place(self, entry: CoverageEntry) -> str:
        return f"{self._names[entry.path]}:{entry.range[0]}:{entry.range[1]}"

    def _rest(self, count: int) -> list[str]:
        return [f"And {count - self._most:,} more, which a higher --most shows."] if count > self._most else []


def _with_rule(entry: CoverageEntry) -> str:
    return label(entry) if entry.kind is PartKind.SCANNER_RULE else f"in {code(entry.rule)}, {label(entry)}"


def _example(example: GapExample) -> str:
    """It is never cut or broken, so that it can be copied."""
    text, is_plain = example.text, example.text.isprintable() and example.text == example.text.strip()
    shown = (text if is_plain else spell_text(text)) or "(the empty input)"
    how = (
        ["in quotes"] * (not is_plain)
        + ["as token names"] * (not example.is_text)
        + [f"from {example.start}"] * bool(example.start)
    )
    return printable(f"    {' '.join(['Example', *how])}: {shown}")
