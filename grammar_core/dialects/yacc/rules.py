"""Gives the tokens of one Yacc rule their structure."""

import re
from functools import cache

from grammar_core.base.wording import code, counted, did_you_mean
from grammar_core.dialects.yacc.code import Reference, references
from grammar_core.dialects.yacc.directives import BISON, MODIFIERS
from grammar_core.model.findings import Code
from grammar_core.model.grammar import Alternative, Expectation, MidRule, Rule, Term
from grammar_core.syntax.nodes import TERMS, Kind, Node, spanning
from grammar_core.syntax.tree import Problem

_SHAPES = {Kind.TAG: "t", Kind.NUMBER: "i", Kind.ACTION: "b", Kind.OPERATOR: "=", Kind.ARROW: ":"}
_ONE_CHARACTER = re.compile(r"'(?:[^\\]|\\(?:[0-7]{1,3}|x[0-9a-fA-F]+|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.))'")


def is_name(token: Node) -> bool:
    return token.kind is Kind.SYMBOL and token.name[0] not in "'\""


def shape_of(token: Node) -> str:
    """The token's letter in `Directive.takes`."""
    if token.kind is Kind.SYMBOL:
        return {"'": "c", '"': "s"}.get(token.name[0], "n")
    return _SHAPES.get(token.kind, "?")


def unexpected(token: Node, advice: str) -> Problem:
    spelled = {Kind.ACTION: "{", Kind.TAG: f"<{token.name}>", Kind.LABEL: f"[{token.name}]"}.get(token.kind, token.name)
    end = token.start + 1 if token.kind is Kind.ACTION else token.end
    return Problem(token.start, end, f"Unexpected {code(spelled.strip(), 30)}. {advice}")


def integer(number: Node) -> int:
    digits = number.name[:20]
    return int(digits, 16 if digits[1:2] in ("x", "X") else 10)


def code_of(action: Node) -> Node:
    """The braces of an action, without its tag and label."""
    return action.first(Kind.CODE) or action


def label_of(node: Node) -> str | None:
    label = node.first(Kind.LABEL)
    return label.name if label else None


class YaccRuleReader:
    def __init__(self, text: str, problems: list[Problem], raw_strings: bool) -> None:
        self.text = text
        self.problems = problems
        self.raw_strings = raw_strings
        self.uses: dict[str, None] = {}

    def read(self, tokens: list[Node]) -> tuple[Node, Rule | None]:
        head = tokens[0]
        if not is_name(head):
            self.problems.append(unexpected(head, "A rule starts with its name and a colon."))
            return spanning(Kind.ERROR, tokens), None
        head, rest = head._replace(kind=Kind.HEAD), tokens[1:]
        if rest and rest[0].kind is Kind.LABEL:
            head, rest = _labelled(head, rest[0]), rest[1:]
        if not rest or rest[0].kind is not Kind.ARROW:
            self.problems.append(Problem(head.start, head.end, f"A colon must follow the name {code(head.name)}."))
            return spanning(Kind.RULE, [head, *rest], head.name), Rule(head.name, ())
        children = [head, rest[0]]
        alternatives = []
        pending: list[Node] | None = []
        for token in [*rest[1:], None]:
            if token and token.kind is not Kind.BAR and token.kind is not Kind.TERMINATOR:
                (children if pending is None else pending).append(token)
                continue
            if pending is not None:
                node, alternative = self._alternative(head, pending, children[-1].end)
                children.append(node)
                alternatives.append(alternative)
            if token:
                children.append(token)
                pending = [] if token.kind is Kind.BAR else None
        return spanning(Kind.RULE, children, head.name), Rule(head.name, tuple(alternatives))

    def _alternative(self, head: Node, tokens: list[Node], after: int) -> tuple[Node, Alternative]:
        if not tokens:
            return Node(Kind.ALTERNATIVE, after, after), Alternative(())
        names = [token.name for token in tokens if token.kind is Kind.SYMBOL]
        plain = len(names) + (tokens[-1].kind is Kind.ACTION) == len(tokens)
        if plain:
            alternative = Alternative(tuple(names))
        else:
            tokens = self._parts(tokens)
            alternative = self._meaning(tokens)
            names = [term for term in alternative.terms if isinstance(term, str)]
        for name in names:
            if name[0] == "'" and len(name) > 3:
                self._check_literals(tokens)
            self.uses[name] = None
        node = Node(Kind.ALTERNATIVE, tokens[0].start, tokens[-1].end, "", tuple(tokens))
        if not plain or _doubtful(len(names)).search(self.text, tokens[-1].start, node.end):
            self._check_references(head, node)
        return node, alternative

    def _parts(self, tokens: list[Node]) -> list[Node]:
        """Join tags, labels and arguments to what they belong to, and tell mid-rule actions from the last one."""
        parts: list[Node] = []
        pending = tokens[::-1]
        while pending:
            token = pending.pop()
            following = pending[-1].kind if pending else None
            if token.kind in (Kind.TAG, Kind.OPERATOR) and following is Kind.ACTION:
                token = spanning(Kind.ACTION, [token, pending.pop()._replace(kind=Kind.CODE)])
            elif token.kind is Kind.KEYWORD:
                token = self._modifier(token, pending)
            elif token.kind not in (Kind.SYMBOL, Kind.ACTION):
                self.problems.append(unexpected(token, "An alternative holds symbols and actions."))
                token = token._replace(kind=Kind.ERROR)
            if token.kind in (Kind.SYMBOL, Kind.ACTION) and pending and pending[-1].kind is Kind.LABEL:
                token = _labelled(token, pending.pop())
            parts.append(token)
        counted_parts = [index for index, part in enumerate(parts) if part.kind in (Kind.SYMBOL, Kind.ACTION)]
        for index in counted_parts[:-1]:
            if parts[index].kind is Kind.ACTION:
                parts[index] = parts[index]._replace(kind=Kind.MID_RULE)
        return parts

    def _modifier(self, keyword: Node, pending: list[Node]) -> Node:
        modifier = MODIFIERS.get(keyword.name)
        if keyword.name == "%empty":
            return keyword._replace(kind=Kind.EMPTY)
        if modifier and pending and re.fullmatch(modifier.takes, shape_of(pending[-1])):
            if keyword.name == "%?":
                return spanning(Kind.ACTION, [keyword, pending.pop()._replace(kind=Kind.CODE)], keyword.name)
            return spanning(Kind.MODIFIER, [keyword, pending.pop()], keyword.name)
        if modifier:
            message = f"Write {code(f'{keyword.name} {modifier.usage}')}."
        else:
            message = f"{code(keyword.name)} cannot stand in a rule.{did_you_mean(keyword.name, MODIFIERS)}"
        self.problems.append(Problem(keyword.start, keyword.end, message))
        return keyword._replace(kind=Kind.ERROR)

    def _meaning(self, parts: list[Node]) -> Alternative:
        terms: list[Term] = []
        precedence: str | None = None
        expected: Expectation | None = None
        waiting: int | None = None  # a mid-rule action takes each `%expect` that comes before the next symbol
        for part in parts:
            if part.kind in (*TERMS, Kind.ACTION) and waiting is not None:
                terms[waiting], expected, waiting = MidRule(expected), None, None
            if part.kind is Kind.MID_RULE:
                waiting = len(terms)
            if part.kind in TERMS:
                terms.append(part.name)
            elif part.name == "%prec" and part.kind is Kind.MODIFIER:
                if precedence:
                    self._complain(part, "An alternative can have only one `%prec`.", only_if=BISON)
                precedence = part.children[1].name
            elif part.name == "%expect" and part.kind is Kind.MODIFIER:
                expected = (expected or Expectation())._replace(shift_reduce=integer(part.children[1]))
            elif part.name == "%expect-rr" and part.kind is Kind.MODIFIER:
                expected = (expected or Expectation())._replace(reduce_reduce=integer(part.children[1]))
        if terms and (empty := next((part for part in parts if part.kind is Kind.EMPTY), None)):
            self._complain(empty, "`%empty` marks an alternative that is not empty.")
        return Alternative(tuple(terms), precedence, expected)

    def _check_literals(self, tokens: list[Node]) -> None:
        for token in tokens:
            if token.kind is Kind.SYMBOL and token.name[0] == "'" and not _ONE_CHARACTER.fullmatch(token.name):
                message = f"{code(token.name)} is more than one character. Declare a token with a string alias for it."
                self._complain(token, message, only_if=BISON)

    def _check_references(self, head: Node, alternative: Node) -> None:
        visible: list[Node] = []
        for part in alternative.children:
            if part.kind in (Kind.ACTION, Kind.MID_RULE):
                braces = code_of(part)
                named = [*visible, head if part.kind is Kind.ACTION else part]
                names = [label_of(node) or node.name for node in named]
                for reference in references(self.text[braces.start : braces.end], self.raw_strings):
                    if fault := _fault(reference, len(visible), names):
                        span = Node(Kind.ERROR, braces.start + reference.start, braces.start + reference.end)
                        spelled = code(self.text[span.start : span.end])
                        only_if = BISON if reference.sigil == "@" and reference.number is None else ""
                        self._complain(span, f"{spelled} {fault}", Code.BAD_REFERENCE, only_if)
            if part.kind in TERMS:
                visible.append(part)

    def _complain(self, node: Node, message: str, code: str = Code.SYNTAX_ERROR, only_if: str = "") -> None:
        problem = Problem(node.start, node.end, message, code, only_if=only_if)
        if problem not in self.problems[-20:]:
            self.problems.append(problem)


def _labelled(node: Node, label: Node) -> Node:
    inner = node.children or ((node._replace(kind=Kind.CODE),) if node.kind is Kind.ACTION else ())
    return node._replace(end=label.end, children=(*inner, label))


@cache
def _doubtful(count: int) -> re.Pattern[str]:
    """Finds any reference but `$$` and `$1` to `$count`, so that most actions need no closer look."""
    return re.compile(rf"[$@](?:[^$0-{min(count, 9)}\s=;,.)>-]|[0-9][0-9])")


def _fault(reference: Reference, count: int, names: list[str]) -> str | None:
    number, target = reference.number, reference.target
    if number is not None and number > count:
        return f"is out of range: this action has {counted(count, 'symbol')} before it."
    if number is not None or target == "$" or names.count(target) == 1:
        return None
    if target in names:
        return f"is ambiguous: this alternative has {code(target)} more than once. Name one, as in `{target}[left]`."
    return f"names nothing that this action can see.{did_you_mean(target, filter(None, names))}"
