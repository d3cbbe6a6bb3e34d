"""Which groups of conflicts came or went between two versions. They are the groups that `explain` shows."""

from collections.abc import Hashable, Iterator
from itertools import chain
from typing import NamedTuple

from grammar_core.analysis.analysis import Verdict
from grammar_core.analysis.cfg import Cfg
from grammar_core.base.bits import Bits, members
from grammar_core.base.budget import checkpoint
from grammar_core.base.partition import Partition
from grammar_core.checks.conflict_groups import groups_of
from grammar_core.checks.conflict_reporting import MOST_PAIRS
from grammar_core.checks.grammar.ll1_conflict import code_of
from grammar_core.checks.group_headlines import headlines
from grammar_core.checks.ll1_groups import Ll1Causes
from grammar_core.comparison.results import ConflictChange, ConflictsIn
from grammar_core.comparison.versions import GrammarVersion
from grammar_core.diagnostics.diagnostic import DiagnosticGroup
from grammar_core.model.method import Method


class _Group(NamedTuple):
    shown: DiagnosticGroup
    number: int
    marks: list[set[Hashable]]
    """Ever looser ways to know the group in the other version: by its alternatives, its rules, and its kind."""


class _Rivalry(NamedTuple):
    production: int
    rival_rule: int
    tokens: Bits


def conflict_changes(old: GrammarVersion, new: GrammarVersion) -> Iterator[ConflictChange]:
    """Covers the methods that judge both versions. If only the LR method differs, its effect is told too."""
    analyses = old.document.analysis, new.document.analysis
    if all(Method.LL1 in analysis.methods and analysis.has_sentences for analysis in analyses):
        yield from _changes(Method.LL1, (old, new), (_ll1_groups(old), _ll1_groups(new)))
    if not all(any(method.is_lr for method in analysis.methods) for analysis in analyses):
        return
    if all(map(_has_clean_table, (old, new))) or any(analysis.unchecked for analysis in analyses):
        return
    before, after = ({verdict.method: verdict for verdict in analysis.verdicts} for analysis in analyses)
    pairs = [(before[method], verdict) for method, verdict in after.items() if method in before]
    for was, verdict in pairs or zip(before.values(), after.values(), strict=False):
        yield from _changes(verdict.method, (old, new), (_lr_groups(old, was), _lr_groups(new, verdict)))


def _has_clean_table(version: GrammarVersion) -> bool:
    """Whether the table that was compared shows that there is no LR conflict, which spares building another."""
    document = version.document
    is_only_table = [method for method in document.methods if method.is_lr] == [version.method]
    is_whole = len(version.cfg.grammar.starts) >= len(document.grammar.starts)
    return bool(is_only_table and is_whole and version.table and not version.table.conflicted)


def _lr_groups(version: GrammarVersion, verdict: Verdict) -> list[_Group]:
    cfg, found = verdict.table.cfg, []
    for group in groups_of(verdict).all:
        clashes = [
            _Rivalry(production, cfg.heads[rival] if isinstance(rival, int) else rival.head, blame.tokens)
            for production, rival, blame, _ in group.shares
        ]
        # Of two reductions, which one loses depends on the order of the rules.
        clashes += [
            _Rivalry(rival, cfg.heads[production], blame.tokens)
            for production, rival, blame, _ in group.shares
            if isinstance(rival, int)
        ]
        found.append(_Group(headlines(verdict)[group.name], group.count, _marks(version, cfg, clashes, group.shape)))
    return found


def _ll1_groups(version: GrammarVersion) -> list[_Group]:
    analysis, found = version.document.analysis, []
    table, cfg = analysis.ll1, analysis.sets.cfg
    conflicts = chain.from_iterable(table.conflicts(head, most=MOST_PAIRS) for head in table.contested)
    for group, own in Ll1Causes(analysis).grouped((one, code_of(analysis, one)) for one in conflicts).items():
        clashes = [_Rivalry(side, cfg.heads[side], one.tokens) for one in own for side in (one.earlier, one.later)]
        cells = {(clash.rival_rule, token) for clash in clashes for token in members(clash.tokens)}
        found.append(_Group(group, len(cells), _marks(version, cfg, clashes, code_of(analysis, own[0]))))
    return found


def _marks(version: GrammarVersion, cfg: Cfg, clashes: list[_Rivalry], kind: Hashable) -> list[set[Hashable]]:
    """`cfg` has the document's own numbers. The marks have those that the versions share, so renaming is no change."""

    def shared(symbol: int) -> Hashable:
        return version.cfg.numbers.get(cfg.names[symbol], cfg.names[symbol])

    by_alternative, by_rule, every_token = set[Hashable](), set[Hashable](), set[Hashable]()
    for production, rival, tokens in clashes:
        checkpoint()
        rules = shared(cfg.owner(cfg.heads[production])), shared(cfg.owner(rival))
        body = tuple(map(shared, cfg.bodies[production]))
        for token in map(shared, members(tokens)):
            by_alternative.add((rules, body, token))
            by_rule.add((rules, token))
            every_token.add(token)
    return [by_alternative, by_rule, {(kind, frozenset(every_token))}]


def _changes(
    method: Method, versions: tuple[GrammarVersion, GrammarVersion], groups: tuple[list[_Group], list[_Group]]
) -> Iterator[ConflictChange]:
    """Groups that share a mark are one cause, since an edit can split a group or join two."""
    causes = Partition()
    unmatched = [dict(enumerate(own)) for own in groups]
    for looseness in range(3):
        owners = {mark: index for index, group in unmatched[0].items() for mark in group.marks[looseness]}
        links = {
            (owners[mark], index)
            for index, group in unmatched[1].items()
            for mark in group.marks[looseness]
            if mark in owners
        }
        for before, after in links:
            causes.join((0, before), (1, after))
            unmatched[0].pop(before, None)
            unmatched[1].pop(after, None)
    by_cause: dict[Hashable, tuple[list[_Group], list[_Group]]] = {}
    for age, own in enumerate(groups):
        for index, group in enumerate(own):
            by_cause.setdefault(causes.find((age, index)), ([], []))[age].append(group)
    for sides in by_cause.values():
        old, new = map(_placed, versions, sides)
        if not (old and new and old.number == new.number):
            yield ConflictChange(method, old, new)


def _placed(version: GrammarVersion, groups: list[_Group]) -> ConflictsIn | None:
    if not groups:
        return None
    largest = max(groups, key=lambda group: group.number).shown
    span = version.document.source.locate(largest.site)
    return ConflictsIn(largest.headline, span, sum(group.number for group in groups))
