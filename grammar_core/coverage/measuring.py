"""Runs an input as its file's tool would, and counts the parts that it uses."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import tee
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.coverage.parts import Part, PartKind, parts_of
from grammar_core.coverage.text_or_names import writes_text
from grammar_core.model.inputs import CannotRun
from grammar_core.model.sites import InLexer
from grammar_core.parsing.methods import Unfit
from grammar_core.parsing.outcome import Outcome, Rejection
from grammar_core.parsing.usage import SEVERAL, GrammarUsage
from grammar_core.project.document import Document
from grammar_core.project.inputs import is_scanned, needs_names
from grammar_core.project.parallel import in_parallel
from grammar_core.project.running import run_text
from grammar_core.project.samples import WITHHELD, Sample, Standing, attempt
from grammar_core.project.scanning import scan_text

_NAMES_IN_FILE = "A file that has only token names was run as those, since most rules need a token that has no text."
_TRY_NAMES = "Where the scanner's code leaves an input without a verdict, give that input as token names."
_OF_ROUNDS = {0: (PartKind.ABSENT,), 1: (PartKind.PRESENT,), SEVERAL: (PartKind.PRESENT, PartKind.REPEATED)}


class SampleCoverage(NamedTuple):
    standing: Standing
    used: Counter[Part]
    """Empty unless the input counts, which it does only if all of it is accepted."""
    message: str = ""
    """Why it does not count."""
    offset: int = 0
    caveats: Sequence[str] = ()
    """What the real parser would have run, and gramlens could not."""
    start: str = ""
    """The rule that has accepted it."""


def measure(document: Document, sample: Sample, scan: bool | None = None) -> SampleCoverage:
    """`scan` says whether the sample is text or token names. By default a file is text, if there is a scanner.

    A file that is only a scanner accepts each text that it can split.
    """
    if scan is None and sample.path and _stands_in_for_text(sample.text, document):
        as_names = measure(document, sample, scan=False)
        return as_names._replace(caveats=(_NAMES_IN_FILE, *as_names.caveats))
    if scan is None and document.scanner and (sample.path or not document.grammar.rules):
        scan = True
    if scan is None and document.scanner and _is_only_literals(sample.text, document):
        as_text = measure(document, sample, scan=True)  # it means the same, and also uses the scanner
        if as_text.standing is Standing.COUNTED:
            return as_text
    try:
        run = attempt(document, sample, lambda version: _run(version, sample.text, scan))
    except (CannotRun, Unfit) as reason:
        message = WITHHELD if sample.is_private else str(reason) + "." * (not str(reason).endswith((".", "?")))
        return SampleCoverage(Standing.UNDECIDED, Counter(), message)
    outcome = run.outcome
    caveats = outcome.caveats if outcome else ()
    if outcome and outcome.usage and not outcome.unread:
        return SampleCoverage(Standing.COUNTED, _parts(document, outcome.usage), "", 0, caveats, outcome.usage.start)
    if outcome and sample.name:
        caveats = (*caveats, *_other_parsers(document, outcome))
    if not run.is_certain and scan and sample.name and document.grammar.rules and not writes_text(document):
        caveats = (*caveats, _TRY_NAMES)
    standing = Standing.OVER_LIMIT if run.standing is Standing.OVER_LIMIT else Standing.REJECTED
    return SampleCoverage(
        standing if run.is_certain else Standing.UNDECIDED, Counter(), run.message, run.offset, caveats
    )


def measured(
    document: Document, samples: Iterable[Sample], scan: bool | None = None
) -> Iterator[tuple[Sample, SampleCoverage]]:
    """In the order of the samples, and on all cores if that pays."""
    ours, theirs = tee(samples)
    return zip(ours, in_parallel(partial(measure, scan=scan), document, theirs), strict=True)


def _other_parsers(document: Document, outcome: Outcome) -> Iterator[str]:
    """Where the user's program chooses among the tool's parsers, an input often fails for want of that choice."""
    runner = document.runner
    for method in runner.methods if runner else ():
        if method != outcome.method:
            yield f"The {outcome.parser} parser was used. If your code uses `{method}`, say so in the setting `method`."


def _stands_in_for_text(text: str, document: Document) -> bool:
    """Whether it is token names, for a grammar whose inputs are generated as names although it has a scanner."""
    return bool(document.scanner) and needs_names(text, document.grammar) and not writes_text(document)


def _is_only_literals(text: str, document: Document) -> bool:
    return bool(text) and not is_scanned(text, document.grammar) and not needs_names(text, document.grammar)


def _run(document: Document, text: str, scan: bool | None) -> Outcome:
    if document.grammar.rules:
        return run_text(document, text, scan=scan, most=1, needs_steps=False, suggests=False, counts=True)
    found = scan_text(document, text, counts=True)
    for step in found.steps:
        if step.error:
            rejection = Rejection(Span(step.start, step.start), f"{step.error[0].upper()}{step.error[1:]}.")
            return Outcome("", "", False, rejections=[rejection], caveats=found.caveats)
    return Outcome("", "", True, caveats=found.caveats, usage=GrammarUsage(scanner_rules=Counter(found.winners)))


def _parts(document: Document, usage: GrammarUsage) -> Counter[Part]:
    used = Counter[Part]()
    for site, times in usage.alternatives.items():
        used[Part(PartKind.CHOICE if site.path[1:] else PartKind.ALTERNATIVE, site)] = times
    for (site, rounds), times in usage.rounds.items():
        for kind in _OF_ROUNDS[rounds]:
            used[Part(kind, site)] += times
    for rule, times in usage.scanner_rules.items():
        used[Part(PartKind.SCANNER_RULE, InLexer(rule))] = times
    known = parts_of(document)
    return Counter({part: times for part, times in used.items() if part in known})
