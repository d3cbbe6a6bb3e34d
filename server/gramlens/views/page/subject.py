"""The file that a page is about, with what several of its views need."""

from gramlens.views.compared import Compared
from gramlens.views.other_files import paths_read_with
from gramlens.views.page.choices import Choices, renumbered
from grammar_core.analysis.analysis import Verdict
from grammar_core.analysis.lr.automaton import State
from grammar_core.base.lazy import lazy
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.model.grammar import symbols_in
from grammar_core.model.method import Method
from grammar_core.model.sites import Site
from grammar_core.project.document import Document


class NotThere(Exception):
    """An address leads nowhere in this version of the file. The message says so."""


class Subject:
    def __init__(self, document: Document, explainer: Explainer, compared: Compared | None = None) -> None:
        self.compared = compared
        self.document, self.analysis, self.explainer = document, document.analysis, explainer
        self.scanner = document.scanner
        self.choices = Choices()
        self.own_numbering = document.grammar.numbering
        self._others: dict[Choices, Subject] = {}

    def choosing(self, choices: Choices) -> "Subject":
        """The same file under the reader's choices."""
        if choices == self.choices:
            return self
        if choices not in self._others:
            document = renumbered(self.document, choices.numbering)
            explainer = self.explainer if document is self.document else Explainer(document.analysis)
            other = self._others[choices] = Subject(document, explainer)
            other.choices, other.own_numbering = choices, self.own_numbering
        return self._others[choices]

    def examples(self, accepted: bool) -> list[str]:
        """The inputs of the file's `accepts` comments, or of its `rejects` comments."""
        spans = [span for accepts, _, span in self.document.pragmas.examples if accepts == accepted]
        return [self.document.text[slice(*span)].strip() or "ε" for span in spans]

    @property
    def method(self) -> Method | None:
        """The method that the reader chose, if it has a table."""
        return Method(self.choices.method) if self.choices.method in tuple(Method) else None

    @lazy
    def read_with(self) -> tuple[str, ...]:
        return paths_read_with(self.document)

    def line(self, site: Site) -> int:
        return self.document.lines.position(self.document.source.locate(site).start)[0] + 1

    @property
    def indexes(self) -> dict[str, list[int]]:
        return self.document.rule_indexes

    @lazy
    def uses(self) -> dict[str, list[str]]:
        """For each rule, the rules that it uses."""
        rules = self.document.grammar.rules
        found = {}
        for name, own in self.indexes.items():
            symbols = (symbol for index in own for _, symbol in symbols_in(rules[index].alternatives))
            found[name] = [symbol for symbol in dict.fromkeys(symbols) if symbol in self.indexes]
        return found

    @lazy
    def users(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name, used in self.uses.items():
            for rule in used:
                found.setdefault(rule, []).append(name)
        return found

    @lazy
    def verdict(self) -> Verdict:
        """Uses the chosen LR method, else the file's, else LALR(1). A chosen method may raise `LimitExceeded`."""
        if self.method and self.method.is_lr and self.analysis.has_sentences:
            return self.analysis.lr(self.method)
        verdict = next(iter(self.analysis.verdicts), None) or self.analysis.nearest_lr(Method.LALR)
        if verdict is None:
            raise NotThere("There is no LR automaton: the grammar has no sentence, or the automaton is too large.")
        return verdict

    @lazy
    def states(self) -> list[State]:
        return list(self.verdict.table.numbers)
