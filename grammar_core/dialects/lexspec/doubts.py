"""What regular definitions may mean otherwise than they were read."""

import re
from collections.abc import Iterator
from itertools import pairwise

from grammar_core.base.edits import Edit, Span
from grammar_core.base.typography import FULL_WIDTH, from_full_width
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile
from grammar_core.dialects.doubt import Doubt, Interpretation, respelled
from grammar_core.dialects.lexspec.other_notations import other_notations
from grammar_core.syntax.nodes import Kind, Node, Placed

_ATOMS = (Kind.SYMBOL, Kind.LITERAL, Kind.EMPTY)
_NO_TOKENS = (Kind.ALTERNATIVE, Kind.MODIFIER)


def doubts_about(file: CheckedFile) -> list[Doubt]:
    tree = file.source.tree
    rules = [Placed(base, block.node) for base, block in tree.placed() if block.node.kind is Kind.TOKEN_RULE]
    found = list(_helpers(rules))
    names = {rule.node.name for rule in rules}
    for base, rule in rules:
        leaves = [node for node in rule.walk() if not node.children and node.kind not in _NO_TOKENS]
        row = [Placed(base, node) for node in leaves[2:]]
        found += [*_pluses(row, file.text), *_carets(row), *_full_width(row, file.text)]
        found += other_notations(row, file.text, names)
    return found


def _helpers(rules: list[Placed]) -> Iterator[Doubt]:
    """Those that nothing uses, and that look like tokens."""
    names = {rule.node.name for rule in rules}
    used = {
        node.name for _, rule in rules for node in rule.walk() if node.kind is Kind.SYMBOL and node.name != rule.name
    }
    has_tokens = any(rule.name.isupper() and not rule.first(Kind.MODIFIER) for _, rule in rules)
    for base, rule in rules:
        name = rule.name
        if name.isupper() or name in used:
            continue
        is_built = any(node.kind is Kind.GROUP or (node.name != name and node.name in names) for node in rule.walk())
        if not has_tokens or not name.islower() or rule.first(Kind.MODIFIER) or is_built:
            span, capitals = Placed(base, rule.children[0]).span, re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).upper()
            capitals = capitals if capitals.isupper() and capitals not in names else f"{capitals}_TOKEN"
            yield Doubt(
                span,
                f"{code(name)} is read as a helper, and matches nothing by itself. A token's name is in capitals.",
                (
                    respelled(f"Make it the token {code(capitals)}", span, capitals),
                    Interpretation("Keep it as a helper"),
                ),
            )


def _pluses(row: list[Placed], text: str) -> Iterator[Doubt]:
    """A `+` that touches a term on both sides. In `digit+'.'digit+` the two are too unlike for a union."""
    pluses = [
        (before, sign)
        for before, sign, after in zip(row, row[1:], row[2:], strict=False)
        if text[slice(*sign.span)] == "+" and sign.node.kind is Kind.OPERATOR and before.node.name != "^"
        if sign.node.end == after.node.start
        and _sort(before.node, ")")
        and _sort(before.node, ")") == _sort(after.node, "(")
    ]
    if pluses:
        before, sign = pluses[0]
        term = "of what is before it" if before.node.name == ")" else code(before.node.name)
        yield Doubt(
            Span(before.span.start, sign.span.end),
            f"This is read as one or more {term}. For union, put a space before the `+`.",
            (
                Interpretation("Write `|`, for union", tuple(Edit(*sign.span, " | ") for _, sign in pluses)),
                Interpretation("Keep it as one or more", tuple(Edit(*sign.span, "+ ") for _, sign in pluses)),
            ),
        )


def _sort(node: Node, bracket: str) -> str:
    if node.kind is Kind.LITERAL and not node.name.isalnum():
        return "set" if node.name[0] == "[" else "sign" if len(node.name) < 3 else "string"
    return "name" if node.kind in _ATOMS or node.name == bracket else ""


def _carets(row: list[Placed]) -> Iterator[Doubt]:
    carets = [
        (caret, sign)
        for (before, caret), sign in zip(pairwise(row), row[2:], strict=False)
        if caret.node.name == "^" and before.node.end == caret.node.start and before.node.kind is not Kind.BAR
        if sign.node.name in ("+", "*", "?") or sign.node.kind is Kind.NUMBER or sign.node.name.isdigit()
    ]
    if carets:
        raised = [Edit(caret.span.start, sign.span.end, _lowered(sign.node.name)) for caret, sign in carets]
        yield Doubt(
            Span(raised[0].start, raised[0].end),
            "`^` is read as a character to match, and not as raising the sign after it.",
            (
                Interpretation("Make it a repetition", tuple(raised)),
                Interpretation("Quote the `^`", tuple(Edit(*caret.span, "'^'") for caret, _ in carets)),
            ),
        )


def _lowered(exponent: str) -> str:
    return f"{{{exponent}}}" if exponent.isdigit() else "+ " if exponent == "+" else exponent


def _full_width(row: list[Placed], text: str) -> Iterator[Doubt]:
    wide = [each for each in row if each.node.kind is Kind.LITERAL and each.node.name in FULL_WIDTH]
    if wide and len(row) > 1:
        narrow = tuple(Edit(*each.span, from_full_width(each.node.name)) for each in wide)
        quoted = tuple(Edit(*each.span, f"'{text[slice(*each.span)]}'") for each in wide)
        yield Doubt(
            wide[0].span,
            f"The full-width {code(wide[0].node.name)} is read as a character to match, not as {code(narrow[0].text)}.",
            (Interpretation("Write the plain signs", narrow), Interpretation("Quote them, as characters", quoted)),
        )
