"""Puts the blocks of a flex file together into one scanner."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import NamedTuple

from grammar_core.base.budget import LimitExceeded
from grammar_core.base.derived import History, derived_for_last
from grammar_core.base.file_resolver import SavedEncoding
from grammar_core.diagnostics.causes import Unclosed
from grammar_core.diagnostics.diagnostic import Diagnostic, problem_at, shifted
from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.lex.actions import effect_of, may_move_on
from grammar_core.dialects.lex.conditions import INITIAL, Conditions
from grammar_core.dialects.lex.conventions import CONVENTIONS, QUIET_CONVENTIONS
from grammar_core.dialects.lex.echoes import without_echoes
from grammar_core.dialects.lex.foreign_files import note_on_other_tool
from grammar_core.dialects.lex.patterns import Meaning, PatternOptions, meaning_of
from grammar_core.dialects.lex.switches import Switches
from grammar_core.dialects.lex.switching_macros import SwitchingMacros
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Grammar
from grammar_core.model.lexspec import Condition, Effect, LexSpec, TokenRule, names_in_use
from grammar_core.model.regex import Named, Opaque, walk
from grammar_core.model.sites import Declared, Declares
from grammar_core.syntax.diagnostics import problems_of, redefinitions
from grammar_core.syntax.host_code import code_words
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.source import Source, TokenSite
from grammar_core.syntax.tree import Tree

TRAILING_CONTEXT = "trailing-context"
_Scope = tuple[int, tuple[str, ...]]
"""The block that opens a scope, and the scope's start conditions."""


class ScannerFacts(NamedTuple):
    """What flex's own checks need beside the model."""

    switches: Switches
    options: PatternOptions
    rejecting: set[int]
    """The blocks of the rules whose actions have `REJECT`."""


def lower(tree: Tree, context: ReadContext) -> Source:
    is_utf8 = tree.text.isascii() or context.resolver.encoding() is not SavedEncoding.ONE_BYTE_EACH
    source = _LexLowering(tree, context, is_utf8).source()
    if note := note_on_other_tool(tree.text, source.problems):
        return Source(tree, Grammar(), [], [note])
    return source._replace(problems=without_echoes(tree, source.problems))


@derived_for_last(4)
def _reader(
    history: History, options: PatternOptions, definitions: tuple[tuple[str, str], ...]
) -> Callable[..., tuple[TokenRule, Meaning]]:
    """A rule keeps its meaning for as long as the options and the definitions stay the same."""
    return lru_cache(maxsize=8192)(partial(_token_rule, options, dict(definitions)))


def _token_rule(
    options: PatternOptions,
    definitions: dict[str, str],
    name: str,
    text: str,
    conditions: tuple[str, ...],
    shares: bool,
) -> tuple[TokenRule, Meaning]:
    """`shares` is whether the rule before it has `|` for an action."""
    meaning = meaning_of(options, definitions, text, not name)
    rule = TokenRule(
        name,
        name or " ".join(text.splitlines()),
        meaning.pattern,
        meaning.uses,
        fragment=bool(name),
        conditions=conditions,
        trailing=meaning.trailing,
        at_line_start=meaning.at_line_start,
        guarded=text == "<<EOF>>",
        searches_for_head=bool(meaning.trailing) and (shares or options.bare_names or meaning.both_vary),
    )
    return rule, meaning


class _LexLowering:
    def __init__(self, tree: Tree, context: ReadContext, is_utf8: bool) -> None:
        self.tree = tree
        self.problems = problems_of(tree)
        self.switches = Switches()
        self.definitions: list[int] = []
        declarations: list[int] = []
        self.declared: dict[Declared, tuple[int, Node]] = {}
        for index, block in enumerate(tree.blocks):
            if block.node.kind is Kind.SEPARATOR:
                self.declared[Declared(Declares.CONDITION, INITIAL)] = (index, block.node)
                break
            if block.node.kind is Kind.DECLARATION:
                self.switches.read(tree.starts[index], block.node)
                declarations.append(index)
            elif block.node.kind is Kind.TOKEN_RULE:
                self.definitions.append(index)
        self.conditions = Conditions(tree, declarations)
        self.declared |= {Declared(Declares.CONDITION, name): at for name, at in self.conditions.places.items()}
        is_on = self.switches.is_on
        compatible = is_on("lex-compat")
        self.pattern_options = PatternOptions(
            context.limits,
            is_on("case-insensitive"),
            self.switches.alphabet,
            compatible,
            is_on("posix-compat", compatible),
            is_utf8=is_utf8,
        )
        nodes = [tree.blocks[index].node for index in reversed(self.definitions)]
        definitions = tuple((node.name, node.children[1].name) for node in nodes)
        self.read_rule = _reader(context.history, self.pattern_options, definitions)
        self.rules: list[TokenRule] = []
        self.sites: list[TokenSite] = []
        self.faults: dict[int, Diagnostic] = {}
        self.backtracks = is_on("reject")

    def source(self) -> Source:
        self._rules()
        rejecting = set(blocks_with_word(self.tree, "REJECT") if self.switches.is_on("reject", usually=True) else ())
        if rejecting:
            self._mark_rejecting(rejecting)
        effects = self._effects()
        self._mark_staying(effects)
        copies, warns = self.switches.is_on("default", usually=True), self.switches.is_on("warn", usually=True)
        is_quiet = bool(rejecting) or not warns
        spec = LexSpec(
            tuple(self.rules),
            tuple(map(Condition, self.conditions.everywhere)),
            self.pattern_options.size,
            copies_unmatched=copies,
            gaps=Severity.HINT if copies else Severity.INFORMATION if is_quiet else Severity.WARNING,
            empty=None,
            backtracks=self.backtracks,
        )
        self.problems += self._faults_in_use(spec) if self.faults else []
        self.problems += redefinitions(self.tree, self.definitions) + self.conditions.problems()
        grammar = Grammar(conventions=QUIET_CONVENTIONS if is_quiet else CONVENTIONS, lexer=spec)
        in_actions = {site.block for site in self.sites if site.block in rejecting}
        facts = ScannerFacts(self.switches, self.pattern_options, in_actions)
        return Source(self.tree, grammar, [], self.problems, self.declared, {}, self.sites, effects, meaning=facts)

    def _faults_in_use(self, spec: LexSpec) -> list[Diagnostic]:
        """flex does not look at a definition until it is used. Its fault is reported once, at the definition."""
        used = {"", *names_in_use(spec, _kept_names)}
        return [
            fault
            for number, fault in self.faults.items()
            if self.rules[number].name in used and not self._repeats_a_definition(number)
        ]

    def _repeats_a_definition(self, number: int) -> bool:
        name, cause = self.rules[number].name, self.faults[number].cause
        return any(
            self.rules[other].name in self.rules[number].uses and fault.cause == cause
            for other, fault in self.faults.items()
            if not name or other < number
        )

    def _mark_staying(self, effects: list[Effect]) -> None:
        acting = len(self.rules) - 1  # the rule whose action runs
        for number in reversed(range(len(self.rules))):
            rule = self.rules[number]
            if rule.trailing and not may_move_on(self._action_of(acting)):
                switches = effects[number].switches
                kept = (name for name in rule.conditions if not switches or switches[-1] == ("begin", name))
                self.rules[number] = rule._replace(stays_in=tuple(kept))
            if not self.sites[number].tied:
                acting = number - 1

    def _action_of(self, number: int) -> str:
        site = self.sites[number]
        action = site.node.first(Kind.ACTION)
        return self.tree.blocks[site.block].text[action.start : action.end] if action else ""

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
        around: tuple[str, ...] = ()
        openers: tuple[int, ...] = ()
        deepest, is_too_deep = self.pattern_options.limits.nesting, False
        for index, block in enumerate(self.tree.blocks):
            node = block.node
            if node.kind is Kind.TOKEN_RULE:
                self._rule(index, node, self.conditions.named(index, node, around), shares)
                self.sites.append(TokenSite(index, node, openers, shares))
                shares = node.children[-1].kind is Kind.BAR
            elif node.kind is Kind.SCOPE:
                if node.name == "{":
                    scopes.append((index, self.conditions.named(index, node, around)))
                elif scopes:
                    scopes.pop()
                else:
                    self.problems.append(problem_at(*self.tree.span_of(index, node), "This `}` closes nothing."))
                around = scopes[-1][1] if scopes else ()
                openers = tuple(opener for opener, _ in scopes[:deepest])  # all of them would take quadratic time
                if len(scopes) > deepest and not is_too_deep:
                    is_too_deep = True
                    self._say_too_deep(index, node)
        for index, _ in scopes[:1]:
            span = self.tree.span_of(index, self.tree.blocks[index].node)
            self.problems.append(problem_at(*span, Unclosed("{", "}", "This scope is not closed: `}` is missing.")))

    def _say_too_deep(self, index: int, scope: Node) -> None:
        limit = LimitExceeded(f"Scopes nest more than {self.pattern_options.limits.nesting} deep", "nesting")
        message = f"{limit}.\nA fix that moves a rule does not see the deeper ones."
        self.problems.append(Diagnostic(Code.LIMIT_REACHED, Severity.HINT, message, self.tree.span_of(index, scope)))

    def _rule(self, index: int, node: Node, named: tuple[str, ...], shares: bool) -> None:
        pattern = node.children[-1] if node.children[-1].kind is Kind.PATTERN else node.children[-2]
        rule, meaning = self.read_rule(node.name, pattern.name, self.conditions.active(named), shares)
        fault = meaning.problem or meaning.warning
        if fault and not self.tree.blocks[index].problems:
            self.faults[len(self.rules)] = shifted(fault, self.tree.starts[index] + pattern.start)
        self.backtracks |= rule.searches_for_head
        if rule.searches_for_head and shares and not meaning.both_vary:
            message = "After a rule whose action is `|`, trailing context slows the scanner. Repeat the action."
            span = self.tree.span_of(index, pattern)
            self.problems.append(Diagnostic(TRAILING_CONTEXT, Severity.WARNING, message, span))
        if pattern.name == "<<EOF>>":
            self.conditions.end(self.tree.span_of(index, pattern), named)
        self.rules.append(rule)

    def _effects(self) -> list[Effect]:
        """In a scanner that returns tokens, a rule that returns none skips its text."""
        effects: list[Effect] = []
        macros = SwitchingMacros(self.tree.text)
        for number, site in reversed(list(enumerate(self.sites))):
            own = self.tree.blocks[site.block].meaning
            if macros and (action := self._action_of(number)) != (code := macros.expanded(action)):
                own = effect_of(code)
            shares = effects and site.node.children[-1].kind is Kind.BAR
            effects.append(effects[-1] if shares else own if isinstance(own, Effect) else Effect(skipped=True))
        if any(effect.tokens for effect in effects):
            effects = [effect if effect.tokens else effect._replace(skipped=True) for effect in effects]
        return effects[::-1]


def _kept_names(rule: TokenRule) -> list[str]:
    """The definitions that a rule uses by their meaning, and whose text was not put in their place."""
    if isinstance(rule.pattern, Opaque):
        return list(rule.uses)
    return [node.name for node in walk(rule.pattern) if isinstance(node, Named)]


def blocks_with_word(tree: Tree, word: str) -> Iterator[int]:
    """The indices of the blocks whose code has `word`."""
    offset = tree.text.find(word)
    while offset >= 0:
        index = tree.index_at(offset)
        if word in code_words(tree.blocks[index]):
            yield index
        offset = tree.text.find(word, tree.starts[index + 1])
