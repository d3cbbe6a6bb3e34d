"""What is wrong within an alternative whatever the declarations say: its references, and its `%empty`."""

import re
from collections.abc import Iterator

from grammar_core.base.wording import code, counted
from grammar_core.diagnostics.causes import unknown_name
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic, problem_at
from grammar_core.dialects.yacc.bindings import BoundReference, elements_of, visible_names
from grammar_core.dialects.yacc.code import stray_sigils
from grammar_core.dialects.yacc.directives import BISON, MAYBE_BISON
from grammar_core.dialects.yacc.lost_bars import bar_beside_empty, bar_for_references
from grammar_core.dialects.yacc.rule_values import RuleMeaning
from grammar_core.dialects.yacc.rules import code_of, label_of
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.nodes import TERMS, Kind, Node


def alternative_problems(rule: RuleMeaning) -> Iterator[Diagnostic]:
    text, head, raw_strings = rule.text, rule.node.children[0], rule.raw_strings
    marks_empty = "%empty" in text
    for alternative, typed, _ in rule.needs:
        if marks_empty and (empty := alternative.first(Kind.EMPTY)) and alternative.first(*TERMS):
            message = "`%empty` marks an alternative that is not empty."
            yield bar_beside_empty(text, alternative) or problem_at(empty.start, empty.end, message)
            continue
        if typed is not None:
            continue
        elements = elements_of(alternative)
        found = rule.bindings(elements)
        if any(binding.place is None for binding in found) and (bar := bar_for_references(rule, elements)):
            yield bar
            continue
        for binding in found:
            yield from _problems(text, binding, head, elements)
        for element in elements:
            if element.kind is not Kind.SYMBOL:
                yield from _stray_sigils(text, code_of(element), raw_strings)


def _stray_sigils(text: str, braces: Node, raw_strings: bool) -> Iterator[Diagnostic]:
    for offset in stray_sigils(text[braces.start : braces.end], raw_strings):
        at = braces.start + offset
        message = f"This {code(text[at])} is followed by no number or name, so it is copied into the parser as it is."
        if text.startswith(".", at + 1):
            message = f"This {code(text[at])} stands for nothing. The rule's own is {code(text[at] + '$')}."
            yield problem_at(at, at + 1, message, Code.BAD_REFERENCE, only_if=BISON)
        else:
            yield problem_at(at, at + 1, message, Code.BAD_REFERENCE, Severity.WARNING, MAYBE_BISON)


def _problems(text: str, binding: BoundReference, head: Node, elements: list[Node]) -> Iterator[Diagnostic]:
    reference, name, spelled = binding.reference, binding.reference.target, code(text[slice(*binding.span)])
    if reference.number is not None:
        if binding.place is None:
            message = f"{spelled} is out of range: this action has {counted(binding.action - 1, 'symbol')} before it."
            yield problem_at(*binding.span, message, Code.BAD_REFERENCE)
    elif binding.place is None:
        only_if = BISON if reference.sigil == "@" else ""
        yield problem_at(*binding.span, _fault(spelled, binding, head, elements), Code.BAD_REFERENCE, only_if=only_if)
    elif name != "$" and _namesakes(text, binding, [head, *elements]) > 1:
        advice = f"Give the one that you mean a name of its own, as in {code(f'{name}[left]')}."
        message = f"{spelled} is easily misread: it fits more than one symbol of this alternative.\n{advice}"
        yield problem_at(*binding.span, message, Code.BAD_REFERENCE, Severity.WARNING, MAYBE_BISON)


def _fault(spelled: str, binding: BoundReference, head: Node, elements: list[Node]) -> Cause:
    name, sigil = binding.reference.target, binding.reference.sigil
    names = visible_names(head, elements, binding.action)
    if name in names.values():
        advice = f"Name one, as in `{name}[left]`."
        return f"{spelled} is ambiguous: this alternative has {code(name)} more than once. {advice}"
    nodes = [head, *elements]
    if label := next((names[place] for place in names if nodes[place].name == name), None):
        return f"{spelled} names nothing here: {code(name)} has been given the name {code(sigil + label)}."
    return unknown_name(name, filter(None, names.values()), f"{spelled} names nothing that this action can see.")


def _namesakes(text: str, binding: BoundReference, nodes: list[Node]) -> int:
    """Counts the names, hidden ones too, that a reference could mean. `$a.b` could mean `a` or `a.b`."""
    is_bracketed = text[binding.span.end - 1] == "]"
    tail = None if is_bracketed else re.match(r"[-.\w]*", text[binding.span.end : binding.span.end + 200])
    written = binding.reference.target + (tail[0] if tail else "")
    names = [name for node in nodes for name in {node.name, label_of(node)} if name]
    return sum(1 for name in names if written == name or (tail and written.startswith((f"{name}.", f"{name}-"))))
