"""What rules hold beyond their automata: actions, and the parts of patterns that are opaque."""

import re
from collections.abc import Hashable
from typing import NamedTuple

from grammar_core.model.lexspec import UNKNOWN
from grammar_core.model.regex import Opaque, walk
from grammar_core.project.document import Document
from grammar_core.syntax.nodes import Kind, Node

_CODE = (Kind.ACTION, Kind.MID_RULE, Kind.CODE)


class RuleCode(NamedTuple):
    label: str
    conditions: tuple[str, ...]
    code: str
    """Without its white space."""
    decides_token: bool
    """Whether only running it would tell whether the rule matches, its token, or the next start condition."""


def actions_in(block_text: str, rule: Node) -> list[str]:
    return [block_text[each.start : each.end] for each in rule.walk() if each.kind in _CODE]


def changed_code(old: Document, new: Document) -> list[RuleCode]:
    """Code that only went along with its rule to another pattern has not changed."""
    olds, news = _code(old), _code(new)
    changed = []
    for ours, theirs in ((news, olds), (olds, news)):
        exact, codes = {each[:3] for each in theirs}, {each.code for each in theirs}
        rules = {each[:2] for each in theirs}
        for each in ours:
            is_edited = each[:2] in rules and each[:3] not in exact
            if is_edited or (each.code and each.code not in codes):
                changed.append(each)
    return changed


def _code(file: Document) -> list[RuleCode]:
    source, spec, found = file.source, file.analysis.patterns.spec, []
    conditions = {each.name for each in spec.conditions}
    for rule, effect, site in zip(spec.rules, source.effects, source.token_sites, strict=True):
        text = source.tree.blocks[site.block].text
        written = " ".join(actions_in(text, site.node)) if site.is_written else ""
        if rule.guarded:  # a predicate is no action, and may stand anywhere in the rule
            written = text[site.node.start : site.node.end]
        written = written or effect.code  # the action may be shared with the next rule
        may_switch = not effect.switches and not conditions.isdisjoint(re.findall(r"\w+", written))
        is_open = UNKNOWN in effect.tokens or len(effect.tokens) > 1
        decides_token = rule.guarded or effect.moves_input or may_switch or is_open
        found.append(RuleCode(rule.label, rule.conditions, "".join(written.split()), decides_token))
    return found


def opaque_texts(file: Document) -> dict[int, Hashable]:
    """Two opaque parts are equal whatever they hold, so the text must tell whether one was edited.

    So it must in a contextual scanner, which ranks rival patterns by how they are written.
    """
    spec = file.analysis.patterns.spec
    texts: dict[int, Hashable] = {}
    for number, rule in enumerate(spec.rules):
        site = file.source.token_sites[number]
        if (spec.contextual and site.is_written) or any(isinstance(part, Opaque) for part in walk(rule.pattern)):
            others = frozenset(each for each in file.resolver.seen.values() if isinstance(each, str))
            text = file.source.tree.blocks[site.block].text
            own = tuple(text[each.start : each.end] for each in site.node.walk() if not each.children)
            texts[number] = (own, others) if site.imported else own
    return texts
