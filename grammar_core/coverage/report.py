"""The coverage of a grammar by some inputs, as data for every front end."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from grammar_core.base.budget import checkpoint
from grammar_core.base.edits import Span
from grammar_core.base.lines import Lines
from grammar_core.coverage.measuring import SampleCoverage
from grammar_core.coverage.parts import Part, PartKind, parts_of
from grammar_core.coverage.places import place_of
from grammar_core.coverage.unreachable import unreachable_parts
from grammar_core.model.grammar import alternative_at, group_at, show, show_alternative
from grammar_core.model.sites import InLexer, InRule
from grammar_core.project.document import Document
from grammar_core.project.samples import Sample, Standing, version_at


class PartFamily(StrEnum):
    """The parts that have a figure in common."""

    ALTERNATIVES = "alternatives"
    CHOICES = "choices"
    OPTIONAL_PARTS = "optional parts"
    LOOPS = "loops"
    SCANNER_RULES = "scanner rules"


class GapExample(NamedTuple):
    text: str
    start: str = ""
    """The start rule, if it is not the grammar's own."""
    is_text: bool = True
    """False for token names."""


class CoverageEntry(NamedTuple):
    """A part as it is written."""

    kind: PartKind
    family: PartFamily
    parts: tuple[Part, ...]
    """Several, if it is in a template that has several instances."""
    path: str
    span: Span
    range: tuple[int, int, int, int]
    """The line and the column of its start, and of its end. They count from 1."""
    rule: str
    text: str
    uses: int = 0
    obstacle: str = ""
    """Why no input can reach it. Empty if one has, or may."""
    example: GapExample | None = None
    reason: str = ""
    """Why the search for an example found none."""

    @property
    def is_gap(self) -> bool:
        return not self.uses and not self.obstacle


class InputStanding(NamedTuple):
    name: str
    standing: Standing
    message: str
    line: int
    column: int


class CoverageReport(NamedTuple):
    entries: Sequence[CoverageEntry]
    """File by file, with the grammar's own first, and in the order of the text."""
    inputs: Sequence[InputStanding] = ()
    caveats: Sequence[str] = ()

    def with_runs(self, runs: Iterable[tuple[Sample, SampleCoverage]]) -> "CoverageReport":
        """Adds more inputs. No sample is kept."""
        used, inputs, caveats = Counter[Part](), list(self.inputs), dict.fromkeys(self.caveats)
        for sample, measurement in runs:
            used.update(measurement.used)
            caveats |= dict.fromkeys(measurement.caveats)
            line, column = sample.position(measurement.offset) if measurement.message else (1, 1)
            inputs.append(InputStanding(sample.name, measurement.standing, measurement.message, line, column))

        def counted(entry: CoverageEntry) -> CoverageEntry:
            more = sum(used.get(part, 0) for part in entry.parts)
            return entry._replace(uses=entry.uses + more, obstacle="", example=None, reason="") if more else entry

        return CoverageReport([*map(counted, self.entries)], inputs, list(caveats))

    def with_examples(self, gaps: Iterable[CoverageEntry]) -> "CoverageReport":
        """`gaps` are some of its own, which have since got an example or a reason."""
        searched = {gap.parts: gap for gap in gaps}
        return self._replace(entries=[searched.get(entry.parts, entry) for entry in self.entries])

    @property
    def gaps(self) -> list[CoverageEntry]:
        return [entry for entry in self.entries if entry.is_gap]

    @property
    def main_family(self) -> PartFamily:
        """The one that sums the file up."""
        is_scanner = self.entries and all(entry.family is PartFamily.SCANNER_RULES for entry in self.entries)
        return PartFamily.SCANNER_RULES if is_scanner else PartFamily.ALTERNATIVES

    def score(self, family: PartFamily) -> tuple[int, int]:
        """How many of its parts are covered, and how many an input can reach."""
        counts = [entry.uses for entry in self.entries if entry.family is family and not entry.obstacle]
        return sum(map(bool, counts)), len(counts)


def empty_report(document: Document, starts: Iterable[str] = ()) -> CoverageReport:
    """The report before any input has run. `starts` are those of the samples, which count beside the grammar's own."""
    unreachable = unreachable_parts(with_starts(document, starts))
    entries: dict[tuple[str, Span, PartKind, tuple[int, ...]], CoverageEntry] = {}
    for entry in _entries(document):
        site, obstacle = entry.parts[0].site, unreachable.get(entry.parts[0], "")
        key = entry.path, entry.span, entry.kind, (site.rule,) if isinstance(site, InLexer) else site.path
        if twin := entries.get(key):
            entries[key] = twin._replace(parts=twin.parts + entry.parts, obstacle=obstacle and twin.obstacle)
        else:
            entries[key] = entry._replace(obstacle=obstacle)
    own = document.path
    return CoverageReport(sorted(entries.values(), key=lambda entry: (entry.path != own, entry.path, entry.span.start)))


def with_starts(document: Document, starts: Iterable[str]) -> Document:
    """The grammar with these start rules beside its own."""
    every = tuple(dict.fromkeys([*document.grammar.starts, *filter(None, starts)]))
    return version_at(document, *every)


def _entries(document: Document) -> Iterator[CoverageEntry]:
    lines_of = cache(lambda tree: Lines(tree.text))
    for part in parts_of(document):
        checkpoint()
        if place := place_of(document, part.site):
            family, rule, text = _described(document, part)
            if isinstance(part.site, InRule) and (template := document.grammar.rules[part.site.rule].template):
                rule, text = template, text if text == "ε" else " ".join(place.tree.text[slice(*place.span)].split())
            corners = lines_of(place.tree).range_from_one(place.span)
            yield CoverageEntry(part.kind, family, (part,), place.path, place.span, corners, rule, text)


def _described(document: Document, part: Part) -> tuple[PartFamily, str, str]:
    """Its family, the name of its rule, and its text."""
    grammar, site = document.grammar, part.site
    if isinstance(site, InLexer):
        assert document.scanner and document.scanner.grammar.lexer
        label = document.scanner.grammar.lexer.rules[site.rule].label
        return PartFamily.SCANNER_RULES, label, label
    name = grammar.rules[site.rule].name
    if group := group_at(grammar, site):
        return PartFamily.OPTIONAL_PARTS if group.most == 1 else PartFamily.LOOPS, name, show(group)
    family = PartFamily.CHOICES if part.kind is PartKind.CHOICE else PartFamily.ALTERNATIVES
    return family, name, show_alternative(alternative_at(grammar, site))
