"""The symbols whose values, or whose locations, the actions of a file can see."""

from collections.abc import Set

from grammar_core.base.reachability import reached_from
from grammar_core.dialects.yacc.bindings import elements_of
from grammar_core.dialects.yacc.rule_values import RuleMeaning, ValueFlow
from grammar_core.model.grammar import symbols_in
from grammar_core.syntax.source import Source


def symbols_read(source: Source, sigil: str) -> Set[str]:
    """A rule's value is that of its first symbol until it is set. Its location is made from its first and last."""
    named = []
    for block in (source.tree.blocks[index] for index in source.rule_blocks):
        if sigil in block.text and isinstance(meaning := block.meaning, RuleMeaning):
            for alternative in meaning.alternatives:
                flow = ValueFlow(block.node.children[0], alternative, elements_of(alternative), [])
                named += [flow.target(use) for use in meaning.bindings(flow.elements) if use.reference.sigil == sigil]
    rules = source.grammar.rules
    if None in named:  # `$0` may be any symbol
        return {rule.name for rule in rules}
    parts: dict[str, list[str]] = {}
    for rule in rules:
        for (index, place), name in symbols_in(rule.alternatives):
            if place == 0 or (sigil == "@" and place == len(rule.alternatives[index].terms) - 1):
                parts.setdefault(rule.name, []).append(name)
    return reached_from((node.name for node in named if node), lambda name: parts.get(name, ()))
