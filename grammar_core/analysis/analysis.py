"""Everything that can be known about one grammar, computed when first asked for and then remembered."""

from copy import copy
from typing import TYPE_CHECKING

from grammar_core.analysis.cfg import Cfg, RecursionDirection
from grammar_core.analysis.expansion import expand
from grammar_core.analysis.ll1 import Ll1Table
from grammar_core.analysis.lr.automaton import Automaton
from grammar_core.analysis.lr.conflicts import Conflicts
from grammar_core.analysis.lr.lalr import lalr
from grammar_core.analysis.lr.lr0 import lr0, slr
from grammar_core.analysis.lr.table import Table
from grammar_core.analysis.recursion import Recursion, cycles, indirect_left_recursion, left_recursion
from grammar_core.analysis.sets import Sets
from grammar_core.base.budget import LimitExceeded, Limits
from grammar_core.base.derived import History, Owner
from grammar_core.base.lazy import lazy
from grammar_core.model.grammar import Grammar
from grammar_core.model.inputs import Example
from grammar_core.model.method import Method

if TYPE_CHECKING:
    from grammar_core.analysis.operator import OperatorTable
    from grammar_core.analysis.token_overlap import TokenOverlap
    from grammar_core.automata.patterns import Patterns

_FALLBACKS = {Method.LR1: Method.IELR, Method.IELR: Method.LALR}


class Verdict(Owner):
    """What an LR method says of the grammar."""

    def __init__(self, method: Method, conflicts: Conflicts) -> None:
        self.method = method
        """The method that was run: the one asked for, unless that passed its budget."""
        self.conflicts = conflicts

    @property
    def table(self) -> Table:
        return self.conflicts.table


class Analysis(Owner):
    def __init__(
        self,
        grammar: Grammar,
        methods: tuple[Method, ...],
        limits: Limits,
        earlier: "Analysis | None" = None,
        has_gaps: bool = True,
    ) -> None:
        """`earlier` is the analysis of another version. It and `has_gaps` (see `expand`) change only the speed."""
        self.grammar = grammar
        self.methods = methods
        """The methods that the grammar is to be judged by."""
        self.limits = limits
        self._has_gaps = has_gaps
        self.examples: tuple[Example, ...] = ()
        self.refusals: dict[Method, LimitExceeded] = {}
        self._verdicts: dict[Method, Verdict] = {}
        self.history: History = earlier.history if earlier else History()
        self._recent_patterns: Patterns | None = earlier._recent_patterns if earlier else None
        self._recent_cfg: Cfg | None = earlier._recent_cfg if earlier else None
        self._recent_automaton: Automaton | None = earlier._recent_automaton if earlier else None

    def use_sets(self, sets: Sets) -> None:
        """Has a new analysis run on productions that are already expanded and numbered."""
        self.sets = self.lr_sets = sets

    def judged_by(self, *methods: Method) -> "Analysis":
        """The same grammar under other methods, with all that is known so far."""
        other = copy(self)
        other.methods = methods
        return other

    def with_examples(self, examples: tuple[Example, ...]) -> "Analysis":
        other = self if examples == self.examples else copy(self)
        other.examples = examples
        return other

    def is_of(self, grammar: Grammar, methods: tuple[Method, ...], limits: Limits) -> bool:
        return (grammar, methods, limits) == (self.grammar, self.methods, self.limits)

    @lazy
    def by_start(self) -> "list[Analysis]":
        """An analysis for each start symbol alone."""
        starts = self.grammar.starts
        alone = (Analysis(self.grammar._replace(starts=(start,)), self.methods, self.limits) for start in starts)
        return list(alone) if len(starts) > 1 else [self]

    @lazy
    def sets(self) -> Sets:
        """The sets of the whole grammar, with repetitions expanded for LL."""
        cfg = self._recent_cfg = expand(self.grammar, RecursionDirection.RIGHT, self._recent_cfg, self._has_gaps)
        return Sets(cfg)

    @lazy
    def lr_sets(self) -> Sets:
        """The sets of the useful productions, with repetitions expanded for LR."""
        cfg = self.sets.cfg
        sets = Sets(expand(self.grammar, RecursionDirection.LEFT, cfg)) if cfg.has_groups else self.sets
        return sets.augmented

    @property
    def has_sentences(self) -> bool:
        return self.sets.cfg.accept in self.sets.productive

    @lazy
    def left_recursion(self) -> Recursion:
        return left_recursion(self.sets)

    @lazy
    def indirect_left_recursion(self) -> Recursion:
        return indirect_left_recursion(self.sets)

    @lazy
    def lr_cycles(self) -> frozenset[int]:
        """The nonterminals of `lr_sets` that can derive just themselves."""
        return frozenset(cycles(self.lr_sets))

    @property
    def takes_direct_recursion(self) -> bool:
        return self.grammar.conventions.allows_direct_left_recursion and Method.LL1 not in self.methods

    @lazy
    def ll1(self) -> Ll1Table:
        return Ll1Table(self.sets)

    @lazy
    def operator(self) -> "OperatorTable":
        from grammar_core.analysis.operator import OperatorTable

        return OperatorTable(self.lr_sets)

    @lazy
    def patterns(self) -> "Patterns":
        """The scanner's patterns. The import is late, so that a grammar without a scanner does not pay for it."""
        from grammar_core.automata.patterns import Patterns

        assert self.grammar.lexer
        patterns = self._recent_patterns = Patterns(self.grammar.lexer, self.limits, self._recent_patterns)
        return patterns

    @lazy
    def token_overlap(self) -> "TokenOverlap":
        from grammar_core.analysis.token_overlap import TokenOverlap

        return TokenOverlap(self.patterns)

    @lazy
    def lr0(self) -> Automaton:
        automaton = self._recent_automaton = lr0(self.lr_sets, self.limits.states, self._recent_automaton)
        return automaton

    def lr(self, method: Method) -> Verdict:
        """Raises `LimitExceeded` if the automaton is too large."""
        if method in self.refusals:
            raise self.refusals[method]
        if method not in self._verdicts:
            try:
                self._verdicts[method] = Verdict(method, Conflicts(Table(self._automaton(method))))
            except LimitExceeded as refusal:
                self.refusals[method] = refusal.with_traceback(None)
                raise
        return self._verdicts[method]

    def nearest_lr(self, method: Method) -> Verdict | None:
        """The verdict of `method` or, if that passes its budget, of the next best."""
        try:
            return self.lr(method) if self.has_sentences else None
        except LimitExceeded:
            return self.nearest_lr(_FALLBACKS[method]) if method in _FALLBACKS else None

    @property
    def verdicts(self) -> list[Verdict]:
        """A verdict for each LR method that the grammar is to be judged by."""
        asked = [method for method in self.methods if method.is_lr]
        return [verdict for method in asked if (verdict := self.nearest_lr(method))]

    @property
    def unchecked(self) -> list[Method]:
        """The methods whose conflicts are not known, because even their last fallback passed the limit."""
        asked = [method for method in self.methods if method.is_lr and self.has_sentences]
        return [method for method in asked if self.nearest_lr(method) is None]

    def counts(self) -> dict[Method, dict[str, int]]:
        found = {Method.LL1: {"conflicts": self.ll1.conflict_count}} if Method.LL1 in self.methods else {}
        if Method.OPERATOR in self.methods:
            found[Method.OPERATOR] = {"conflicts": len(self.operator.unfit) + len(self.operator.conflicts)}
        for verdict in self.verdicts:
            table = verdict.table
            found[verdict.method] = {
                "states": table.state_count,
                "shift_reduce": table.shift_reduce,
                "reduce_reduce": table.reduce_reduce,
            }
        return found

    def _automaton(self, method: Method) -> Automaton:
        match method:
            case Method.LR0:
                return self.lr0
            case Method.SLR:
                return slr(self.lr0)
            case Method.LALR:
                return lalr(self.lr0)
            case Method.IELR:
                from grammar_core.analysis.lr.ielr import ielr  # imported late, to keep start-up quick

                return ielr(self.lr0, self.limits.states)
            case Method.LR1:
                from grammar_core.analysis.lr.canonical import canonical

                return canonical(self.lr0, self.limits.states)
        raise ValueError(f"{method} is not an LR method")
