"""A tree together with the grammar that it spells, and the way between the two."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from operator import attrgetter
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from grammar_core.model.findings import Code, Declared, Declares, Finding, InLexer, InRule, Pair, Severity, Site
from grammar_core.model.grammar import Grammar
from grammar_core.syntax.nodes import TERMS, Kind, Node
from grammar_core.syntax.tree import Problem, Tree
from grammar_core.text.edits import Edit, Span
from grammar_core.text.lines import line_end
from grammar_core.text.wording import code

if TYPE_CHECKING:
    from grammar_core.model.lexspec import Effect

_COMMENT_NEXT = re.compile(r"\s{0,40}/\*.{0,40}?\*/")


class Diagnostic(NamedTuple):
    """Something to tell the author, at a place in the text."""

    code: str
    severity: Severity
    message: str
    span: Span
    related: tuple[tuple[Span, str], ...] = ()
    subject: str = ""
    detail: str = ""
    pair: Pair | None = None

    def moved(self, edit: Edit) -> "Diagnostic | None":
        """In the text after an edit; None if the edit took away all that it underlined."""
        span = edit.move(self.span)
        related = tuple((moved, note) for other, note in self.related if (moved := edit.move(other)))
        return span and self._replace(span=span, related=related)


class Placed(NamedTuple):
    """A node and the offset of its block."""

    base: int
    node: Node

    @property
    def span(self) -> Span:
        return Span(self.base + self.node.start, self.base + self.node.end)

    @property
    def name_span(self) -> Span:
        """A symbol's name without its label."""
        start = self.base + self.node.start
        if name := self.node.first(Kind.NAME):
            return Placed(self.base, name).span
        is_labelled = [child.kind for child in self.node.children] == [Kind.LABEL]
        return Span(start, start + len(self.node.name)) if is_labelled else self.span


class TokenSite(NamedTuple):
    """Where a scanner's rule is written; for one that the file only implies or imports, what brings it in."""

    block: int
    node: Node
    scopes: tuple[int, ...] = ()
    """The blocks that open the scopes around it."""
    tied: bool = False
    """Whether the rule before it shares its action."""
    imported: bool = False

    @property
    def is_written(self) -> bool:
        return self.node.kind is Kind.TOKEN_RULE


class Source(NamedTuple):
    tree: Tree
    grammar: Grammar
    rule_blocks: list[int]
    """The block of each of the grammar's rules."""
    problems: list[Diagnostic]
    declared: Mapping[Declared, tuple[int, Node]] = MappingProxyType({})
    """The block and the node of each declaration."""
    types: Mapping[str, str] = MappingProxyType({})
    """The type of each symbol's value, where one is declared."""
    token_sites: Sequence[TokenSite] = ()
    effects: "Sequence[Effect]" = ()
    """Like `token_sites`, one for each rule of the scanner."""
    token_prefixes: tuple[str, ...] = ("",)
    """What code may put before the name of a token."""
    own_rules: int | None = None
    """How many of the rules, from the first, are written here as they are. The rest are imported or made."""
    imports: Mapping[str, str] = MappingProxyType({})
    """The path of each file that it names."""
    meaning: object = None
    """Whatever else its dialect has worked out, for that dialect's own checks."""

    @property
    def own_rule_count(self) -> int:
        return len(self.rule_blocks) if self.own_rules is None else self.own_rules

    def is_here(self, site: Site) -> bool:
        """Whether a finding there is this file's concern. One in a rule made from a template is shown on that."""
        if isinstance(site, InRule) and site.rule >= self.own_rule_count:
            node = self.tree.blocks[self.rule_blocks[site.rule]].node
            return node.kind is Kind.RULE and self.grammar.rules[site.rule].template == node.name
        if isinstance(site, Declared) and site.what is Declares.CONDITION:
            return site in self.declared
        return not (isinstance(site, InLexer) and self.token_sites[site.rule].imported)

    @property
    def readable(self) -> bool:
        """Whether the grammar is whole. If not, most of what an analysis found would be an echo of the gap."""
        is_broken = any(problem.code in (Code.SYNTAX_ERROR, Code.OTHER_TOOL) for problem in self.problems)
        return self.tree.is_complete and not is_broken

    def node(self, site: Site) -> Placed | None:
        if isinstance(site, InRule):
            index = self.rule_blocks[site.rule]
            node = self.tree.blocks[index].node
            return Placed(self.tree.starts[index], node.follow(site.path) if self.is_here(site) else node)
        if isinstance(site, InLexer):
            index, node, *_ = self.token_sites[site.rule]
            uses = (each for each in node.walk() if each.kind is Kind.SYMBOL and each.name == site.mention)
            return Placed(self.tree.starts[index], next(uses, node) if site.mention else node)
        if site not in self.declared:
            return None
        index, node = self.declared[site]
        return Placed(self.tree.starts[index], node)

    def locate(self, site: Site) -> Span:
        """What to underline for a site."""
        placed = self.node(site)
        if placed is None:
            return self.locate(InRule(0)) if self.rule_blocks else Span(0, 0)
        base, node = placed
        if node.kind in (Kind.RULE, Kind.TOKEN_RULE):
            return Placed(base, node.first(Kind.HEAD, Kind.PATTERN) or node).name_span
        if node.kind is Kind.SYMBOL:
            return placed.name_span
        if node.kind is Kind.ALTERNATIVE:
            # An action can be pages long, and an empty alternative shows only as the sign before it.
            shown = node.all(*TERMS, Kind.EMPTY)
            if shown:
                return Span(base + shown[0].start, base + shown[-1].end)
            return self._empty(placed)
        return placed.span

    def _empty(self, alternative: Placed) -> Span:
        """The sign before it, and any comment that stands for it, as `/* empty */` does."""
        block, (base, node) = self.tree.blocks[self.tree.index_at(alternative.base)], alternative
        parts = block.node.children  # only a whole alternative can have an action, and so start after its sign
        place = bisect_right(parts, node.start, key=attrgetter("start")) - 1
        end = base + (parts[place - 1].end if parts[place] is node else node.start)
        comment = _COMMENT_NEXT.match(self.tree.text, end)
        return Span(end - 1, comment.end() if comment else end)

    def place(self, finding: Finding) -> Diagnostic:
        related = tuple((self.locate(site), note) for site, note in finding.related)
        kind, severity, message, site, _, subject, detail, pair = finding
        return Diagnostic(kind, severity, message, self.locate(site), related, subject, detail, pair)

    def is_in_comment(self, offset: int) -> bool:
        index = self.tree.index_at(max(offset - 1, 0))
        spans = (
            [Placed(self.tree.starts[index], each).span for each in self.tree.blocks[index].comments]
            if index >= 0
            else []
        )
        return any(start < offset < end + (self.tree.text[end - 2 : end] not in ("*/", "*)")) for start, end in spans)

    def code_spans(self, having: str = "") -> Iterator[Span]:
        """Of the actions and other host code, in the blocks that have some text."""
        for base, block in self.tree.placed():
            pending = [block.node] if having in block.text else []
            while pending:
                node = pending.pop()
                if node.kind in (Kind.ACTION, Kind.MID_RULE, Kind.CODE):
                    yield Placed(base, node).span
                else:
                    pending += reversed(node.children)

    def nodes_at(self, offset: int) -> list[Placed]:
        """The nodes around `offset`, outermost first. A cursor just after a node counts as on it."""
        for probe in (offset, offset - 1):
            index = self.tree.index_at(probe)
            if index >= 0 and (found := _around(self.tree.starts[index], self.tree.blocks[index].node, offset)):
                return found
        return []

    def token_rule_at(self, offset: int) -> int | None:
        around = self.nodes_at(offset)
        found = (number for number, site in enumerate(self.token_sites) if around and site.node is around[0].node)
        return next(found, None) if around and around[0].node.kind is Kind.TOKEN_RULE else None

    def site_at(self, offset: int) -> InRule | None:
        """The innermost alternative at `offset`, else the head of the rule there."""
        around = self.nodes_at(offset)
        if not around or around[0].node.kind is not Kind.RULE:
            return None
        index = self.tree.index_at(around[0].base)
        if index not in self.rule_blocks or not self.is_here(InRule(rule := self.rule_blocks.index(index))):
            return None
        path: list[int] = []
        for (_, parent), (_, child) in pairwise(around):
            if child.kind is Kind.ALTERNATIVE and len(path) % 2 == 0:
                path.append(parent.all(Kind.ALTERNATIVE).index(child))
            elif child.kind is Kind.GROUP and len(path) % 2:
                path.append(parent.all(*TERMS).index(child))
            else:
                break
        return InRule(rule, tuple(path if len(path) % 2 else path[:-1]))


def _around(base: int, node: Node, offset: int) -> list[Placed]:
    found = []
    at = offset - base
    candidates = [node]
    while touching := [child for child in candidates if child.start <= at <= child.end]:
        named = [child for child in touching if child.kind in (Kind.HEAD, Kind.ALTERNATIVE, *TERMS)]
        node = (named or touching)[-1]
        found.append(Placed(base, node))
        candidates = list(node.children)
    return found


def error_at(placed: Placed, kind: str, message: str) -> Diagnostic:
    return Diagnostic(kind, Severity.ERROR, message, placed.name_span, subject=placed.node.name)


def doubt(message: str, span: Span) -> Diagnostic:
    return Diagnostic(Code.DOUBTFUL_NOTATION, Severity.INFORMATION, message, span)


def problems_of(tree: Tree, traits: frozenset[str] = frozenset()) -> list[Diagnostic]:
    """The problems that the blocks hold, placed in the text."""
    return [
        placed_problem(start, problem)
        for start, block in tree.placed()
        if block.problems
        for problem in block.problems
        if not problem.only_if or problem.only_if in traits
    ]


def redefinitions(tree: Tree, blocks: list[int]) -> list[Diagnostic]:
    """For each of `blocks` whose rule has the name of an earlier one."""
    firsts: dict[str, Span] = {}
    found = []
    for index in blocks:
        node = tree.blocks[index].node
        span = Placed(tree.starts[index], node.first(Kind.HEAD) or node).name_span
        if (first := firsts.setdefault(node.name, span)) != span:
            message = f"{code(node.name)} is already defined."
            found.append(Diagnostic(Code.BAD_DECLARATION, Severity.ERROR, message, span, ((first, "The first one"),)))
    return found


def other_tool_note(text: str, message: str) -> Diagnostic:
    return Diagnostic(Code.OTHER_TOOL, Severity.INFORMATION, message, Span(0, line_end(text, 0)))


def placed_problem(base: int, problem: Problem) -> Diagnostic:
    return Diagnostic(problem.code, problem.severity, problem.message, Span(base + problem.start, base + problem.end))
