"""Puts the blocks of a flex file together into one scanner."""

import re
from collections.abc import Callable
from functools import cache, lru_cache, partial

from grammar_core.base.budget import Limits
from grammar_core.base.edits import Span
from grammar_core.base.wording import Guesses, code
from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.lex.conventions import CONVENTIONS
from grammar_core.dialects.lex.other_tools import note_on_other_tool
from grammar_core.dialects.lex.patterns import Meaning, PatternOptions, meaning_of
from grammar_core.model.chars import BYTES
from grammar_core.model.findings import Code, Declared, Declares, Severity
from grammar_core.model.grammar import Grammar
from grammar_core.model.lexspec import Condition, Effect, LexSpec, TokenRule, names_in_use
from grammar_core.model.regex import Named, walk
from grammar_core.syntax.diagnostics import TextDiagnostic, problems_of, redefinitions
from grammar_core.syntax.host_code import words_of
from grammar_core.syntax.nodes import Kind, Node, Placed
from grammar_core.syntax.source import Source, TokenSite
from grammar_core.syntax.tree import Tree

INITIAL = "INITIAL"
_SYNONYMS = {"caseless": "case-insensitive", "caseful": "nocase-insensitive", "case-sensitive": "nocase-insensitive"}
_Scope = tuple[int, tuple[str, ...]]
"""The block that opens it, and its conditions."""


def lower(tree: Tree, context: ReadContext) -> Source:
    source = _LexLowering(tree, context.limits).source()
    note = note_on_other_tool(tree.text, source.problems)
    return Source(tree, Grammar(), [], [note]) if note else source


@lru_cache(maxsize=4)
def _reader(
    pattern_options: PatternOptions, definitions: tuple[tuple[str, str], ...]
) -> Callable[[str, bool], Meaning]:
    """While the options and the definitions stay, so does the meaning of each pattern."""
    return lru_cache(maxsize=8192)(partial(meaning_of, pattern_options, dict(definitions)))


def _declared_ones(declared: frozenset[str], names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name for name in dict.fromkeys(names) if name in declared)


class _LexLowering:
    def __init__(self, tree: Tree, limits: Limits) -> None:
        self.tree = tree
        self.problems = problems_of(tree)
        self.options: dict[str, bool] = {}
        self.exclusive = {INITIAL: False}
        self.declared: dict[Declared, tuple[int, Node]] = {}
        self.definitions = [index for index, block in enumerate(tree.blocks) if _is_definition(block.node)]
        for index, block in enumerate(tree.blocks):
            if block.node.kind is Kind.DECLARATION:
                self._declaration(index, block.node)
            elif block.node.kind is Kind.SEPARATOR:
                self.declared.setdefault(Declared(Declares.CONDITION, INITIAL), (index, block.node))
        on = self.options.get
        compatible = on("lex-compat", False)
        size = 128 if on("7bit") else BYTES
        pattern_options = PatternOptions(
            limits, on("case-insensitive", False), size, compatible, on("posix-compat", compatible)
        )
        nodes = [tree.blocks[index].node for index in reversed(self.definitions)]
        self.pattern_options, self.meaning = (
            pattern_options,
            _reader(pattern_options, tuple((each.name, each.children[1].name) for each in nodes)),
        )
        self.rules: list[TokenRule] = []
        self.sites: list[TokenSite] = []
        self.faults: dict[int, TextDiagnostic] = {}
        self.ended: set[str] = set()
        """The conditions that have an `<<EOF>>` rule."""
        self.backtracks = on("reject", False)
        self.everywhere = tuple(self.exclusive)
        self.guesses = Guesses(self.everywhere)
        self.inclusive = tuple(name for name in self.everywhere if not self.exclusive[name])
        self.known = cache(partial(_declared_ones, frozenset(self.everywhere)))
        """Rules with the same conditions share one tuple of them."""

    def _declaration(self, index: int, node: Node) -> None:
        for word in node.all(Kind.WORD):
            name = word.name.lower()
            plain = re.sub("^(?:no)+", "", name)
            name = name.removesuffix(plain) + _SYNONYMS.get(plain, plain)
            plain = re.sub("^(?:no)+", "", name)
            self.options[plain] = (len(name) - len(plain)) % 4 == 0
        for condition in node.all(Kind.CONDITION):
            self.exclusive.setdefault(condition.name, node.name == "%x")
            self.declared.setdefault(Declared(Declares.CONDITION, condition.name), (index, condition))

    def _complain(self, index: int, node: Node, message: str) -> None:
        span = Placed(self.tree.starts[index], node).span
        self.problems.append(TextDiagnostic(Code.SYNTAX_ERROR, Severity.ERROR, message, span))

    def source(self) -> Source:
        self._rules()
        in_blocks = [_words_in(block.text, block.node) for block in self.tree.blocks]
        words = set[str]().union(*in_blocks)
        if "REJECT" in words and self.options.get("reject", True):
            self._mark_rejecting({index for index, each in enumerate(in_blocks) if "REJECT" in each})
        nodefault = not self.options.get("default", True)
        spec = LexSpec(
            tuple(self.rules),
            tuple(Condition(name, name in words or name == INITIAL) for name in self.exclusive),
            self.pattern_options.size,
            copies_unmatched=not nodefault,
            gaps=Severity.WARNING if nodefault else Severity.HINT,
            empty=Severity.HINT,
            backtracks=self.backtracks,
        )
        # flex does not look at a definition until it is used.
        used = names_in_use(spec, _kept_names) if self.faults else set()
        self.problems += [fault for number, fault in self.faults.items() if self.rules[number].name in used | {""}]
        self.problems += redefinitions(self.tree, self.definitions)
        if Declared(Declares.CONDITION, INITIAL) not in self.declared and (end := len(self.tree.text.rstrip())):
            message = "A scanner needs a line with `%%` before its rules."
            self.problems = self.problems or [
                TextDiagnostic(Code.SYNTAX_ERROR, Severity.ERROR, message, Span(end - 1, end))
            ]
        grammar = Grammar(conventions=CONVENTIONS, lexer=spec)
        return Source(self.tree, grammar, [], self.problems, self.declared, {}, self.sites, self._effects())

    def _mark_rejecting(self, blocks: set[int]) -> None:
        """Outside an action, `REJECT` is part of a macro, which any rule may use."""
        rejects = False
        for number, site in reversed(list(enumerate(self.sites))):
            rejects = site.block in blocks or (rejects and site.node.children[-1].kind is Kind.BAR)
            if rejects:
                self.rules[number] = self.rules[number]._replace(guarded=True)
        in_actions = {site.block for site in self.sites if "define" not in self.tree.blocks[site.block].text}
        self.backtracks |= not blocks <= in_actions

    def _rules(self) -> None:
        scopes: list[_Scope] = []
        shares = False
        for index, block in enumerate(self.tree.blocks):
            node = block.node
            if node.kind is Kind.SCOPE and node.name == "{":
                scopes.append((index, tuple(dict.fromkeys(self._conditions(index, node, scopes)))))
            elif node.kind is Kind.SCOPE and not scopes:
                self._complain(index, node, "This `}` closes nothing.")
            elif node.kind is Kind.SCOPE:
                scopes.pop()
            elif node.kind is Kind.TOKEN_RULE:
                self._rule(index, node, self._conditions(index, node, scopes), shares)
                tied, shares = shares, node.children[-1].kind is Kind.BAR
                self.sites.append(TokenSite(index, node, tuple(opener for opener, _ in scopes[:100]), tied))
        for index, _ in scopes[:1]:
            self._complain(index, self.tree.blocks[index].node, "This scope is not closed: `}` is missing.")

    def _conditions(self, index: int, node: Node, scopes: list[_Scope]) -> tuple[str, ...]:
        names: list[str] = []
        for condition in node.all(Kind.CONDITION):
            names.append(condition.name)
            if condition.name not in self.exclusive and condition.name != "*":
                guess = self.guesses.about(condition.name)
                message = f"{code(condition.name)} is not declared with `%x` or `%s`.{guess}"
                span, mild = Placed(self.tree.starts[index], condition).span, Severity.WARNING  # flex goes on
                self.problems.append(TextDiagnostic(Code.UNDEFINED_SYMBOL, mild, message, span, subject=condition.name))
        return self.everywhere if "*" in names else (scopes[-1][1] if scopes else ()) + tuple(names)

    def _rule(self, index: int, node: Node, named: tuple[str, ...], shares: bool) -> None:
        pattern = node.first(Kind.PATTERN)
        assert pattern
        meaning = self.meaning(pattern.name, not node.name)
        if meaning.problem and not self.tree.blocks[index].problems:
            base, fault = self.tree.starts[index] + pattern.start, meaning.problem
            span = Span(base + fault.start, base + fault.end)
            self.faults[len(self.rules)] = TextDiagnostic(fault.code, fault.severity, fault.message, span)
        if meaning.trailing and (shares or self.pattern_options.bare_names or meaning.both_vary):
            self.backtracks = True
        if pattern.name == "<<EOF>>":
            self._end_rule(Placed(self.tree.starts[index], pattern).span, named)
        self.rules.append(
            TokenRule(
                node.name,
                node.name or " ".join(pattern.name.splitlines()),
                meaning.pattern,
                meaning.uses,
                fragment=bool(node.name),
                conditions=self.known(named) if named else self.inclusive,
                trailing=meaning.trailing,
                at_line_start=meaning.at_line_start,
                guarded=pattern.name == "<<EOF>>",
            )
        )

    def _end_rule(self, span: Span, named: tuple[str, ...]) -> None:
        """One that names no condition is for all those that have none yet."""
        if twice := [name for name in named if name in self.ended]:
            message = f"{code(twice[0])} already has an `<<EOF>>` rule."
            self.problems.append(TextDiagnostic(Code.BAD_DECLARATION, Severity.ERROR, message, span))
        elif not named and self.ended.issuperset(self.exclusive):
            message = "This rule can never match: every start condition already has an `<<EOF>>` rule."
            self.problems.append(TextDiagnostic(Code.SHADOWED_TOKEN, Severity.WARNING, message, span))
        self.ended.update(named or self.exclusive)

    def _effects(self) -> list[Effect]:
        """In a scanner that returns tokens, a rule that returns none skips its text."""
        effects: list[Effect] = []
        for site in reversed(self.sites):
            own = self.tree.blocks[site.block].meaning
            shares = effects and site.node.children[-1].kind is Kind.BAR
            effects.append(effects[-1] if shares else own if isinstance(own, Effect) else Effect(skipped=True))
        returns = any(effect.tokens for effect in effects)
        return [each._replace(skipped=True) if returns and not each.tokens else each for each in reversed(effects)]


def _kept_names(rule: TokenRule) -> list[str]:
    """Those whose meaning counts, and not just their text."""
    return [each.name for each in walk(rule.pattern) if isinstance(each, Named)]


def _is_definition(node: Node) -> bool:
    return node.kind is Kind.TOKEN_RULE and bool(node.name)


def _words_in(text: str, node: Node) -> frozenset[str]:
    last = node.children[-1] if node.children else node
    return words_of(text[last.start : last.end]) if last.kind in (Kind.ACTION, Kind.CODE) else frozenset()
