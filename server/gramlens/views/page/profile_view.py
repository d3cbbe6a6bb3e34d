"""What the Profile tab shows."""

from typing import Any

from gramlens.input_files import accepted_samples
from gramlens.views.page.graphs import address
from gramlens.views.page.run_trees import corners
from gramlens.views.page.subject import NotThere, Subject
from gramlens.views.profiles import COLUMNS, ProfileReport
from grammar_core.model.inputs import CannotRun
from grammar_core.project.document import Document
from grammar_core.project.profiling import profile_of
from grammar_core.project.samples import InSample, Sample

_MOST_ENTRIES, _MOST_ROWS = 20, 300


def profile(subject: Subject) -> dict[str, Any]:
    refusals: list[str] = []
    samples = list(accepted_samples(subject.document, refusals))
    return {"refusals": refusals} | (profile_values(subject.document, samples) if samples else {})


def profile_values(document: Document, samples: list[Sample]) -> dict[str, Any]:
    """For the template `profiled.html`."""
    try:
        report = ProfileReport(document, profile_of(document, samples))
    except CannotRun as reason:
        raise NotThere(str(reason)) from None
    return {"report": report, "link": _link, "columns": COLUMNS, "most_entries": _MOST_ENTRIES, "most_rows": _MOST_ROWS}


def _link(place: InSample) -> str:
    """To a file, or to the text that the Run tab has."""
    sample = place.sample
    where = corners(sample.lines, place.span)
    return f"{address('input', sample.path)}/{where}" if sample.path else f"#node/{where}/"
