"""Gives the tokens of one Yacc rule their structure."""

import re
from itertools import pairwise

from grammar_core.base.records import maker_of
from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import MissingColon, unknown_name
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic, problem_at
from grammar_core.dialects.yacc.causes import UnexpectedToken
from grammar_core.dialects.yacc.directives import BISON, MAYBE_BISON, MODIFIERS, NO_EFFECT
from grammar_core.model.codes import Severity
from grammar_core.model.grammar import Alternative, Expectation, MidRule, Rule, Term
from grammar_core.syntax.nodes import ACTION, ALTERNATIVE, BAR, SYMBOL, TERMS, Kind, Node, node_from, spanning

_SHAPES = {Kind.TAG: "t", Kind.NUMBER: "i", Kind.ACTION: "b", Kind.OPERATOR: "=", Kind.ARROW: ":"}
_QUOTED_SHAPES = {"'": "c", '"': "s"}
_ENDS_ALTERNATIVE = (Kind.BAR, Kind.TERMINATOR)
_ONCE = ("%prec", "%empty", "%dprec", "%merge")
_alternative_from = maker_of(Alternative)


def is_name(token: Node) -> bool:
    return token.kind is SYMBOL and token.name[0] not in "'\""


def shape_of(token: Node) -> str:
    """The token's letter in `Directive.takes`."""
    if token.kind is SYMBOL:
        return _QUOTED_SHAPES.get(token.name[0], "n")
    return _SHAPES.get(token.kind, "?")


def unexpected(token: Node, advice: str) -> Diagnostic:
    spelled = {Kind.ACTION: "{", Kind.TAG: f"<{token.name}>", Kind.LABEL: f"[{token.name}]"}.get(token.kind, token.name)
    end = token.start + 1 if token.kind is Kind.ACTION else token.end
    return problem_at(token.start, end, UnexpectedToken(spelled.strip(), advice))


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
    def __init__(self, problems: list[Diagnostic]) -> None:
        self.problems = problems
        self.uses: list[str] = []

    def read(self, tokens: list[Node]) -> tuple[Node, Rule | None]:
        head = tokens[0]
        if not is_name(head):
            self.problems.append(unexpected(head, "A rule starts with its name and a colon."))
            return spanning(Kind.ERROR, tokens), None
        head, rest = node_from((Kind.HEAD, *head[1:])), tokens[1:]
        if rest and rest[0].kind is Kind.LABEL:
            head, rest = self._labelled(head, rest[0]), rest[1:]
        if not rest or rest[0].kind is not Kind.ARROW:
            self.problems.append(problem_at(head.start, head.end, MissingColon(head.name)))
            return spanning(Kind.RULE, [head, *rest], head.name), Rule(head.name, ())
        children = [head]
        alternatives = []
        ends = [index for index, token in enumerate(rest) if token.kind in _ENDS_ALTERNATIVE]
        for before, end in pairwise([0, *ends, len(rest)]):
            if not before or rest[before].kind is BAR:
                node, alternative = self._alternative(rest[before + 1 : end], rest[before].end)
                children += (rest[before], node)
                alternatives.append(alternative)
            else:
                children += rest[before:end]
        return spanning(Kind.RULE, children, head.name), Rule(head.name, tuple(alternatives))

    def _alternative(self, tokens: list[Node], after: int) -> tuple[Node, Alternative]:
        if not tokens:
            return Node(Kind.ALTERNATIVE, after, after), Alternative(())
        names = [token.name for token in tokens if token.kind is SYMBOL]
        if len(names) == (len(tokens) - 1 if tokens[-1].kind is ACTION else len(tokens)):
            alternative = _alternative_from((tuple(names), None, None, False))
        else:
            tokens = self._elements(tokens)
            self._check_elements(tokens)
            alternative = self._meaning(tokens)
            names = [term for term in alternative.terms if isinstance(term, str)]
        self.uses += names
        return node_from((ALTERNATIVE, tokens[0].start, tokens[-1].end, "", tuple(tokens))), alternative

    def _elements(self, tokens: list[Node]) -> list[Node]:
        """Joins tags, labels and arguments to what they belong to, and tells mid-rule actions from the last one."""
        elements: list[Node] = []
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
                token = self._labelled(token, pending.pop())
            elements.append(token)
        counted = [index for index, element in enumerate(elements) if element.kind in (Kind.SYMBOL, Kind.ACTION)]
        for index in counted[:-1]:
            if elements[index].kind is Kind.ACTION:
                elements[index] = elements[index]._replace(kind=Kind.MID_RULE)
        return elements

    def _modifier(self, keyword: Node, pending: list[Node]) -> Node:
        modifier = MODIFIERS.get(keyword.name)
        if keyword.name == "%empty":
            return keyword._replace(kind=Kind.EMPTY)
        if modifier and pending and re.fullmatch(modifier.takes, shape_of(pending[-1])):
            if keyword.name == "%?":
                return spanning(Kind.ACTION, [keyword, pending.pop()._replace(kind=Kind.CODE)], keyword.name)
            return spanning(Kind.MODIFIER, [keyword, pending.pop()], keyword.name)
        if modifier:
            cause: Cause = f"Write {code(f'{keyword.name} {modifier.usage}')}."
        else:
            cause = unknown_name(keyword.name, MODIFIERS, f"{code(keyword.name)} cannot stand in a rule.")
        self.problems.append(problem_at(keyword.start, keyword.end, cause))
        return keyword._replace(kind=Kind.ERROR)

    def _meaning(self, elements: list[Node]) -> Alternative:
        terms: list[Term] = []
        precedence: str | None = None
        expected: Expectation | None = None
        waiting: int | None = None  # a mid-rule action takes each `%expect` that comes before the next symbol
        for element in elements:
            if element.kind in (*TERMS, Kind.ACTION) and waiting is not None:
                terms[waiting], expected, waiting = MidRule(expected), None, None
            if element.kind is Kind.MID_RULE:
                waiting = len(terms)
            if element.kind in TERMS:
                terms.append(element.name)
            elif element.name == "%prec" and element.kind is Kind.MODIFIER:
                precedence = element.children[1].name
            elif element.name == "%expect" and element.kind is Kind.MODIFIER:
                expected = (expected or Expectation())._replace(shift_reduce=integer(element.children[1]))
            elif element.name == "%expect-rr" and element.kind is Kind.MODIFIER:
                expected = (expected or Expectation())._replace(reduce_reduce=integer(element.children[1]))
        return Alternative(tuple(terms), precedence, expected)

    def _check_elements(self, elements: list[Node]) -> None:
        seen: set[str] = set()
        for element in elements:
            if element.name in _ONCE and element.name in seen:
                self._complain(element, f"An alternative can have only one {code(element.name)}.", BISON)
            elif element.name == "%dprec" and element.kind is Kind.MODIFIER and not integer(element.children[1]):
                self._complain(element, "The ranks of `%dprec` start at 1.")
            elif operator := element.first(Kind.OPERATOR):
                self._complain(operator, "An action needs no `=` before it.", BISON)
            elif element.kind is Kind.ACTION and (tag := element.first(Kind.TAG)):
                self._warn(tag, "A type has no effect on the last action, whose value is that of the rule.")
            seen.add(element.name)

    def _labelled(self, node: Node, label: Node) -> Node:
        if label.name == node.name:
            self._warn(label, f"{code(node.name)} has this name already.")
        inner = node.children or ((node._replace(kind=Kind.CODE),) if node.kind is Kind.ACTION else ())
        return node._replace(end=label.end, children=(*inner, label))

    def _complain(self, node: Node, message: str, only_if: str = "") -> None:
        self.problems.append(problem_at(node.start, node.end, message, only_if=only_if))

    def _warn(self, node: Node, message: str) -> None:
        self.problems.append(problem_at(node.start, node.end, message, NO_EFFECT, Severity.WARNING, MAYBE_BISON))
