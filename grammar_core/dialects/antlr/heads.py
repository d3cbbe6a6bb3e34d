"""Reads what stands before the colon of an ANTLR rule."""

from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import MissingColon
from grammar_core.dialects.antlr.details import Attribute, AttributeRole, attributes_in
from grammar_core.dialects.antlr.options import Option, OptionOwner, read_list
from grammar_core.dialects.antlr.tokens import KEYWORDS, LISTS, AntlrTokenizer, is_token_name
from grammar_core.syntax.ebnf import Broken
from grammar_core.syntax.nodes import Kind, Node, spanning

_ORDER = "The order is `name [parameters] returns [results] throws Name locals [variables] options {…} @init {…} :`."


class HeadReader:
    def __init__(self, tokenizer: AntlrTokenizer, tokens: list[Node], named: int) -> None:
        """`tokens[named]` is the rule's name."""
        self.tokenizer, self.name = tokenizer, tokens[named]
        self.modifiers, self.pending = tokens[:named], tokens[:named:-1]
        self.nodes = [modifier._replace(kind=Kind.KEYWORD) for modifier in self.modifiers]
        self.nodes.append(self.name._replace(kind=Kind.NAME))
        self.attributes: list[Attribute] = []
        self.has_parameters = False
        self.options: list[tuple[OptionOwner, Option]] = []
        self.actions: list[Node] = []

    def read(self) -> Node:
        if not self.modifiers and not self.pending:
            return self.name._replace(kind=Kind.HEAD)
        try:
            self._check_modifiers()
            if not is_token_name(self.name.name):
                self._parser_head()
            elif self._keyword("options"):
                self._options(OptionOwner.LEXER_RULE)
            if self.pending:
                raise self._unexpected(self.pending[-1])
        except Broken as broken:
            self.tokenizer.problems.append(broken.problem)
        rest = [node if node.kind is Kind.CODE else node._replace(kind=Kind.ERROR) for node in reversed(self.pending)]
        return spanning(Kind.HEAD, self.nodes + rest, self.name.name)

    def _check_modifiers(self) -> None:
        for place, modifier in enumerate(self.modifiers):
            if modifier.name != "fragment":
                raise Broken(modifier, f"A rule cannot be {code(modifier.name)} in ANTLR 4. Remove the word.")
            if place:
                raise Broken(modifier, "One `fragment` is enough.")
            if not is_token_name(self.name.name):
                raise Broken(self.name, "Only a lexer rule can be a fragment, and its name starts with a capital.")

    def _parser_head(self) -> None:
        if self.pending and self.pending[-1].name == "[":
            self.has_parameters = True
            self._attributes(AttributeRole.PARAMETER)
        if self._keyword("returns"):
            self._attributes(AttributeRole.RESULT)
        if self._keyword("throws"):
            self._word()
            while self.pending and self.pending[-1].name in (",", "."):
                self.nodes.append(self.pending.pop())
                self._word()
        if self._keyword("locals"):
            self._attributes(AttributeRole.LOCAL)
        while self.pending and self.pending[-1].name in ("options", "@"):
            if self._keyword("options"):
                self._options(OptionOwner.PARSER_RULE)
            else:
                self.nodes.append(self.pending.pop())
                self._word()
                self.actions.append(self._code("{"))
                self.nodes.append(self.actions[-1])

    def _keyword(self, name: str) -> bool:
        if not self.pending or self.pending[-1].name != name:
            return False
        self.nodes.append(self.pending.pop()._replace(kind=Kind.KEYWORD))
        return True

    def _word(self) -> None:
        if not self.pending or self.pending[-1].kind is not Kind.SYMBOL or self.pending[-1].name in (*KEYWORDS, *LISTS):
            raise Broken(self.nodes[-1], f"A name must follow {code(self.nodes[-1].name)}.")
        self.nodes.append(self.pending.pop()._replace(kind=Kind.WORD))

    def _code(self, opener: str) -> Node:
        if not self.pending or self.pending[-1].name != opener:
            what = "Code in braces" if opener == "{" else "A list in square brackets"
            raise Broken(self.nodes[-1], f"{what} must follow {code(self.nodes[-1].name)}.")
        return self.pending.pop()

    def _attributes(self, role: AttributeRole) -> None:
        self.nodes.append(brackets := self._code("["))
        self.attributes += attributes_in(self.tokenizer.text_of(brackets), brackets, role)

    def _options(self, owner: OptionOwner) -> None:
        found = read_list(self.tokenizer, "options", self._code("{"))
        self.nodes += found.nodes
        self.tokenizer.comments += found.comments
        self.options += [(owner, option) for option in found.options]

    def _unexpected(self, token: Node) -> Broken:
        name = code(self.name.name, 30)
        if token.name not in ("[", "returns", "throws", "locals", "options", "@"):
            return Broken(self.name, MissingColon(self.name.name))
        if is_token_name(self.name.name):
            return Broken(token, f"{name} is a lexer rule, which can have only `options` before its colon.")
        return Broken(token, f"{code(token.name)} is out of place.\n{_ORDER}")
