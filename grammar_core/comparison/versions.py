"""One of the two versions of a grammar, with the parser that runs its sentences."""

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.cfg import END, Cfg, Symbols
from grammar_core.analysis.lr.table import Table
from grammar_core.analysis.reachable import reachable
from grammar_core.analysis.sets import Sets
from grammar_core.base.lazy import lazy
from grammar_core.base.step_budget import StepBudget
from grammar_core.comparison.attempts import Attempt
from grammar_core.comparison.chart_parser import ChartParser
from grammar_core.comparison.results import CannotCompare
from grammar_core.comparison.table_parser import TableParser
from grammar_core.dialects.runner import Runner
from grammar_core.model.grammar import Rule
from grammar_core.model.inputs import Lexeme
from grammar_core.model.method import Method
from grammar_core.model.parser_code import ParserCode, RuleEffect
from grammar_core.model.sites import InRule
from grammar_core.parsing import methods
from grammar_core.parsing.trees import trees_of
from grammar_core.project.document import Document
from grammar_core.sentences.shortest import Shortest
from grammar_core.sentences.text import token_names

_ERROR_WEIGHT = 30
"""The `error` token weighs as much as this many tokens, so the shortest sentences avoid it where they can."""
_STEPS_TO_A_RUN, _STEPS_TO_A_TOKEN = 300, 100
"""The rough cost of a runner's run and of each token in it, counted in the steps of gramlens's own parsers."""
_STEPS_TO_AN_ITEM = 3
"""For a runner that slows with the grammar's size, a token costs this much for each production."""
_SLOW_FROM = 100
"""With this many productions, such a runner is too slow to be given every sentence."""


def steps_of_run(runner: Runner | None, productions: int, tokens: int) -> int:
    to_a_token = _STEPS_TO_AN_ITEM * productions if _is_slow(runner, productions) else _STEPS_TO_A_TOKEN
    return _STEPS_TO_A_RUN + to_a_token * tokens


def _is_slow(runner: Runner | None, productions: int) -> bool:
    return bool(runner and runner.slows_with_size and productions >= _SLOW_FROM)


class GrammarVersion:
    def __init__(
        self,
        document: Document,
        cfg: Cfg,
        budget: StepBudget,
        by_language: bool,
        earlier: "GrammarVersion | None" = None,
    ) -> None:
        self.document, self.cfg, self.budget = document, cfg, budget
        self.sets = Sets(cfg)
        self.runner = None if by_language else document.runner
        self._earlier = earlier
        self.ambiguous: set[Symbols] = set()
        """The sentences that its GLR parser was seen to reject for having two parses."""
        self.tokens = {symbol for symbol in cfg.numbers.values() if symbol < cfg.accept}
        self.starts = {
            cfg.bodies[production][0]: cfg.names[cfg.bodies[production][1]]
            for production in cfg.alternatives[cfg.accept]
            if len(cfg.grammar.starts) > 1
        }
        """If there are several start rules, maps the token that selects each one to its name."""

    def starting_at(self, rule: int) -> "GrammarVersion":
        """This version with another start rule. It keeps the numbers of symbols and productions, and the runner."""
        cfg = self.cfg.keeping(self.cfg.productions)
        cfg.bodies, cfg.grammar = [(rule, END), *cfg.bodies[1:]], cfg.grammar._replace(starts=(cfg.names[rule],))
        cfg.alternatives[cfg.accept] = [0]
        reached = reachable(cfg)
        cfg = cfg.keeping(production for production in cfg.productions if cfg.heads[production] in reached)
        other = GrammarVersion(self.document, cfg, self.budget, by_language=True)
        other.runner = self.runner
        return other

    @lazy
    def used(self) -> set[int]:
        """The symbols in the bodies of this version's productions."""
        return {symbol for production in self.cfg.productions for symbol in self.cfg.bodies[production]}

    def rule(self, symbol: int) -> Rule:
        return self.cfg.grammar.rules[self.cfg.origins[self.cfg.alternatives[symbol][0]][0]]

    @lazy
    def shortest(self) -> Shortest:
        return Shortest(self.cfg, {error: _ERROR_WEIGHT} if (error := self.cfg.error_token) else None)

    @lazy
    def chart(self) -> ChartParser:
        return ChartParser(self.sets, self.shortest, self.budget)

    @lazy
    def analysis(self) -> Analysis:
        earlier = self._earlier.analysis if self._earlier else None
        analysis = Analysis(self.cfg.grammar, self.document.methods, self.document.settings.limits, earlier)
        analysis.use_sets(self.sets)  # its own expansion would number the symbols afresh
        return analysis

    @lazy
    def method(self) -> Method | None:
        """The LR method, if the file is written for an LR table, or has precedence, which only a table can apply."""
        grammar = self.cfg.grammar
        is_for_table = grammar.conventions.resolves_conflicts or any(token.precedence for token in grammar.tokens)
        if not is_for_table or not self.cfg.productions:
            return None
        usual = None if self.runner else Method.LALR
        return next((method for method in self.document.methods if method.is_lr), usual)

    @lazy
    def table(self) -> Table | None:
        if self.method is None:
            return None
        verdict = self.analysis.nearest_lr(self.method)
        if verdict is None or (verdict.method is Method.LALR and self.method is not Method.LALR):  # another parser
            raise CannotCompare(f"{self.document.file_name}: {self.analysis.refusals[self.method]}.")
        is_run = self.cfg.grammar.conventions.resolves_conflicts or verdict.table.uses_precedence
        return verdict.table if is_run else None

    @lazy
    def table_parser(self) -> TableParser | None:
        return TableParser(self.table, self.budget) if self.table else None

    @property
    def conflict_count(self) -> int:
        return self.table.shift_reduce + self.table.reduce_reduce if self.table else 0

    @property
    def builds_trees(self) -> bool:
        """Whether the version is a parser that makes one tree of a sentence, and does not just define a language."""
        return bool(self.runner or self.table)

    @property
    def takes_every_sentence(self) -> bool:
        """A parser that chooses between two actions may miss a sentence. One that takes both fails on an ambiguity."""
        table = self.table
        if table is None:
            return True
        return not (table.conflicted or table.uses_precedence or any(rule.priority for rule in self.cfg.grammar.rules))

    @lazy
    def minds_inlining(self) -> bool:
        """Whether inlining a rule could change how a conflict is settled. In a top-down tool, inlining cannot."""
        grammar = self.cfg.grammar
        if not grammar.conventions.resolves_conflicts:
            return False
        if any(rule.priority for rule in grammar.rules):  # the table shows no conflict that a priority settles
            return True
        verdict = self.analysis.nearest_lr(Method.LALR)
        return verdict is None or bool(verdict.table.conflicted)

    @lazy
    def has_slow_runner(self) -> bool:
        return _is_slow(self.runner, len(self.cfg.productions))

    def attempt(self, sentence: Symbols) -> Attempt:
        """Parses a sentence. A runner is slow to explain an error, so it gets only sentences of the grammar.

        A slow runner is not asked at all. The caller may ask it by `with_tree`.
        """
        if not self.runner:
            attempt = (self.table_parser or self.chart).parse(sentence)
            has_split = self.cfg.grammar.generalised and self.table and attempt.accepted and not attempt.is_only_parse
            return self._by_glr(sentence, attempt) if has_split else attempt
        derived = self.chart.parse(sentence)
        return self.with_tree(sentence, derived) if derived.accepted and not self.has_slow_runner else derived

    @lazy
    def choices(self) -> dict[InRule, RuleEffect]:
        """How a GLR parser chooses among parses: the rank and the merging function of each alternative that has one."""
        code = self.document.parser_code if self.cfg.grammar.generalised else None
        effects = code.effects if code else ()
        return {site: RuleEffect(rank=its.rank, merger=its.merger) for site, its in effects if its.rank or its.merger}

    def _by_glr(self, sentence: Symbols, derived: Attempt) -> Attempt:
        """What the GLR parser makes of a sentence that may have several parses. Actions are left out."""
        self.budget.spend(steps_of_run(None, 0, len(sentence)))
        lexemes = [Lexeme(name, name, at) for at, name in enumerate(token_names(self.cfg, sentence))]
        code = ParserCode(tuple(self.choices.items()))
        trace = methods.run(self.analysis, lexemes, methods.GLR, parser_code=code, suggests=False).trace
        if not trace.accepted:
            self.ambiguous.add(sentence)
            return Attempt(False, min([len(sentence), *(fault.position for fault in trace.faults)]))
        return derived._replace(tree=trees_of(trace)[0], is_only_parse=True)

    def with_tree(self, sentence: Symbols, derived: Attempt) -> Attempt:
        """What the runner makes of a sentence that the rules derive."""
        attempt = self.run(sentence)
        return attempt._replace(reductions=derived.reductions) if attempt.accepted else attempt

    def run(self, sentence: Symbols) -> Attempt:
        """As `by_runner`, but the run is charged to the budget."""
        self.budget.spend(steps_of_run(self.runner, len(self.cfg.productions), len(sentence)))
        return self.by_runner(sentence)

    def by_runner(self, sentence: Symbols) -> Attempt:
        """Raises `CannotRun` and `LimitExceeded`."""
        assert self.runner
        start, tokens = self.start_of(sentence)
        if strange := [place for place, token in enumerate(sentence) if token not in self.tokens]:
            return Attempt(False, strange[0])
        names, lexemes, offset = token_names(self.cfg, tokens), [], 0
        for name in names:
            lexemes.append(Lexeme(name, name, offset))
            offset += len(name) + 1
        outcome = self.runner.parse(" ".join(names), start or self.cfg.grammar.starts[0], None, lexemes)
        if outcome.is_sentence:
            return Attempt(True, len(sentence), tree=outcome.trees[0])
        stop = outcome.unread or outcome.rejections[0].span
        read = len(sentence) - sum(lexeme.start >= stop.start for lexeme in lexemes)
        return Attempt(False, read, tree=outcome.trees[0] if outcome.accepted else None, stops_early=outcome.accepted)

    def start_of(self, sentence: Symbols) -> tuple[str, Symbols]:
        """The start rule that a sentence selects, if there are several, and the rest of the sentence."""
        if not self.starts:
            return "", sentence
        return self.starts.get(sentence[0], self.cfg.names[sentence[0]].strip("‹›")), sentence[1:]
