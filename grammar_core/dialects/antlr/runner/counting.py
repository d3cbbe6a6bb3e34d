"""Counts the ways that the parser takes at its decisions, and the rules that win in the lexer."""

from collections import Counter, defaultdict
from operator import attrgetter

from grammar_core.dialects.antlr.runner.atn import DecisionState
from grammar_core.dialects.antlr.runner.lookahead import LookaheadBudget, LookaheadDfa
from grammar_core.dialects.antlr.runner.prediction import Frame, Predictor
from grammar_core.dialects.antlr.runner.scanner import Scanning
from grammar_core.model.grammar import Grammar, group_at
from grammar_core.parsing.forks import Move
from grammar_core.parsing.trees import ParseTree
from grammar_core.parsing.unfolding import nodes_by_level
from grammar_core.parsing.usage import SEVERAL, GrammarUsage


class CountingPredictor(Predictor):
    def __init__(self, sll: LookaheadDfa, tokens: list[str], budget: LookaheadBudget) -> None:
        super().__init__(sll, tokens, budget)
        self.set_matches = []
        self._taken: defaultdict[DecisionState, list[int]] = defaultdict(list)
        """For a loop, how often it went on each time that it ran. For any other decision in a group, its targets."""
        self._open: dict[tuple[DecisionState, Frame | None], int] = {}

    def predict(self, decision: DecisionState, position: int, precedence: int, frame: Frame | None) -> int | None:
        alt = Predictor.predict(self, decision, position, precedence, frame)
        if alt is None or not decision.site.path:
            return alt
        if not decision.repeats:
            self._taken[decision].append(alt)
        elif alt == decision.is_lazy:  # only a lazy loop has the way out first
            self._open[decision, frame] = self._open.get((decision, frame), 0) + 1
        else:
            self._taken[decision].append(self._open.pop((decision, frame), 0))
        return alt

    def usage(self, grammar: Grammar, tree: ParseTree, scanning: Scanning | None) -> GrammarUsage:
        """The nodes have the decisions among the alternatives of rules, and those rules that need none."""
        usage = GrammarUsage(tree.symbol, scanner_rules=winners_of(grammar, scanning) if scanning else Counter())
        for level in nodes_by_level(tree):
            usage.alternatives.update(map(attrgetter("alternative"), level))
        for (state, token), times in Counter(self.set_matches or ()).items():
            usage.alternatives[state.choices[token]] += times
        for decision, taken in self._taken.items():
            group = group_at(grammar, decision.site)
            assert group
            for number, times in Counter(taken).items():
                if decision.repeats:
                    usage.rounds[decision.site, min(group.least + number, SEVERAL)] += times
                    continue
                move, site = decision.ways[number][:2]
                if move is Move.CHOOSE:
                    usage.alternatives[site] += times
                if group.most:
                    usage.rounds[decision.site, int(move is not Move.LEAVE)] += times
        return usage


def winners_of(grammar: Grammar, scanning: Scanning) -> Counter[int]:
    assert grammar.lexer
    winners = Counter(map(attrgetter("rule.name"), scanning.winners))
    numbered = enumerate(rule.label for rule in grammar.lexer.rules)
    return Counter({number: winners[label] for number, label in numbered if label in winners})
