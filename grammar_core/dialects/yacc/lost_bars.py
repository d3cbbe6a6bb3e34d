"""Finds a lost `|` without the help of types: by an `%empty` beside symbols, or by references that need the bar."""

from grammar_core.base.lines import indentation
from grammar_core.diagnostics.diagnostic import Diagnostic, problem_at
from grammar_core.dialects.yacc.bindings import HEAD
from grammar_core.dialects.yacc.causes import LostBar
from grammar_core.dialects.yacc.rule_values import RuleMeaning
from grammar_core.syntax.nodes import Kind, Node, Placed

MOST_CUTS = 20


def bar_before(element: Node) -> Diagnostic:
    is_named = element.kind in (Kind.SYMBOL, Kind.EMPTY)
    start, end = Placed(0, element).name_span if is_named else (element.start, element.start + 1)
    return problem_at(start, end, LostBar(element.name if is_named else ""))


def bar_beside_empty(text: str, alternative: Node) -> Diagnostic | None:
    """Finds the bar that would separate `%empty` from the terms of its alternative."""
    shown = alternative.all(Kind.SYMBOL, Kind.EMPTY)
    if len(shown) < 2 or Kind.EMPTY not in (shown[0].kind, shown[-1].kind):
        return None
    second = shown[1] if shown[0].kind is Kind.EMPTY else shown[-1]
    return bar_before(second) if indentation(text, second.start) is not None else None


def bar_for_references(rule: RuleMeaning, elements: list[Node]) -> Diagnostic | None:
    """Finds a cut after which every reference in `elements` would stand for something."""
    for cut, element in enumerate(elements[1:MOST_CUTS], 1):
        if elements[cut - 1].kind is Kind.MID_RULE and indentation(rule.text, element.start) is not None:
            first, second = ([use.place for use in rule.bindings(half)] for half in (elements[:cut], elements[cut:]))
            if HEAD in first and None not in first + second:
                return bar_before(element)
    return None
