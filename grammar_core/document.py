"""One version of one grammar file: the way in to everything else."""

from collections.abc import Iterable
from copy import copy
from functools import lru_cache
from typing import TYPE_CHECKING

from grammar_core.analysis.analysis import Analysis
from grammar_core.budget import LimitExceeded, Limits
from grammar_core.checks.check import Stage
from grammar_core.checks.running import findings_of, source_diagnostics
from grammar_core.dialects.catalogue import checks_of
from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.registry import dialect_named, dialect_of_file, dialect_of_text
from grammar_core.inputs import BadInput, lexemes_of
from grammar_core.lazy import lazy
from grammar_core.model.findings import Code, Declared, Declares, Finding, Severity
from grammar_core.model.grammar import Grammar
from grammar_core.model.inputs import Example
from grammar_core.model.method import Method
from grammar_core.neighbours import Neighbours
from grammar_core.pairing import Partner, partner_of
from grammar_core.pragmas import pragmas_of
from grammar_core.settings import Settings
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.source import Diagnostic, Source
from grammar_core.syntax.tree import Tree
from grammar_core.text.edits import Span
from grammar_core.text.lines import line_end

if TYPE_CHECKING:
    from grammar_core.editing.guide import Guide


class Document:
    """Immutable. An edit gives a new document, which shares all that the edit left alone."""

    def __init__(
        self,
        text: str,
        file_name: str,
        settings: Settings | None = None,
        previous: "Document | None" = None,
        neighbours: Neighbours | None = None,
    ) -> None:
        self.text = text
        self.file_name = file_name
        self.settings = settings = settings or Settings()
        self.neighbours = neighbours = neighbours or Neighbours()
        self.dialect = dialect_named(settings.dialect or dialect_of_file(file_name) or dialect_of_text(text))
        context = ReadContext(file_name, settings.limits, neighbours, settings.import_paths)
        earlier = previous.source.tree if previous and previous.dialect is self.dialect else None
        tree = self.dialect.read(text, context, earlier)
        source = self.dialect.lower(tree, context) if tree.is_complete else _too_large(tree, settings.limits)
        self.pragmas = pragmas_of(tree)
        self.source: Source = _starting_at(source, self.pragmas.starts or settings.start)
        self.grammar = grammar = self.source.grammar
        self.methods = settings.forced_method or self.pragmas.methods or settings.method or grammar.methods
        self.methods = self.methods if grammar.rules else ()
        unchanged = previous and previous.analysis.is_of(grammar, self.methods, settings.limits)
        self.analysis: Analysis = (
            previous.analysis if previous and unchanged else Analysis(grammar, self.methods, settings.limits)
        )
        if self.pragmas.examples or self.analysis.examples:
            self._add_examples()

    def _add_examples(self) -> None:
        examples: list[Example] = []
        declared = dict(self.source.declared)
        for accepts, whole, words in self.pragmas.examples if self.grammar.rules else ():
            try:
                example = Example(accepts, lexemes_of(self.text[slice(*words)], self, self.scanner))
            except BadInput as fault:
                if not fault.is_certain or (not accepts and self.scanner):
                    continue
                example = Example(accepts, (), str(fault))
            declared[Declared(Declares.EXAMPLE, str(len(examples)))] = (0, Node(Kind.COMMENT, *whole))
            examples.append(example)
        self.source = self.source._replace(declared=declared)
        self.analysis = self.analysis.with_examples(tuple(examples))

    def starting_at(self, rule: str) -> "Document":
        other = copy(self)
        other.grammar = self.grammar._replace(starts=(rule,))
        other.analysis = Analysis(other.grammar, self.methods, self.settings.limits)
        return other

    def with_text(self, text: str) -> "Document":
        return Document(text, self.file_name, self.settings, self, self.neighbours)

    @property
    def is_whole(self) -> bool:
        """Whether there is a grammar to analyse, with no rule lost to a syntax error."""
        lexer = self.grammar.lexer
        return self.source.readable and bool(self.grammar.rules or (lexer and lexer.rules))

    @lazy
    def guide(self) -> "Guide":
        return self.dialect.guide(self.source)

    @property
    def base_name(self) -> str:
        return self.file_name.replace("\\", "/").rpartition("/")[2]

    @lazy
    def partner_file(self) -> Partner | None:
        """The scanner of a grammar, or the grammar of a scanner."""
        return partner_of(self.text, self.dialect.name, self.settings, self.neighbours)

    @property
    def partner_text(self) -> str | None:
        return self.partner_file and self.partner_file.text

    @property
    def partner(self) -> "Document | None":
        return self.partner_file and _alone(self.partner_file, self.settings.limits)

    @property
    def scanner(self) -> "Document | None":
        """The file that has the scanner: this one, or its partner."""
        return self if self.grammar.lexer else self.partner if self.partner and self.partner.is_whole else None

    def diagnostics(self, stages: Iterable[Stage] = (Stage.NAMES, Stage.RULES, Stage.CONFLICTS)) -> list[Diagnostic]:
        """In the order of the text."""
        found = []
        for stage in stages:
            if stage is Stage.NAMES:
                found += self.as_wished([*self.source.problems, *self.pragmas.problems, *self._of_source_checks()])
                found += self.place(self._in_sound_rules(self.findings(stage)))
            elif self.is_whole:
                found += self.place(self.findings(stage))
        return sorted(found, key=lambda diagnostic: diagnostic.span)

    def _of_source_checks(self) -> Iterable[Diagnostic]:
        is_ours = not any(problem.code == Code.OTHER_TOOL for problem in self.source.problems)
        is_read = is_ours and self.source.tree.is_complete
        return source_diagnostics(self, checks_of(self.dialect.name)) if is_read else ()

    def findings(self, stage: Stage) -> list[Finding]:
        return findings_of(self.analysis, stage, checks_of(self.dialect.name))

    def counts(self) -> dict[Method, dict[str, int]]:
        return self.analysis.counts() if self.is_whole else {}

    def place(self, findings: Iterable[Finding]) -> list[Diagnostic]:
        source = self.source
        placed = self.as_wished(source.place(each) for each in findings if source.is_here(each.site))
        return placed if source.own_rules is None else list({each[:4]: each for each in placed}.values())

    def as_wished(self, diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
        """With the user's severities, and without what the user ignores."""
        wishes = dict(self.settings.severity)
        return [
            diagnostic._replace(severity=severity) if wishes else diagnostic
            for diagnostic in diagnostics
            if (severity := wishes.get(diagnostic.code, diagnostic.severity)) and not self.pragmas.ignores(diagnostic)
        ]

    def _in_sound_rules(self, findings: list[Finding]) -> list[Finding]:
        """After a syntax error, what looks like a name in that rule may be anything."""
        tree = self.source.tree
        broken = {tree.index_at(each.span.start) for each in self.source.problems if each.code == Code.SYNTAX_ERROR}
        if not broken:
            return findings
        return [each for each in findings if tree.index_at(self.source.locate(each.site).start) not in broken]


@lru_cache(maxsize=4)
def _alone(file: Partner, limits: Limits) -> Document:
    return Document(file.text, file.path, Settings(limits=limits), None, Neighbours(file.path))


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
