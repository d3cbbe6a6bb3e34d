"""Reads an action into pieces that refer to terms, and writes it back for wherever those terms have gone."""

import re
from collections.abc import Mapping
from types import MappingProxyType
from typing import TypeAlias

from grammar_core.base.wording import code
from grammar_core.dialects.yacc.code import references
from grammar_core.dialects.yacc.rules import code_of, label_of
from grammar_core.editing.terms import BELOW, OWN, Action, DraftTerm, Refused, Symbol, Value
from grammar_core.editing.writer import Context
from grammar_core.syntax.host_code import without_strings
from grammar_core.syntax.nodes import Kind, Node

_TIED_TO_THE_RULE = re.compile(r"\b(?:YYERROR|YYBACKUP|yyclearin|yychar|yyla|yylen|yyn|yyvsp|yyval|yyloc)\b")
_OF_THE_SCANNER = re.compile(r"\b(?:\w*yy_?(?:get_)?(?:text|leng)|yylval|YYText)\b")
_IDENTIFIER = re.compile(r"[.A-Za-z_][-.\w]*")
_STATEMENT_START = re.compile(r"(?:^\{|[;}])\s*$")
_SETS_LOCATION = re.compile(r"&\s*\(?@\$|@\$[.\w]*\s*(?:[-+]?=(?!=)|\+\+|--|\()|YYLLOC_DEFAULT\s*\(\s*@\$")
# In the patterns below, `$$` is the action's own value, and `$` or `@` is any other reference.
_COPY = re.compile(r"\{\s*\$\$\s*=\s*(?:\$|(?:std::move|YY_MOVE)\s*\(\s*\$\s*\))\s*;?\s*\}")
_CONSTANT = r"\d[\w.]*+|(?:[A-Z_][A-Z_\d]*+|nullptr|true|false|nil|struct\s+\w+)\b(?!\s*\()"
_OPERAND = rf"{_CONSTANT}|@\$|[$@](?!\$)(?:\.\w++(?!\s*\())*+(?!\s*\()|[=!<>]=|(?!\+\+|--|->)[-+/%|^~!?:<>(){{}}\s]"
_OPERAND += r"|(?<=[\w$)])\s*[*&]"
_CALCULATION = re.compile(rf"\{{(?:\s*\$\$(?:\.\w+)*\s*=(?:{_OPERAND})+?(?:;|(?=\}}$)))*[\s;]*\}}")
_LONGEST_CALCULATION = 300

Variables: TypeAlias = Mapping[tuple[str, int], str]
"""The local variables that stand for some references, by the sigil and the target of those."""
_NO_VARIABLES: Variables = MappingProxyType({})


def read_action(
    text: str, node: Node, gap: str | None, before: list[DraftTerm], head: Node, raw_strings: bool
) -> Action:
    braces = code_of(node)
    source = text[braces.start : braces.end]
    own = label_of(node) if node.kind is Kind.MID_RULE else label_of(head) or head.name
    named = {_name(term): term.key for term in before} | {own: OWN}
    pieces: list[str | Value] = []
    done, sets_value, outline = 0, None, ""
    bare = without_strings(source)
    for reference in references(source, raw_strings):
        number = reference.number
        if number is None:
            target = OWN if reference.target == "$" else named.get(reference.target)
        elif number <= 0:
            target = BELOW + number
        else:
            target = before[number - 1].key if number <= len(before) else None
        if target is None:
            continue
        if target == OWN and reference.sigil == "$" and sets_value is None:
            sets_value = _is_plain_assignment(bare, reference.start, reference.end)
        name = reference.target if number is None and reference.target != "$" else None
        pieces += [source[done : reference.start], Value(target, reference.sigil, reference.tag, name)]
        outline += bare[done : reference.start] + reference.sigil + "$" * (target == OWN)
        done = reference.end
    pieces.append(source[done:])
    outline += bare[done:]
    tag, tied = node.first(Kind.TAG), _TIED_TO_THE_RULE.search(bare)
    pinned = f"it uses {code(tied[0])}" if tied else "it is a predicate" if node.name == "%?" else ""
    return Action(
        tuple(pieces),
        opening=text[node.start : braces.start],
        type=tag and tag.name,
        sets_value=bool(sets_value),
        pinned="it sets `@$`, the location of its whole rule" if _SETS_LOCATION.search(outline) else pinned,
        fingerprint="".join("$".join(piece for piece in pieces if isinstance(piece, str)).split()),
        has_effects=len(outline) > _LONGEST_CALCULATION or not _CALCULATION.fullmatch(outline),
        reads_scanner=bool(_OF_THE_SCANNER.search(bare)),
        is_copy=bool(_COPY.fullmatch(outline)),
        gap=gap,
        label=label_of(node),
    )


def _name(term: DraftTerm) -> str | None:
    return term.label or (term.name if isinstance(term, Symbol) else None)


def _is_plain_assignment(bare: str, start: int, end: int) -> bool:
    """Whether `$$` here is assigned, outside any block or condition, by an expression that does not read it."""
    before = bare[:start]
    assigned = re.match(r"\s*=(?!=)([^;]*)", bare[end:])
    unconditional = before.count("{") - before.count("}") == 1 and not re.search(r"\b(?:goto|break|return)\b", before)
    return bool(assigned and "$$" not in assigned[1] and unconditional and _STATEMENT_START.search(before))


def spell_code(
    action: Action, before: tuple[DraftTerm, ...], context: Context, final: bool, variables: Variables = _NO_VARIABLES
) -> str:
    """The action's own code, from brace to brace."""

    def spell(value: Value) -> str:
        return variables.get((value.sigil, value.target)) or _spell_value(value, action, before, context, final)

    return "".join(piece if isinstance(piece, str) else spell(piece) for piece in action.code)


def _spell_value(value: Value, action: Action, before: tuple[DraftTerm, ...], context: Context, final: bool) -> str:
    """A tag is spelled out wherever the generator cannot know the type: below the rule, and for mid-rule values."""
    tag = value.tag
    if value.target == OWN:
        target = "$"
        if value.name and value.name == (context.head if final else action.label):
            target = value.name
        if not final and not action.opening.startswith("<"):
            tag = tag or action.type
    elif value.target <= BELOW:
        target = str(value.target - BELOW - len(context.stack))
    else:
        terms = (*context.stack, *before)
        place = next((place for place in reversed(range(len(terms))) if terms[place].key == value.target), None)
        if place is None:
            raise Refused("an action uses the value of a symbol that the rewrite would take away")
        term, number = terms[place], place + 1 - len(context.stack)
        names = [*map(_name, before), context.head]
        name = _name(term) or ""
        is_named = number > 0 and value.name and _IDENTIFIER.fullmatch(name) and names.count(name) == 1
        target = name if is_named else str(number)
        if isinstance(term, Action) and not (number > 0 and term.opening.startswith("<")):
            tag = tag or term.type
        elif isinstance(term, Symbol) and number <= 0:
            tag = tag or context.type_of(term.name)
    if re.search(r"[-.]", target[1:]) or target[0] == ".":
        target = f"[{target}]"
    return value.sigil + (f"<{tag}>" if tag and value.sigil == "$" else "") + target
