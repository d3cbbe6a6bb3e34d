"""The scanner of an ANTLR grammar: its lexer rules, and the strings that its parser rules imply."""

import re
from functools import lru_cache

from grammar_core.dialects.antlr.blocks import Body
from grammar_core.dialects.antlr.literals import atom_of
from grammar_core.dialects.antlr.tokens import NAME
from grammar_core.dialects.antlr.units import Unit, Units, option
from grammar_core.model.chars import Chars
from grammar_core.model.findings import Declared, Declares
from grammar_core.model.grammar import Alternative
from grammar_core.model.lexspec import Condition, Effect, LexSpec, TokenRule
from grammar_core.model.regex import Named, Opaque, Regex
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.patterns import regex_of
from grammar_core.syntax.source import Source, TokenSite
from grammar_core.syntax.tree import Block

DEFAULT_MODE, EOF = "DEFAULT_MODE", "EOF"
COMMANDS = {
    "skip": "Drops the token.",
    "more": "Keeps the text as the start of the next token.",
    "type": "Gives the token another type.",
    "channel": "Sends the token past the parser.",
    "mode": "Switches to a mode.",
    "pushMode": "Switches to a mode, and remembers this one.",
    "popMode": "Goes back to the mode that `pushMode` left.",
}
_SWITCHES = {"mode": "begin", "pushMode": "push", "popMode": "pop"}


class Lexer:
    def __init__(self, units: Units) -> None:
        self.units = units
        self.rules: list[TokenRule] = []
        self.sites: list[TokenSite] = []
        self.effects: list[Effect] = []
        self.modes = {DEFAULT_MODE: None}
        self.declared: dict[Declared, tuple[int, Node]] = {}
        self.strings: dict[str, str] = {}
        """Each string that is the whole of a lexer rule, with that rule's name."""
        self._names: set[str] = set()
        options = (option(unit.tree, "caseInsensitive") for unit in units.all)
        self.caseless = any(each and each[1].name == "true" for each in options)
        for unit in units.all:
            self._read(unit)

    def _read(self, unit: Unit) -> None:
        mode = DEFAULT_MODE
        scopes: tuple[int, ...] = ()
        for index, block in enumerate(unit.tree.blocks):
            node = block.node
            if node.kind is Kind.SCOPE and (name := node.first(Kind.CONDITION)):
                mode, scopes = name.name, (index,)
                self.modes[mode] = None
                if not unit.via:
                    self.declared.setdefault(Declared(Declares.CONDITION, mode), (index, name))
            elif node.kind is Kind.TOKEN_RULE and node.name not in self._names:
                self._names.add(node.name)
                self._rule(block, mode)
                self.sites.append(TokenSite(*unit.via, imported=True) if unit.via else TokenSite(index, node, scopes))

    def _rule(self, block: Block, mode: str) -> None:
        name, body = block.node.name, block.meaning
        assert isinstance(body, Body)
        pattern, uses = _pattern(
            body.alternatives, block.uses, self.caseless if body.caseless is None else body.caseless
        )
        guarded = body.guarded or EOF in block.uses
        self.rules.append(TokenRule(name, name, pattern, uses, body.fragment, (mode,), guarded=guarded))
        commands = {command: argument.name if argument else "" for command, argument in body.commands}
        hidden = commands.get("channel", "0") not in ("0", "DEFAULT_TOKEN_CHANNEL")
        switches = tuple((_SWITCHES[each], its.name if its else "") for each, its in body.commands if each in _SWITCHES)
        self.effects.append(
            Effect((commands.get("type", name),), "skip" in commands or hidden, "more" in commands, switches)
        )
        terms = body.alternatives[0].terms if len(body.alternatives) == 1 else ()
        if len(terms) == 1 and isinstance(terms[0], str) and terms[0][0] == "'" and not body.fragment:
            self.strings.setdefault(terms[0], name)

    def imply(self, strings: dict[str, TokenSite]) -> None:
        """They come before all lexer rules."""
        self.rules[:0] = [
            TokenRule("", each, atom_of(each, self.caseless), conditions=(DEFAULT_MODE,)) for each in strings
        ]
        self.sites[:0] = strings.values()
        self.effects[:0] = [Effect((each,)) for each in strings]

    def spec(self) -> LexSpec | None:
        """Code may switch modes too, so any second mention of one counts."""
        rules = self.rules
        if not self.units.is_complete:
            rules = [rule._replace(uses=tuple(name for name in rule.uses if name in self._names)) for rule in rules]
        is_loose = self.units.importer or option(self.units.all[0].tree, "superClass")
        mentions = {mode: sum(unit.tree.text.count(mode) for unit in self.units.all) for mode in self.modes}
        conditions = tuple(Condition(mode, bool(is_loose) or count > 1) for mode, count in mentions.items())
        borrowed = all(site.imported for site in self.sites)
        return LexSpec(tuple(rules), conditions, nests=True, borrowed=borrowed) if rules else None


def lexer_of(source: Source) -> Lexer:
    assert isinstance(source.meaning, Lexer)
    return source.meaning


@lru_cache(maxsize=8192)
def _pattern(
    alternatives: tuple[Alternative, ...], parts: tuple[str, ...], caseless: bool
) -> tuple[Regex, tuple[str, ...]]:
    def atom(spelled: str) -> Regex:
        return Chars() if spelled == EOF else Named(spelled) if spelled in uses else atom_of(spelled, caseless)

    uses = tuple(part for part in parts if part != EOF and re.match(NAME, part))
    return regex_of(alternatives, atom) if alternatives else Opaque("it has a syntax error"), uses
