"""The scanner of an ANTLR grammar: its lexer rules, and the strings that its parser rules imply."""

import re

from grammar_core.base.derived import derived
from grammar_core.dialects.antlr.blocks import Body
from grammar_core.dialects.antlr.literals import atom_of
from grammar_core.dialects.antlr.tokens import NAME, STRING, is_token_name
from grammar_core.dialects.antlr.units import Unit, Units, kind_of, option
from grammar_core.model.chars import Chars
from grammar_core.model.codes import Code
from grammar_core.model.lexspec import Condition, Effect, LexSpec, TokenRule
from grammar_core.model.regex import Named, Opaque, Regex
from grammar_core.model.sites import Declared, Declares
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
CONSTANTS = (
    "HIDDEN",
    "DEFAULT_TOKEN_CHANNEL",
    DEFAULT_MODE,
    "SKIP",
    "MORE",
    EOF,
    "MAX_CHAR_VALUE",
    "MIN_CHAR_VALUE",
)
"""The names that every generated lexer has."""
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
        self.ambiguous_strings: dict[str, list[str]] = {}
        """Each string that is the whole of several rules, with their names."""
        self.bodies: dict[str, Body] = {}
        self.token_names: set[str] = set()
        """The names that ANTLR gives a number. A rule with `more` or `type` mostly gets none."""
        self.channels: set[str] = set()
        self.is_sure = units.is_complete
        """Whether an unknown name surely does not exist, because no file is missing and no syntax error hides it."""
        options = (option(unit.tree, "caseInsensitive") for unit in units.all if not unit.is_imported)
        self.caseless = any(found and found[1].name == "true" for found in options)
        for unit in units.all:
            self._read(unit)

    def _read(self, unit: Unit) -> None:
        mode = DEFAULT_MODE
        scopes: tuple[int, ...] = ()
        for index, block in enumerate(unit.tree.blocks):
            node = block.node
            if block.problems and any(problem.code == Code.SYNTAX_ERROR for problem in block.problems):
                self.is_sure = False
            if node.kind is Kind.SCOPE and (name := node.first(Kind.CONDITION)):
                mode, scopes = name.name, (index,)
                self.modes[mode] = None
                if not unit.via:
                    self.declared.setdefault(Declared(Declares.CONDITION, mode), (index, name))
            elif node.kind is Kind.DECLARATION and node.name == "channels":
                self.channels.update(word.name for word in node.all(Kind.WORD))
            elif node.kind is Kind.DECLARATION and node.name == "tokens" and self._lends_tokens(unit):
                self.token_names.update(symbol.name for symbol in node.all(Kind.SYMBOL))
            elif node.kind is Kind.TOKEN_RULE and node.name not in self.bodies:
                self._rule(block, mode)
                self.sites.append(TokenSite(*unit.via, imported=True) if unit.via else TokenSite(index, node, scopes))

    def _lends_tokens(self, unit: Unit) -> bool:
        """Whether the unit's `tokens { … }` are a lexer's. In a combined grammar only the parser sees them."""
        roots = (unit for unit in self.units.all if not unit.is_imported and not unit.is_vocabulary)
        return unit.is_vocabulary or all(kind_of(root.tree) == "lexer" for root in roots)

    def _rule(self, block: Block, mode: str) -> None:
        name, body = block.node.name, block.meaning
        assert isinstance(body, Body)
        self.bodies[name] = body
        pattern, uses = _pattern(block, self.is_caseless(body))
        guarded = body.guarded or EOF in block.uses
        self.rules.append(TokenRule(name, name, pattern, uses, body.fragment, (mode,), guarded=guarded))
        commands = commands_of(body)
        hidden = commands.get("channel", "0") not in ("0", "DEFAULT_TOKEN_CHANNEL")
        switching = (command for command in body.commands if command.name in _SWITCHES)
        switches = tuple((_SWITCHES[command.name], command.value) for command in switching)
        is_skipped = "skip" in commands or hidden
        self.effects.append(Effect((commands.get("type", name),), is_skipped, "more" in commands, switches))
        string = _sole_string(body)
        if string in self.strings:
            self.ambiguous_strings.setdefault(string, [self.strings[string]]).append(name)
        elif string:
            self.strings[string] = name
        is_renamed = any(command.name in ("type", "more") for command in body.commands)
        if not body.fragment and (not is_renamed or self.strings.get(string) == name):
            self.token_names.add(name)

    def is_caseless(self, body: Body) -> bool:
        return self.caseless if body.caseless is None else body.caseless

    def imply(self, strings: dict[str, TokenSite]) -> None:
        """Adds the strings of parser rules as tokens, which come before all lexer rules."""
        self.rules[:0] = [
            TokenRule("", string, atom_of(string, self.caseless), conditions=(DEFAULT_MODE,)) for string in strings
        ]
        self.sites[:0] = strings.values()
        self.effects[:0] = [Effect((string,)) for string in strings]

    def spec(self, commented_out: frozenset[str]) -> LexSpec | None:
        """Code may switch modes too, so a mode counts as used if its name appears a second time anywhere."""
        rules = self.rules
        if commented_out or not self.units.is_complete:
            used = {name for rule in rules for name in rule.uses}
            hidden = commented_out if self.units.is_complete else used - self.bodies.keys()
            rules = [rule._replace(uses=tuple(name for name in rule.uses if name not in hidden)) for rule in rules]
        is_loose = self.units.importer or option(self.units.all[0].tree, "superClass")
        mentions = {mode: sum(unit.tree.text.count(mode) for unit in self.units.all) for mode in self.modes}
        conditions = tuple(Condition(mode, bool(is_loose) or count > 1) for mode, count in mentions.items())
        borrowed = all(site.imported for site in self.sites)
        return LexSpec(tuple(rules), conditions, nests=True, borrowed=borrowed) if rules else None


def command_named(spelled: str) -> str:
    """ANTLR also takes a command with a capital, and then leaves its argument to the compiler."""
    return spelled[0].lower() + spelled[1:]


def commands_of(body: Body) -> dict[str, str]:
    """The argument of each of the rule's commands. If a command comes twice, the last one counts."""
    return {command_named(command.name): command.value for command in body.commands}


def _sole_string(body: Body) -> str:
    """The string that a parser rule may write for this token. ANTLR knows only a few forms of such a rule."""
    terms = body.alternatives[0].terms if len(body.alternatives) == 1 else ()
    if len(terms) != 1 or not isinstance(terms[0], str) or terms[0][0] != "'" or body.fragment:
        return ""
    if body.options or (".." in terms[0] and not re.fullmatch(STRING, terms[0])):
        return ""
    if body.actions:
        is_last = len(body.actions) == 1 and body.actions[0].start > body.literals[0].start
        return terms[0] if is_last and not body.commands else ""
    has_too_many = len(body.commands) > 2 or sum(bool(command.argument) for command in body.commands) == 2
    return "" if has_too_many else terms[0]


def lexer_of(source: Source) -> Lexer:
    assert isinstance(source.meaning, Lexer)
    return source.meaning


@derived
def _pattern(block: Block, caseless: bool) -> tuple[Regex, tuple[str, ...]]:
    def atom(spelled: str) -> Regex:
        return Chars() if spelled == EOF else Named(spelled) if spelled in uses else atom_of(spelled, caseless)

    assert isinstance(block.meaning, Body)
    alternatives = block.meaning.alternatives
    uses = tuple(name for name in block.uses if name != EOF and re.match(NAME, name))
    if not alternatives or not all(map(is_token_name, uses)):
        return Opaque("it has an error"), tuple(filter(is_token_name, uses))
    return regex_of(alternatives, atom), uses
