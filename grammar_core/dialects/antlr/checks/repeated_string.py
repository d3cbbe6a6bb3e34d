"""In ANTLR, one alternative of a lexer rule can also be lost, to the same string earlier in its mode.

```antlr
lexer grammar G;
AND : 'and' | '&&' ;
OR : 'or' | '&&' ;
            ^^^^ shadowed-token
```
"""

import re
from collections.abc import Iterator

from grammar_core.base.derived import derived
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import Body, bodies_of
from grammar_core.dialects.antlr.bodies import is_set
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.literals import text_of
from grammar_core.dialects.antlr.reporting import warning
from grammar_core.dialects.antlr.tokens import STRING
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind, Node, Placed
from grammar_core.syntax.tree import Block


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    modes = {rule.name: rule.conditions for rule in lexer_of(file.source).rules}
    firsts: dict[tuple[tuple[str, ...], str], tuple[str, Placed]] = {}
    done: set[str] = set()
    for base, block, body in bodies_of(file.source.tree):
        name = block.node.name
        if block.rule or name in done or not body.literals:
            continue
        done.add(name)
        seen = {} if body.fragment else firsts
        lost = []
        for text, strings in _plain_strings(block):
            here = Placed(base, strings)
            owner, first = seen.setdefault((modes[name], text), (name, here))
            if first is not here:
                message = f"This can never match: {code(owner, 30)} has {code(text, 30)} before it."
                found = warning(CHECK.code, *here, message)
                lost.append(found._replace(related=((first.span, "The first one"),)))
        if len(lost) < len(body.alternatives):  # a wholly shadowed rule gets one warning, from the shared check
            yield from lost


@derived
def _plain_strings(block: Block) -> list[tuple[str, Node]]:
    """ANTLR makes a set of alternatives that are single characters, and does not compare those."""
    rule, body = block.node, block.meaning
    assert isinstance(body, Body)
    alternatives, literals = rule.all(Kind.ALTERNATIVE), [literal.name for literal in body.literals]
    if len(literals) == len(alternatives) > 1 and is_set(rule) and all(map(_is_one_character, literals)):
        return []
    found = []
    for alternative in alternatives:
        elements = [element for element in alternative.children if element.name != "->"]
        if elements and all(node.kind is Kind.LITERAL and re.fullmatch(STRING, node.name) for node in elements):
            found.append(("".join(node.name[1:-1] for node in elements), alternative._replace(end=elements[-1].end)))
    return found


def _is_one_character(literal: str) -> bool:
    return literal[0] == "'" and (not re.fullmatch(STRING, literal) or len(text_of(literal)) == 1)


CHECK = SourceCheck(Code.SHADOWED_TOKEN, check)
