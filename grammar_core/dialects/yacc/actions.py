"""Reads an action into pieces that refer to terms, and writes it back for wherever those terms have gone."""

import re

from grammar_core.base.wording import code
from grammar_core.dialects.yacc.code import references
from grammar_core.dialects.yacc.rules import code_of, label_of
from grammar_core.editing.terms import OWN, Action, DraftTerm, Refused, Symbol, Value
from grammar_core.editing.writer import Context
from grammar_core.syntax.host_code import without_strings
from grammar_core.syntax.nodes import Kind, Node

_TIED_TO_THE_RULE = re.compile(r"\b(?:YYERROR|YYBACKUP|yyclearin|yychar|yyla|yylen|yyn|yyvsp|yyval|yyloc)\b")
_STATEMENT_START = re.compile(r"(?:^\{|[;}])\s*$")


def read_action(
    text: str, node: Node, gap: str | None, before: list[DraftTerm], head: Node, raw_strings: bool
) -> Action:
    braces = code_of(node)
    source = text[braces.start : braces.end]
    own = label_of(node) if node.kind is Kind.MID_RULE else label_of(head) or head.name
    named = {_name(term): term.key for term in before} | {own: OWN}
    pieces: list[str | Value] = []
    done, sets_value = 0, None
    bare = without_strings(source)
    for reference in references(source, raw_strings):
        number = reference.number
        if number is None:
            target = OWN if reference.target == "$" else named.get(reference.target)
        else:
            target = before[number - 1].key if 0 < number <= len(before) else None
        if target is None:
            continue
        if target == OWN and reference.sigil == "$" and sets_value is None:
            sets_value = _is_plain_assignment(bare, reference.start, reference.end)
        name = reference.target if number is None and reference.target != "$" else None
        pieces += [source[done : reference.start], Value(target, reference.sigil, reference.tag, name)]
        done = reference.end
    tag, tied = node.first(Kind.TAG), _TIED_TO_THE_RULE.search(bare)
    pinned = f"it uses {code(tied[0])}" if tied else "it is a predicate" if node.name == "%?" else ""
    if any(isinstance(piece, Value) and piece.target == OWN and piece.sigil == "@" for piece in pieces):
        pinned = "it uses `@$`, the location of its whole rule"
    pieces.append(source[done:])
    opening = text[node.start : braces.start]
    return Action(tuple(pieces), opening, tag and tag.name, bool(sets_value), pinned, gap=gap, label=label_of(node))


def _name(term: DraftTerm) -> str | None:
    return term.label or (term.name if isinstance(term, Symbol) else None)


def _is_plain_assignment(bare: str, start: int, end: int) -> bool:
    """Whether `$$` here is assigned, outside any block or condition, by an expression that does not read it."""
    before = bare[:start]
    assigned = re.match(r"\s*=(?!=)([^;]*)", bare[end:])
    unconditional = before.count("{") - before.count("}") == 1 and not re.search(r"\b(?:goto|break|return)\b", before)
    return bool(assigned and "$$" not in assigned[1] and unconditional and _STATEMENT_START.search(before))


def spell_action(action: Action, before: tuple[DraftTerm, ...], context: Context, final: bool) -> str:
    pieces = [
        piece if isinstance(piece, str) else _spell_value(piece, action, before, context, final)
        for piece in action.code
    ]
    opening = action.opening if final or not action.opening.startswith("=") else ""
    return opening + "".join(pieces) + (f"[{action.label}]" if action.label else "")


def _spell_value(value: Value, action: Action, before: tuple[DraftTerm, ...], context: Context, final: bool) -> str:
    """A tag is spelled out wherever the generator cannot know the type: below the rule, and for mid-rule values."""
    tag = value.tag
    if value.target == OWN:
        target = "$"
        if value.name and value.name == (context.head if final else action.label):
            target = value.name
        if not final and not action.opening.startswith("<"):
            tag = tag or action.type
    else:
        terms = (*context.stack, *before)
        place = next((place for place in reversed(range(len(terms))) if terms[place].key == value.target), None)
        if place is None:
            raise Refused("an action uses the value of a symbol that the rewrite would take away")
        term, number = terms[place], place + 1 - len(context.stack)
        names = [*map(_name, before), context.head]
        unique = number > 0 and value.name and value.name == _name(term) and names.count(value.name) == 1
        target = value.name if unique and value.name else str(number)
        if isinstance(term, Action) and not (number > 0 and term.opening.startswith("<")):
            tag = tag or term.type
        elif isinstance(term, Symbol) and number <= 0:
            tag = tag or context.type_of(term.name)
    if re.search(r"[-.]", target[1:]) or target[0] == ".":
        target = f"[{target}]"
    return value.sigil + (f"<{tag}>" if tag and value.sigil == "$" else "") + target
