"""Cuts an ANTLR file into blocks: a rule, or a declaration."""

import re
from collections.abc import Hashable
from typing import NamedTuple

from grammar_core.base.budget import Limits
from grammar_core.base.lines import indentation
from grammar_core.base.wording import code
from grammar_core.dialects.antlr.bodies import AntlrBodyReader
from grammar_core.dialects.antlr.tokens import NAME, STRING, AntlrTokenizer
from grammar_core.dialects.dialect import ReadContext
from grammar_core.model.findings import Code
from grammar_core.model.grammar import Alternative, Rule, symbols_in
from grammar_core.syntax.ebnf import Broken
from grammar_core.syntax.nodes import Kind, Node, spanning
from grammar_core.syntax.tree import Block, Problem, Tree, read_tree

_MODIFIERS = ("fragment", "public", "private", "protected")
_IN_HEAD = ("returns", "throws", "locals", "options")
_STATEMENTS = {
    "grammar": ("grammar n ;", "grammar Name;"),
    "lexer": ("lexer grammar n ;", "lexer grammar Name;"),
    "parser": ("parser grammar n ;", "parser grammar Name;"),
    "import": ("import n( = n)?( , n( = n)?)* ;", "import Name;"),
    "mode": ("mode n ;", "mode NAME;"),
}
_SETTING = re.compile(rf"(?P<comment>//[^\r\n]*|/\*.*?\*/)|(?P<key>{NAME})(?:\s*=\s*(?P<value>[\w.]+|{STRING}))?", re.S)


class Body(NamedTuple):
    """What a rule says beside its structure."""

    alternatives: tuple[Alternative, ...] = ()
    excluded: tuple[tuple[str, tuple[str, ...]], ...] = ()
    commands: tuple[tuple[str, Node | None], ...] = ()
    guarded: bool = False
    fragment: bool = False
    caseless: bool | None = None


def is_token_name(name: str) -> bool:
    return name[0].isupper()


def titles_of(rule: Node) -> list[Node]:
    return [title for alternative in rule.all(Kind.ALTERNATIVE) for title in alternative.all(Kind.TITLE)]


def read(text: str, context: ReadContext, previous: Tree | None) -> Tree:
    return read_tree(text, context.limits, _AntlrBlockReader(text, context.limits).block, previous, context.limits)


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

    def _complain(self, node: Node, message: str, kind: str = Code.SYNTAX_ERROR) -> None:
        self.tokenizer.problems.append(Problem(node.start, node.end, message, kind))

    def _statement(self, first: Node) -> tuple[Node, object]:
        if first.kind is Kind.NOTHING:
            return first, None
        keyword = first._replace(kind=Kind.KEYWORD)
        if first.name in ("@", "catch", "finally"):
            tokens = [keyword]
            while (token := self.tokenizer.next()).kind in (Kind.SYMBOL, Kind.CODE) or token.name == "::":
                tokens.append(token._replace(kind=Kind.WORD) if token.kind is Kind.SYMBOL else token)
                if token.name == "{":
                    return spanning(Kind.DECLARATION, tokens, first.name), None
            self._complain(first, f"Code in braces must follow {code(first.name)}.")
            return spanning(Kind.ERROR, tokens), None
        if first.name in ("options", "tokens", "channels"):
            mark = (self.tokenizer.offset, len(self.tokenizer.comments))
            if (braces := self.tokenizer.next()).name == "{":
                inner, settings = self._settings(braces, Kind.SYMBOL if first.name == "tokens" else Kind.WORD)
                return spanning(Kind.DECLARATION, [keyword, *inner], first.name), settings
            self.tokenizer.offset, self.tokenizer.comments[mark[1] :] = mark[0], []
        tokens = self._until_the_end(first)
        if first.name in _STATEMENTS:
            return self._declaration(tokens), None
        return self._rule(tokens)

    def _settings(self, braces: Node, kind: Kind) -> tuple[list[Node], dict[str, Node | None]]:
        base, nodes = self.tokenizer.base, [Node(Kind.OPERATOR, braces.start, braces.start + 1, "{")]
        settings: dict[str, Node | None] = {}
        for found in _SETTING.finditer(self.text, base + braces.start, base + braces.end):
            parts = [
                Node(own, found.start(group) - base, found.end(group) - base, found[group].strip("'"))
                for group, own in (("comment", Kind.COMMENT), ("key", kind), ("value", Kind.WORD))
                if found[group]
            ]
            (self.tokenizer.comments if found["comment"] else nodes).extend(parts)
            settings.update({} if found["comment"] else {found["key"]: parts[1] if found["value"] else None})
        return [*nodes, Node(Kind.OPERATOR, braces.end - 1, braces.end, "}")], settings

    def _until_the_end(self, first: Node) -> list[Node]:
        """Up to a semicolon; if that is missing, up to where the next rule shows."""
        tokenizer, tokens, has_colon, depth = self.tokenizer, [first], False, 0
        while tokens[-1].kind is not Kind.TERMINATOR and (token := tokenizer.next()).kind is not Kind.NOTHING:
            depth += {"(": 1, ")": -1}.get(token.name, 0)
            if token.kind is Kind.ARROW:
                head = len(tokens) - 1 - (len(tokens) > 2 and tokens[-2].name == "fragment")
                starts_line = indentation(self.text, tokenizer.base + tokens[head].start, tokenizer.base) is not None
                is_new = (has_colon and (not depth or starts_line)) or (
                    starts_line and tokens[0].name not in _MODIFIERS
                )
                if head and is_new and tokens[-1].kind is Kind.SYMBOL and tokens[head - 1].name != "throws":
                    return tokens[:head]
                names = [each.name for each in tokens if each.name not in _MODIFIERS] if not has_colon else []
                tokenizer.in_lexer_rule |= bool(names and names[0] and is_token_name(names[0]))
                has_colon = True
            tokens.append(token)
        return tokens

    def _declaration(self, tokens: list[Node]) -> Node:
        name, (shape, usage) = tokens[0].name, _STATEMENTS[tokens[0].name]
        kinds = {"import": Kind.FILE, "mode": Kind.CONDITION}
        nodes = [
            token._replace(kind=Kind.KEYWORD if token.name in (name, "grammar") else kinds.get(name, Kind.WORD))
            if token.kind is Kind.SYMBOL
            else token
            for token in tokens
        ]
        is_name = [node.kind in (Kind.WORD, *kinds.values()) for node in nodes]
        if not re.fullmatch(shape, " ".join("n" if is_name[at] else node.name for at, node in enumerate(nodes))):
            self._complain(tokens[0], f"Write {code(usage)}")
        return spanning(Kind.SCOPE if name == "mode" else Kind.DECLARATION, nodes, name)

    def _rule(self, tokens: list[Node]) -> tuple[Node, Body | None]:
        named = next((at for at, token in enumerate(tokens) if token.name not in _MODIFIERS), 0)
        name = tokens[named]
        if name.kind is not Kind.SYMBOL:
            self._complain(name, f"Unexpected {code(name.name, 30)}. A rule starts with its name and a colon.")
            return spanning(Kind.ERROR, tokens), None
        kind = Kind.TOKEN_RULE if is_token_name(name.name) else Kind.RULE
        colon = next((at for at, token in enumerate(tokens) if token.kind is Kind.ARROW), 0)
        head, caseless = self._head(tokens[: colon or named + 1], named)
        meaning = Body(fragment=tokens[0].name == "fragment", caseless=caseless)
        rest = tokens[colon or named + 1 :]
        ending = [rest.pop()] if rest and rest[-1].kind is Kind.TERMINATOR else []
        reader = AntlrBodyReader(self.limits, kind is Kind.TOKEN_RULE)
        try:
            if not colon:
                raise Broken(name, f"A colon must follow the name {code(name.name)}.")
            nodes, alternatives = reader.body(rest[0], rest[1:])
            if not ending:
                raise Broken(name, f"The rule {code(name.name)} must end with `;`.")
            rest[1:] = nodes
            meaning = Body(alternatives, (*reader.excluded.items(),), (*reader.commands,), reader.guarded, *meaning[4:])
        except Broken as broken:
            self.tokenizer.problems += [] if self.tokenizer.problems else [broken.problem]
        return spanning(kind, [head, *rest, *ending], name.name), meaning

    def _head(self, tokens: list[Node], named: int) -> tuple[Node, bool | None]:
        if len(tokens) == 1:
            return tokens[0]._replace(kind=Kind.HEAD), None
        nodes: list[Node] = []
        caseless = None
        for at, token in enumerate(tokens):
            before = tokens[at - 1].name if at else ""
            if before == "options" and token.name == "{":
                inner, settings = self._settings(token, Kind.WORD)
                value = settings.get("caseInsensitive")
                nodes, caseless = nodes + inner, value and value.name == "true"
            elif at == named or token.name in (*_MODIFIERS, *_IN_HEAD):
                nodes.append(token._replace(kind=Kind.NAME if at == named else Kind.KEYWORD))
            elif token.kind is Kind.CODE or token.name in ("@", ",", ".") or before in ("@", ",", ".", "throws"):
                nodes.append(token._replace(kind=Kind.WORD) if token.kind is Kind.SYMBOL else token)
            else:
                self._complain(tokens[named], f"A colon must follow the name {code(tokens[named].name)}.")
                nodes.append(token._replace(kind=Kind.ERROR))
        return spanning(Kind.HEAD, nodes, tokens[named].name), caseless
