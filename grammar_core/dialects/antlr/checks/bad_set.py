"""A range in an ANTLR lexer rule runs backwards, or a range or a `~` has something other than single characters.

```antlr
lexer grammar G;
TEXT : ~('*/' | '\\n')+ ;
         ^^^^ bad-set
```

`~` matches one character. To read up to a longer string, write `.*?` before it.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import bodies_of
from grammar_core.dialects.antlr.literals import members_in, text_of
from grammar_core.dialects.antlr.reporting import error, part_of
from grammar_core.dialects.antlr.tokens import STRING
from grammar_core.syntax.escapes import point_of
from grammar_core.syntax.nodes import Kind, Node

_PROPERTY_IN_RANGE = "A Unicode property cannot be an end of a range. For a plain `-`, write `\\-`."


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    for base, block, body in bodies_of(file.source.tree):
        if block.rule:
            continue
        for literal in body.literals:
            if literal.name[0] == "[" and "-" in literal.name:
                for start, end, message in _faults_of_set(literal.name):
                    yield error(CHECK.code, base, part_of(literal, start, end), message)
            elif "'..'" in literal.name and (message := _fault_of_range(literal.name)):
                yield error(CHECK.code, base, literal, message)
        for group in block.node.walk() if "~" in block.text else ():
            if group.kind is Kind.GROUP and group.children[0].name == "~":
                yield from _in_complement(base, group)


@lru_cache(maxsize=4096)
def _faults_of_set(spelled: str) -> list[tuple[int, int, str]]:
    members = list(members_in(spelled))
    faults = []
    for member in members:
        low, high = member["low"], member["high"]
        if high and _is_plain(low, high) and point_of(low) > point_of(high):
            faults.append(
                (*member.span(), f"The range {code(member[0])} runs backwards. For a plain `-`, write `\\-`.")
            )
    for before, dash, after in zip(members, members[1:], members[2:], strict=False):
        if dash[0] == "-" and (before["named"] or (after["named"] and not before["high"])):
            faults.append((*dash.span(), _PROPERTY_IN_RANGE))
    for before, dash in pairwise(members):
        if before["named"] and dash[0][:2] == "--":
            faults.append((*dash.span(), _PROPERTY_IN_RANGE))
    return faults


def _is_plain(*ends: str) -> bool:
    """Whether neither end of a range is an escape that ANTLR does not know, such as `\\d`."""
    return all(len(end) != 2 or end[1] in "btnfr\\]-" for end in ends)


def _fault_of_range(spelled: str) -> str:
    ends = re.findall(STRING, spelled)
    if len(ends) != 2:
        return ""
    if fault := _fault_of_character(ends[0]) or _fault_of_character(ends[1]):
        return fault
    return f"The range {code(spelled)} runs backwards." if text_of(ends[0]) > text_of(ends[1]) else ""


def _fault_of_character(string: str) -> str:
    text = text_of(string)
    if len(text) != 1:
        return f"Only one character can stand here, and {code(string, 30)} has {len(text)}."
    if ord(text) > 0xFFFF and "\\" not in string:
        return f"ANTLR counts {code(string)} as two characters. Write `'\\u{{{ord(text):X}}}'`."
    return ""


def _in_complement(base: int, group: Node) -> Iterator[Diagnostic]:
    for node in group.walk():
        if node.kind is Kind.SYMBOL:
            message = f"`~` cannot leave out a rule. Write the characters of {code(node.name, 30)} here."
            yield error(CHECK.code, base, node, message)
        is_string = node.kind is Kind.LITERAL and re.fullmatch(STRING, node.name)
        if is_string and (fault := _fault_of_character(node.name)):
            yield error(CHECK.code, base, node, fault)


CHECK = SourceCheck("bad-set", check)
