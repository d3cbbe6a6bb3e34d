"""ANTLR, for an editor."""

import re
from collections.abc import Container, Iterable, Iterator

from grammar_core.base.edits import Span
from grammar_core.dialects.antlr.blocks import titles_of
from grammar_core.dialects.antlr.labels import occurrences_of_label, occurrences_of_title
from grammar_core.dialects.antlr.lexer import COMMANDS, CONSTANTS, lexer_of
from grammar_core.dialects.antlr.lexer_names import occurrences_in_lexer
from grammar_core.dialects.antlr.scopes import RULE_PROPERTIES
from grammar_core.dialects.antlr.tokens import KEYWORDS, LISTS, NAME, is_token_name
from grammar_core.editing.editor_support import (
    EditorSupport,
    Expected,
    FormatStyle,
    Suggestion,
    ValueUse,
    Wanted,
    suggestions,
    typed_in,
)
from grammar_core.syntax.cursor import nodes_at
from grammar_core.syntax.names import Name, Occurrence, Space
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.tree import Block

_KEYWORDS = {
    "grammar": "Names the grammar. The file must have the same name.",
    "import": "Takes in the rules of other grammars. This file's own win.",
    "options": "Sets options of the grammar or the rule.",
    "tokens": "Declares tokens that no lexer rule makes.",
    "channels": "Declares channels for tokens that the parser does not see.",
    "fragment": "Makes a lexer rule a part for others, and no token.",
    "mode": "Starts the rules of a lexer mode; as a command, switches to one.",
    "returns": "Gives a rule results.",
    "locals": "Gives a rule variables.",
}
_OPTIONS = {
    "tokenVocab": "Takes the tokens of a lexer grammar.",
    "superClass": "Names the class that the generated one extends.",
    "caseInsensitive": "Lets lexer rules match letters in either case.",
    "language": "Chooses the language of the generated code.",
    "contextSuperClass": "Names the class that the nodes of the parse tree extend.",
}
_RESERVED = (*KEYWORDS, *LISTS, *CONSTANTS)
_SNIPPETS = (
    Suggestion("rule", "A parser rule.", "${1:name}\n    : $2\n    | $3\n    ;"),
    Suggestion("token", "A lexer rule.", "${1:NAME} : '${2:text}' ;"),
    Suggestion("whitespace", "Skips white space.", "SPACE : [ \\\\t\\\\r\\\\n]+ -> skip ;"),
)


class AntlrEditorSupport(EditorSupport):
    help = COMMANDS | _KEYWORDS | _OPTIONS
    name_pattern = NAME
    format_style = FormatStyle.ANY_HOST_LANGUAGE
    own_spaces = (Space.LABEL, Space.TITLE, Space.CONDITION, Space.CHANNEL)
    built_in = (Name(Space.CHANNEL, "HIDDEN"), Name(Space.CHANNEL, "DEFAULT_TOKEN_CHANNEL"))

    def occurrences(self, name: Name) -> Iterable[Occurrence]:
        if name.space is Space.LABEL:
            return occurrences_of_label(self.source.tree, name)
        if name.space is Space.TITLE:
            return occurrences_of_title(self.source.tree, name)
        return occurrences_in_lexer(self.source, name)

    def why_not_a_name(self, old: Name, new: str) -> str:
        if new in _RESERVED or (old.space is Space.LABEL and new in RULE_PROPERTIES):
            return "ANTLR keeps that word for itself"
        if reason := super().why_not_a_name(old, new):
            return reason
        if old.space is Space.SYMBOL and is_token_name(old.text) != is_token_name(new):
            return "a token starts with a capital, and a rule does not"
        lexer = lexer_of(self.source)
        taken: dict[str, Container[str]] = {"mode": lexer.modes, "channel": lexer.channels}
        if old.space in (Space.CONDITION, Space.CHANNEL):
            taken["token"] = lexer.token_names
        elif old.space is not Space.SYMBOL or not is_token_name(new):
            return ""
        return next((f"a {what} has it" for what, names in taken.items() if new in names), "")

    def values(self, block: Block) -> Iterator[ValueUse]:
        nodes = list(block.node.walk()) if "$" in block.text else []
        named = {node.name: node for node in reversed(nodes) if node.kind in (Kind.SYMBOL, Kind.HEAD)}
        labelled = {label.name: node for node in nodes if (label := node.first(Kind.LABEL))}
        for code in (node for node in nodes if node.kind is Kind.CODE):
            for use in re.compile(rf"(?<!\\)\$({NAME})").finditer(block.text, code.start, code.end):
                if target := labelled.get(use[1]) or named.get(use[1]):
                    yield ValueUse(Span(*use.span()), target, None if use[1] in labelled else Span(*use.span(1)))

    def expected(self, offset: int, before: str) -> Expected:
        typed, around = typed_in(before), nodes_at(self.source, offset)
        if any(placed.node.kind is Kind.CODE for placed in around):
            labels = [node.name for node in around[0].node.walk() if node.kind in (Kind.LABEL, Kind.SYMBOL)]
            names = [name for name in dict.fromkeys(labels) if name.isidentifier() and re.search(r"\$\w*$", before)]
            return Expected(typed, words=(*map(Suggestion, names),))
        if around and around[0].node.name == "options":
            return Expected(typed, words=suggestions(_OPTIONS))
        if re.search(r"#\s*\w*$", before):
            titles = titles_of(around[0].node) if around else []
            others = [title.name for title in titles if not title.start < offset - around[0].base <= title.end]
            return Expected(typed, words=(*map(Suggestion, dict.fromkeys(others)),))
        if re.search(r"\bchannel\(\w*$", before):
            channels = [*lexer_of(self.source).channels, *(name.text for name in self.built_in)]
            return Expected(typed, words=(*map(Suggestion, dict.fromkeys(channels)),))
        if re.search(r"(?:[mM]ode)\(\w*$", before):
            return Expected(typed, (Wanted.CONDITION,))
        if re.search(r"->[\w\s,()]*$", before) and not re.search(r"\(\w*$", before):
            return Expected(typed, words=suggestions(COMMANDS))
        if typed == len(before):
            return Expected(typed, words=_SNIPPETS + suggestions(_KEYWORDS))
        in_lexer = around and around[0].node.kind is Kind.TOKEN_RULE
        return Expected(typed, (Wanted.DEFINITION if in_lexer else Wanted.SYMBOL,))
