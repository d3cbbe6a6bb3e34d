"""The faults in the values of one rule: a missing type, a default action that does not fit, a value left unused."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.base.lines import indentation
from grammar_core.base.wording import code
from grammar_core.diagnostics.diagnostic import Cause, message_of
from grammar_core.dialects.yacc.bindings import BELOW, HEAD, BoundReference
from grammar_core.dialects.yacc.generators import (
    ALL_REFUSE,
    ALL_WARN,
    BISON_REFUSES_A_TRAP,
    BISON_WARNS,
    ODDITY,
    TRAP,
    Fault,
    Severities,
)
from grammar_core.dialects.yacc.lost_bars import MOST_CUTS, bar_before
from grammar_core.dialects.yacc.rule_values import RuleMeaning, ValueFlow
from grammar_core.syntax.nodes import Kind, Node, Placed

UNTYPED_VALUE = "untyped-value"
DEFAULT_ACTION = "default-action"
UNUSED_VALUE = "unused-value"
MOVED_VALUE = "moved-value"
MISSING_BAR = "missing-bar"
SHIFTED_VALUES = "shifted-values"

_BY_WEIGHT = (ALL_REFUSE, BISON_REFUSES_A_TRAP, ALL_WARN, BISON_WARNS, TRAP, ODDITY)
_BUILT_IN = ("error", "YYerror", "YYUNDEF", "YYEOF")


class ValueTypes(NamedTuple):
    """What the declarations say of values. A symbol is here under each of its spellings."""

    tags: Mapping[str, str]
    are_required: bool
    destroyed: frozenset[str]
    """The symbols and the `<tags>` that have a `%destructor`."""
    moves: bool

    def of(self, element: Node) -> str | None:
        if element.kind in (Kind.SYMBOL, Kind.HEAD):
            return self.tags.get(element.name)
        tag = element.first(Kind.TAG)
        return tag.name if tag else None

    def has_destructor(self, element: Node, is_in_use: bool) -> bool:
        """`<*>` and `<>` cover a mid-rule action only if some code sets or reads its value."""
        tag = self.of(element)
        if element.name in self.destroyed or f"<{tag}>" in self.destroyed:
            return True
        has_default = is_in_use if element.kind is Kind.MID_RULE else element.name not in _BUILT_IN
        return has_default and ("<*>" if tag else "<>") in self.destroyed


def rule_faults(rule: RuleMeaning, types: ValueTypes) -> list[Fault]:
    """The faults of one rule, with spans that count from the start of its block."""
    checked, faults = rule.last_faults
    if checked is not types:
        flows = [rule.flow_of(alternative) for alternative in _doubtful(rule, types)]
        faults = [fault for flow in flows for fault in _with_one_cause(rule, flow, types)]
        rule.last_faults = (types, faults)
    return faults


def _doubtful(rule: RuleMeaning, types: ValueTypes) -> list[Node]:
    """The alternatives that need a closer look."""
    if types.destroyed or types.moves:
        return rule.alternatives
    tags, own = types.tags, types.tags.get(rule.node.name)
    return [
        alternative
        for alternative, typed, copied in rule.needs
        if typed is None
        or (types.are_required and not all(map(tags.__contains__, typed)))
        or (own and copied is not None and tags.get(copied) != own)
    ]


def _with_one_cause(rule: RuleMeaning, flow: ValueFlow, types: ValueTypes) -> list[Fault]:
    faults = list(_faults(rule.text, flow, types))
    cause = faults and (_missing_bar(rule, flow, types, faults) or _shifted_values(rule.text, flow, types, faults))
    if cause:
        return [cause]
    # A fault that Bison reports only on request is left out if the alternative has one that it always reports.
    return [fault for fault in faults if fault.severities not in (TRAP, ODDITY)] or faults


def _faults(text: str, flow: ValueFlow, types: ValueTypes) -> Iterator[Fault]:
    if types.are_required:
        for use in flow.uses:
            target = flow.target(use)
            if use.place is not None and not use.reference.tag and not (target and types.of(target)):
                yield _untyped(code(text[slice(*use.span)], 30), use, flow)
    yield from _default_action(flow, types)
    yield from _unused(flow, types)
    if types.moves:
        yield from _moved(text, flow)


def _untyped(spelled: str, use: BoundReference, flow: ValueFlow) -> Fault:
    element, tagged = flow.target(use), code(f"$<type>{use.reference.target}")
    if element is None:
        message = f"{spelled} lies before this rule, so its type is not known. Write {tagged}."
        return Fault(UNTYPED_VALUE, ALL_REFUSE, message, use.span)
    if element.kind in (Kind.SYMBOL, Kind.HEAD):
        message = f"{spelled} is the value of {code(element.name, 40)}, which has no declared type."
        if element.name[0] == "'":
            return Fault(UNTYPED_VALUE, ALL_REFUSE, f"{message}\nEvery symbol counts: is the number right?", use.span)
        return Fault(UNTYPED_VALUE, ALL_REFUSE, message, use.span, element.name)
    if use.place == use.action:
        message = f"In mid-rule, {spelled} is the action's own value and not that of {code(flow.head.name, 25)}."
        message += f"\nThat value has no type: write {tagged}, or move the action to the end."
    else:
        message = f"{spelled} is the value of a mid-rule action, which has no type. Write {tagged}."
    return Fault(UNTYPED_VALUE, BISON_REFUSES_A_TRAP, message, use.span)


def _default_action(flow: ValueFlow, types: ValueTypes) -> Iterator[Fault]:
    own, name = types.of(flow.head), code(flow.head.name, 30)
    if not own or flow.has_action:
        return
    if not flow.elements:
        message = f"This empty alternative has no action, so it leaves the value of {name} undefined."
        yield Fault(DEFAULT_ACTION, ALL_WARN, message, extent(flow.node))
    elif (theirs := types.of(first := flow.elements[0])) != own:
        source = code(first.name, 30) if first.kind is Kind.SYMBOL else "the first action"
        has = f"is {code(f'<{theirs}>', 30)}" if theirs else "has no type"
        message = f"{name} is {code(f'<{own}>', 30)}, but {source} {has}."
        message += "\nWith no action, an alternative does `$$ = $1`. Add one that sets `$$`."
        fault = Fault(DEFAULT_ACTION, ALL_WARN, message, extent(flow.node))
        yield fault._replace(clashing_types=(own, theirs)) if theirs else fault._replace(subject=first.name)


def _unused(flow: ValueFlow, types: ValueTypes) -> Iterator[Fault]:
    read = {use.place for use in flow.uses if use.place != use.action}
    set_in_mid_rule = {use.place for use in flow.uses if use.place == use.action}
    if not flow.has_action:
        read |= {HEAD, 1}
    if HEAD not in read and types.has_destructor(flow.head, True):
        message = f"This action does not set `$$`, which the `%destructor` of {code(flow.head.name, 30)} may free."
        yield Fault(UNUSED_VALUE, BISON_WARNS, message, extent(flow.node))
    for place, term in enumerate(flow.terms, 1):
        is_read, is_set = place in read, place in set_in_mid_rule
        is_used = any(use.place == place for use in flow.uses)
        is_owned = types.has_destructor(term, is_used)
        if term.kind is Kind.SYMBOL:
            if is_owned and not is_read:
                message = f"No action uses `${place}`, the value of {code(term.name, 40)}, so it leaks."
                message += "\nIts `%destructor` does not run when the rule is reduced: keep the value, or free it."
                yield Fault(UNUSED_VALUE, BISON_WARNS, message, Placed(0, term).name_span)
        elif not is_set and (is_owned or is_used):
            user = "its `%destructor` may free" if is_owned else f"a later action reads as `${place}`"
            message = f"This mid-rule action does not set its value, which {user}."
            yield Fault(UNUSED_VALUE, BISON_WARNS if is_owned else TRAP, message, _opening(term))
        elif is_set and not is_read:
            message = f"This mid-rule action sets a value of its own, `${place}`, which no later action uses."
            yield Fault(UNUSED_VALUE, BISON_WARNS if is_owned else ODDITY, message, _opening(term))


def _moved(text: str, flow: ValueFlow) -> Iterator[Fault]:
    first_uses: dict[int, Span] = {}
    for use in flow.uses:
        if use.place is None or use.place in (HEAD, BELOW, use.action):
            continue
        if (first := first_uses.setdefault(use.place, use.span)) != use.span:
            message = f"{code(text[slice(*use.span)], 20)} is used again after `api.value.automove` has moved it away."
            yield Fault(MOVED_VALUE, BISON_WARNS, message, use.span, related=((first, "It is moved here"),))


def _missing_bar(rule: RuleMeaning, flow: ValueFlow, types: ValueTypes, faults: list[Fault]) -> Fault | None:
    """Finds text that looks like two alternatives, and whose values would be sound as two."""
    setters = {use.action for use in flow.uses if use.reference.target == "$" and not use.reference.tag}
    elements = flow.elements
    for cut, node in enumerate(elements[1:MOST_CUTS], 1):
        starts_line, follows_result = indentation(rule.text, node.start) is not None, cut in setters
        if not types.are_required:
            is_read = any(use.place == cut for use in flow.uses if use.action > cut)
            is_likely = starts_line and follows_result and not is_read
        else:
            is_likely = follows_result or (starts_line and node.kind is Kind.SYMBOL and _is_level(rule, flow, node))
        halves = [rule.flow(flow.node, half) for half in (elements[:cut], elements[cut:])] if is_likely else []
        if halves and all(_is_sound(rule.text, half, types) for half in halves):
            lost = bar_before(node)
            return _cause_of(faults, MISSING_BAR, lost.cause, lost.place)
    return None


def _is_level(rule: RuleMeaning, flow: ValueFlow, element: Node) -> bool:
    """Whether `element` is placed like the start of an alternative. A continued line would be indented further."""
    columns = [len(rule.text[: node.start].rpartition("\n")[2].expandtabs()) for node in (element, flow.elements[0])]
    return columns[0] <= columns[1] or flow.elements[flow.elements.index(element) - 1].kind is Kind.MID_RULE


def _shifted_values(text: str, flow: ValueFlow, types: ValueTypes, faults: list[Fault]) -> Fault | None:
    """Finds `$n`s after a mid-rule action that would be right if that action were not counted."""
    if not any(fault.code == UNTYPED_VALUE for fault in faults):
        return None
    for place, term in enumerate(flow.terms[:MOST_CUTS], 1):
        if term.kind is Kind.MID_RULE and all(use.place != place for use in flow.uses if use.action == place):
            shifted = [use for use in flow.uses if (use.reference.number or 0) >= place]
            uses = [_next_place(use) if use in shifted else use for use in flow.uses]
            if shifted and _is_sound(text, flow._replace(uses=uses), types):
                message = f"This action counts as `${place}`, so the numbers after it seem to be one too low."
                return _cause_of(faults, SHIFTED_VALUES, message, _opening(term))
    return None


def _next_place(use: BoundReference) -> BoundReference:
    return use._replace(place=use.place + 1 if use.place and use.place + 1 < use.action else None)


def _is_sound(text: str, flow: ValueFlow, types: ValueTypes) -> bool:
    faults = [fault for fault in _faults(text, flow, types) if fault.severities is not ODDITY]
    return not faults and all(use.place is not None for use in flow.uses)


def _cause_of(faults: list[Fault], kind: str, cause: Cause, span: Span) -> Fault:
    heaviest: Severities = min([*(fault.severities for fault in faults), TRAP], key=_BY_WEIGHT.index)
    return Fault(kind, heaviest, cause, span, related=tuple(map(as_related, faults)))


def as_related(fault: Fault) -> tuple[Span, str]:
    return fault.span, message_of(fault.cause).partition("\n")[0].removesuffix(".")


def _opening(action: Node) -> Span:
    return Span(action.start, action.start + 1)


def extent(alternative: Node) -> Span:
    """The span of the alternative's symbols, or else of its first token, or else of the `:` or `|` before it."""
    if shown := alternative.all(Kind.SYMBOL, Kind.EMPTY):
        return Span(shown[0].start, shown[-1].end)
    return _opening(alternative) if alternative.children else Span(alternative.start - 1, alternative.start)
