"""A draft on its way to a cure: the moves made so far, and the places that the next one may change."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from grammar_core.analysis.cfg import Cfg
from grammar_core.base.step_budget import StepBudget
from grammar_core.editing.draft import Draft
from grammar_core.editing.terms import Alternatives, DraftAlternative, Symbol
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.project.document import Document


class Use(NamedTuple):
    """A place in an alternative of the draft."""

    rule: str
    alternative: DraftAlternative
    place: int

    @property
    def symbol(self) -> Symbol:
        term = self.alternative.terms[self.place]
        assert isinstance(term, Symbol)
        return term


class CureDraft(RewriteContext):
    merges_actions = True

    def __init__(self, document: Document, proof_steps: int) -> None:
        super().__init__(document)
        self.moves: tuple[str, ...] = ()
        """What has been done, in words."""
        self.budget = StepBudget(proof_steps)
        """For the proofs about this draft and all its copies."""
        self.oddness = 0
        """How much harder to read its moves make the rules, counted as so many more words."""
        self.risk = ""
        """What to tell the author if the actions turn out to run otherwise."""
        self.solid: dict[str, str | None] = {}
        """For a nullable rule, the new rule that derives its other sentences."""
        self.heirs: dict[str, str] = {}
        """For a new rule, the written one whose name it may take if that falls out of use."""
        self.dropped: tuple[tuple[str, tuple[str, ...]], ...] = ()
        """Phrases that have lost one of their parses, each with its rule."""

    def adopt(self, other: Draft) -> None:
        super().adopt(other)
        if isinstance(other, CureDraft):
            self.solid, self.heirs, self.dropped = dict(other.solid), dict(other.heirs), other.dropped

    def check_movable(self, name: str, alternative: DraftAlternative) -> None:
        self.check_unmodified(name, alternative)
        self.writer.check_copyable(self.written_like(name) or name, alternative)

    def add_part(self, name: str, role: str, nullable: bool = False) -> str:
        """Adds a rule that is to derive some of the sentences of `name`, with the same type of value."""
        stack = self.new[name].stack if name in self.new else ()
        part = self.add_rule(name, role, like=name, stack=stack, nullable=nullable).name
        self.heirs[part] = self.heirs.get(name, name)
        return part

    def alternative_of(self, cfg: Cfg, production: int) -> tuple[str, DraftAlternative]:
        """The rule and the alternative in which a production of this draft's grammar is written."""
        index, path = cfg.origins[production]
        name, earlier = cfg.grammar.rules[index].name, 0
        if len(self.indexes.get(name, ())) > 1:
            earlier = sum(len(rule.alternatives) for rule in cfg.grammar.rules[:index] if rule.name == name)
        return name, self[name][earlier + path[0]]

    def replace_uses(self, uses: Iterable[Use], ways: Callable[[Use], Alternatives]) -> list[tuple[str, Alternatives]]:
        """Puts `ways(use)` in place of the alternative of each use. Returns each rule with what it was given."""
        given = []
        for use in uses:
            if any(old is use.alternative for old in self[use.rule]):
                new = ways(use)
                self[use.rule] = [way for old in self[use.rule] for way in (new if old is use.alternative else [old])]
                given.append((use.rule, new))
        return given
