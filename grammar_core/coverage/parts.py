"""The parts of a grammar that an input can use."""

from collections.abc import Iterator, Set
from enum import StrEnum
from typing import NamedTuple

from grammar_core.base.derived import derived
from grammar_core.model.grammar import Grammar, Group, groups_in
from grammar_core.model.sites import InLexer, InRule
from grammar_core.project.document import Document


class PartKind(StrEnum):
    ALTERNATIVE = "alternative"
    """An alternative of a rule."""
    CHOICE = "choice"
    """One of several alternatives in brackets."""
    PRESENT = "present"
    ABSENT = "absent"
    """An optional part, or a loop that may be empty, is there or is left out."""
    REPEATED = "repeated"
    """A loop goes round more than once."""
    SCANNER_RULE = "scanner-rule"


class Part(NamedTuple):
    kind: PartKind
    site: InRule | InLexer
    """An alternative or a group of the grammar, or a rule of its scanner."""


@derived
def parts_of(document: Document) -> Set[Part]:
    """Those of the rules, and then those of the scanner, in order. A fragment matches nothing by itself."""
    lexer = document.scanner and document.scanner.grammar.lexer
    matching = (number for number, rule in enumerate(lexer.rules if lexer else ()) if not rule.fragment)
    of_scanner = (Part(PartKind.SCANNER_RULE, InLexer(number)) for number in matching)
    return dict.fromkeys([*parts_of_rules(document.grammar), *of_scanner]).keys()


def parts_of_rules(grammar: Grammar) -> Iterator[Part]:
    """A rule that stands for a wildcard has none, since the author did not write its alternatives."""
    for index, rule in enumerate(grammar.rules):
        if not rule.is_token_set:
            for place in range(len(rule.alternatives)):
                yield Part(PartKind.ALTERNATIVE, InRule(index, (place,)))
            for path, group in groups_in(rule.alternatives):
                yield from _parts_of_group(InRule(index, path), group)


def _parts_of_group(site: InRule, group: Group) -> Iterator[Part]:
    if not group.least:
        yield Part(PartKind.PRESENT, site)
        yield Part(PartKind.ABSENT, site)
    if group.least < 2 and (group.most is None or group.most > 1):
        yield Part(PartKind.REPEATED, site)
    if len(group.alternatives) > 1:
        yield from (Part(PartKind.CHOICE, site.inner(index)) for index in range(len(group.alternatives)))
