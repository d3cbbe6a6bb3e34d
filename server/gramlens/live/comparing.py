"""The worker's part in comparing an open file with an earlier version."""

from collections.abc import Callable
from pathlib import Path
from time import monotonic

from gramlens import access
from gramlens.files import Unusable, look_on_disk, read_file
from gramlens.former_versions import former_version, with_notes_of
from gramlens.input_comparison import compare_with_inputs
from gramlens.live.results import ComparisonProgress
from gramlens.revisions import Revision
from gramlens.views.compared import SAVED, Compared, input_of, place_elsewhere
from gramlens.views.differences import DiffReport
from gramlens.views.input_changes import paragraph_of
from gramlens.views.plain import printable
from grammar_core.base.file_resolver import Answer, FileResolver, Question
from grammar_core.comparison.claims import claims_for
from grammar_core.comparison.results import CannotCompare
from grammar_core.project.document import Document

_SECONDS_BETWEEN_REPORTS = 0.5
"""Unchanged progress is sent again this often, because an editor may have begun to show it only since."""


def compared(document: Document, base: str, send: Callable[[ComparisonProgress], None]) -> Compared:
    asked = Compared(base, document.text, dict(document.resolver.seen))
    last, sent_at = None, 0.0

    def report(title: str, share: float) -> None:
        nonlocal last, sent_at
        progress = ComparisonProgress(title, int(100 * share))
        if progress != last or monotonic() - sent_at > _SECONDS_BETWEEN_REPORTS:
            last, sent_at = progress, monotonic()
            send(progress)

    try:
        old, revision = _earlier(document, base)
        result = compare_with_inputs(old, _with_the_disk(document), report)
        return asked._replace(result=with_notes_of(revision, result) if revision else result, old_text=old.text)
    except (Unusable, CannotCompare) as refusal:
        reason = str(refusal).replace(document.path, document.base_name)
        return asked._replace(fault=f"Not compared with {asked.base_words}. {reason.rstrip('.')}.")


def _with_the_disk(document: Document) -> Document:
    """The worker has only the files that the server has read, and a scanner's headers may not be among them."""
    known = document.resolver
    resolver = FileResolver(known.path, lambda question: _known_or_read(known, question))
    return Document(document.text, document.file_name, document.settings, document, resolver)


def _known_or_read(known: FileResolver, question: Question) -> Answer:
    answer = known.look(question)
    return look_on_disk(question) if answer is None else answer


def _earlier(document: Document, base: str) -> tuple[Document, Revision | None]:
    path, settings = document.resolver.path, document.settings._replace(dialect=document.dialect.name)
    if not path:
        raise Unusable("This text is in no file, so it has no earlier version. Save it first")
    if base != SAVED:
        revision = Revision(base, path, settings.limits)
        if old := former_version(revision, document, document.base_name):
            return old, revision
        raise Unusable(f"{path}: there is no such file at `{base}`")
    if barrier := access.barrier(path):
        raise Unusable(f"{path} {barrier.value}")
    if not Path(path).exists():
        raise Unusable(f"{path} has not been saved yet")
    text = read_file(path, settings.limits).text
    return Document(text, f"{base}:{document.base_name}", settings, document, FileResolver(path, look_on_disk)), None


def plain_view(comparison: Compared, document: Document) -> dict[str, object]:
    """The comparison as text, for an editor without the panel. `document` is the file as it is now."""
    assert comparison.result
    names = f"{comparison.base}:{document.base_name}", document.base_name
    report = DiffReport(comparison.result, (names[0], comparison.old_text), (names[1], comparison.text))
    rows = zip(report.shown, report.paragraphs(), comparison.cause_lines(document.text), strict=False)
    differences = [
        {
            "text": printable(text),
            "input": input_of(difference),
            "start": difference.start,
            "line": new_line or old_line,
            "elsewhere": place_elsewhere(difference.new.cause or difference.old.cause, document),
            "claims": list(claims_for(difference)) if document.grammar.rules else [],
        }
        for difference, text, (old_line, new_line) in rows
    ]
    lines = comparison.conflict_lines(report.conflicts, document.text)
    conflicts = [
        {"text": printable(text), "line": line} for text, line in zip(report.conflict_paragraphs(), lines, strict=True)
    ]
    inputs = [
        {"text": printable(paragraph_of(change)), "line": None, "elsewhere": (change.path, change.place[0])}
        for change in report.inputs
    ]
    return {"summary": printable(report.summary), "differences": differences, "conflicts": conflicts, "inputs": inputs}
