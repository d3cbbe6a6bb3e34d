"""Runs inputs through two versions of a file, and looks for one that gets another tree."""

from collections.abc import Iterator, Sequence, Set
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from grammar_core.base.budget import LimitExceeded
from grammar_core.base.step_budget import StepBudget
from grammar_core.decisions.ambiguity import ShownInput
from grammar_core.decisions.decisions import Decisions, Sentence
from grammar_core.decisions.notes import shown
from grammar_core.editing.terms import Refused
from grammar_core.model.inputs import CannotRun
from grammar_core.model.sites import InRule
from grammar_core.parsing.forks import differing, is_same
from grammar_core.parsing.outcome import Outcome
from grammar_core.parsing.trees import ParseTree, rebuilt
from grammar_core.project.ambiguities import decisions_of
from grammar_core.project.document import Document
from grammar_core.project.sentence_runs import run_example, runs_of
from grammar_core.sentences.sampling import Sampler
from grammar_core.syntax.nodes import Kind

_MOST_INPUTS, _MOST_IF_SLOW = 24, 8
_MOST_PRODUCTIONS = 8
_LONGEST_INPUT = 40
_STEPS = 50_000


class TreeComparison(NamedTuple):
    same: int
    """How many inputs kept their trees."""
    changed: str | None = None
    """The smallest phrase of an input that has another tree."""


class Versions:
    def __init__(self, before: Document, after: Document) -> None:
        assert before.dialect.runner
        self.documents = before, after
        self.runners = before.dialect.runner(before), before.dialect.runner(after)

    def run(self, example: ShownInput) -> tuple[Outcome, Outcome]:
        return run_example(self.runners[0], example), run_example(self.runners[1], example)

    def compare(self, first: ShownInput | None, sites: Sequence[InRule], inlined: Set[str]) -> TreeComparison:
        """The inputs are `first`, and sentences that go through the sites. Refuses if one of them is lost.

        The nodes of the `inlined` rules are known to go, so they are left out of both trees.
        """
        same, (before, after) = 0, self.documents
        for example, old in self._accepted(first, sites):
            with suppress(CannotRun, LimitExceeded):
                if not (new := run_example(self.runners[1], example)).is_sentence:
                    raise Refused("the parser would then reject input that it accepts now")
                ours, theirs = _as_given(before, old, inlined), _as_given(after, new, inlined)
                if not is_same(ours, theirs):
                    node = differing(ours, theirs)[0]
                    # A tree that the tool has shaped lacks tokens, so its nodes do not tell their text.
                    phrase = (example.text if old.shaped else example.text[node.start : node.end]).strip()
                    return TreeComparison(same, phrase and shown(phrase))
                same += 1
        return TreeComparison(same)

    def _accepted(self, first: ShownInput | None, sites: Sequence[InRule]) -> Iterator[tuple[ShownInput, Outcome]]:
        before, runner = self.documents[0], self.runners[0]
        with suppress(CannotRun, LimitExceeded):
            if first and (outcome := run_example(runner, first)).is_sentence:
                yield first, outcome
        most = _MOST_IF_SLOW if runner.slows_with_size else _MOST_INPUTS
        if decisions := decisions_of(before):
            yield from (run for run in runs_of(before, _samples(decisions, sites, most)) if run[0] != first)


def _samples(decisions: Decisions, sites: Sequence[InRule], most: int) -> list[Sentence]:
    cfg, budget = decisions.cfg, StepBudget(_STEPS)
    sampler, found = Sampler(decisions.symbols.shortest, budget), dict[Sentence, None]()
    within = (
        production
        for site in sites
        for production in cfg.productions
        if (origin := cfg.site(production)).rule == site.rule and origin.path[: len(site.path)] == site.path
        if cfg.heads[production] != cfg.accept and cfg.heads[production] in sampler.contexts
    )
    streams = [sampler.through(production) for production in islice(dict.fromkeys(within), _MOST_PRODUCTIONS)]
    with budget.share(1):
        for tokens in islice(chain.from_iterable(zip(*streams, strict=True)), 4 * most):
            if len(tokens) <= _LONGEST_INPUT and len(found) < most:
                found[decisions.sentence_of(tokens)] = None
    return [*found]


def _as_given(document: Document, outcome: Outcome, inlined: Set[str]) -> ParseTree:
    """The tree that a program gets. A node is known by its rule and its title, since sites differ between versions."""

    def named(node: ParseTree) -> ParseTree:
        if inlined and node.children is not None:  # a title may have moved up from one of those nodes
            parts = (child.children or () if child.symbol in inlined else (child,) for child in node.children)
            return node._replace(children=[*chain.from_iterable(parts)], alternative=None)
        placed = node.alternative and not outcome.shaped and document.source.node(node.alternative)
        title = placed.node.first(Kind.TITLE) if placed else None
        return node._replace(symbol=f"{node.symbol} {title.name}" if title else node.symbol, alternative=None)

    return rebuilt(outcome.shaped() if outcome.shaped else outcome.trees[0], named)
