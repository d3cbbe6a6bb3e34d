"""Cuts a Yacc file into blocks: a declaration, a rule, a `%%` or the epilogue."""

import re
from collections.abc import Hashable
from enum import Enum
from typing import NamedTuple

from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import MissingColon, unknown_name
from grammar_core.diagnostics.diagnostic import Diagnostic, problem_at
from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.head_count import before_epilogue, heads_in
from grammar_core.dialects.lone_returns import masked, reusable, unmasking
from grammar_core.dialects.yacc.alternative_problems import alternative_problems
from grammar_core.dialects.yacc.causes import UnexpectedToken, YaccSlip
from grammar_core.dialects.yacc.directives import AMONG_RULES, BISON, DECLARATIONS, MODIFIERS, ON_SYMBOLS
from grammar_core.dialects.yacc.rule_values import RuleMeaning
from grammar_core.dialects.yacc.rules import YaccRuleReader, is_name, shape_of, unexpected
from grammar_core.dialects.yacc.tokens import NAME, YaccTokenizer
from grammar_core.syntax.nodes import ACTION, ARROW, KEYWORD, SYMBOL, TAG, TERMINATOR, Kind, Node, spanning
from grammar_core.syntax.tree import Block, Tree, read_tree


class YaccSection(Enum):
    DECLARATIONS = 1
    RULES = 2
    EPILOGUE = 3


class YaccReaderState(NamedTuple):
    section: YaccSection
    go: bool
    has_separator: bool


_GO = r"[\r\n{][ \t]*package[ \t]+\w+[ \t]*(?:[\r\n]|//)"
_RULES_FOLLOW = re.compile(rf"(?:\s++|/\*.*?\*/|//[^\r\n]*+)*+(?:%|{NAME}\s*+(?:[\[/]|:(?!:)))", re.S)
_RULE_HEAD = re.compile(rf"\n[ \t]*+{NAME}\s*+:(?!:)")
_ENDS_SECTION = (Kind.NOTHING, Kind.SEPARATOR)
_ENDS_DECLARATION = (KEYWORD, Kind.CODE, *_ENDS_SECTION)
_STILL_OF_THE_RULE = (Kind.BAR, TERMINATOR)
"""The kinds of token that still belong to a rule when they come after its semicolon."""


def read(text: str, context: ReadContext, previous: Tree | None) -> Tree:
    seen = masked(text)
    state = YaccReaderState(YaccSection.DECLARATIONS, _is_go(seen), _has_first_separator(seen))
    read_block = unmasking(text, _YaccBlockReader(seen, state.go).block)
    return read_tree(text, state, read_block, reusable(previous, text), context.limits, _count_heads)


def _is_go(text: str) -> bool:
    """Whether the text has a `package` line. That comes before the rules, but perhaps after a long licence."""
    end = text.find("\n%%")
    end = len(text) if end < 0 else end
    return text.find("package", 0, end) >= 0 and bool(re.compile(_GO).search(text, 0, end))


def _count_heads(text: str) -> int:
    return heads_in(before_epilogue(text), rf"^%(?!prec|empty)[a-z]|(?:^|;)[ \t]*+(?!default\b){NAME}\s*+:(?!:)")


def _has_first_separator(text: str) -> bool:
    """Whether the first `%%` is there. A lone `%%` with rules before it and none after it is the second one."""
    if "%%" not in text:
        return "\n\\\\" in text
    first = text.find("\n%%")
    if first < 0 or _RULES_FOLLOW.match(text, first + 3) or text.find("\n%%", first + 1) >= 0:
        return True
    return not _RULE_HEAD.search(text, 0, first)


class _YaccBlockReader:
    def __init__(self, text: str, go: bool) -> None:
        self.text = text
        self.go = go
        self.tokenizer = YaccTokenizer(text, raw_strings=go)

    def block(self, start: int, state: Hashable) -> Block:
        assert isinstance(state, YaccReaderState)
        rest = len(self.text) - start
        self.tokenizer.begin(start)
        if state.section is YaccSection.EPILOGUE:
            self.tokenizer.check_closed(start, len(self.text))
            problems = tuple(self.tokenizer.problems)
            return Block(self.text[start:], rest + 1, state, Node(Kind.CODE, 0, rest), problems=problems)
        self.tokenizer.in_rules = state.section is YaccSection.RULES
        first = self.tokenizer.next()
        if first.kind is Kind.NOTHING:
            return self.tokenizer.block(first, state)
        if first.kind is Kind.SEPARATOR:
            return self.tokenizer.block(first, state._replace(section=YaccSection(state.section.value + 1)))
        if first.kind is Kind.CODE and state.section is YaccSection.RULES:
            message = "Code between `%{` and `%}` belongs before the first `%%`."
            self.tokenizer.problems.append(problem_at(first.start, first.start + 2, message, only_if=BISON))
        if first.kind in (Kind.CODE, Kind.TERMINATOR):
            return self.tokenizer.block(first, state)
        if first.kind is not Kind.KEYWORD and state.section is YaccSection.RULES:
            return self._rule(first, state)
        if first.kind is Kind.KEYWORD or state.has_separator:
            return self.tokenizer.block(self._declaration(first, state), state)
        self.tokenizer.problems.append(problem_at(first.start, first.end, YaccSlip.RULE_TOO_EARLY))
        self.tokenizer.in_rules = True
        return self._rule(first, state._replace(section=YaccSection.RULES))

    def _text_to(self, node: Node) -> str:
        return self.text[self.tokenizer.base : self.tokenizer.base + node.end]

    def _declaration(self, first: Node, state: YaccReaderState) -> Node:
        tokens = [first]
        rules_may_follow = state.section is YaccSection.RULES or not state.has_separator
        while (token := self.tokenizer.next()).kind not in _ENDS_DECLARATION:
            if token.kind is Kind.ARROW and rules_may_follow and (head := _head_before(tokens)):
                del tokens[head:]
                break
            tokens.append(token)
            if token.kind is Kind.TERMINATOR and first.kind is Kind.KEYWORD:
                break
            tokens += self.tokenizer.run()
        if misuse := _misuse(first, [token for token in tokens[1:] if token.kind is not TERMINATOR]):
            self.tokenizer.problems.append(misuse)
        if state.section is YaccSection.RULES and first.name in DECLARATIONS:
            self._check_among_rules(first, tokens[-1])
        if first.name not in ON_SYMBOLS:
            tokens = [token._replace(kind=Kind.WORD) if token.kind is SYMBOL else token for token in tokens]
        tokens = [token._replace(kind=Kind.CODE) if token.kind is ACTION else token for token in tokens]
        return spanning(Kind.DECLARATION, tokens, first.name)

    def _check_among_rules(self, first: Node, last: Node) -> None:
        if first.name not in AMONG_RULES:
            message = f"{code(first.name)} belongs before the first `%%`."
            self.tokenizer.problems.append(problem_at(first.start, first.end, message))
        elif last.kind is not Kind.TERMINATOR:
            message = f"After the first `%%`, a {code(first.name)} declaration must end with `;`."
            only_if = BISON if first.name == "%start" else ""
            self.tokenizer.problems.append(problem_at(first.start, first.end, message, only_if=only_if))

    def _rule(self, first: Node, state: YaccReaderState) -> Block:
        self.tokenizer.head_indent = self.tokenizer.indent(first)
        tokens = self._rule_tokens(first)
        reader = YaccRuleReader(self.tokenizer.problems)
        node, rule = reader.read(tokens)
        self._name_the_slip(tokens)
        if rule is None:
            return self.tokenizer.block(node, state)
        marked = tuple([alternative.precedence for alternative in rule.alternatives if alternative.precedence])
        meaning = RuleMeaning(self._text_to(node), node, self.go, marked)
        self.tokenizer.problems += alternative_problems(meaning)
        uses = {} if self.tokenizer.first_slip(node) else dict.fromkeys(reader.uses)
        meaning.literals = tuple([name for name in uses if name[0] in "'\""])
        return self.tokenizer.block(node, state, rule, uses, meaning)

    def _name_the_slip(self, tokens: list[Node]) -> None:
        """Gives the rule's first error a more exact cause, where the tokens around it show what was lost."""
        problems = self.tokenizer.problems
        slip = self.tokenizer.first_slip(tokens[-1]) if problems else None
        if slip is None:
            return
        closers = [token for token in tokens if token.kind is Kind.ERROR and token.name == "}"]
        if slip.place.start == tokens[0].start:
            is_after_semicolon = not self._text_to(tokens[0])[: slip.place.start].strip(" \t")
            if isinstance(slip.cause, MissingColon) and is_after_semicolon:
                problems[problems.index(slip)] = slip._replace(cause=slip.cause._replace(may_be_alternative=True))
        elif closers and isinstance(slip.cause, UnexpectedToken):
            cause = YaccSlip.STRAY_BRACE if closers[0].start == slip.place.start else YaccSlip.CODE_WITHOUT_BRACE
            problems[problems.index(slip)] = slip._replace(cause=cause)

    def _rule_tokens(self, first: Node) -> list[Node]:
        """Semicolons are optional, so a rule's tokens end only where the next rule or a declaration starts."""
        tokenizer = self.tokenizer
        tokens = [first]
        has_colon = False
        lost = not is_name(first)
        while True:
            is_closed = tokens[-1].kind is TERMINATOR
            if has_colon and not is_closed:
                tokens += tokenizer.run()
            token = tokenizer.next()
            kind = token.kind
            if kind in _ENDS_SECTION or (is_closed and not lost and kind not in _STILL_OF_THE_RULE):
                return tokens
            if kind is ARROW:
                if (head := _head_before(tokens)) and (not lost or self._starts_rule(tokens[head])):
                    return tokens[:head]
                lost |= has_colon
                has_colon = True
            elif kind is KEYWORD and token.name in DECLARATIONS and token.name not in MODIFIERS:
                return tokens
            elif kind is Kind.ERROR or (not has_colon and kind is not Kind.LABEL):
                lost = True
            tokens.append(token)

    def _starts_rule(self, head: Node) -> bool:
        """After a slip, code may be taken for grammar, and its `case X:` must not be taken for a rule."""
        indent, own = self.tokenizer.indent(head), self.tokenizer.head_indent
        return indent is not None and head.name != "default" and (own is None or indent <= own)


def _misuse(first: Node, arguments: list[Node]) -> Diagnostic | None:
    """The first thing that is wrong with a declaration's directive or arguments."""
    if first.kind is not Kind.KEYWORD:
        return unexpected(first, "A declaration starts with a directive such as `%token`; rules follow `%%`.")
    directive = DECLARATIONS.get(first.name)
    if directive is None:
        statement = f"{code(first.name)} is not a declaration."
        known, advice = ((), " It belongs inside a rule.") if first.name in MODIFIERS else (DECLARATIONS, "")
        return problem_at(first.start, first.end, unknown_name(first.name, known, statement, advice))
    usage = f"Write {code(f'{first.name} {directive.usage}'.strip())}."
    shapes = "".join(map(shape_of, arguments))
    if misfit := _misfit(first, arguments, re.match(directive.takes, shapes), usage):
        return misfit
    wildcards = [token for token in arguments if token.kind is TAG and token.name in ("", "*")]
    if wildcards and first.name not in ("%destructor", "%printer"):
        misfit = unexpected(wildcards[0], "It is only for `%destructor` and `%printer`.")
    elif directive.in_bison:
        misfit = _misfit(first, arguments, re.match(directive.in_bison, shapes), usage)
    return misfit and misfit._replace(only_if=BISON)


def _misfit(keyword: Node, arguments: list[Node], taken: re.Match[str] | None, usage: str) -> Diagnostic | None:
    """`taken` matches the arguments that the directive accepts, in a string with one letter for each argument."""
    if taken is None:
        return problem_at(keyword.start, keyword.end, usage)
    return unexpected(arguments[taken.end()], usage) if taken.end() < len(arguments) else None


def _head_before(tokens: list[Node]) -> int:
    """The index of the name that a colon after `tokens` makes the head of another rule, or 0."""
    index = len(tokens) - (2 if tokens[-1].kind is Kind.LABEL else 1)
    return index if index > 0 and is_name(tokens[index]) else 0
