"""What the searches for doubts share: the alternatives of a file, each with its place."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from grammar_core.base.edits import Edit, Span
from grammar_core.base.lazy import lazy
from grammar_core.checks.source_check import CheckedFile
from grammar_core.dialects.bnf.blocks import notation_of
from grammar_core.dialects.bnf.latex import LATEX
from grammar_core.dialects.bnf.lexicon import FILLER
from grammar_core.dialects.bnf.reading import markup_of, transcript_of
from grammar_core.dialects.doubt import Interpretation
from grammar_core.syntax.nodes import Kind, Node

AS_TERMINAL = Interpretation("Keep it as a terminal")


class WrittenAlternative(NamedTuple):
    base: int
    rule: Node
    node: Node

    @property
    def terms(self) -> tuple[Node, ...]:
        return self.node.children

    @property
    def arrow(self) -> Node:
        return self.rule.children[1]

    @property
    def whole(self) -> Span:
        return self.span(self.node)

    def span(self, first: Node, last: Node | None = None) -> Span:
        return Span(self.base + first.start, self.base + (last or first).end)


class Survey:
    def __init__(self, file: CheckedFile) -> None:
        self.source, self.grammar, self.tree, self.text = file.source, file.grammar, file.source.tree, file.text
        self.notation, self.markup = notation_of(self.tree), markup_of(self.tree)
        self.transcript = transcript_of(self.tree)
        self.plain = self.transcript.text if self.transcript else self.text
        """The text as the tokenizer saw it."""
        self.heads = {rule.name for rule in self.grammar.rules}
        self.settled = self.heads | {token.name for token in self.grammar.tokens if token.declared}
        """The names whose meaning the author has given."""
        self.rules = [
            [WrittenAlternative(base, block.node, node) for node in block.node.all(Kind.ALTERNATIVE)]
            for base, block in self.tree.placed()
            if block.rule and not block.problems
        ]
        self.alternatives = [alternative for rule in self.rules for alternative in rule]

    @lazy
    def uses(self) -> Counter[str]:
        """How many rules use each symbol."""
        return Counter(name for block in self.tree.blocks for name in block.uses)

    @lazy
    def texts(self) -> list[list[str]]:
        """For each rule, the text of each alternative."""
        plain = self.plain
        return [
            [plain[base + node.start : base + node.end].rstrip(FILLER) for base, _, node in rule] for rule in self.rules
        ]

    @lazy
    def has_empty(self) -> bool:
        return any(term.kind is Kind.EMPTY for alternative in self.alternatives for term in alternative.terms)

    @property
    def empty(self) -> str:
        """How to write an empty alternative. A file that may be in Latin-1 cannot hold `ε`."""
        if self.markup == LATEX:
            return "\\varepsilon "
        may_be_latin = not self.text.isascii() and self.text.encode("cp1252", "replace").decode("cp1252") == self.text
        return "eps" if may_be_latin else "ε"

    def using(self, names: Iterable[str]) -> list[WrittenAlternative]:
        """The alternatives of the rules that use any of these symbols. Most searches need look at no others."""
        wanted = set(names)
        starts = {base for base, block in self.tree.placed() if not wanted.isdisjoint(block.uses)} if wanted else ()
        return [alternative for alternative in self.alternatives if alternative.base in starts] if starts else []

    def places(self, name: str) -> list[Span]:
        """Where the rules use a symbol."""
        return [
            Span(base + node.start, base + node.end)
            for base, block in self.tree.placed()
            if name in block.uses
            for node in block.node.walk()
            if node.kind is Kind.SYMBOL and node.name == name
        ]

    def is_punctuation(self, node: Node) -> bool:
        """Whether the node is a terminal with no letter, digit or quote."""
        is_bare = node.kind is Kind.SYMBOL and node.name not in self.settled
        return is_bare and not any(char.isalnum() or char in "'\"" for char in node.name) and len(node.name) < 4

    def commented_out(self, span: Span) -> Edit:
        inner = self.text[span.start : span.end]
        if self.transcript and self.transcript.is_markdown:
            return Edit(*span, f"<!-- {inner} -->")
        return Edit(*span, f"(* {inner} *)" if "*/" in inner or self.notation.commas else f"/* {inner} */")


def quoted(text: str) -> str:
    return f"'{text}'" if '"' in text else f'"{text}"'
