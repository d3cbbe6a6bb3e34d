"""Scans and parses one input, and puts together what came of it."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from copy import copy
from functools import partial

from grammar_core.base.derived import derived
from grammar_core.base.edits import Span
from grammar_core.base.lazy import lazy
from grammar_core.base.wording import code, counted
from grammar_core.checks.source_check import CheckedFile
from grammar_core.dialects.antlr.lexer import EOF, lexer_of
from grammar_core.dialects.antlr.runner import notes
from grammar_core.dialects.antlr.runner.atn import AtnRule
from grammar_core.dialects.antlr.runner.faults import fault_of
from grammar_core.dialects.antlr.runner.lookahead import LookaheadBudget
from grammar_core.dialects.antlr.runner.parser import parse
from grammar_core.dialects.antlr.runner.prediction import AmbiguousPrediction, Dissenter, Predictor
from grammar_core.dialects.antlr.runner.recognizers import Recognizers, first_alike
from grammar_core.dialects.antlr.runner.scanner import Scanning
from grammar_core.dialects.antlr.runner.scanner_dfa import AntlrScannerDfa
from grammar_core.dialects.antlr.units import kind_of, option
from grammar_core.dialects.runner import Runner
from grammar_core.model.grammar import Rule
from grammar_core.model.inputs import Lexeme, Scan, ScanStep
from grammar_core.model.scanner_dfa import ScannerDfa
from grammar_core.parsing.forks import Fork
from grammar_core.parsing.outcome import Note, Outcome, Rejection, unexpected
from grammar_core.parsing.trees import ParseTree
from grammar_core.syntax.nodes import Kind, labels_in
from grammar_core.syntax.tree import Block

_MOST_LEXER_ERRORS = 20
_BASIC_SHARES, _TOKENS_TO_A_SHARE = 100, 200
"""A share is `limits.parse_steps`. Lookahead gets the basic shares, and one more for every `_TOKENS_TO_A_SHARE`."""


class AntlrRunner(Runner):
    _suggests = True

    def __init__(
        self, file: CheckedFile, is_profiling: bool = False, budget: LookaheadBudget | None = None, counts: bool = False
    ) -> None:
        self.file, self._is_profiling, self._budget, self._counts = file, is_profiling, budget, counts

    def hurried(self, steps: int) -> Runner:
        return AntlrRunner(self.file, self._is_profiling, LookaheadBudget(steps), self._counts)

    def without_repairs(self) -> Runner:
        runner = copy(self)
        runner._suggests = False
        return runner

    def profiling(self) -> Runner:
        return AntlrRunner(self.file, is_profiling=True)

    def labels_of(self, rule: Rule) -> Sequence[str]:
        return labels_in(self._rule_blocks[rule.name].node)

    @lazy
    def _rule_blocks(self) -> dict[str, Block]:
        return lexer_of(self.file.source).units.rules(Kind.RULE)

    @property
    def has_base_class(self) -> bool:
        return kind_of(tree := self.file.source.tree) != "lexer" and bool(option(tree, "superClass"))

    @property
    def may_read_channels(self) -> bool:
        units = (unit for unit in lexer_of(self.file.source).units.all if not unit.is_vocabulary)
        nodes = (block.node for unit in units if kind_of(unit.tree) != "lexer" for block in unit.tree.blocks)
        own = (node for node in nodes if node.kind is not Kind.TOKEN_RULE)
        return any(inner.kind in (Kind.CODE, Kind.ACTION) for node in own for inner in node.walk())

    def counting(self) -> Runner:
        return AntlrRunner(self.file, budget=self._budget, counts=True)

    @property
    def key(self) -> Hashable:
        return self._words

    @lazy
    def _words(self) -> Hashable:
        units = lexer_of(self.file.source).units
        return tuple(_words_of(block) for unit in units.all for block in unit.tree.blocks), tuple(units.listed_tokens)

    @property
    def _recognizers(self) -> Recognizers:
        return first_alike(self.file.history, Recognizers(self.file.source, self.key))

    def parse(self, text: str, start: str, method: str | None, names: Sequence[Lexeme] | None) -> Outcome:
        file, recognizers = self.file, self._recognizers
        sll = recognizers.guarded_sll if self._is_profiling else recognizers.sll
        atn, limits = sll.closure.atn, file.analysis.limits
        scanning = Scanning(recognizers.lexer, text, limits) if names is None else None
        lexemes = scanning.lexemes if scanning else names or ()
        shares = _BASIC_SHARES + len(lexemes) // _TOKENS_TO_A_SHARE
        budget = self._budget or LookaheadBudget(limits.parse_steps * shares)
        tokens = [*(lexeme.token for lexeme in lexemes), EOF]
        profiler = None
        if self._is_profiling:
            from grammar_core.dialects.antlr.runner.profiler import Profiler  # a plain run starts sooner

            profiler = Profiler(recognizers.guarded_sll, tokens, budget, lexemes, scanning.hidden if scanning else ())
        counter = None
        if self._counts:
            from grammar_core.dialects.antlr.runner.counting import CountingPredictor

            counter = CountingPredictor(sll, tokens, budget)
        predictor = profiler or counter or Predictor(sll, tokens, budget)
        tree, position, failure, predicates = parse(atn.rules[start], lexemes, predictor)

        unread = Span(lexemes[position].start, len(text.rstrip())) if position < len(lexemes) and not failure else None
        errors = [step for step in scanning.steps if not unread or step.start < unread.start] if scanning else []
        rejections = [*map(_lexer_error, errors[:_MOST_LEXER_ERRORS])]
        if failure:
            fault = fault_of(failure, position, predictor, lexemes, file.analysis.sets.cfg, limits, self._suggests)
            rejection = unexpected(fault, lexemes, text)
            if not rejections or rejection.span < rejections[0].span:  # a later one may echo the lexer's error
                rejections.insert(0, rejection)

        caveats = list(notes.code_caveats(scanning, predicates))
        said = list(scanning.notes) if scanning else []
        if scanning and (rejections or unread):
            caveats += notes.lexer_caveats(lexer_of(file.source).units)
        if not caveats and (atn.has_predicates or (scanning and scanning.dfa.atn.has_predicates)):
            said.append(Note(notes.UNMET_PREDICATES))
        if len(errors) > _MOST_LEXER_ERRORS:
            unlisted = counted(len(errors) - _MOST_LEXER_ERRORS, "more error")
            said.append(Note(f"The lexer has {unlisted} than are listed."))
        if rejections:
            return Outcome("antlr", "ANTLR", False, lexemes, [tree], rejections, said, caveats)
        if unread:
            rest = code(" ".join(text[unread.start : min(unread.end, unread.start + 200)].split()), 40)
            message = f"{code(start)} stops here and leaves {rest} unread. End the rule with `EOF` to read all."
            said.append(Note(message, unread))
        if counter:
            usage = counter.usage(file.grammar, tree, scanning)
            return Outcome("antlr", "ANTLR", True, lexemes, [tree], (), said, caveats, unread, usage=usage)
        forks = list(_forks(atn.rules[start], lexemes, predictor, position))
        said += notes.unsettled_conflicts(predictor.unsettled - predictor.ambiguities.keys())
        outcome = Outcome("antlr", "ANTLR", True, lexemes, [tree], (), said, caveats, unread, forks=forks)
        return outcome._replace(lookahead=predictor.farthest, tallies=profiler.tallies if profiler else None)

    def scan(self, text: str, with_steps: bool) -> Scan:
        limits, units = self.file.analysis.limits, lexer_of(self.file.source).units
        scanning = Scanning(self._recognizers.lexer, text, limits, keeps_steps=True, keeps_matches=with_steps)
        scan = Scan(scanning.steps, [*notes.code_caveats(scanning), *notes.lexer_caveats(units)])
        if not self._counts:
            return scan
        from grammar_core.dialects.antlr.runner.counting import winners_of

        return scan._replace(winners=winners_of(self.file.grammar, scanning))

    @property
    def tokenizer(self) -> Callable[[str], list[str] | None]:
        recognizers, limits = self._recognizers, self.file.analysis.limits

        def tokens_in(text: str) -> list[str] | None:
            scanning = Scanning(recognizers.lexer, text, limits)
            return None if scanning.steps else [lexeme.token for lexeme in scanning.lexemes]

        return tokens_in

    def scanner_dfa(self, is_finite: bool = True) -> ScannerDfa:
        return AntlrScannerDfa(self._recognizers.lexer, self.file, is_finite)


def _forks(start: AtnRule, lexemes: Sequence[Lexeme], predictor: Predictor, read: int) -> Iterator[Fork]:
    def other_tree(ambiguity: AmbiguousPrediction, alt: int) -> ParseTree | None:
        other = parse(start, lexemes, Dissenter(predictor, ambiguity, alt))
        return None if other.failure or other.position != read else other.tree

    end = lexemes[-1].span.end if lexemes else 0
    for decision, ambiguity in predictor.ambiguities.items():
        offset = lexemes[ambiguity.position].start if ambiguity.position < len(lexemes) else end
        winner, *losers = ambiguity.alts
        for alt in losers:
            ways = decision.ways[winner], decision.ways[alt]
            yield Fork(offset, decision.site, *ways, partial(other_tree, ambiguity, alt))


def _lexer_error(step: ScanStep) -> Rejection:
    return Rejection(Span(step.start, step.start + len(step.text)), f"{step.error[0].upper()}{step.error[1:]}.")


@derived
def _words_of(block: Block) -> str:
    """The block's words, without layout or comments. The name of a piece of code is only its opening bracket."""
    return " ".join(node.name for node in block.node.walk() if not node.children)
