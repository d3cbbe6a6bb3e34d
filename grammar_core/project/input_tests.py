"""Runs one input file as a test: its verdict, and then its tree. It opens no file, so any process can do it."""

from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.base.first_line import with_short_first_line
from grammar_core.base.lines import line_end
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.parsing.outcome import Outcome
from grammar_core.parsing.tree_difference import TreeDifference
from grammar_core.project.document import Document
from grammar_core.project.expectation import failure_of
from grammar_core.project.input_marks import Sightings, sightings_in
from grammar_core.project.samples import WITHHELD, Sample, version_at
from grammar_core.project.snapshots import SnapshotFault, Titles, snapshot_fault, snapshot_text


class SavedTree(NamedTuple):
    name: str
    text: str = ""
    fault: str = ""
    """Why the file could not be read."""
    is_private: bool = False
    renewal: Titles | None = None
    """Asks for a new text if this one is wrong. It has the titles for a file that is empty or new."""


class InputTest(NamedTuple):
    sample: Sample
    accepts: bool
    tree: SavedTree | None = None


class InputVerdict(NamedTuple):
    diagnostic: Diagnostic | None = None
    """None if the test passes. The setting `severity` has not been applied."""
    is_decided: bool = True
    """False if gramlens cannot tell whether the real parser passes the test."""
    difference: TreeDifference | None = None
    """The subtrees that differ. None if they are private."""
    new_tree: str | None = None
    """The text that `SavedTree.renewal` asks for. Only an input that is certainly accepted gets one."""
    sightings: Sightings = Sightings()


def run_test(document: Document, test: InputTest) -> InputVerdict:
    (sample, accepts, saved), outcomes = test, list[Outcome]()
    document = version_at(document, sample.start)
    failure = failure_of(document, sample.text, accepts, sample.is_private, outcomes.append, needs_tree=bool(saved))
    verdict = InputVerdict()
    if failure:
        verdict = InputVerdict(failure, failure.severity is Severity.WARNING and failure.code != Code.LIMIT_REACHED)
    elif accepts and saved:
        verdict = _tree_verdict(document, sample, outcomes[0], saved)
    return verdict._replace(sightings=sightings_in(outcomes[0])) if accepts and outcomes else verdict


def _tree_verdict(document: Document, sample: Sample, outcome: Outcome, saved: SavedTree) -> InputVerdict:
    tree, is_private = outcome.trees[0], sample.is_private or saved.is_private
    if saved.fault:
        fault: SnapshotFault | None = SnapshotFault(Span(0, 0), f"cannot be read: {saved.fault}")
    else:
        fault = snapshot_fault(document, tree, saved.text)
    if not fault:
        return InputVerdict()
    lines = [with_short_first_line(f"{saved.name} {fault.headline}."), WITHHELD if is_private else fault.particulars]
    doubt = outcome.doubts[0] if outcome.doubts and not saved.fault else ""
    if doubt:
        lines.append("The real parser may build another tree than gramlens does." + ("" if is_private else f" {doubt}"))
    span = fault.span if fault.span.end else Span(0, min(line_end(sample.text, 0), 80))
    diagnostic = Diagnostic(Code.TREE_MISMATCH, Severity.INFORMATION, "\n".join(filter(None, lines)), span)
    verdict = InputVerdict(diagnostic, not doubt, None if is_private else fault.difference)
    if saved.renewal is None or doubt or saved.fault or is_private:
        return verdict
    return verdict._replace(new_tree=snapshot_text(document, tree, saved.text, saved.renewal))
