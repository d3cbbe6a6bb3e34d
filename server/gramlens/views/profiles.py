"""A profile as people and programs are given it: first the decisions to look at, and then the counts."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from gramlens.views.grid import Grid
from gramlens.views.other_parses import way_json
from gramlens.views.plain import cut_to, printable, width
from gramlens.views.prose import led_by, prose
from grammar_core.base.wording import code, counted
from grammar_core.model.grammar import group_at, show, show_alternative
from grammar_core.parsing.decision_counts import Decision, DecisionKind
from grammar_core.parsing.forks import Way
from grammar_core.project.document import Document
from grammar_core.project.fork_notes import contest
from grammar_core.project.profiling import DecisionProfile, Profile
from grammar_core.project.samples import InSample, SampleRun, Standing

_QUESTIONS = {
    DecisionKind.ALTERNATIVE: "which alternative",
    DecisionKind.OPTION: "whether to take the option",
    DecisionKind.LOOP: "whether the loop goes on",
    DecisionKind.OPERAND: "which operand",
    DecisionKind.OPERATOR: "which operator",
    DecisionKind.OPERATOR_LOOP: "whether an operator follows",
}
COLUMNS = ("Uses", "Lookahead", "Most", "Fallbacks", "Ambiguities")
_LEAST_RULE_COLUMN, _MOST_WAYS = 8, 3


class NotableDecision(NamedTuple):
    """A decision that is worth a look, with the place in an input that shows why."""

    profile: DecisionProfile
    claim: str
    place: InSample
    details: Sequence[str] = ()


class ProfileReport:
    def __init__(self, document: Document, profile: Profile) -> None:
        self.document, self.profile = document, profile

    def rule(self, decision: Decision) -> str:
        return self.document.grammar.rules[decision.site.rule].name

    def question(self, decision: Decision) -> str:
        is_here = self.document.source.is_here(decision.site)
        return f"in {'' if is_here else 'the imported '}{code(self.rule(decision))}, {_QUESTIONS[decision.kind]}"

    def text(self, decision: Decision) -> str:
        """The group, or those alternatives of the rule that the decision is about."""
        grammar = self.document.grammar
        if group := group_at(grammar, decision.site):
            return show(group)
        rule = grammar.rules[decision.site.rule]
        are_operators = decision.kind in (DecisionKind.OPERATOR, DecisionKind.OPERATOR_LOOP)
        fitting = (written for written in rule.alternatives if (written.terms[:1] == (rule.name,)) == are_operators)
        return " | ".join(map(show_alternative, fitting))

    def position(self, decision: Decision) -> tuple[int, int]:
        line, column, _, _ = self.document.lines.range_from_one(self.document.source.locate(decision.site))
        return line, column

    @property
    def summary(self) -> str:
        runs, decisions = self.profile.runs, self.profile.decisions
        tokens = [run.tokens for run in runs if run.standing is Standing.COUNTED]
        if not tokens:
            return "No input was counted."
        inputs = f"{len(tokens):,} of " * (len(tokens) < len(runs)) + counted(len(runs), "input")
        used = f"{counted(len(decisions), 'decision')} used on {inputs} ({counted(sum(tokens), 'token')})"
        ambiguous, far = sum(it.is_ambiguous for it in decisions), sum(it.looks_far for it in decisions)
        return f"{used}: {ambiguous or 'none'} ambiguous, {far or 'none'} with a long lookahead."

    @property
    def remarks(self) -> list[tuple[SampleRun, str]]:
        """Why an input was not counted, or only in part."""
        openings = {Standing.REJECTED: "Rejected, and not counted. ", Standing.OVER_LIMIT: "Not counted. "}
        return [(run, openings.get(run.standing, "") + run.message) for run in self.profile.runs if run.message]

    @property
    def sections(self) -> dict[str, list[NotableDecision]]:
        """An ambiguity is also a fallback, and is listed only as the former."""
        ambiguous, far, falling = list[NotableDecision](), list[NotableDecision](), list[NotableDecision]()
        for it in self.profile.decisions:
            uses = f"of {counted(it.sums.uses, 'use')}"
            if it.is_ambiguous:
                tie, place = it.ties[0]
                claim = f"ambiguous in {it.ambiguities:,} {uses}"
                ambiguous.append(NotableDecision(it, claim, place, [*self._contests(tie.ways), *_settled(it)]))
            elif it.first_fallback:
                claim = f"falls back in {it.sums.fallbacks:,} {uses}"
                falling.append(NotableDecision(it, claim, it.first_fallback, _settled(it)))
            if it.looks_far and it.farthest:
                look, place = it.farthest
                hidden = look.tokens - look.parser_tokens
                claim = f"looks {look.tokens:,} tokens ahead" + f", {hidden:,} of them hidden" * bool(hidden)
                far.append(NotableDecision(it, claim, place))
        sections = {
            "Ambiguities": sorted(ambiguous, key=lambda entry: -entry.profile.ambiguities),
            "Long lookahead": sorted(far, key=lambda entry: -entry.profile.max_lookahead),
            "Fallbacks to full context": sorted(falling, key=lambda entry: -entry.profile.sums.fallbacks),
        }
        return {title: entries for title, entries in sections.items() if entries}

    @property
    def by_lookahead(self) -> list[DecisionProfile]:
        return sorted(self.profile.decisions, key=lambda it: -it.lookahead)

    def counts(self, it: DecisionProfile) -> list[str]:
        """One for each of `COLUMNS`."""
        return [
            f"{count:,}" for count in (it.sums.uses, it.lookahead, it.max_lookahead, it.sums.fallbacks, it.ambiguities)
        ]

    def _contests(self, ways: Sequence[Way]) -> Iterator[str]:
        taken, *losers = ways
        for lost in losers[:_MOST_WAYS]:
            sentence = contest(self.document, self.document.lines, taken, lost)
            yield f"{sentence[0].upper()}{sentence[1:]}."
        if unnamed := len(losers[_MOST_WAYS:]):
            yield f"And so did {counted(unnamed, 'more way')}."


def _settled(it: DecisionProfile) -> list[str]:
    settled = counted(it.by_precedence, "ambiguity", "ambiguities")
    return [f"The order of the operators settles {settled}."] if it.by_precedence else []


def profile_text(report: ProfileReport, path: str, room: int, most: int, how_to_see_all: str) -> str:
    """`most` is how many decisions each list has."""

    def rest(count: int) -> list[str]:
        return prose(f"And {count - most:,} more, which {how_to_see_all}.", room) if count > most else []

    rows = [row for text in (*report.profile.caveats, report.summary) for row in prose(text, room)]
    rows += [row for run, remark in report.remarks for row in led_by(str(run.place), remark, room)]
    for title, entries in report.sections.items():
        rows += ["", title]
        for entry in entries[:most]:
            decision, (line, column) = entry.profile.decision, report.position(entry.profile.decision)
            rows += ["", *led_by(f"{path}:{line}:{column}", f"{report.question(decision)}: {entry.claim}", room)]
            rows.append(cut_to(printable(f"    {report.text(decision)}"), room))
            rows += [row for detail in entry.details for row in prose(detail, room, "  ")]
            place, excerpt = printable(f"  at {entry.place}"), printable(_shown(entry.place))
            is_short = width(place) + min(width(excerpt), room // 3) + 2 <= room
            lines = [f"{place}: {excerpt}"] if is_short and excerpt else [place, f"    {excerpt}"][: 1 + bool(excerpt)]
            rows += [line if line is place else cut_to(line, room) for line in lines]
        rows += ["", *more] if (more := rest(len(entries))) else []
    if decisions := report.by_lookahead:
        rows += ["", "Decisions, by their total lookahead", "", _table(report, decisions[:most], room)]
        rows += rest(len(decisions))
    return "\n".join(rows)


def _shown(place: InSample) -> str:
    return place.excerpt or ("" if place.sample.is_private else "(the end)")


def _table(report: ProfileReport, decisions: list[DecisionProfile], room: int) -> str:
    """The names of rules get the room that the other columns leave."""
    header = ["Line", "Rule", "Kind", *COLUMNS]
    rows = [
        [str(report.position(it.decision)[0]), report.rule(it.decision), it.decision.kind.value, *report.counts(it)]
        for it in decisions
    ]
    widths = [max(map(width, column)) + 2 for column in zip(header, *rows, strict=True)]
    left = max(room - sum(widths) + widths[1], _LEAST_RULE_COLUMN)
    return Grid("", header, [[line, cut_to(rule, left), *others] for line, rule, *others in rows]).as_text()


def profile_json(report: ProfileReport) -> dict[str, Any]:
    document = report.document

    def way(it: Way) -> dict[str, Any]:
        return way_json(document, it)

    def decision(it: DecisionProfile) -> dict[str, Any]:
        (line, column), sums = report.position(it.decision), it.sums
        return {
            "rule": report.rule(it.decision),
            "line": line,
            "column": column,
            "imported": not document.source.is_here(it.decision.site),
            "number": it.decision.number,
            "kind": it.decision.kind.value,
            "text": report.text(it.decision),
            "uses": sums.uses,
            "lookahead": it.lookahead,
            "max_lookahead": it.max_lookahead,
            "sll": {"lookahead": sums.sll_lookahead, "max_lookahead": sums.sll_max_lookahead},
            "ll": {"lookahead": sums.ll_lookahead, "max_lookahead": sums.ll_max_lookahead},
            "fallbacks": sums.fallbacks,
            "context_sensitivities": sums.context_sensitivities,
            "ambiguities": it.ambiguities,
            "by_precedence": it.by_precedence,
            "max_lookahead_at": it.farthest and _place_json(it.farthest[1]),
            "first_fallback_at": it.first_fallback and _place_json(it.first_fallback),
            "ambiguities_at": [
                _place_json(place)
                | {"taken": way(tie.ways[0]), "lost": [*map(way, tie.ways[1:])], "by_precedence": tie.by_precedence}
                for tie, place in it.ties
            ],
        }

    def run(it: SampleRun) -> dict[str, Any]:
        line, column, _, _ = it.place.sample.lines.range_from_one(it.place.span)
        note = {"line": line, "column": column, "message": it.message} if it.message else None
        return {"path": it.place.sample.name, "status": it.standing.value, "tokens": it.tokens, "note": note}

    profile = report.profile
    return {
        "decisions": [*map(decision, profile.decisions)],
        "inputs": [*map(run, profile.runs)],
        "notes": profile.caveats,
    }


def _place_json(place: InSample) -> dict[str, Any]:
    corners = zip(
        ("line", "column", "end_line", "end_column"), place.sample.lines.range_from_one(place.span), strict=True
    )
    return {"path": place.sample.name, **dict(corners), "text": None if place.sample.is_private else place.excerpt}
