"""Gives the tokens of an ANTLR rule's body their structure."""

import re

from grammar_core.base.budget import Limits
from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import Unclosed
from grammar_core.dialects.antlr.details import Command, Label
from grammar_core.dialects.antlr.options import Option, OptionOwner, read_list
from grammar_core.dialects.antlr.tokens import KEYWORDS, AntlrTokenizer, is_rule_name, is_token_name, reserved
from grammar_core.model.grammar import Alternative, Group, GroupKind, Term, symbols_in
from grammar_core.syntax.ebnf import Broken, EbnfReader
from grammar_core.syntax.nodes import Kind, Node, spanning

PREDICATE = "{…}?"
WILDCARD = "."
_ARGUMENT_KINDS = {"mode": Kind.CONDITION, "pushMode": Kind.CONDITION, "type": Kind.SYMBOL}
_LEXER_ONLY = "only in a lexer rule, whose name starts with a capital."
_STRAY_IN_PARSER = {
    "[": f"A set of characters can stand {_LEXER_ONLY}",
    "..": f"A range of characters can stand {_LEXER_ONLY}",
    "->": f"`->` and its commands can stand {_LEXER_ONLY}",
    "#": "A `# Label` can end only a whole alternative of the rule, not one in brackets.",
}
_STRAY_IN_LEXER = {"#": "A lexer rule cannot have a `# Label`."}


class AntlrBodyReader(EbnfReader):
    def __init__(self, limits: Limits, tokenizer: AntlrTokenizer, is_lexer: bool) -> None:
        super().__init__(limits)
        self.tokenizer, self.is_lexer = tokenizer, is_lexer
        self.excluded: dict[str, tuple[str, ...]] = {}
        self.guarded = False
        self.commands: list[Command] = []
        self.labels: list[Label] = []
        self.actions: list[Node] = []
        self.options: list[tuple[OptionOwner, Option]] = []
        self.literals: list[Node] = []
        self.calls: list[Node] = []

    def _take(self, *kinds: Kind, name: str | None = None) -> list[Node]:
        fits = self.pending and self.pending[-1].kind in kinds and name in (None, self.pending[-1].name)
        return [self.pending.pop()] if fits else []

    def _name_after(self, operator: Node, *others: Kind) -> Node:
        if not (name := self._take(Kind.SYMBOL, *others)):
            raise Broken(operator, f"A name must follow {code(operator.name)}.")
        if name[0].name in KEYWORDS and (name[0].name != "mode" or operator.name not in ("->", ",")):
            raise Broken(name[0], reserved(name[0].name))
        return name[0]

    def _tag(self, owner: OptionOwner) -> list[Node]:
        """Any `<name = value>` that comes next."""
        tags = self._take(Kind.TAG)
        for tag in tags:
            self.options += [(owner, option) for option in read_list(self.tokenizer, "<", tag).options]
        return tags

    def alternative(self, elements: list[Node], terms: list[Term]) -> Alternative:
        for place, element in enumerate(elements):
            if element.kind is Kind.TAG and (place or self.is_lexer):
                message = "Options in `<…>` can only follow a name or a string, or start a parser alternative."
                raise Broken(element, message)
            if element is not elements[-1] and (element.kind is Kind.TITLE or element.name == "->"):
                what = "`# Label`" if element.kind is Kind.TITLE else "commands"
                message = f"Nothing can follow an alternative's {what}. Is a `|` or a `;` missing?"
                raise Broken(elements[place + 1], message)
        return Alternative(tuple(terms), guarded=any(element.name == PREDICATE for element in elements))

    def element(self, depth: int) -> tuple[Node, Term | None]:
        if options := self._tag(OptionOwner.ALTERNATIVE):
            return options[0], None
        if action := self._take(Kind.CODE, name="{"):
            self.actions += action
            if self.next_operator() == "?" and self.pending[-1].start == action[0].end:
                self.guarded = True
                predicate = [*action, self.pending.pop(), *self._tag(OptionOwner.PREDICATE)]
                return spanning(Kind.MODIFIER, predicate, PREDICATE), None
            return spanning(Kind.MODIFIER, action + self._tag(OptionOwner.ACTION), "{…}"), None
        if self.next_operator() == "#" and not depth and not self.is_lexer:
            operator = self.pending.pop()
            name = self._name_after(operator)._replace(kind=Kind.WORD)
            return spanning(Kind.TITLE, [operator, name], name.name), None
        if self.next_operator() == "->" and self.is_lexer:
            return self._command_list(), None
        return self.repeated(depth)

    def bounds(self, term: Term) -> tuple[int, int | None] | None:
        if self.next_operator() in ("*", "+", "?") and len(self.pending) > 1 and self.pending[-2].name == "?":
            operator, mark = self.pending.pop(), self.pending.pop()  # ANTLR allows a blank between the two operators
            self.pending.append(operator._replace(end=mark.end, name=operator.name + "?"))
        bounds = super().bounds(term) if self.next_operator() else None
        if bounds and isinstance(term, Group) and (term.least, term.most) != (1, 1):
            raise Broken(self.pending[-1], "This follows another repetition. Remove one, or put the first in brackets.")
        return bounds

    def _command_list(self) -> Node:
        nodes = [self.pending.pop()]
        while True:
            name, argument = self._name_after(nodes[-1])._replace(kind=Kind.KEYWORD), None
            nodes.append(name)
            if opener := self._take(Kind.OPERATOR, name="("):
                kind = _ARGUMENT_KINDS.get(name.name, Kind.WORD)
                argument = self._name_after(opener[0], Kind.NUMBER)._replace(kind=kind)
                if not (closer := self._take(Kind.OPERATOR, name=")")):
                    raise Broken(opener[0], Unclosed("(", ")"))
                nodes += [*opener, argument, *closer]
            self.commands.append(Command(name.name, argument, name, nodes[-1].end))
            if not (comma := self._take(Kind.OPERATOR, name=",")):
                return spanning(Kind.MODIFIER, nodes, "->")
            nodes += comma

    def primary(self, depth: int) -> tuple[Node, Term]:
        label = self._label()
        node, term = self._atom(depth)
        is_call = node.kind is Kind.SYMBOL and is_rule_name(node.name)
        after = self._take(Kind.CODE, name="[") if is_call else []
        if after:
            self.actions += after
            self.calls.append(node)
        if not node.children and node.name[0] != "[":
            after += self._tag(OptionOwner.CALL if is_call else OptionOwner.TOKEN)
        if label:
            self.labels.append(Label(label[0], label[1].name == "+=", node, node.name if is_call else ""))
        if not label and not after:
            return node, term
        inner = list(node.children) or [node._replace(kind=Kind.NAME)]
        return spanning(node.kind, [*label, *inner, *after], node.name), term

    def _label(self) -> list[Node]:
        is_assigned = len(self.pending) > 1 and self.pending[-2].name in ("=", "+=")
        if not is_assigned or self.pending[-1].kind is not Kind.SYMBOL:
            return []
        name, operator = self.pending.pop()._replace(kind=Kind.LABEL), self.pending.pop()
        if name.name in KEYWORDS:
            raise Broken(name, reserved(name.name))
        if self.is_lexer:
            raise Broken(name, "A lexer rule cannot have labels. Its code can take the whole token's text.")
        if not self.pending:
            raise Broken(operator, "Something to label must follow.")
        return [name, operator]

    def _atom(self, depth: int) -> tuple[Node, Term]:
        token, own = self.pending[-1], Kind.LITERAL if self.is_lexer else Kind.SYMBOL
        if token.name in KEYWORDS:
            raise Broken(token, reserved(token.name))
        if stray := (_STRAY_IN_LEXER if self.is_lexer else _STRAY_IN_PARSER).get(token.name):
            raise Broken(token, stray)
        if self.next_operator() == "~":
            return self._complement(self.pending.pop(), depth)
        if self.next_operator() == WILDCARD:
            self.excluded[WILDCARD] = ()
            return self.pending.pop()._replace(kind=own), WILDCARD
        if token.kind is Kind.LITERAL:
            self.pending.pop()
            if self.is_lexer and (dots := self._take(Kind.OPERATOR, name="..")):
                last = self._take(Kind.LITERAL)
                if not last or "[" in (token.name[0], last[0].name[0]):
                    raise Broken(dots[0], "A range is written `'a'..'z'`.")
                token = Node(Kind.LITERAL, token.start, last[0].end, f"{token.name}..{last[0].name}")
            if token.name in ("''", "[]"):
                raise Broken(token, "A string or a set cannot be empty.")
            self.literals.append(token)
            return token._replace(kind=own), token.name
        if self.next_operator() == "(":
            self._pass_options()
        return super().primary(depth)

    def _pass_options(self) -> None:
        """`( options {…} : a | b )`: all up to the colon counts as a part of the bracket."""
        ahead = self.pending[-2:-13:-1]
        colon = next((place for place, token in enumerate(ahead) if token.kind is Kind.ARROW), None)
        if colon is None:
            return
        form = r"options \{" if self.is_lexer else r"(options \{ ?)?(@ \w+ \{ ?)*"
        if re.fullmatch(form, " ".join(token.name for token in ahead[:colon])):
            if ahead[0].name == "options":
                found = read_list(self.tokenizer, "options", ahead[1])
                self.options += [(OptionOwner.BRACKETS, option) for option in found.options]
            self.pending[-colon - 2 :] = [self.pending[-1]._replace(end=ahead[colon].end)]

    def _complement(self, tilde: Node, depth: int) -> tuple[Node, Term]:
        if not self.pending:
            raise Broken(tilde, "What to leave out must follow `~`.")
        node, term = self._atom(self.deeper(tilde, depth))
        if node.name == WILDCARD or not (is_set_member(node) or is_set(node)):
            what = "a character, a range or a set" if self.is_lexer else "a token"
            raise Broken(tilde, f"`~` can leave out only {what}, or several such in `( … | … )`.")
        tag = [] if node.children or node.name[0] == "[" else self._tag(OptionOwner.TOKEN)
        inside = (Alternative((term,)),)
        if self.is_lexer:
            nodes = [tilde, spanning(Kind.ALTERNATIVE, [node]), *tag]
            return spanning(Kind.GROUP, nodes), Group(inside, kind=GroupKind.COMPLEMENT, opening="~", closing="")
        names = tuple(name for _, name in symbols_in(inside))
        name = f"~{names[0]}" if len(names) == 1 else f"~({' | '.join(names)})"
        self.excluded[name] = names
        return spanning(Kind.SYMBOL, [tilde, *(inner for inner in node.walk() if not inner.children), *tag], name), name


def is_set_member(node: Node) -> bool:
    """Whether the node is a token's name, a string, a range or a set of characters, with no label."""
    is_term = node.kind in (Kind.SYMBOL, Kind.LITERAL) and not node.first(Kind.LABEL)
    return is_term and (node.name[0] in "'[" or is_token_name(node.name))


def is_set(node: Node) -> bool:
    """Whether the node is a rule, or plain brackets, with just one member of a set in each alternative."""
    if node.kind is Kind.GROUP and (node.children[0].name, node.children[-1].name) != ("(", ")"):
        return False
    sequences = [
        [element for element in alternative.children if element.kind not in (Kind.TAG, Kind.TITLE)]
        for alternative in node.all(Kind.ALTERNATIVE)
    ]
    return bool(sequences) and all(len(sequence) == 1 and is_set_member(sequence[0]) for sequence in sequences)
