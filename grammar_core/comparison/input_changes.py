"""Runs the project's own input files through both versions, and adds what differs to a comparison."""

from collections import Counter
from collections.abc import Iterable
from enum import Enum, auto
from functools import partial

from grammar_core.base.budget import LimitExceeded
from grammar_core.base.edits import Span
from grammar_core.base.step_budget import Progress
from grammar_core.base.wording import counted, joined
from grammar_core.comparison.joining import joined_with_scanners
from grammar_core.comparison.results import Comparison, Equivalence, InputChange, InputChangeKind
from grammar_core.comparison.versions import steps_of_run
from grammar_core.model.inputs import CannotRun
from grammar_core.parsing.lisp_form import words_of
from grammar_core.parsing.methods import EARLEY, Unfit
from grammar_core.parsing.outcome import Outcome, Rejection
from grammar_core.parsing.tree_difference import first_difference
from grammar_core.parsing.trees import ParseTree
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput
from grammar_core.project.parallel import in_parallel
from grammar_core.project.running import run_text
from grammar_core.project.samples import WITHHELD, Sample, version_at

_BUDGETS, _CHARACTERS_TO_A_TOKEN = 10, 5
"""The inputs get this many times `limits.diff_steps`, which is enough for about 1.5 MB."""
_MOST_OVER_LIMIT = 3
"""Each run that reaches a limit takes long, so the rest are not tried after this many."""
_VERBS = {
    InputChangeKind.LOST: ("is now rejected", "are now rejected"),
    InputChangeKind.GAINED: ("is now accepted", "are now accepted"),
    InputChangeKind.REGROUPED: ("is regrouped", "are regrouped"),
    InputChangeKind.RESHAPED: ("has another tree", "have other trees"),
}


class _NoChange(Enum):
    ALIKE = auto()
    REJECTED = auto()
    NO_VERDICT = auto()
    OVER_LIMIT = auto()


def with_inputs(
    comparison: Comparison, old: Document, new: Document, samples: Iterable[Sample], progress: Progress | None = None
) -> Comparison:
    if bool(old.scanner) != bool(new.scanner):
        return comparison._replace(
            notes=(*comparison.notes, "The input files were not run: one version has no scanner.")
        )
    affordable, left_out = _within_budget(new, samples)
    may_regroup = comparison.verdict is not Equivalence.SAME
    changes, others = list[InputChange](), Counter[_NoChange]()
    for done, result in enumerate(in_parallel(partial(_change, old, may_regroup), new, affordable), 1):
        if isinstance(result, InputChange):
            changes.append(result)
        else:
            others[result] += 1
        if progress:
            progress("Running the input files", done / len(affordable))
        if others[_NoChange.OVER_LIMIT] == _MOST_OVER_LIMIT:
            break
    changes.sort(key=lambda change: [*InputChangeKind].index(change.kind))
    compared = len(changes) + others[_NoChange.ALIKE] + others[_NoChange.REJECTED]
    notes = [_summary(changes, compared)] if compared else []
    if rejected := others[_NoChange.REJECTED]:
        notes[0] += f" Both reject {counted(rejected, 'file')}."
    if undecided := len(affordable) - compared:
        notes.append(f"{counted(undecided, 'input file')} could not be run by both versions.")
    if left_out:
        notes.append(f"{counted(left_out, 'input file')} did not fit the budget (the setting `limits.diff-steps`).")
    comparison = _with_verdict(comparison, changes)
    return comparison._replace(notes=(*comparison.notes, *notes), inputs=tuple(changes))


def _within_budget(document: Document, samples: Iterable[Sample]) -> tuple[list[Sample], int]:
    """Also gives the number of those that are left out."""
    runner = document.runner
    productions = sum(len(rule.alternatives) for rule in document.grammar.rules)
    steps, affordable, left_out = _BUDGETS * document.settings.limits.diff_steps, [], 0
    for sample in samples:
        cost = steps_of_run(runner, productions, len(sample.text) // _CHARACTERS_TO_A_TOKEN)
        if cost <= steps:
            steps -= cost
            affordable.append(sample)
        else:
            left_out += 1
    return affordable, left_out


def _summary(changes: list[InputChange], compared: int) -> str:
    if not changes:
        return f"Both versions do the same with {counted(compared, 'input file')}."
    counts = Counter(change.kind for change in changes)
    parts = [f"{count:,} {_VERBS[kind][count > 1]}" for kind, count in counts.items()]
    return f"Of {counted(compared, 'input file')}, {joined(parts)}."


def _with_verdict(comparison: Comparison, changes: list[InputChange]) -> Comparison:
    """A proof is about the rules and the patterns, and a run also follows code, so an input outranks it."""
    telling = [change for change in changes if change.kind is not InputChangeKind.RESHAPED]
    refutes = not {change.kind.value for change in telling}.isdisjoint(comparison.ruled_out)
    if any(change.is_sure for change in telling):
        found = Comparison(Equivalence.DIFFERENT, "An input file is parsed differently.")
    else:
        found = Comparison(Equivalence.UNKNOWN, "An input file may be parsed differently.")
    is_news = comparison.verdict not in (Equivalence.DIFFERENT, found.verdict)
    return joined_with_scanners(comparison, found) if telling and (is_news or refutes) else comparison


def _change(old: Document, may_regroup: bool, new: Document, sample: Sample) -> InputChange | _NoChange:
    if sample.start and sample.start not in old.rule_indexes.keys() & new.rule_indexes.keys():
        return _NoChange.NO_VERDICT
    try:
        before, after = _run(old, sample), _run(new, sample)
    except (BadInput, CannotRun, Unfit):
        return _NoChange.NO_VERDICT
    except LimitExceeded:
        return _NoChange.OVER_LIMIT

    def change(
        kind: InputChangeKind, span: Span, message: str = "", trees: tuple[str, str] | None = None
    ) -> InputChange:
        place, is_sure = sample.lines.range_from_one(span), not (before.doubts or after.doubts)
        shown = (WITHHELD, None) if sample.is_private else (message, trees)
        return InputChange(kind, sample.name, sample.path, place, is_sure, *shown)

    if before.is_sentence != after.is_sentence:
        kind, refusal = (InputChangeKind.LOST, after) if before.is_sentence else (InputChangeKind.GAINED, before)
        if refusal.unread:
            return change(kind, refusal.unread, "The parser stops here, and leaves the rest unread.")
        return change(kind, *refusal.rejections[0][:2]) if refusal.rejections else change(kind, Span(0, 0))
    if not after.is_sentence:
        return _NoChange.REJECTED
    words = words_of(before.trees[0], old.grammar), words_of(after.trees[0], new.grammar)
    is_alike = [word.text for word in words[0]] == [word.text for word in words[1]]
    if is_alike or not (difference := first_difference(*words)):
        return _NoChange.ALIKE
    # Where no tool chooses among the parses of a sentence, the first is only gramlens's own choice.
    is_chosen = all(run.method != EARLEY or file.dialect.runner for run, file in ((before, old), (after, new)))
    is_regrouped = may_regroup and is_chosen and _cross(before.trees[0], after.trees[0], _unedited(old, new))
    kind = InputChangeKind.REGROUPED if is_regrouped else InputChangeKind.RESHAPED
    return change(kind, difference.span, trees=difference.lines)


def _run(document: Document, sample: Sample) -> Outcome:
    scan = True if document.scanner else None
    try:
        return run_text(
            version_at(document, sample.start), sample.text, scan=scan, most=1, needs_steps=False, suggests=False
        )
    except BadInput as fault:
        if not fault.is_certain:
            raise
        return Outcome("", "", False, rejections=[Rejection(Span(fault.start, fault.start), str(fault))])


def _unedited(old: Document, new: Document) -> set[str]:
    """The rules that have the same alternatives in both versions, in any order and with any precedence."""
    shared = old.rule_indexes.keys() & new.rule_indexes.keys()
    return {rule for rule in shared if set(old.sequences_of(rule)) == set(new.sequences_of(rule))}


def _cross(one: ParseTree, other: ParseTree, rules: set[str]) -> bool:
    """Whether two phrases of these rules overlap, and neither holds the other. Renaming or inlining never does that."""
    nodes = (node for tree in (one, other) for _, node in tree.walk() if node.children and node.symbol in rules)
    ends: list[int] = []
    for start, end in sorted({(node.start, node.end) for node in nodes}, key=lambda span: (span[0], -span[1])):
        while ends and ends[-1] <= start:
            ends.pop()
        if ends and ends[-1] < end:
            return True
        ends.append(end)
    return False
