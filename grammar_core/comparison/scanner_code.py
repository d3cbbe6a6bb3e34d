"""What is written in two scanners' rules beyond their automata: actions, and the parts of patterns that are opaque."""

from collections.abc import Hashable
from typing import NamedTuple

from grammar_core.model.lexspec import UNKNOWN
from grammar_core.model.regex import Opaque, walk
from grammar_core.project.document import Document
from grammar_core.syntax.nodes import Kind


class RuleCode(NamedTuple):
    label: str
    conditions: tuple[str, ...]
    code: str
    """Without its white space."""
    decides_token: bool
    """Whether only running it would tell which token the rule makes, or whether it makes one."""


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
    source, found = file.source, []
    for rule, effect, site in zip(file.analysis.patterns.spec.rules, source.effects, source.token_sites, strict=True):
        nodes = site.node.walk() if site.is_written else ()
        text = source.tree.blocks[site.block].text
        written = "".join(text[each.start : each.end] for each in nodes if each.kind in (Kind.ACTION, Kind.MID_RULE))
        if rule.guarded:  # a predicate is no action, and may stand anywhere in the rule
            written = text[site.node.start : site.node.end]
        decides_token = rule.guarded or UNKNOWN in effect.tokens or len(effect.tokens) > 1
        found.append(RuleCode(rule.label, rule.conditions, "".join(written.split()), decides_token))
    return found


def opaque_texts(file: Document) -> dict[int, Hashable]:
    """Two opaque parts are equal whatever they hold, so the text must tell whether one was edited."""
    texts: dict[int, Hashable] = {}
    for number, rule in enumerate(file.analysis.patterns.spec.rules):
        if any(isinstance(part, Opaque) for part in walk(rule.pattern)):
            site = file.source.token_sites[number]
            others = frozenset(each for each in file.resolver.seen.values() if isinstance(each, str))
            own = file.source.tree.blocks[site.block].text[site.node.start : site.node.end]
            texts[number] = (own, others) if site.imported else own
    return texts
