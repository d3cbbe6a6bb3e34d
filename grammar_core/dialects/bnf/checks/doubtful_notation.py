"""A textbook grammar or a `.lexspec` is valid, but may not mean what it was read as.

```grammar
digit → 0 | 1 | ... | 9
                ^^^ doubtful-notation
```

The message says how it was read, and how to write the other meaning.
"""

import re
from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.dialects.bnf import signs
from grammar_core.dialects.bnf.blocks import notation_of
from grammar_core.dialects.bnf.notation import Notation, is_glued
from grammar_core.model.findings import Code
from grammar_core.syntax.diagnostics import TextDiagnostic, doubt
from grammar_core.syntax.nodes import Kind, Node, Placed

_ARROW = re.compile(signs.STRONG_ARROW)


def check(file: CheckedFile) -> list[TextDiagnostic]:
    """Each message once, at its first place."""
    tree, heads = file.source.tree, {rule.name for rule in file.grammar.rules}
    notation = notation_of(tree)
    found: dict[str, TextDiagnostic] = {}
    capitals = {name[0] for name in heads} if all(map(signs.LETTER.fullmatch, heads)) else set()
    for base, block in tree.placed():
        if block.rule and notation.is_textbook:
            rows = [each.children for each in block.node.all(Kind.ALTERNATIVE)]
            for node, message in [*_symbols(rows, notation, heads, capitals), *_brackets(rows, notation)]:
                found.setdefault(message, doubt(message, Placed(base, node).span))
    return list(found.values())


def _symbols(
    rows: list[tuple[Node, ...]], notation: Notation, heads: set[str], capitals: set[str]
) -> Iterator[tuple[Node, str]]:
    for row in rows:
        for place, node in enumerate(row):
            name = node.name
            if node.kind is not Kind.SYMBOL or name in heads:
                continue
            if name in ("...", "…") and len(row) == 1:
                yield node, f"{code(name)} is read as one terminal. Write out the alternatives that it stands for."
            elif _ARROW.fullmatch(name) and (not place or row[place - 1].name not in heads):
                yield node, f"{code(name)} is read as a terminal. If a rule starts here, give it a line of its own."
            elif is_glued(name, capitals):
                yield node, f"{code(name)} is read as one terminal. If it is several symbols, put spaces between them."
            elif notation.infix and name in ("+", "*", "-"):
                yield node, f"{code(name)} is read as a terminal, as it has a space on each side. Quote it to be sure."


def _brackets(rows: list[tuple[Node, ...]], notation: Notation) -> Iterator[tuple[Node, str]]:
    if notation.operators:
        for node in (node for row in rows for node in row if node.kind is Kind.GROUP):
            if (node.children[0].name, node.children[-1].name) == ("(", ")") and len(node.all(Kind.ALTERNATIVE)) == 1:
                yield (
                    node,
                    "These brackets only group, as the file quotes its terminals. If they are tokens, quote them.",
                )
        return
    for opener, closer in ("{}", "[]", "()"):
        depths = [sum((node.name == opener) - (node.name == closer) for node in row) for row in rows]
        opened = next((row for row, depth in zip(rows, depths, strict=True) if depth), ())
        inner = [node for node in opened if node.name == opener]
        if inner and not sum(depths) and len(opened) > 1:
            message = "is read as a terminal, so the `|` after it ends the alternative. For EBNF, quote the terminals."
            yield inner[0], f"{code(opener)} {message}"
            return


CHECK = SourceCheck(Code.DOUBTFUL_NOTATION, check)
