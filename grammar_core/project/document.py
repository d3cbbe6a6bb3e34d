"""One version of one grammar file: the way in to everything else."""

from collections.abc import Iterable, Sequence
from copy import copy
from typing import TYPE_CHECKING

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.budget import LimitExceeded, Limits
from grammar_core.base.derived import History, Owner, derived, derived_for_last
from grammar_core.base.edits import Edit, FileEdits, Span, apply_edits
from grammar_core.base.file_resolver import FileResolver, SavedEncoding
from grammar_core.base.lazy import lazy
from grammar_core.base.lines import Lines, line_end
from grammar_core.checks.check import Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.dialect import Dialect, ReadContext
from grammar_core.dialects.invisible_characters import with_invisible_characters, with_saved_mark
from grammar_core.dialects.registry import dialect_named, dialect_of_file, dialect_of_text
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Grammar, Term, rule_indexes
from grammar_core.model.lexspec import ScannerActions
from grammar_core.model.method import Method
from grammar_core.project.examples import examples_of
from grammar_core.project.pairing import Partner, partner_of, why_unpaired
from grammar_core.project.pragmas import pragmas_of
from grammar_core.project.reporter import Reporter
from grammar_core.project.settings import Settings
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Tree

if TYPE_CHECKING:
    from grammar_core.dialects.runner import Runner
    from grammar_core.editing.editor_support import EditorSupport
    from grammar_core.model.parser_code import ParserCode


class Document(Owner):
    """Immutable. An edit gives a new document, which shares all that the edit left alone."""

    given_partner: "Document | None" = None

    def __init__(
        self,
        text: str,
        file_name: str,
        settings: Settings | None = None,
        previous: "Document | None" = None,
        resolver: FileResolver | None = None,
        history: History | None = None,
    ) -> None:
        """`previous` and `history` change only the speed. Files that are read together may share one history."""
        self.text = text
        self.file_name = file_name
        self.settings = settings = settings or Settings()
        self.resolver = resolver = resolver or FileResolver()
        dialect_name = settings.dialect or dialect_of_file(file_name, lambda _: text) or dialect_of_text(text)
        self.history: History = history or (previous.history if previous else History())
        self.dialect = dialect_named(dialect_name)
        context = ReadContext(
            file_name,
            settings.limits,
            resolver,
            self.history,
            settings.import_paths,
            settings.generator,
            settings.indenter,
            settings.lexer,
        )
        previous = previous if previous and previous.dialect is self.dialect else None
        tree = self.dialect.read(text, context, previous.source.tree if previous else None)
        source = _lowered(self.dialect, tree, context)
        self.pragmas = pragmas_of(tree)
        numbering = settings.forced_numbering or self.pragmas.numbering or settings.numbering
        source = source._replace(grammar=source.grammar._replace(numbering=numbering))
        self.source: Source = _starting_at(source, self.pragmas.starts or settings.start)
        self.grammar = grammar = self.source.grammar
        self.methods = settings.forced_method or self.pragmas.methods or settings.method or grammar.methods
        self.methods = self.methods if grammar.rules else ()
        earlier = previous.analysis if previous else None
        if earlier and earlier.is_of(grammar, self.methods, settings.limits):
            self.analysis: Analysis = earlier
        else:
            self.analysis = Analysis(grammar, self.methods, settings.limits, earlier, self.history.expects_edits)
        if self.pragmas.examples or self.analysis.examples:
            examples, sites = examples_of(self, self.scanner, self.runner, self.pragmas, self.parser_code)
            self.source = self.source._replace(declared={**self.source.declared, **sites})
            self.analysis = self.analysis.with_examples(examples)

    def starting_at(self, *rules: str) -> "Document":
        other = copy(self)
        other.grammar = self.grammar._replace(starts=rules)
        other.analysis = Analysis(other.grammar, self.methods, self.settings.limits)
        return other

    def with_partner(self, partner: "Document") -> "Document":
        """The same file, paired with this version of its scanner or grammar."""
        other = copy(self)
        other.given_partner = partner
        other.partner_file = Partner(partner.path, partner.text)
        return other

    def with_text(self, text: str) -> "Document":
        return Document(text, self.file_name, self.settings, self, self.resolver)

    def edited(self, edits: Iterable[Edit], elsewhere: Sequence[FileEdits] = ()) -> "Document":
        """The document after edits to its own text, and to other files that it has read."""
        texts = {path: apply_edits(str(self.resolver.text(path)), theirs) for path, theirs in elsewhere}
        resolver = self.resolver.with_texts(texts) if texts else self.resolver
        return Document(apply_edits(self.text, edits), self.file_name, self.settings, self, resolver)

    @property
    def is_whole(self) -> bool:
        """Whether there is a grammar to analyse, with no rule lost to a syntax error."""
        lexer = self.grammar.lexer
        return self.source.readable and bool(self.grammar.rules or (lexer and lexer.rules))

    @lazy
    def lines(self) -> Lines:
        return Lines(self.text)

    @lazy
    def editor_support(self) -> "EditorSupport":
        return self.dialect.editor_support(self.source)

    @property
    def runner(self) -> "Runner | None":
        """The tool's own way to run an input, if it has one. Each call makes a new runner, which costs little."""
        return self.dialect.runner and self.dialect.runner(self)

    @property
    def parser_code(self) -> "ParserCode | None":
        return self.dialect.parser_code(self) if self.dialect.parser_code else None

    @lazy
    def rule_indexes(self) -> dict[str, list[int]]:
        return rule_indexes(self.grammar)

    def sequences_of(self, name: str) -> list[tuple[Term, ...]]:
        """The terms of each alternative of a nonterminal, in all its rules."""
        rules = (self.grammar.rules[index] for index in self.rule_indexes.get(name, ()))
        return [alternative.terms for rule in rules for alternative in rule.alternatives]

    @property
    def path(self) -> str:
        """A text that is not on disk has its name for a path."""
        return self.resolver.path or self.file_name

    @property
    def base_name(self) -> str:
        return self.file_name.replace("\\", "/").rpartition("/")[2]

    @lazy
    def partner_file(self) -> Partner | None:
        """The scanner of a grammar, or the grammar of a scanner."""
        return partner_of(self.text, self.dialect.name, self.settings, self.resolver)

    @property
    def partner_text(self) -> str | None:
        return self.partner_file and self.partner_file.text

    @property
    def partner(self) -> "Document | None":
        if self.given_partner:
            return self.given_partner
        return self.partner_file and _alone(self.history, self.partner_file, self.settings.limits)

    @property
    def scanner(self) -> "Document | None":
        """The file that has the scanner: this one, or its partner."""
        if self.grammar.lexer:
            return self
        partner = self.partner
        return partner if partner and partner.is_whole and partner.grammar.lexer else None

    @property
    def actions(self) -> ScannerActions:
        """What a run follows of this scanner's code."""
        return _actions_of(self)

    @property
    def why_no_scanner(self) -> str:
        return "" if self.scanner else why_unpaired(self.dialect.name, self.settings, self.resolver)

    @property
    def reporter(self) -> Reporter:
        return Reporter(self)

    def diagnostics(self, stages: Iterable[Stage] = Stage) -> list[Diagnostic]:
        """The diagnostics of these stages, in the order of the text."""
        return self.reporter.diagnostics(stages)

    def counts(self) -> dict[Method, dict[str, int]]:
        return self.analysis.counts() if self.is_whole else {}


@derived
def _actions_of(scanner: Document) -> ScannerActions:
    read = scanner.dialect.scanner_actions
    return read(scanner) if read and scanner.grammar.lexer else ScannerActions(scanner.source.effects)


@derived_for_last(4)
def _alone(history: History, file: Partner, limits: Limits) -> Document:
    return Document(file.text, file.path, Settings(limits=limits), None, FileResolver(file.path), history)


def _lowered(dialect: Dialect, tree: Tree, context: ReadContext) -> Source:
    if not tree.is_complete:
        return _too_large(tree, context.limits)
    source = dialect.lower(tree, context)
    if dialect.refuses_mark and context.resolver.encoding() is SavedEncoding.UTF8_WITH_MARK:
        source = with_saved_mark(source)
    return with_invisible_characters(source, lambda text: dialect.lower(dialect.read(text, context, tree), context))


def _too_large(tree: Tree, limits: Limits) -> Source:
    refusal = LimitExceeded(
        f"The file has more than {limits.rules:,} rules and alternatives, or ten times as many lines", "rules"
    )
    span = Span(0, min(line_end(tree.text, 0), 80))
    problem = Diagnostic(Code.LIMIT_REACHED, Severity.WARNING, f"{refusal}. It is not checked.", span)
    return Source(tree, Grammar(), [], [problem])


def _starting_at(source: Source, wished: tuple[str, ...]) -> Source:
    grammar = source.grammar
    defined = {rule.name for rule in grammar.rules} if wished else set()
    starts = tuple(name for name in wished if name in defined)
    if not starts:
        return source
    if grammar.conventions.starts_anywhere:
        return source._replace(grammar=grammar._replace(starts=starts))
    return source._replace(grammar=grammar._replace(starts=starts[:1], mentioned=grammar.mentioned + starts[1:]))
