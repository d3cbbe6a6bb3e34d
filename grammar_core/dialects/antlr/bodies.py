"""Gives the tokens of an ANTLR rule's body their structure."""

from grammar_core.base.budget import Limits
from grammar_core.base.wording import code
from grammar_core.model.grammar import Alternative, Group, Term, symbols_in
from grammar_core.syntax.ebnf import Broken, EbnfReader
from grammar_core.syntax.nodes import Kind, Node, spanning

PREDICATE = "{…}?"
WILDCARD = "."


class AntlrBodyReader(EbnfReader):
    def __init__(self, limits: Limits, is_lexer: bool) -> None:
        super().__init__(limits)
        self.is_lexer = is_lexer
        self.excluded: dict[str, tuple[str, ...]] = {}
        """For `.` and each `~` of a parser rule, the tokens that it leaves out."""
        self.commands: list[tuple[str, Node | None]] = []
        self.guarded = False

    def _take(self, *kinds: Kind, name: str | None = None) -> list[Node]:
        fits = self.pending and self.pending[-1].kind in kinds and name in (None, self.pending[-1].name)
        return [self.pending.pop()] if fits else []

    def _name_after(self, sign: Node) -> Node:
        if not (name := self._take(Kind.SYMBOL, Kind.NUMBER)):
            raise Broken(sign, f"A name must follow {code(sign.name)}.")
        return name[0]

    def alternative(self, parts: list[Node], terms: list[Term]) -> Alternative:
        return Alternative(tuple(terms), guarded=any(part.name == PREDICATE for part in parts))

    def element(self, depth: int) -> tuple[Node, Term | None]:
        if options := self._take(Kind.TAG):
            return options[0], None
        if action := self._take(Kind.CODE, name="{"):
            mark = self._take(Kind.OPERATOR, name="?")
            self.guarded |= bool(mark)
            return spanning(Kind.MODIFIER, action + mark + self._take(Kind.TAG), PREDICATE if mark else "{…}"), None
        if self.sign() == "#" and not depth and not self.is_lexer:
            sign = self.pending.pop()
            name = self._name_after(sign)._replace(kind=Kind.WORD)
            return spanning(Kind.TITLE, [sign, name], name.name), None
        if self.sign() == "->" and self.is_lexer:
            return self._commands(), None
        return self.repeated(depth)

    def _commands(self) -> Node:
        nodes = [self.pending.pop()]
        while True:
            nodes.append(self._name_after(nodes[-1])._replace(kind=Kind.KEYWORD))
            command, argument = nodes[-1].name, None
            if opener := self._take(Kind.OPERATOR, name="("):
                kind = {"mode": Kind.CONDITION, "pushMode": Kind.CONDITION, "type": Kind.SYMBOL}.get(command, Kind.WORD)
                argument = self._name_after(opener[0])._replace(kind=kind)
                if not (closer := self._take(Kind.OPERATOR, name=")")):
                    raise Broken(opener[0], "This `(` is not closed: `)` is missing.")
                nodes += [*opener, argument, *closer]
            self.commands.append((command, argument))
            if not (comma := self._take(Kind.OPERATOR, name=",")):
                return spanning(Kind.MODIFIER, nodes, "->")
            nodes += comma

    def primary(self, depth: int) -> tuple[Node, Term]:
        label = []
        if [token.name for token in self.pending[-2:-1]] in (["="], ["+="]) and self.pending[-1].kind is Kind.SYMBOL:
            label = [self.pending.pop()._replace(kind=Kind.LABEL), self.pending.pop()]
            if not self.pending:
                raise Broken(label[1], "Something to label must follow.")
        node, term = self._atom(depth)
        after = []
        if node.kind is not Kind.GROUP:
            after = self._take(Kind.CODE, name="[") + self._take(Kind.TAG)
        if not label and not after:
            return node, term
        inner = list(node.children) or [node._replace(kind=Kind.NAME)]
        return spanning(node.kind, [*label, *inner, *after], node.name), term

    def _atom(self, depth: int) -> tuple[Node, Term]:
        token, own = self.pending[-1], Kind.LITERAL if self.is_lexer else Kind.SYMBOL
        if self.sign() == "~":
            return self._complement(self.pending.pop(), depth)
        if self.sign() == WILDCARD:
            self.excluded[WILDCARD] = ()
            return self.pending.pop()._replace(kind=own), WILDCARD
        if token.kind is Kind.LITERAL:
            self.pending.pop()
            if self.is_lexer and (dots := self._take(Kind.OPERATOR, name="..")):
                if not (last := self._take(Kind.LITERAL)):
                    raise Broken(dots[0], "A range is written `'a'..'z'`.")
                token = Node(Kind.LITERAL, token.start, last[0].end, f"{token.name}..{last[0].name}")
            if token.name in ("''", "[]"):
                raise Broken(token, "A string or a set cannot be empty.")
            return token._replace(kind=own), token.name
        if self.sign() == "(":
            self._pass_options()
        return super().primary(depth)

    def _pass_options(self) -> None:
        """`( options {…} : a | b )`: all up to the colon counts as a part of the bracket."""
        for count, token in enumerate(reversed(self.pending[-12:-1]), 2):
            if token.kind is Kind.ARROW:
                self.pending[-count:] = [self.pending[-1]._replace(end=token.end)]
            if token.kind not in (Kind.CODE, Kind.SYMBOL) and token.name != "@":
                return

    def _complement(self, tilde: Node, depth: int) -> tuple[Node, Term]:
        if not self.pending:
            raise Broken(tilde, "What to leave out must follow `~`.")
        node, term = self._atom(self.deeper(tilde, depth))
        inside = (Alternative((term,)),)
        if self.is_lexer:
            return spanning(Kind.GROUP, [tilde, spanning(Kind.ALTERNATIVE, [node])]), Group(inside, 1, 1, "~", "")
        names = tuple(name for _, name in symbols_in(inside))
        name = f"~{names[0]}" if len(names) == 1 else f"~({' | '.join(names)})"
        self.excluded[name] = names
        return spanning(Kind.SYMBOL, [tilde, *(each for each in node.walk() if not each.children)], name), name
