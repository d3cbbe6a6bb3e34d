"""Compares two versions of a file, and runs both over the input files that the settings name for it."""

from pathlib import Path

from gramlens.input_files import accepted_samples, input_files_of
from grammar_core.base.step_budget import Progress
from grammar_core.base.wording import code
from grammar_core.comparison.compare import compare
from grammar_core.comparison.partners import paired_grammars
from grammar_core.comparison.results import Comparison, Equivalence
from grammar_core.project.document import Document

_MOST_REFUSALS = 3


def compare_with_inputs(
    old: Document, new: Document, progress: Progress | None, folder: Path | None = None, start: str = ""
) -> Comparison:
    """Raises `CannotCompare`. The inputs are named from `folder`. With `start`, only those for that rule are run."""
    comparison = compare(old, new, progress)
    if not (old.settings.inputs or new.settings.inputs):
        return comparison
    if not new.grammar.rules:
        if comparison.verdict is Equivalence.SAME or not (grammars := paired_grammars(old, new)):
            return comparison
        old, new = grammars
    if not (owner := next(filter(input_files_of, (new, old)), None)):
        return comparison
    from grammar_core.comparison.input_changes import with_inputs

    refusals: list[str] = []
    samples = accepted_samples(owner, refusals, folder, with_rejected=True)
    comparison = with_inputs(comparison, old, new, (its for its in samples if start in ("", its.start)), progress)
    notes = [f"Left out: {code(refusal.replace('`', ''), 400)}" for refusal in refusals[:_MOST_REFUSALS]]
    if rest := refusals[_MOST_REFUSALS:]:
        notes.append(f"Left out: {len(rest):,} more, which `gramlens check` names.")
    return comparison._replace(notes=(*comparison.notes, *notes))
