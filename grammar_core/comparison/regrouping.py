"""Whether two trees of a sentence group it differently, or differ only because the rules were rewritten.

Inlining a rule, extracting one, factoring and removing left recursion all take nodes away or add them. A regrouping
does both: each tree has a phrase that the other lacks, of a rule that both versions have. Away from any edited rule,
every difference of the trees is a regrouping. So is a change that no rewrite makes to an unedited rule: its phrase has
other bounds, or one parser passes over the alternative by which the other reaches it.

The rewrites that cure a conflict do more, so between two LR tables these are no regrouping either: how an edited list
nests; a phrase of an edited rule that grew or shrank; and a phrase that a deleted alternative leaves to another.
"""

from typing import NamedTuple, TypeAlias

from grammar_core.analysis.cfg import END, Cfg, Symbols
from grammar_core.base.reachability import reached_from
from grammar_core.comparison.changes import Changes
from grammar_core.comparison.lists import is_list, recursive_ends
from grammar_core.comparison.versions import GrammarVersion
from grammar_core.model.sites import InRule
from grammar_core.parsing.trees import ParseTree
from grammar_core.syntax.nodes import Kind

_Node: TypeAlias = tuple[int, int, int]
"""A rule, and the tokens that it covers."""


class _Parent(NamedTuple):
    node: _Node
    body: Symbols


class Grouping:
    def __init__(self, old: Changes, new: Changes) -> None:
        self.cfgs = before, after = old.version.cfg, new.version.cfg
        self.rewritten = {
            changes.version.cfg.owner(changes.keys[added][0]) for changes in (old, new) for added in changes.added
        }
        self._unedited = old.counterparts.keys() & new.counterparts.keys()
        shared = {symbol for symbol in before.written if before.alternatives[symbol] and after.alternatives[symbol]}
        turned = {
            symbol
            for symbol in shared & self.rewritten
            if {recursive_ends(before, symbol), recursive_ends(after, symbol)} == {(True, False), (False, True)}
        }
        acting = {rule for rule in turned if _has_actions(old.version, rule) or _has_actions(new.version, rule)}
        self.turned = turned - acting
        """The lists that went from left to right recursion, or back. They have no action that depends on nesting."""
        self.shared = shared - self.turned
        self._are_tables = all(changes.version.table and not changes.version.runner for changes in (old, new))
        self._lists, self._resized, self._pruned = set[int](), set[int](), set[int]()
        if self._are_tables:
            more_conflicts = new.version.conflict_count - old.version.conflict_count
            lists = {rule for rule in shared if is_list(before, rule) and is_list(after, rule)}
            self._lists = lists if more_conflicts < 0 else set() if more_conflicts else lists - acting
            wrapped = reached_from(self.rewritten, lambda rule: _wrappers(after, rule))
            self._resized = {rule for rule in wrapped if not any(_is_recursive(cfg, rule) for cfg in self.cfgs)}
            self._pruned = self.rewritten - {after.owner(after.heads[production]) for production in new.added}
        self.turned_lists = turned & self._lists
        self.telling = shared - self._lists - self._resized
        """The rules whose phrases show a regrouping if they merely overlap. Those of a resized rule must cross."""

    def place(self, old: ParseTree, new: ParseTree) -> int | None:
        """A token near which the trees group the sentence differently, or None if they group it alike."""
        (before, bodies), (after, _) = (_nodes(cfg, tree) for cfg, tree in zip(self.cfgs, (old, new), strict=True))
        differing = before.keys() ^ after.keys()
        lost = [node for node in before.keys() - after.keys() if node[0] in self.shared]
        gained = [node for node in after.keys() - before.keys() if node[0] in self.shared]
        parents = {node: (before if node in before else after)[node] for node in differing}
        involved = {rule for node in differing for rule in (node[0], parents[node].node[0])}
        if not involved.isdisjoint(self.rewritten):
            lost, gained = ([node for node in nodes if node[0] not in self._lists] for nodes in (lost, gained))
            unedited = [node for node in lost + gained if node[0] not in self.rewritten]
            old_spans, new_spans = ({node[1:] for node in nodes} for nodes in (before, after))
            moved = [node for node in unedited if node[0] in self.telling]
            moved = [node for node in moved if _overlaps(node, gained if node in before else lost)]
            in_both = before.keys() & after.keys()
            deleted = [
                node for node, body in bodies if node[0] in self._pruned and (node[0], body) not in self._unedited
            ]
            passed_over = [
                node
                for node in unedited
                if self._had_the_choice(parents[node], in_both)
                and not any(_holds(parents[node].node, phrase) for phrase in deleted)
            ]
            lost = [node for node in lost if node[1:] not in new_spans and node[2] - node[1] > 1]
            gained = [node for node in gained if node[1:] not in old_spans and node[2] - node[1] > 1]
            if not any(self._clash(one, other) for one in lost for other in gained):
                return min((end for _, _, end in moved + passed_over), default=None)
        return min((end for _, _, end in lost + gained), default=None)

    def _clash(self, one: _Node, other: _Node) -> bool:
        """Whether two phrases, each of which only its own tree has, show a regrouping."""
        if not self._are_tables:
            return True
        is_nested = _holds(one, other) or _holds(other, one)
        is_apart = min(one[2], other[2]) <= max(one[1], other[1])
        return not is_apart and (not is_nested or self.telling.issuperset((one[0], other[0])))

    def _had_the_choice(self, parent: _Parent, in_both: set[_Node]) -> bool:
        """Whether the other parser made the same phrase, and has the same alternative for it."""
        return parent.node in in_both and (parent.node[0], parent.body) in self._unedited


def _overlaps(node: _Node, others: list[_Node]) -> bool:
    return any(rule == node[0] and max(start, node[1]) < min(end, node[2]) for rule, start, end in others)


def _holds(outer: _Node, inner: _Node) -> bool:
    return outer[1] <= inner[1] and inner[2] <= outer[2]


def _nodes(cfg: Cfg, tree: ParseTree) -> tuple[dict[_Node, _Parent], list[_Parent]]:
    """The parent of each node; and each node with its own alternative."""
    nodes: dict[_Node, _Parent] = {}
    bodies = []
    position, top = 0, list[_Node]()
    pending: list[tuple[ParseTree, list[_Node], tuple[int, list[_Node]] | None]] = [(tree, top, None)]
    while pending:
        node, siblings, opened = pending.pop()
        symbol = cfg.numbers.get(node.symbol, -1)
        if opened:
            start, phrases = opened
            siblings.append((symbol, start, position))
            body = tuple(cfg.numbers.get(child.symbol, -1) for child in node.children or ())
            bodies.append(_Parent(siblings[-1], body))
            nodes.update(dict.fromkeys(phrases, bodies[-1]))
        elif node.children is not None:
            phrases = []
            pending.append((node, siblings, (position, phrases)))
            pending += [(child, phrases, None) for child in reversed(node.children)]
        elif symbol != END:
            position += 1
    return nodes | dict.fromkeys(top, _Parent((cfg.accept, 0, position), ())), bodies


def _wrappers(cfg: Cfg, rule: int) -> list[int]:
    """The rules that have this one as a whole alternative."""
    return [cfg.heads[use] for use in cfg.uses[rule] if len(cfg.bodies[use]) == 1]


def _is_recursive(cfg: Cfg, rule: int) -> bool:
    return any(cfg.heads[use] == rule for use in cfg.uses[rule])


def _has_actions(version: GrammarVersion, symbol: int) -> bool:
    rules = {version.cfg.origins[production][0] for production in version.cfg.alternatives[symbol]}
    places = (version.document.source.node(InRule(rule)) for rule in rules)
    return any(node.kind in (Kind.ACTION, Kind.MID_RULE) for placed in places if placed for node in placed.node.walk())
