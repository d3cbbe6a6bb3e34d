"""The ways to make a rule match less, and those of them that leave the grammar's language as it is."""

from collections.abc import Iterable, Iterator, Set
from copy import copy
from typing import NamedTuple

from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.cfg import Cfg, Symbols
from grammar_core.analysis.inclusion import Inclusion
from grammar_core.analysis.redundancy import DerivationSet, is_never_chosen, keeps_language
from grammar_core.base.budget import checkpoint
from grammar_core.base.derived import derived
from grammar_core.base.wording import code
from grammar_core.decisions.ambiguity import Ambiguity
from grammar_core.editing.frames import OPERATORS, recounted
from grammar_core.editing.marks import check_unmarked
from grammar_core.editing.nested import change_alternatives, change_bracket, tidied
from grammar_core.editing.removed_alternatives import without
from grammar_core.editing.terms import Alternatives, Bracket, Refused, Terms
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.model.grammar import Grammar, Group, alternative_at, group_at, groups_in, symbols_in
from grammar_core.model.sites import InRule
from grammar_core.parsing.trees import ParseTree

_MOST_PROOFS = 40
_SHARE_OF_A_VERDICT = 16
"""A proof that is found at all is short, and most are not found. So each gets little of `limits.search_steps`."""


class Recount(NamedTuple):
    """A group occurs within narrower bounds. With `most` at 0, it goes."""

    site: InRule
    least: int
    most: int | None


class Deletion(NamedTuple):
    """An alternative goes, and perhaps others of its decision with it."""

    site: InRule
    others: tuple[InRule, ...] = ()


Narrowing = Recount | Deletion


def suspects(ambiguity: Ambiguity) -> dict[InRule, set[str]]:
    """The alternatives that the two parses use differently, each with the symbols that it has there.

    Those of the parse that loses come first, and those that have the decision are always among them.
    """

    def key(node: ParseTree) -> object:
        return node.alternative, *((child.symbol, child.start, child.end) for child in node.children or ())

    taken, lost = ([node for _, node in tree.walk() if node.alternative] for tree in ambiguity.trees)
    shared = {*map(key, taken)} & {*map(key, lost)}
    own = {InRule(way.site.rule, way.site.path[:1]) for way in (ambiguity.taken, ambiguity.lost)}
    found: dict[InRule, set[str]] = {}
    for node in (*lost, *taken):
        if node.alternative and (key(node) not in shared or node.alternative in own):
            found.setdefault(node.alternative, set()).update(child.symbol for child in node.children or ())
    return found


def groups_at(grammar: Grammar, alternative: InRule) -> Iterator[tuple[InRule, Group]]:
    """The groups at any depth that have one of the usual operators, or none."""
    for path, group in groups_in((alternative_at(grammar, alternative),)):
        if (group.least, group.most) in OPERATORS and not group.written_count:
            yield InRule(alternative.rule, alternative.path + path[1:]), group


def mentions(grammar: Grammar, group: Group, symbols: Set[str]) -> bool:
    return any(grammar.canonical(name) in symbols for _, name in symbols_in(group.alternatives))


@derived
def _prover(analysis: Analysis) -> Inclusion:
    return Inclusion(analysis.sets, analysis.limits.search_steps // 4)


@derived
def _productions_by_site(cfg: Cfg) -> dict[InRule, list[int]]:
    found: dict[InRule, list[int]] = {}
    for production in cfg.productions[len(cfg.alternatives[cfg.accept]) :]:
        found.setdefault(cfg.site(production), []).append(production)
    return found


class Proofs:
    def __init__(self, analysis: Analysis) -> None:
        self.cfg, self.inclusion = analysis.sets.cfg, copy(_prover(analysis))  # the copy has a budget of its own
        self._at, self._steps = _productions_by_site(self.cfg), analysis.limits.search_steps // _SHARE_OF_A_VERDICT

    def harmless(self, narrowings: Iterable[Narrowing]) -> list[tuple[Narrowing, bool]]:
        """Those that keep the language, each with whether it keeps the trees too. Such come first."""
        found = []
        for narrowing, _ in zip(dict.fromkeys(narrowings), range(_MOST_PROOFS), strict=False):
            checkpoint()
            if (keeps_trees := self.verdict(narrowing)) is not None:
                found.append((narrowing, keeps_trees))
        return sorted(found, key=lambda entry: not entry[1])

    def verdict(self, narrowing: Narrowing) -> bool | None:
        """Whether it is proved to keep the trees. None unless it is proved to keep the language."""
        parts, narrowed = self._of_deletion(narrowing) if isinstance(narrowing, Deletion) else self._of_count(narrowing)
        if not parts:
            return None
        self.inclusion.budget = self._steps
        is_ordered = self.cfg.grammar.conventions.order_is_precedence
        if is_ordered and all(is_never_chosen(self.inclusion, part) for part in parts):
            return True
        self.inclusion.budget = 2 * self._steps
        return False if keeps_language(self.inclusion, narrowed) else None

    def _of_deletion(self, deletion: Deletion) -> tuple[list[DerivationSet], dict[int, list[Symbols]]]:
        cfg, group = self.cfg, group_at(self.cfg.grammar, deletion.site.outer())
        productions = [
            production for site in (deletion.site, *deletion.others) for production in self._at.get(site, ())
        ]
        if group and group.least:  # the further rounds of `(a | b)+` have the site of `a`
            productions = [way for way in productions if cfg.bodies[way][-1:] != (cfg.heads[way],)]
        return _without(cfg, productions)

    def _of_count(self, recount: Recount) -> tuple[list[DerivationSet], dict[int, list[Symbols]]]:
        """Each operator is expanded to a symbol whose last production is empty, and has the group's own site."""
        cfg, group = self.cfg, group_at(self.cfg.grammar, recount.site)
        if not group or recount.site not in self._at:
            return [], {}
        (way_out,) = self._at[recount.site]
        symbol = cfg.heads[way_out]
        rounds = cfg.alternatives[symbol][:-1]
        users = {user: cfg.bodies[user].index(symbol) for user in cfg.uses[symbol] if user not in rounds}
        if recount.most == 0 or group.least:
            parts = [DerivationSet(user, at, at + 1, cfg.bodies[way]) for user, at in users.items() for way in rounds]
            return parts, {way: [] for way in rounds}
        if group.most == 1:
            return _without(cfg, [way_out])
        if recount.most == 1:
            ends = {way: len(cfg.bodies[way]) for way in rounds}
            parts = [
                DerivationSet(way, end - 1, end, cfg.bodies[again]) for way, end in ends.items() for again in rounds
            ]
            return parts, {way: [cfg.bodies[way][:-1]] for way in rounds}
        parts, narrowed = [], {}
        for user, at in users.items():
            body = cfg.bodies[user]
            parts.append(DerivationSet(user, at, at + 1, ()))
            narrowed[user] = [body[:at] + cfg.bodies[way] + body[at + 1 :] for way in rounds]
        return parts, narrowed


def _without(cfg: Cfg, productions: list[int]) -> tuple[list[DerivationSet], dict[int, list[Symbols]]]:
    parts = [DerivationSet(way, 0, len(cfg.bodies[way]), cfg.bodies[way]) for way in productions]
    return parts, {way: [] for way in productions}


def narrow(rewrite: RewriteContext, narrowing: Narrowing, keeps_trees: bool) -> None:
    rewrite.keeps_trees = keeps_trees
    if isinstance(narrowing, Recount):
        change_bracket(rewrite, narrowing.site, lambda bracket: _recounted(bracket, narrowing))
    else:
        indexes = {site.path[-1] for site in (narrowing.site, *narrowing.others)}
        decision = narrowing.site.outer()
        change_alternatives(rewrite, decision, lambda old: _remaining(rewrite, decision, old, indexes))


def _recounted(bracket: Bracket, recount: Recount) -> Terms:
    if recount.most == 0:
        check_unmarked(bracket)
        return ()
    return tidied(recounted(bracket, recount.least, recount.most))


def _remaining(rewrite: RewriteContext, decision: InRule, alternatives: Alternatives, gone: Set[int]) -> Alternatives:
    remaining = without(rewrite, decision, alternatives, gone)
    for alternative in map(alternatives.__getitem__, sorted(gone)):
        check_unmarked(*alternative.terms)
        if alternative.title and all(other.title != alternative.title for other in remaining):
            raise Refused(f"{code(alternative.title)}, which names its node, would be lost")
    return remaining
