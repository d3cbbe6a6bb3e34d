"""Cuts an ANTLR file into blocks: a rule, or a declaration."""

import re
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from grammar_core.base.budget import Limits
from grammar_core.base.lines import indentation
from grammar_core.base.wording import closest, code
from grammar_core.diagnostics.causes import MissingColon, UnknownName
from grammar_core.diagnostics.diagnostic import Cause, problem_at
from grammar_core.dialects.antlr.bodies import AntlrBodyReader
from grammar_core.dialects.antlr.causes import MissingSemicolon
from grammar_core.dialects.antlr.details import Attribute, Command, Label
from grammar_core.dialects.antlr.heads import HeadReader
from grammar_core.dialects.antlr.options import Option, OptionOwner, read_list
from grammar_core.dialects.antlr.tokens import KEYWORDS, LISTS, AntlrTokenizer, is_token_name, reserved
from grammar_core.dialects.dialect import ReadContext
from grammar_core.dialects.head_count import heads_in
from grammar_core.model.codes import Code
from grammar_core.model.grammar import Alternative, Rule, symbols_in
from grammar_core.syntax.ebnf import Broken
from grammar_core.syntax.nodes import Kind, Node, spanning
from grammar_core.syntax.tree import Block, Tree, read_tree

_MODIFIERS = ("fragment", "public", "private", "protected")
_STATEMENTS = {
    "grammar": ("grammar n ;", "grammar Name;"),
    "lexer": ("lexer grammar n ;", "lexer grammar Name;"),
    "parser": ("parser grammar n ;", "parser grammar Name;"),
    "import": ("import n( = n)?( , n( = n)?)* ;", "import Name;"),
    "mode": ("mode n ;", "mode NAME;"),
}
_HANDLERS = {
    "@": (r"@ ((lexer|parser|n) :: )?n \{", "@name { code }"),
    "catch": (r"catch \[ \{", "catch [Exception e] { code }"),
    "finally": (r"finally \{", "finally { code }"),
}


class Body(NamedTuple):
    """What a rule says beside its structure."""

    alternatives: tuple[Alternative, ...] = ()
    excluded: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """For `.` and each `~` of a parser rule, the tokens that this wildcard or complement does not match."""
    commands: tuple[Command, ...] = ()
    guarded: bool = False
    fragment: bool = False
    caseless: bool | None = None
    labels: tuple[Label, ...] = ()
    actions: tuple[Node, ...] = ()
    """The actions, predicates and arguments in the rule's alternatives."""
    options: tuple[tuple[OptionOwner, Option], ...] = ()
    literals: tuple[Node, ...] = ()
    """The rule's strings, ranges and sets."""
    calls_with_arguments: tuple[Node, ...] = ()
    attributes: tuple[Attribute, ...] = ()
    has_parameters: bool = False
    head_actions: tuple[Node, ...] = ()
    """The code before the colon, such as `@init`."""


def titles_of(rule: Node) -> list[Node]:
    return [title for alternative in rule.all(Kind.ALTERNATIVE) for title in alternative.all(Kind.TITLE)]


def bodies_of(tree: Tree) -> Iterator[tuple[int, Block, Body]]:
    """Each rule that could be read, of the parser or the lexer, with its offset."""
    for base, block in tree.placed():
        if isinstance(block.meaning, Body) and block.meaning.alternatives:
            yield base, block, block.meaning


def read(text: str, context: ReadContext, previous: Tree | None) -> Tree:
    limits = context.limits
    return read_tree(text, limits, _AntlrBlockReader(text, limits).block, previous, limits, _count_heads)


def _count_heads(text: str) -> int:
    return heads_in(text, r"(?:^|;)[ \t]*+(?:fragment\s++)?(?!default\b)\w++(?:\s*+:(?!:)|\s++(?:returns|locals)\b)")


class _AntlrBlockReader:
    def __init__(self, text: str, limits: Limits) -> None:
        self.text, self.limits = text, limits
        self.tokenizer = AntlrTokenizer(text)

    def block(self, base: int, state: Hashable) -> Block:
        tokenizer = self.tokenizer
        tokenizer.begin(base)
        node, meaning = self._statement(tokenizer.next())
        rule = Rule(node.name, meaning.alternatives) if node.kind is Kind.RULE and isinstance(meaning, Body) else None
        alternatives = meaning.alternatives if isinstance(meaning, Body) else ()
        uses = tuple(dict.fromkeys(name for _, name in symbols_in(alternatives)))
        return tokenizer.block(node, state, rule, uses, meaning)

    def _complain(self, node: Node, cause: Cause, kind: str = Code.SYNTAX_ERROR) -> None:
        self.tokenizer.problems.append(problem_at(node.start, node.end, cause, kind))

    def _statement(self, first: Node) -> tuple[Node, object]:
        if first.kind is Kind.NOTHING:
            return first, None
        if first.name in _HANDLERS:
            return self._named_code(first), None
        if first.name in LISTS:
            mark = (self.tokenizer.offset, len(self.tokenizer.comments))
            if (braces := self.tokenizer.next()).name == "{":
                found = read_list(self.tokenizer, first.name, braces)
                self.tokenizer.comments += found.comments
                node = spanning(Kind.DECLARATION, [first._replace(kind=Kind.KEYWORD), *found.nodes], first.name)
                return node, {option.key.name: option.value for option in found.options}
            self.tokenizer.offset, self.tokenizer.comments[mark[1] :] = mark[0], []
        tokens = self._until_the_end(first)
        if first.name in _STATEMENTS and not any(token.kind is Kind.ARROW for token in tokens[:2]):
            return self._declaration(tokens), None
        return self._rule(tokens)

    def _named_code(self, first: Node) -> Node:
        tokens, (shape, usage) = [first._replace(kind=Kind.KEYWORD)], _HANDLERS[first.name]
        while tokens[-1].name != "{":
            token = self.tokenizer.next()
            if token.kind not in (Kind.SYMBOL, Kind.CODE) and token.name != "::":
                self._complain(first, f"Code in braces must follow {code(first.name)}.")
                return spanning(Kind.ERROR, tokens)
            tokens.append(token._replace(kind=Kind.WORD) if token.kind is Kind.SYMBOL else token)
        if not re.fullmatch(shape, _shape_of(tokens, Kind.WORD)):
            self._complain(first, f"Write {code(usage)}.")
        return spanning(Kind.DECLARATION, tokens, first.name)

    def _until_the_end(self, first: Node) -> list[Node]:
        """The tokens up to a semicolon. If that is missing, they end where the next rule starts."""
        tokenizer, tokens, has_colon, depth = self.tokenizer, [first], False, 0
        while tokens[-1].kind is not Kind.TERMINATOR and (token := tokenizer.next()).kind is not Kind.NOTHING:
            depth += {"(": 1, ")": -1}.get(token.name, 0)
            if token.kind is Kind.ARROW:
                is_fragment = len(tokens) > 2 and tokens[-2].name == "fragment"
                head = len(tokens) - (2 if is_fragment else 1)
                starts_line = indentation(self.text, tokenizer.base + tokens[head].start, tokenizer.base) is not None
                ends_a_rule = has_colon and (not depth or starts_line)
                is_new = ends_a_rule or (starts_line and tokens[0].name not in _MODIFIERS)
                if head and is_new and tokens[-1].kind is Kind.SYMBOL and tokens[head - 1].name != "throws":
                    return tokens[:head]
                names = [token.name for token in tokens if token.name not in _MODIFIERS] if not has_colon else []
                if names and names[0] and is_token_name(names[0]):
                    tokenizer.in_lexer_rule = True
                has_colon = True
            tokens.append(token)
        return tokens

    def _declaration(self, tokens: list[Node]) -> Node:
        name, (shape, usage) = tokens[0].name, _STATEMENTS[tokens[0].name]
        kind = {"import": Kind.FILE, "mode": Kind.CONDITION}.get(name, Kind.WORD)
        keywords = dict.fromkeys((name, "grammar"), Kind.KEYWORD)
        nodes = [
            token._replace(kind=keywords.get(token.name, kind)) if token.kind is Kind.SYMBOL else token
            for token in tokens
        ]
        if not re.fullmatch(shape, _shape_of(nodes, kind)):
            self._complain(tokens[0], f"Write {code(usage)}")
        return spanning(Kind.SCOPE if name == "mode" else Kind.DECLARATION, nodes, name)

    def _rule(self, tokens: list[Node]) -> tuple[Node, Body | None]:
        if _has_misspelt_fragment(tokens):
            self._complain(tokens[0], UnknownName(tokens[0].name, "fragment", f"Unexpected {code(tokens[0].name)}."))
            tokens = [tokens[0]._replace(name="fragment"), *tokens[1:]]
        named = next((at for at, token in enumerate(tokens) if token.name not in _MODIFIERS), 0)
        if named and tokens[named].kind is not Kind.SYMBOL:
            named -= 1
        name = tokens[named]
        if name.kind is not Kind.SYMBOL:
            self._complain(name, f"Unexpected {code(name.name, 30)}. A rule starts with its name and a colon.")
            return spanning(Kind.ERROR, tokens), None
        kind = Kind.TOKEN_RULE if is_token_name(name.name) else Kind.RULE
        colon = next((at for at, token in enumerate(tokens) if token.kind is Kind.ARROW), 0)
        if name.name in KEYWORDS and name.name != "fragment" and colon == named + 1:
            self._complain(name, reserved(name.name))
        elif name.name in KEYWORDS:
            self._complain(name, f"Unexpected {code(name.name)}. A rule starts with its name and a colon.")
        head = HeadReader(self.tokenizer, tokens[: colon or named + 1], named)
        first, rest = head.read(), tokens[colon or named + 1 :]
        ending = [rest.pop()] if rest and rest[-1].kind is Kind.TERMINATOR else []
        meaning = Body(fragment=tokens[0].name == "fragment")
        reader = AntlrBodyReader(self.limits, self.tokenizer, kind is Kind.TOKEN_RULE)
        try:
            if not colon:
                raise Broken(name, MissingColon(name.name))
            nodes, alternatives = reader.body(rest[0], rest[1:])
            if not ending:
                raise Broken(name, MissingSemicolon(name.name))
            rest[1:] = nodes
            meaning = _body(alternatives, head, reader)
        except Broken as broken:
            if not any(problem.code == Code.SYNTAX_ERROR for problem in self.tokenizer.problems):
                self.tokenizer.problems.append(broken.problem)
        return spanning(kind, [first, *rest, *ending], name.name), meaning


def _has_misspelt_fragment(tokens: list[Node]) -> bool:
    if [token.kind for token in tokens[:3]] != [Kind.SYMBOL, Kind.SYMBOL, Kind.ARROW] or tokens[0].name in _MODIFIERS:
        return False
    return is_token_name(tokens[1].name) and bool(closest(tokens[0].name, ["fragment"]))


def _shape_of(nodes: list[Node], name_kind: Kind) -> str:
    """The nodes' text, with `n` for each name."""
    return " ".join("n" if node.kind is name_kind and node.name not in KEYWORDS else node.name for node in nodes)


def _body(alternatives: tuple[Alternative, ...], head: HeadReader, reader: AntlrBodyReader) -> Body:
    cases = [value.name == "true" for _, (key, value) in head.options if value and key.name == "caseInsensitive"]
    return Body(
        alternatives=alternatives,
        excluded=tuple(reader.excluded.items()),
        commands=tuple(reader.commands),
        guarded=reader.guarded,
        fragment=bool(head.modifiers) and head.modifiers[0].name == "fragment",
        caseless=cases[-1] if cases else None,
        labels=tuple(reader.labels),
        actions=tuple(reader.actions),
        options=(*head.options, *reader.options),
        literals=tuple(reader.literals),
        calls_with_arguments=tuple(reader.calls),
        attributes=tuple(head.attributes),
        has_parameters=head.has_parameters,
        head_actions=tuple(head.actions),
    )
