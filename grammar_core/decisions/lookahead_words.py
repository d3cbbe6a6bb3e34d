"""Says how far a decision looks ahead, and why: for a hover, and as a hint where there is no bound."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grammar_core.base.first_line import first_that_fits
from grammar_core.base.wording import code, counted
from grammar_core.decisions.decisions import Contest, Decisions
from grammar_core.decisions.lookahead import Bound, LookaheadDepth
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Grammar, group_at, show
from grammar_core.model.sites import InRule, Site
from grammar_core.parsing.forks import Move, Way

_LONGEST_PREFIX, _LONGEST_WAY = 60, 40


class SharedPrefix(NamedTuple):
    """The cause of an `unbounded-lookahead`."""

    decision: InRule
    ways: tuple[Way, Way]
    """The earlier one first."""
    prefix: tuple[str, ...]
    message: str


def unbounded_hints(decisions: Decisions, contests: Iterable[Contest]) -> Iterator[Diagnostic[Site]]:
    """One for each decision."""
    grammar, done = decisions.cfg.grammar, set[InRule]()
    for contest in contests:
        if contest.decision in done or decisions.is_settled(contest):
            continue
        if (found := decisions.lookahead(contest)).bound is Bound.NONE:
            done.add(contest.decision)
            rival, own = ways = _ways(decisions, contest, found)
            endless = code(" ".join(found.prefix[found.repeats_from :]), _LONGEST_PREFIX)
            headline = first_that_fits(
                [f"To decide here, {grammar.conventions.silent_tool} looks ahead past {endless}, with no bound."]
            )
            cause = SharedPrefix(
                contest.decision, ways, found.prefix, f"{headline}\n{_reason(decisions, contest, found)}"
            )
            related = () if rival.site == own.site else ((rival.site, "This can begin in the same way"),)
            rule = grammar.rules[contest.decision.rule].name
            yield Diagnostic(Code.UNBOUNDED_LOOKAHEAD, Severity.HINT, cause, own.site, related, rule)


def lookahead_at(decisions: Decisions, decision: InRule) -> str:
    """A few sentences on the pair of ways that are hardest to tell apart."""
    contests = [
        (contest, decisions.lookahead(contest)) for contest in decisions.contests if contest.decision == decision
    ]
    if not contests:
        return "LL(1). The next token decides."
    contest, found = max(contests, key=lambda entry: (entry[1].bound.value, entry[1].tokens))
    verdicts = {
        Bound.EXACT: f"LL({found.tokens}).",
        Bound.AT_LEAST: f"At least {counted(found.tokens, 'token')}; the search stopped at `limits.search-steps`.",
        Bound.NONE: "No bound.",
        Bound.NEVER_APART: "None is enough.",
    }
    settled = " A predicate or a lazy loop has the last word." if decisions.is_settled(contest) else ""
    return f"{verdicts[found.bound]} {_reason(decisions, contest, found)}{settled}"


def _ways(decisions: Decisions, contest: Contest, found: LookaheadDepth) -> tuple[Way, Way]:
    return decisions.way(contest.rivals[found.rival]), decisions.way(contest.production)


def _spelled(way: Way, grammar: Grammar) -> str:
    if way.move is Move.LEAVE:
        return "what follows"
    group = group_at(grammar, way.site)
    return code(show(group), _LONGEST_WAY) if group else way.spelled(grammar, _LONGEST_WAY)


def _reason(decisions: Decisions, contest: Contest, found: LookaheadDepth) -> str:
    one, other = (_spelled(way, decisions.cfg.grammar) for way in _ways(decisions, contest, found))
    both, prefix = f"Both {one} and {other}", code(" ".join(found.prefix), _LONGEST_PREFIX)
    if found.bound is Bound.NEVER_APART:
        return f"{both} can read {prefix if found.prefix else 'nothing'}, and then go on alike."
    if not found.prefix:
        return "The next token decides." if found.bound is Bound.EXACT else ""
    if found.bound is not Bound.NONE:
        return f"{both} can begin with {prefix}."
    endless = code(" ".join(found.prefix[found.repeats_from :]), _LONGEST_PREFIX)
    how = "can come again and again" if found.repeats else "can be of any length"
    return f"{both} can begin with {prefix}, {f'where {endless}' if found.repeats_from else 'which'} {how}."
