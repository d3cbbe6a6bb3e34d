"""The way in to the runner: chooses Lark's options, asks the child process, and words what came of it."""

import re
from collections.abc import Hashable, Iterator, Sequence
from functools import partial

from grammar_core.base.budget import LimitExceeded
from grammar_core.base.child_process import ChildLost, ChildPool
from grammar_core.base.collector import without_collection
from grammar_core.base.edits import Span
from grammar_core.base.lazy import lazy
from grammar_core.base.lines import Lines
from grammar_core.base.wording import code, listed
from grammar_core.checks.source_check import CheckedFile
from grammar_core.dialects.lark.bodies import is_terminal
from grammar_core.dialects.lark.modules import Module
from grammar_core.dialects.lark.runner.forks import forks_of
from grammar_core.dialects.lark.runner.match_timer import WATCHDOG_STATUS
from grammar_core.dialects.lark.runner.messages import (
    GIVEN,
    NO_TOKEN,
    Halt,
    LarkFailure,
    ParserOptions,
    Recording,
    Request,
    SlowMatch,
)
from grammar_core.dialects.lark.runner.trees import full_trees, shaped_tree
from grammar_core.dialects.runner import Runner
from grammar_core.model.grammar import Rule, symbols_in
from grammar_core.model.inputs import CannotRun, Indenter, Lexeme, Scan, ScanStep, UnrunnableGrammar
from grammar_core.model.lexspec import Lexing
from grammar_core.model.method import Method
from grammar_core.model.regex import Regex, spell_text
from grammar_core.parsing.outcome import Outcome, Rejection, unexpected
from grammar_core.parsing.trace import ParseFault

_CHILDREN = ChildPool[Request, Recording | LarkFailure | SlowMatch]("grammar_core.dialects.lark.runner.child")
_USUAL_INDENTERS = (Indenter("_NEWLINE", "_INDENT", "_DEDENT"), Indenter("_NL", "_INDENT", "_DEDENT"))
_CONDITION = "INITIAL"
_LEXINGS = {"dynamic": Lexing.EVERY_TERMINAL, "dynamic_complete": Lexing.EVERY_LENGTH}


class LarkRunner(Runner):
    methods = (Method.LALR,)

    def __init__(self, file: CheckedFile, counts: bool = False) -> None:
        assert isinstance(file.source.meaning, Module)
        self.file, self.module, self._counts = file, file.source.meaning, counts
        self.context = self.module.loader.context

    def counting(self) -> Runner:
        return LarkRunner(self.file, counts=True)

    @property
    def key(self) -> Hashable:
        return self._words, self.context.indenter, self.context.lexer

    def labels_of(self, rule: Rule) -> Sequence[str]:
        definitions = self.module.definitions.get(rule.template or rule.name, ())
        in_order = definitions if rule.template else sorted(definitions, key=lambda its: (its.imported, its.block))
        return [label for definition in in_order if definition.meaning for label in definition.meaning.labels]

    @property
    def slows_with_size(self) -> bool:
        return Method.LALR not in self.file.analysis.methods

    @property
    def lexing(self) -> Lexing:
        return _LEXINGS.get(self._lexer(Method.LALR in self.file.analysis.methods), Lexing.ONE_WAY)

    @property
    def is_contextual(self) -> bool:
        return self._lexer(Method.LALR in self.file.analysis.methods) == "contextual"

    def terminal_patterns(self) -> dict[int, Regex]:
        from grammar_core.dialects.lark.runner.terminal_patterns import terminal_patterns  # a plain run starts sooner

        return terminal_patterns(self.module, self.file.grammar.lexer) if self.file.grammar.lexer else {}

    @property
    def lacks_indenter(self) -> bool:
        is_wanted = any(self.module.definitions.keys() >= set(indenter) for indenter in _USUAL_INDENTERS)
        return is_wanted and not self.context.indenter

    @lazy
    def _words(self) -> Hashable:
        own = tuple(node.name for block in self.module.tree.blocks for node in block.node.walk() if not node.children)
        return own, tuple(module.tree.text for module in self.module.loaded.values())

    def parse(self, text: str, start: str, method: str | None, names: Sequence[Lexeme] | None) -> Outcome:
        options = self._options(start, method, names is not None)
        recording = self._ask(Request(options, text, names, self.context.limits.match_seconds, counts=self._counts))
        label = "Lark LALR(1)" if options.parser == Method.LALR else "Lark Earley"
        if self._counts and not recording.halt:
            from grammar_core.dialects.lark.runner.counting import usage_in  # a plain run starts sooner

            with without_collection():
                usage = usage_in(recording, self.file, start, is_scanned=names is None)
                lexemes = recording.tokens.lexemes(text)
            return Outcome(options.parser, label, True, lexemes, caveats=self._caveats(options), usage=usage)
        halt, cfg = recording.halt, self.file.analysis.lr_sets.cfg
        with without_collection():
            lexemes = recording.tokens.lexemes(text)
            trees = full_trees(recording, lexemes, cfg)
            forks = [*forks_of(recording, text, lexemes, trees[0], cfg)] if recording.rivals else []
        outcome = Outcome(options.parser, label, not halt, lexemes, trees, caveats=self._caveats(options))
        if not halt:
            shaped = partial(shaped_tree, recording, lexemes, start)
            return outcome._replace(shaped=shaped, forks=forks, is_settled=recording.is_settled)
        if outcome.caveats and not self._declared.isdisjoint(halt.expected):
            raise CannotRun(outcome.caveats[0])
        real = [lexeme for lexeme in lexemes if lexeme.token != NO_TOKEN]
        return outcome._replace(lexemes=real, rejections=[_rejection(halt, lexemes, text)])

    def scan(self, text: str, with_steps: bool) -> Scan | None:
        """Lark's lexers ask the parser what may come next, so the text is parsed too."""
        if not self.file.grammar.starts:
            return None
        options = self._options(self.file.grammar.starts[0], None, False)
        recording = self._ask(Request(options, text, None, self.context.limits.match_seconds, reads_on=True))
        caveats = self._caveats(options)
        if recording.halt and options.lexer != "basic":
            which = "the tokens after the error" if options.parser == Method.LALR else "these tokens"
            caveats.append(f"Lark's parser rejects this text, so {which} are those of its basic lexer.")
        return Scan(_steps(recording, text, with_steps), caveats)

    @lazy
    def _declared(self) -> set[str]:
        """The terminals in use that have no pattern."""
        used = {name for rule in self.file.grammar.rules for _, name in symbols_in(rule.alternatives)}
        definitions = self.module.definitions
        return {name for name in used & definitions.keys() if is_terminal(name) and not definitions[name][0].meaning}

    @property
    def indenter(self) -> Indenter | None:
        """One setting serves a folder of grammars, so an indenter applies only where its terminals are defined."""
        wish = self.context.indenter
        indenters = [wish] if isinstance(wish, Indenter) else _USUAL_INDENTERS if wish else ()
        return next((indenter for indenter in indenters if self.module.definitions.keys() >= set(indenter)), None)

    def _lexer(self, is_lalr: bool) -> str:
        if self.context.lexer == "basic":
            return "basic"
        if is_lalr:
            return "contextual"
        if self.indenter or self._declared:
            return "basic"  # Lark's dynamic lexers take no postlexer
        return "dynamic_complete" if self.context.lexer == "dynamic-complete" else "dynamic"

    def _options(self, start: str, method: str | None, by_names: bool) -> ParserOptions:
        is_lalr = method == Method.LALR or Method.LALR in self.file.analysis.methods
        indenter = None if by_names else self.indenter
        lexer = GIVEN if by_names else self._lexer(is_lalr)
        path = self.module.loader.own_path
        modules = {**self.module.loaded, path: self.module}
        texts = tuple((path, re.sub("\r\n?", "\n", module.tree.text)) for path, module in modules.items())
        qualified = tuple(name for name in self.module.definitions if "." in name)
        parser = "lalr" if is_lalr else "earley"
        return ParserOptions(path, texts, self.context.import_paths, start, parser, lexer, indenter, qualified)

    def _caveats(self, options: ParserOptions) -> list[str]:
        missing = sorted(self._declared - set(options.indenter or ()))
        if not missing or options.lexer == GIVEN:
            return []
        advice = " For indentation, turn on the setting `indenter`." if "DENT" in "".join(missing) else ""
        return [f"Only your own code can make {listed(missing)}, and gramlens does not run it.{advice}"]

    def _ask(self, request: Request) -> Recording:
        seconds = self.context.limits.seconds
        try:
            reply = _CHILDREN.ask(request, seconds)
        except TimeoutError:
            raise LimitExceeded(f"Lark was stopped after {seconds} s on this input", "seconds") from None
        except ChildLost as loss:
            if loss.status != WATCHDOG_STATUS:
                raise CannotRun(f"The process that runs Lark failed: {loss}.") from None
            reply = SlowMatch("", None)
        except OSError as error:
            raise CannotRun(f"No process could be started to run Lark: {error.strerror}.") from None
        if isinstance(reply, SlowMatch):
            what = f"The pattern of {code(reply.terminal)}" if reply.terminal else "A pattern"
            where = ""
            if reply.offset is not None:
                line, column = Lines(request.text).position(reply.offset)
                where = f" at {line + 1}:{column + 1}"
            raise LimitExceeded(f"{what} backtracks for over {request.match_seconds} s{where}", "match_seconds")
        if isinstance(reply, LarkFailure):
            raise (UnrunnableGrammar if reply.is_in_build else CannotRun)(_refusal(reply.reason, request.options))
        return reply


def _refusal(reason: str, options: ParserOptions) -> str:
    if "`regex` module" in reason or (reason.startswith("Cannot compile token") and "\\p{" in reason):
        return "A pattern has a Unicode property, which needs Lark's option `regex`. gramlens runs Lark without it."
    parser = "LALR(1)" if options.parser == Method.LALR else "Earley"
    return f"Lark fails on this grammar with its {parser} parser: {code(' '.join(reason.split()), 200)}."


def _rejection(halt: Halt, lexemes: Sequence[Lexeme], text: str) -> Rejection:
    if halt.layout_fault:
        offset = lexemes[-1].span.end if lexemes else 0
        return Rejection(Span(offset, min(offset + 1, len(text))), f"{halt.layout_fault}.")
    unfit_token = lexemes[halt.position] if halt.position < len(lexemes) else None
    if unfit_token and unfit_token.token == NO_TOKEN:
        expected = f"; expected {listed(halt.expected, 'or', 10)}" if halt.expected else ""
        shown = unfit_token.text if unfit_token.text.strip() else spell_text(unfit_token.text)
        return Rejection(unfit_token.span, f"No terminal matches at {code(shown, 40)}{expected}.")
    tokens = (lexeme for lexeme in lexemes if lexeme.token != NO_TOKEN)
    real = [lexeme if lexeme.text.strip() else lexeme._replace(text=lexeme.token) for lexeme in tokens]
    rejection = unexpected(ParseFault(len(real) - 1 if unfit_token else len(real), halt.expected), real, text)
    return rejection._replace(span=unfit_token.span) if unfit_token else rejection


def _steps(recording: Recording, text: str, with_steps: bool) -> Iterator[ScanStep]:
    def step(rule: str, start: int, end: int, skipped: bool = False) -> ScanStep:
        taken = text[start:end]
        return ScanStep(rule, taken, start, _CONDITION, skipped, "", taken, [(len(taken), [rule])], rule)

    offset = 0
    for kind, start, end in zip(*recording.tokens, strict=True):
        if with_steps and start > offset:
            yield step("%ignore", offset, start, skipped=True)
        if kind == NO_TOKEN:
            error = f"no rule matches {spell_text(text[start:end])}"
            yield ScanStep("(no rule)", text[start:end], start, _CONDITION, error=error)
        else:
            yield step(kind, start, end)
        offset = end
    if with_steps and offset < len(text):
        yield step("%ignore", offset, len(text), skipped=True)
