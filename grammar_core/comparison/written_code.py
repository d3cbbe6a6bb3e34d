"""What rules hold beyond their automata: actions, and the parts of patterns that are opaque."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from grammar_core.base.wording import code, joined
from grammar_core.comparison.scanner_pair import ScannerVersion
from grammar_core.model.regex import Opaque, walk
from grammar_core.model.scanner_code import Passage
from grammar_core.project.document import Document
from grammar_core.syntax.nodes import Kind, Node

_CODE = (Kind.ACTION, Kind.MID_RULE, Kind.CODE)
_MOST_NAMED = 6
"""A message names at most this many passages, and counts the rest."""


class Cited(NamedTuple):
    """A passage of one version."""

    passage: Passage
    is_old: bool = False


def actions_in(block_text: str, rule: Node) -> list[str]:
    return [block_text[node.start : node.end] for node in rule.walk() if node.kind in _CODE]


def named(cited: Iterable[Cited]) -> str:
    """Lists passages with their places. A passage of both versions gets its new place. A header is listed once."""
    places: dict[tuple[str, str], list[Cited]] = {}
    for citation in cited:
        places.setdefault((citation.passage.title, citation.passage.path), []).append(citation)
    names: list[str] = []
    for (title, path), its in places.items():
        kept = [citation for citation in its if not citation.is_old] or its
        names += dict.fromkeys(f"{title}{_place(citation)}" for citation in (kept[:1] if path else kept))
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1:,} more"]
    return joined(names)


def _place(cited: Cited) -> str:
    passage, age = cited.passage, "old " if cited.is_old else ""
    if passage.path:
        return f" ({age}{code(passage.path)}{f', line {passage.line}' if passage.line else ''})"
    return f" ({age}line {passage.line})" if passage.line else ""


def changed_surroundings(old: Sequence[Passage], new: Sequence[Passage]) -> Iterator[Cited]:
    """The passages that changed. A passage is compared if it can affect a token in either version."""
    texts = {passage.text for passage in (*old, *new) if not passage.is_harmless}
    old, new = ([passage for passage in passages if passage.text in texts] for passages in (old, new))
    olds, news = [passage.text for passage in old], [passage.text for passage in new]
    for verb, old_start, old_end, new_start, new_end in SequenceMatcher(None, olds, news, autojunk=False).get_opcodes():
        if verb != "equal":
            yield from map(Cited, new[new_start:new_end])
            yield from (Cited(passage, is_old=True) for passage in old[old_start:old_end])


def changed_actions(old: ScannerVersion, new: ScannerVersion) -> Iterator[Cited]:
    """The unfollowed code that came, went or was edited. Code that went along to another pattern has not changed."""
    for ours, theirs in ((new, old), (old, new)):
        by_rule: dict[Hashable, set[str]] = {}
        for rule, action in zip(theirs.spec.rules, theirs.code.actions, strict=True):
            own = (passage.text for passage in (action.written, action.unfollowed) if passage)
            by_rule.setdefault((rule.label, rule.conditions), set()).update(own)
        texts = {passage.text for passage in theirs.code.at_end.values()}.union(*by_rule.values())
        # The passages outside the actions are left to `changed_surroundings`.
        around = {(passage.title, passage.line) for passage in ours.code.surroundings}
        for rule, action in zip(ours.spec.rules, ours.code.actions, strict=True):
            passage, known = action.unfollowed, by_rule.get((rule.label, rule.conditions), texts)
            if passage and passage.text not in known and (passage.title, passage.line) not in around:
                yield Cited(passage, ours is old)
        conditions = {condition.name for condition in theirs.spec.conditions}
        for condition, passage in ours.code.at_end.items():
            if passage.text not in ({text_at_end(theirs, condition)} if condition in conditions else texts):
                yield Cited(passage, ours is old)


def text_at_end(version: ScannerVersion, condition: str) -> str | None:
    passage = version.code.at_end.get(condition)
    return passage and passage.text


def harmless_edits(old: ScannerVersion, new: ScannerVersion) -> list[str]:
    """The rules whose code was edited, though all of it is followed or harmless, and has the same effect."""
    before = {(rule.label, rule.conditions): its for rule, its in zip(old.spec.rules, old.code.actions, strict=True)}
    labels = []
    for rule, action in zip(new.spec.rules, new.code.actions, strict=True):
        other = before.get((rule.label, rule.conditions), action)
        is_edited = (other.written and other.written.text) != (action.written and action.written.text)
        if is_edited and other.effect == action.effect and not (other.unfollowed or action.unfollowed):
            labels.append(rule.label)
    return labels


def opaque_texts(file: Document) -> dict[int, Hashable]:
    """The source text of each rule with an opaque part. In the model, such parts are equal whatever they hold.

    In a contextual scanner every rule has its text, since rival patterns are ranked by how they are written.
    """
    spec = file.analysis.patterns.spec
    texts: dict[int, Hashable] = {}
    for number, rule in enumerate(spec.rules):
        site = file.source.token_sites[number]
        if (spec.contextual and site.is_written) or any(isinstance(node, Opaque) for node in walk(rule.pattern)):
            others = frozenset(imported for imported in file.resolver.seen.values() if isinstance(imported, str))
            text = file.source.tree.blocks[site.block].text
            own = tuple(text[node.start : node.end] for node in site.node.walk() if not node.children)
            texts[number] = (own, others) if site.imported else own
    return texts
