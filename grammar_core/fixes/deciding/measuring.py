"""The trial of a fix at a decision: the survey is made again, and inputs are run through both versions."""

from collections import Counter
from collections.abc import Iterator, Set
from contextlib import suppress
from enum import Enum, auto

from grammar_core.base.wording import code, counted, listed
from grammar_core.decisions.ambiguity import ShownInput
from grammar_core.decisions.notes import TwoParses
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.editing.terms import DraftAlternative, Refused
from grammar_core.fixes.deciding.generated_names import changed_names
from grammar_core.fixes.deciding.tallies import tallies
from grammar_core.fixes.deciding.tree_changes import TreeComparison, Versions
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.precedence_guard import PICKS_ANOTHER, REGROUPS
from grammar_core.fixes.engine.proposal import Measurement, Pointless
from grammar_core.model.codes import Code
from grammar_core.model.inputs import CannotRun
from grammar_core.model.sites import InRule
from grammar_core.project.document import Document

_NOUNS: dict[str, tuple[str, str]] = {
    Code.AMBIGUITY: ("ambiguity", "ambiguities"),
    Code.DEAD_ALTERNATIVE: ("dead alternative", "dead alternatives"),
    Code.UNBOUNDED_LOOKAHEAD: ("lookahead hint", "lookahead hints"),
}
_HERE = ""
"""It stands for all the rules that the fix concerns, since terms may move between those."""
_LONGEST_PHRASE = 40


class Aim(Enum):
    """What one who asks for a fix by its name expects of the trees."""

    KEEP_TREES = auto()
    """An offer that is not proved to keep them is applied only if it is chosen."""
    REORDER = auto()
    """The decision keeps its overlap, with another winner."""
    REGROUP = auto()
    """An operator gets a precedence."""


def measured(rewrite: RewriteContext, after: Document, finding: Diagnostic, site: InRule, aim: Aim) -> Measurement:
    reordered = site.outer() if aim is Aim.REORDER else None
    before, cause = rewrite.document, finding.cause
    concerned = {finding.subject, *rewrite.changed, *rewrite.written_out}
    versions, example = Versions(before, after), cause.ambiguity.example if isinstance(cause, TwoParses) else None
    if example and not reordered:
        _check_fewer_parses(versions, example, concerned)
    old, new = tallies(before, after, finding, concerned)
    overlap = (Code.AMBIGUITY, reordered)
    has_overlap = any(found[:2] == overlap for found in new)
    were, are = (
        Counter(
            (kind, _HERE if rule in concerned else rule) for kind, site, rule, _ in found if (kind, site) != overlap
        )
        for found in (old, new)
    )
    gain = sum(were[key] - are[key] for key in were | are if key[0] == finding.code)
    is_gone = gain > 0 and are[finding.code, _HERE] < were[finding.code, _HERE]
    if not is_gone and not (reordered and example):
        raise Pointless(f"the {_NOUNS[finding.code][0]} would remain")
    for kind, rule in are - were:
        if kind != Code.UNBOUNDED_LOOKAHEAD or kind == finding.code:  # a note hides the hint at its decision
            raise Refused(f"it would bring a new {_NOUNS[kind][0]}{f', in {code(rule)}' if rule else ''}")
    compared = versions.compare(example, [site, *_changed_sites(rewrite)], rewrite.written_out)
    if reordered and example and compared.changed is None:
        raise Pointless("the same parse would still win")
    if reordered and (example or has_overlap):
        effect = "the overlap remains"
    else:
        effect = f"removes {counted(gain, *_NOUNS[finding.code])}"
    sameness, cautions = _of_trees(rewrite, compared)
    changes_tree = compared.changed is not None
    may_surprise = aim is Aim.KEEP_TREES and (changes_tree or not _is_proved(rewrite))
    return Measurement(
        max(gain, 0),
        "; ".join(filter(None, (effect, sameness))),
        "; ".join([*cautions, *changed_names(rewrite)]),
        may_surprise or rewrite.only_if_chosen,
        changes_tree,
    )


def _is_proved(rewrite: RewriteContext) -> bool:
    return rewrite.keeps_trees and not _has_other_operators(rewrite)


def _of_trees(rewrite: RewriteContext, compared: TreeComparison) -> tuple[str, list[str]]:
    """What stays, and what does not. Only a proof says that all trees stay, and only a run that one changes."""
    inlined = sorted(rewrite.written_out)
    gone = [f"no {listed(inlined, 'or', 3)} node there"] if inlined else []
    if compared.changed is not None:
        phrase = code(compared.changed, _LONGEST_PHRASE) if compared.changed else "an empty phrase"
        return "", [f"{phrase} gets another tree", *gone]
    if _is_proved(rewrite):
        return "" if inlined else "trees stay", gone
    regroups, otherwise = _has_other_operators(rewrite), "otherwise " if inlined else ""
    sameness = f"{otherwise}same trees on {counted(compared.same, 'input')}" if compared.same else ""
    return sameness, [*gone, REGROUPS if regroups else PICKS_ANOTHER]


def _check_fewer_parses(versions: Versions, example: ShownInput, concerned: Set[str]) -> None:
    """A search may miss what it found before. The input that showed the ambiguity is a surer and quicker test."""
    with suppress(CannotRun):
        old, new = (
            sum(version.grammar.rules[fork.decision.rule].name in concerned for fork in outcome.forks)
            for version, outcome in zip(versions.documents, versions.run(example), strict=True)
        )
        if new >= old > 0:
            raise Pointless("the ambiguity would remain")


def _changed_sites(rewrite: RewriteContext) -> Iterator[InRule]:
    for name in rewrite.changed:
        kept = {alternative.slot for alternative in rewrite[name] if alternative.text is not None}
        slots = (alternative.slot for alternative in rewrite.written(name))
        yield from (InRule(slot[0], slot[1:]) for slot in slots if slot and slot not in kept)


def _has_other_operators(rewrite: RewriteContext) -> bool:
    """Whether an alternative has gained or lost an operand at one of its ends, and so a precedence."""

    def ends(name: str, alternative: DraftAlternative) -> tuple[bool, bool]:
        terms = alternative.lowered.terms
        return terms[:1] == (name,), terms[-1:] == (name,)

    for name in rewrite.changed if rewrite.source.grammar.conventions.order_is_precedence else ():
        old = {alternative.slot: ends(name, alternative) for alternative in rewrite.written(name)}
        new = [(alternative.slot, ends(name, alternative)) for alternative in rewrite[name]]
        if any(left for _, (left, _) in (*old.items(), *new)) and any(old.get(slot) != now for slot, now in new):
            return True
    return False
