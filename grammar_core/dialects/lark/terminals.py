"""The scanner of a Lark grammar: its named terminals, the strings and patterns in its rules, and what it ignores."""

from grammar_core.dialects.lark.blocks import LarkDefinition
from grammar_core.dialects.lark.bodies import is_literal, is_terminal
from grammar_core.dialects.lark.literals import atom_of, is_plain
from grammar_core.dialects.lark.modules import Definition, Module, joined_alternatives, names_in
from grammar_core.model.codes import Severity
from grammar_core.model.grammar import Alternative, Rule, Token, show, symbols_in
from grammar_core.model.lexspec import Condition, Effect, LexSpec, TokenRule
from grammar_core.model.regex import Named, Opaque
from grammar_core.syntax.nodes import Node
from grammar_core.syntax.patterns import regex_of
from grammar_core.syntax.source import TokenSite

_ANYWHERE = "INITIAL"


class Terminals:
    def __init__(self, module: Module, rules: list[tuple[Rule, Definition]]) -> None:
        self.tokens: list[Token] = []
        self.aliases: dict[str, str] = {}
        self._entries: list[tuple[TokenRule, TokenSite]] = []
        for name, definitions in module.definitions.items():
            if is_terminal(name):
                self._named(name, definitions)
        used = {name: definition for rule, definition in reversed(rules) for _, name in symbols_in(rule.alternatives)}
        nodes: dict[int, dict[str, Node]] = {}
        for name in [name for name in reversed(used) if is_literal(name) and name not in self.aliases]:
            user = used[name]
            if id(user) not in nodes:
                nodes[id(user)] = user.node.by_name()
            node = nodes[id(user)].get(name, user.node)
            self.tokens.append(Token(name))
            self._add("", name, (Alternative((name,)),), TokenSite(user.block, node, imported=user.imported))
        ignored = set()
        for index, block in enumerate(module.tree.blocks):
            if isinstance(block.meaning, LarkDefinition) and block.meaning.verb == "%ignore":
                alternatives = block.meaning.alternatives
                label = label_of(alternatives)
                if label not in module.definitions:
                    self._add("", label, alternatives, TokenSite(index, block.node))
                ignored.add(label)
        wanted = {self.aliases.get(name, name) for name in used} | ignored
        mentioned = (*ignored, *{name for rule, _ in self._entries for name in rule.uses})
        self.mentioned = tuple(sorted(name for name in mentioned if name in module.definitions))
        # Lark tries higher priorities first, and of a string and a pattern that match alike it takes the string.
        self._entries.sort(key=lambda entry: (-entry[0].priority, not entry[0].is_text))
        found = tuple(
            rule._replace(fragment=rule.label not in wanted, ignored=rule.label in ignored) for rule, _ in self._entries
        )
        self.sites = [site for _, site in self._entries]
        self.effects = [Effect((rule.label,), rule.label in ignored) for rule in found]
        self.spec = LexSpec(found, (Condition(_ANYWHERE),), empty=Severity.ERROR, contextual=True) if found else None

    def _named(self, name: str, definitions: list[Definition]) -> None:
        alternatives = joined_alternatives(definitions)
        last, alias = definitions[-1], _only_literal(alternatives)
        self.tokens.append(Token(name, not last.imported or "." not in name, alias))
        self.aliases.update({alias: name} if alias and alias not in self.aliases else {})
        priority = definitions[0].meaning.priority if definitions[0].meaning else 0
        self._add(name, name, alternatives, TokenSite(last.block, last.node, imported=last.imported), priority)

    def _add(
        self, name: str, label: str, alternatives: tuple[Alternative, ...], site: TokenSite, priority: int = 0
    ) -> None:
        pattern = regex_of(alternatives, lambda symbol: atom_of(symbol) if is_literal(symbol) else Named(symbol))
        names = dict.fromkeys(names_in(alternatives))
        uses = tuple(used for used in names if is_terminal(used) and not is_literal(used))
        only = _only_literal(alternatives)
        rule = TokenRule(name, label, pattern if alternatives else Opaque("it has no pattern"), uses)
        rule = rule._replace(conditions=(_ANYWHERE,), priority=priority, is_text=bool(only and is_plain(only)))
        self._entries.append((rule, site))


def label_of(ignored: tuple[Alternative, ...]) -> str:
    return " | ".join(" ".join(map(show, alternative.terms)) for alternative in ignored)


def _only_literal(alternatives: tuple[Alternative, ...]) -> str | None:
    terms = alternatives[0].terms if len(alternatives) == 1 else ()
    return terms[0] if len(terms) == 1 and isinstance(terms[0], str) and is_literal(terms[0]) else None
