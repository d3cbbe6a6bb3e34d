"""Each terminal as the one pattern that Lark matches, with its look-around and its back-references."""

import re
import warnings
from contextlib import suppress
from re import _parser
from typing import Any

from grammar_core.dialects.lark.blocks import LarkDefinition
from grammar_core.dialects.lark.joined_patterns import CannotJoin, JoinedPatterns
from grammar_core.dialects.lark.literals import regex_of_parsed
from grammar_core.dialects.lark.modules import Module
from grammar_core.dialects.lark.terminals import label_of
from grammar_core.model.grammar import Alternative
from grammar_core.model.lexspec import LexSpec
from grammar_core.model.regex import Construct, Opaque, Regex

_ANCHORS = {
    "AT_BEGINNING": (r"(?<![\s\S])", r"(?<![^\n])"),
    "AT_BEGINNING_STRING": (r"(?<![\s\S])",),
    "AT_END": (r"(?![^\n]|\n[\s\S])", r"(?![^\n])"),
    "AT_END_STRING": (r"(?![\s\S])",),
    "AT_BOUNDARY": (r"(?<=\w)(?!\w)|(?<!\w)(?=\w)",),
    "AT_NON_BOUNDARY": (r"(?<=\w)(?=\w)|(?<!\w)(?!\w)",),
}
"""Each as look-around. A second form is for the flag `m`."""
_LOOKS = {
    ("ASSERT", 1): Construct.AHEAD,
    ("ASSERT_NOT", 1): Construct.NOT_AHEAD,
    ("ASSERT", -1): Construct.BEHIND,
    ("ASSERT_NOT", -1): Construct.NOT_BEHIND,
}


class _SortedPatterns(JoinedPatterns):
    def _in_order(self, patterns: list[str]) -> list[str]:
        """Lark tries the alternatives that can be the longest first."""
        return sorted(
            patterns, key=lambda pattern: (*_parser.parse(pattern).getwidth()[::-1], len(pattern)), reverse=True
        )


def terminal_patterns(module: Module, spec: LexSpec) -> dict[int, Regex]:
    """By the terminals' indexes, in the order in which Lark's lexer tries them."""
    definitions = (block.meaning for block in module.tree.blocks if isinstance(block.meaning, LarkDefinition))
    ignored = {label_of(its.alternatives): its.alternatives for its in definitions if its.verb == "%ignore"}
    joined, found = _SortedPatterns(module), []
    for number, rule in enumerate(spec.rules):
        if not rule.fragment:
            with (
                suppress(CannotJoin, re.error, RecursionError, OverflowError, KeyError),
                warnings.catch_warnings(action="ignore"),
            ):
                pattern = joined.of_alternatives(ignored.get(rule.label) or (Alternative((rule.label,)),))
                parsed = _parser.parse(pattern)
                rank = -rule.priority, -parsed.getwidth()[1], -len(pattern), rule.label
                found.append((rank, number, _exact(parsed, parsed.state.flags)))
    return {number: regex for _, number, regex in sorted(found)}


def _exact(items: Any, flags: int) -> Regex:
    return regex_of_parsed(items, flags, _construct)


def _construct(verb: str, argument: Any, flags: int) -> Regex | None:
    """An atomic group and a possessive loop are taken for plain ones."""
    match verb:
        case "AT":
            return _exact(_parser.parse(_ANCHORS[str(argument)][-1 if flags & re.M else 0]), flags & re.A)
        case "ASSERT" | "ASSERT_NOT":
            return Opaque("", _LOOKS[verb, argument[0]], _exact(argument[1], flags))
        case "SUBPATTERN" if argument[0]:
            return Opaque("", Construct.GROUP, _exact(argument[3], flags), argument[0])
        case "GROUPREF":
            return Opaque("", Construct.REFERENCE, group=argument)
        case "ATOMIC_GROUP":
            return _exact(argument, flags)
        case "POSSESSIVE_REPEAT":
            return _exact([("MAX_REPEAT", argument)], flags)
    return None
