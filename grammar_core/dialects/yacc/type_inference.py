"""Guesses the type of an untyped symbol from what the actions do with its value."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import derived
from grammar_core.base.edits import Span
from grammar_core.base.reachability import reached_from
from grammar_core.dialects.yacc.rule_values import RuleMeaning, ValueFlow
from grammar_core.dialects.yacc.yacc_file import YaccFile
from grammar_core.syntax.host_code import without_strings
from grammar_core.syntax.nodes import Kind

_COPY = re.compile(r"\s*=\s*(?:std::move\s*\(\s*)?")
_COPY_END = re.compile(r"\s*\)?\s*[;}\r\n]")
_CALL = re.compile(r"\s*=\s*((?:new\s+)?[A-Za-z_][\w:.]*)\s*\(")
_CAST = re.compile(r"\s*=\s*(\(\s*[A-Za-z_][\w :*]*\))\s*[\w$]")
_ARGUMENT_END = re.compile(r"\s*[,)]")
_FUNCTION = re.compile(r"([A-Za-z_]\w*)\s*$")
_TAKES_ANYTHING = re.compile(r"if|while|switch|move|\w*(?:free|print)\w*", re.I)
_LONGEST_CALL = 400


class _Evidence(NamedTuple):
    """A value is known by the `<type>` in its reference, or else by its symbol."""

    copies: set[tuple[str, str]]
    tagged: set[tuple[str, str]]
    """Pairs of a symbol and the type that a reference such as `$<type>1` gives it."""
    roles: set[tuple[str, str]]
    """Pairs of a role and a value that has that role."""


def inferred_type(file: YaccFile, name: str) -> str | None:
    """The one type that the evidence agrees on. Copies like `$$ = $1` count first; calls count if no copy is typed."""
    copies, by_role = _evidence_in_file(file)
    # The walk goes through untyped symbols, and stops at each type.
    alike = reached_from([name], lambda value: () if value[0] == "<" else copies.get(value, ()))
    tags = {value for value in alike if value[0] == "<"} or {tag for value in alike for tag in by_role.get(value, ())}
    return tags.pop()[1:-1] if len(tags) == 1 else None


@derived
def _evidence_in_file(file: YaccFile) -> tuple[dict[str, set[str]], dict[str, set[str]]]:
    """For each value, those that are copied to or from it, and the types of those that share a role with it."""
    copies: dict[str, set[str]] = {}
    roles: dict[str, set[str]] = {}
    known_as = {symbol: f"<{tag}>" for symbol, tag in file.types.tags.items() if tag}
    for _, rule in file.rules:
        evidence = _evidence_in_rule(rule)
        copied = [(known_as.get(one, one), known_as.get(other, other)) for one, other in evidence.copies]
        for one, other in (*copied, *evidence.tagged):
            copies.setdefault(one, set()).add(other)
            copies.setdefault(other, set()).add(one)
        for role, value in evidence.roles:
            roles.setdefault(role, set()).add(known_as.get(value, value))
    by_role: dict[str, set[str]] = {}
    for values in roles.values():
        tags = {value for value in values if value[0] == "<"}
        if len(tags) == 1:  # a function that takes or gives several types is no evidence
            for value in values:
                by_role.setdefault(value, set()).update(tags)
    return copies, by_role


@derived
def _evidence_in_rule(rule: RuleMeaning) -> _Evidence:
    """The evidence does not depend on the declarations, so it outlives the fix that adds one."""
    checkpoint()
    evidence, bare = _Evidence(set(), set(), set()), without_strings(rule.text)
    for flow in rule.flows:
        values = _values(flow)
        evidence.copies.update(_copies(bare, flow, values))
        evidence.tagged.update(_tagged(flow))
        evidence.roles.update((role, value) for span, value in values.items() if (role := _role(bare, span)))
    return evidence


def _values(flow: ValueFlow) -> dict[Span, str]:
    values = {}
    for use in flow.uses:
        if use.reference.tag:
            values[use.span] = f"<{use.reference.tag}>"
        elif (target := flow.target(use)) and target.kind in (Kind.SYMBOL, Kind.HEAD):
            values[use.span] = target.name
    return values


def _copies(bare: str, flow: ValueFlow, values: dict[Span, str]) -> Iterator[tuple[str, str]]:
    if len(flow.elements) == 1 and not flow.has_action:
        yield flow.head.name, flow.elements[0].name
    starts = {span.start: span for span in values}
    for use in flow.uses:
        assignment = _COPY.match(bare, use.span.end) if use.span in values else None
        if assignment and (source := starts.get(assignment.end())) and _COPY_END.match(bare, source.end):
            yield values[use.span], values[source]


def _tagged(flow: ValueFlow) -> Iterator[tuple[str, str]]:
    for use in flow.uses:
        if use.reference.tag and (target := flow.target(use)) and target.name:
            yield target.name, f"<{use.reference.tag}>"


def _role(bare: str, span: Span) -> str | None:
    """The function or the cast that gives a value, or the parameter that takes it."""
    if made := _CALL.match(bare, span.end) or _CAST.match(bare, span.end):
        return "".join(made[1].split())
    before = bare[max(span.start - _LONGEST_CALL, 0) : span.start].rstrip()
    if not before.endswith(("(", ",")) or not _ARGUMENT_END.match(bare, span.end):
        return None
    depth = commas = 0
    for offset in reversed(range(len(before))):
        depth += {")": 1, "(": -1}.get(before[offset], 0)
        if depth < 0:
            function = _FUNCTION.search(before[:offset])
            return f"{function[1]} {commas}" if function and not _TAKES_ANYTHING.fullmatch(function[1]) else None
        if depth == 0 and before[offset] == ",":
            commas += 1
    return None
