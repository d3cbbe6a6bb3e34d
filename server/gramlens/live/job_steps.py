"""How the worker carries out each job. Each is a generator, and what it yields goes to the server at once."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import count, islice
from typing import Any

from gramlens.input_files import run_input_files
from gramlens.live import jobs
from gramlens.live.document_cache import Version
from gramlens.live.results import Explained, MenuEntry, Question, StageDone
from gramlens.views.brackets import example_lines
from gramlens.views.compared import Compared
from gramlens.views.explanations import explanation_text
from gramlens.views.plain import without_markup
from gramlens.views.settlements import settled_by
from gramlens.views.verdict import verdict_line
from grammar_core.base.edits import Span
from grammar_core.checks.check import Stage
from grammar_core.comparison.example_comments import example_comment
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.editing.terms import Refused
from grammar_core.fixes.engine.menu import is_harmful, label_of, menu_of
from grammar_core.fixes.engine.offers import Offer, offers_for, ranked, targets_of
from grammar_core.fixes.engine.proposal import Target
from grammar_core.model.severity import Severity
from grammar_core.model.sites import ConflictId, InRule
from grammar_core.project.grouping import Grouped
from grammar_core.syntax.cursor import site_at

IN_THE_BACKGROUND = object()
"""Yielded when the rest of a job can wait for any other."""
_MOST_EXPLAINED = 200
_MOST_PREPARED, _MOST_PREPARED_IF_QUICK = 2, 10
_QUICK_TO_TRY = 5000
"""Fixes are quick to try in a text with fewer characters than this."""
_MOST_TARGETS = 40
_MOST_OF_ONE_FIX = 8
"""The most entries that one fix gets in a menu, since an alternative can be in dozens of conflicts."""
_MOST_OF_ONE_CODE = 10
"""The most squiggles with one code that a menu is about, since a selection can be the whole file."""
_MOST_URGENT = 3
"""More squiggles than this mean a selection. Editors ask about those unprompted, so other work need not wait."""


def steps_of(job: jobs.Job[Any], version: Version, send: Callable[[object], None]) -> Iterator[object]:
    """`send` is for a job that has something to say from within a long call."""
    match job:
        case jobs.Diagnose():
            return _diagnose(version)
        case jobs.ExplainConflicts(near):
            return _explain(version, near)
        case jobs.DescribeSettled(names, marked):
            return _settled(version, names, marked)
        case jobs.RenderText(name, argument):
            return _text(version, name, argument)
        case jobs.TryInput(text, start):
            return _try(version, text, start)
        case jobs.RenderView(address, compared):
            return _view(version, address, compared)
        case jobs.Compare(base):
            return _compare(version, base, send)
        case jobs.RenderComparison(compared):
            return _comparison_text(version, compared)
        case jobs.KeepSentence(claim, sentence, passes):
            return _keep(version, claim, sentence, passes)
        case jobs.RunInputFiles():
            return _input_files(version)
        case jobs.RenderReport():
            return _report(version)
        case jobs.ListFixes(question):
            return _menu(version, question)
        case jobs.ResolveFix(question, name):
            return _resolve(version, question, name)
    raise TypeError(f"the worker has no steps for {job}")


def _diagnose(version: Version) -> Iterator[StageDone]:
    analysis = version.document.analysis
    yield StageDone(Stage.RULES, version.document.reporter.findings(Stage.RULES), None)
    yield StageDone(Stage.CONFLICTS, version.document.reporter.findings(Stage.CONFLICTS), verdict_line(analysis))


def _explain(version: Version, near: int) -> Iterator[object]:
    """Examples for the conflicts, nearest to the offset first; then trials of the fixes for the very nearest."""
    yield IN_THE_BACKGROUND
    document = version.document
    squiggles = sorted(
        document.reporter.grouped(document.diagnostics()), key=lambda squiggle: abs(squiggle.shown.place.start - near)
    )
    for pair in islice((squiggle.shown.pair for squiggle in squiggles if squiggle.shown.pair), _MOST_EXPLAINED):
        yield pair, _explained(version, pair)
    loud = [squiggle for squiggle in squiggles if squiggle.shown.severity is not Severity.HINT]
    for squiggle in loud[: _MOST_PREPARED if len(document.text) > _QUICK_TO_TRY else _MOST_PREPARED_IF_QUICK]:
        offers = []
        for offer in offers_for(document, _targets(squiggle), most=_MOST_OF_ONE_FIX):
            offers.append(version.tried(offer))
            yield IN_THE_BACKGROUND
        best = next(
            (entry for entry in menu_of(offers).shown if not entry.is_refused and not entry.fix.last_resort), None
        )
        if best and squiggle.shown.pair and (explained := _explained(version, squiggle.shown.pair)):
            yield squiggle.shown.pair, explained._replace(fix=label_of(best))


def _explained(version: Version, pair: ConflictId) -> Explained | None:
    explanation = version.explainer.explain(pair)
    return explanation and Explained(example_lines(explanation), explanation_text(explanation, names_fix=False))


def _settled(version: Version, names: tuple[str, ...], marked: InRule | None) -> Iterator[str]:
    yield settled_by(version.document.analysis, names, marked)


def _text(version: Version, name: str, argument: str) -> Iterator[object]:
    from gramlens.views.texts import text_of  # these views are slow to import, and no squiggle needs them

    yield IN_THE_BACKGROUND
    yield text_of(version.document, version.explainer, name, argument)


def _try(version: Version, text: str, start: str) -> Iterator[object]:
    from gramlens.views.tried_input import tried

    yield IN_THE_BACKGROUND
    result, marks, verdict = tried(version.document, text, start)
    # Plain values, or the server would import the views to unpickle them.
    yield result, [*map(tuple, marks)], verdict and verdict.value


def _view(version: Version, address: str, compared: Compared | None) -> Iterator[object]:
    from gramlens.views.page.rendering import shell, view_of
    from gramlens.views.page.subject import Subject

    yield IN_THE_BACKGROUND
    subject = Subject(version.document, version.explainer, compared)
    yield view_of(subject, address, live=True)._asdict() if address else {"html": shell("", {}), "graphs": []}


def _compare(version: Version, base: str, send: Callable[[object], None]) -> Iterator[object]:
    from gramlens.live.comparing import compared

    yield IN_THE_BACKGROUND
    yield compared(version.document, base, send)


def _comparison_text(version: Version, compared: Compared) -> Iterator[object]:
    from gramlens.live.comparing import plain_view

    yield IN_THE_BACKGROUND
    yield plain_view(compared, version.document)


def _keep(version: Version, claim: str, sentence: str, passes: bool | None) -> Iterator[object]:
    try:
        yield example_comment(version.document, claim, sentence, passes)
    except Refused as reason:
        yield str(reason)


def _input_files(version: Version) -> Iterator[object]:
    yield IN_THE_BACKGROUND
    yield run_input_files(version.document)


def _report(version: Version) -> Iterator[object]:
    from gramlens.views.page.saved import saved_page

    yield IN_THE_BACKGROUND
    yield saved_page(version.document, version.explainer)


def _menu(version: Version, question: Question) -> Iterator[object]:
    squiggles = _squiggles(version, question)
    if len(squiggles) > _MOST_URGENT:
        yield IN_THE_BACKGROUND
    offers = [version.recalled(offer) for offer in _offers(version, question, squiggles)]
    yield _entries(offers, squiggles)
    yield IN_THE_BACKGROUND
    places = {offer.key: index for index, offer in enumerate(offers)}
    for offer in ranked(offers):
        if offer.outcome is None:
            offers[places[offer.key]] = version.tried(offer)
            yield _entries(offers, squiggles)


def _entries(offers: list[Offer], squiggles: list[Grouped]) -> list[MenuEntry]:
    shown, spare = menu_of(offers)
    return [_entry(entry, squiggles) for entry in shown] + [
        _entry(entry, squiggles)._replace(is_spare=True) for entry in spare
    ]


def _resolve(version: Version, question: Question, name: str) -> Iterator[MenuEntry | None]:
    squiggles = _squiggles(version, question)
    offer = next((offer for offer in _offers(version, question, squiggles) if repr(offer.key) == name), None)
    tried = offer and version.tried(offer)
    yield tried and _entry(tried, squiggles)._replace(title=without_markup(tried.title))  # the title in full


def _squiggles(version: Version, question: Question) -> list[Grouped]:
    """Finds the squiggles anew, because those on the screen may belong to an earlier text."""
    grouped = version.document.reporter.grouped(version.document.diagnostics(question.stages))
    counts: dict[str, Iterator[int]] = defaultdict(count)
    touched = (squiggle for squiggle in grouped if squiggle.shown.place.touches(question.span))
    return [squiggle for squiggle in touched if next(counts[squiggle.shown.code]) < _MOST_OF_ONE_CODE]


def _targets(squiggle: Grouped) -> list[Target]:
    """In a large group, the first diagnostic of every place comes before the second of any."""
    firsts: dict[tuple[Span, str], Diagnostic[Span]] = {}
    for member in squiggle.members:
        firsts.setdefault((member.place, member.code), member)
    return targets_of(islice(dict.fromkeys([*firsts.values(), *squiggle.members]), _MOST_TARGETS))


def _offers(version: Version, question: Question, squiggles: list[Grouped]) -> list[Offer]:
    document, span = version.document, question.span
    targets = [target for squiggle in squiggles for target in _targets(squiggle)]
    if site := site_at(document.source, span.start):
        targets.append(Target(document.grammar.rules[site.rule].name, None, span))
    return offers_for(document, targets, most=_MOST_OF_ONE_FIX)


def _entry(offer: Offer, squiggles: list[Grouped]) -> MenuEntry:
    shown = next((squiggle.shown for squiggle in squiggles if offer.target.diagnostic in squiggle.members), None)
    outcome = offer.outcome
    refusal = outcome.refusal or ("it would remove no conflict" if offer.is_futile else "") if outcome else ""
    refusal = "it would add conflicts" if is_harmful(offer) else refusal
    edits = outcome and (() if refusal else outcome.edits)
    is_safe = bool(outcome and not refusal and not outcome.caution and not offer.proposal.only_if_chosen)
    title = without_markup(label_of(offer))
    note = outcome.note if outcome else ""
    return MenuEntry(repr(offer.key), offer.fix.name, title, shown, edits, refusal, is_safe, note)
