"""Generated inputs, and what a covering set leaves open."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gramlens.views.coverage import label, outermost, summary
from gramlens.views.coverage_formats import coverage_json
from grammar_core.base.lines import Lines
from grammar_core.base.wording import code, counted
from grammar_core.coverage.measuring import measure
from grammar_core.coverage.parts import PartKind
from grammar_core.coverage.report import CoverageReport
from grammar_core.coverage.text_or_names import writes_text
from grammar_core.generation.near_misses import GeneratedInput, NearMiss
from grammar_core.project.document import Document
from grammar_core.project.samples import Sample

_MOST_LISTED = 10


def headed(document: Document, number: int, checked: GeneratedInput) -> str:
    """The heading counts the input's lines, so a script can split the output whatever the inputs hold."""
    marks = [f"input {number}", counted(checked.text.count("\n") + 1, "line").replace(",", "")]
    marks += [f"from {checked.start}"] * (len(document.grammar.starts) > 1) + ["doubtful"] * bool(checked.doubts)
    if isinstance(checked, NearMiss):
        marks.append(f"{checked.kind} at {Lines(checked.text).spell(checked.offset)}")
    return f"--- {', '.join(marks)}\n{checked.text}"


def inputs_json(document: Document, inputs: Sequence[GeneratedInput]) -> dict[str, Any]:
    return {
        "inputs": [checked.text for checked in inputs],
        "as": "text" if writes_text(document) else "names",
        "starts": [checked.start for checked in inputs],
        "doubts": [list(checked.doubts) for checked in inputs],
    }


def changes_json(inputs: Sequence[GeneratedInput]) -> list[dict[str, Any]]:
    fields = ("kind", "offset", "old", "new", "error")
    return [{field: getattr(miss, field) for field in fields} for miss in inputs if isinstance(miss, NearMiss)]


def covering_json(report: CoverageReport, names: Mapping[str, str]) -> dict[str, Any]:
    left_out = ("inputs", "used", "notes")
    return {field: value for field, value in coverage_json(report, names).items() if field not in left_out}


def notes_on_names(document: Document, noun: str) -> Iterator[str]:
    """Why the inputs that gramlens makes are token names, if they are. A run tells of the code that it lacks."""
    if document.scanner and not writes_text(document):
        yield f"The {noun} are token names, since most rules need a token for which no text is known."
        yield from measure(document, Sample("", ""), scan=True).caveats
    elif not document.scanner:
        yield f"The {noun} are token names, since there is no scanner. {document.why_no_scanner}".rstrip()


def input_notes(document: Document, doubts: Sequence[Sequence[str]]) -> Iterator[str]:
    """`doubts` has those of each input."""
    yield from notes_on_names(document, "inputs")
    if doubted := sum(map(bool, doubts)):
        yield f"The real parser may refuse {counted(doubted, 'doubtful input')}, because of code that is not run:"
        yield from _first(list(dict.fromkeys(doubt for own in doubts for doubt in own)))


def covering_notes(document: Document, report: CoverageReport, names: Mapping[str, str]) -> Iterator[str]:
    """Token names use no rule of the scanner, which goes without saying."""
    gaps = [gap for gap in outermost(report.gaps) if gap.kind is not PartKind.SCANNER_RULE or writes_text(document)]
    gaps.sort(key=lambda gap: gap.kind is not PartKind.ALTERNATIVE)
    places = (f"{names[gap.path]}:{gap.range[0]}:{gap.range[1]}" for gap in gaps)
    rules = ("" if gap.kind is PartKind.SCANNER_RULE else f" in {code(gap.rule)}" for gap in gaps)
    lines = zip(places, gaps, rules, strict=True)
    yield from _first([f"{place}: No input for {label(gap)}{rule}. {gap.reason}" for place, gap, rule in lines])
    lost = sum(entry.family is report.main_family and bool(entry.obstacle) for entry in report.entries)
    yield f"{summary(report)}." + f" No input can reach {lost:,} more; `gramlens coverage` says why." * bool(lost)


def _first(notes: list[str]) -> list[str]:
    rest = len(notes) - _MOST_LISTED
    return [*notes[:_MOST_LISTED], f"And {rest:,} more, which --format json lists."] if rest > 0 else notes
