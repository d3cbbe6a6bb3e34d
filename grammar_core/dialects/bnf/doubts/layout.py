"""Doubts about which rule a line belongs to, and about whether the first rule is the start."""

import re
from collections.abc import Iterator
from itertools import pairwise

from grammar_core.base.edits import Edit, Span
from grammar_core.base.lines import LINE_END, line_end, line_start, newline_of
from grammar_core.base.reachability import reached_from
from grammar_core.base.wording import code
from grammar_core.dialects.bnf.doubts.survey import Survey, WrittenAlternative
from grammar_core.dialects.doubt import Doubt, Interpretation, respelled
from grammar_core.model.sites import Declares, InRule
from grammar_core.syntax.nodes import Kind, Node

_START_NAMES = frozenset(("s", "s'", "start", "program", "goal", "prog"))
_MOST_ROOTS = 20


def continued_lines(survey: Survey) -> Iterator[Doubt]:
    """If an author puts bars at the edges of lines, a line with no bar is not meant as a new alternative."""
    for rule, texts in zip(survey.rules, survey.texts, strict=True):
        first, head = rule[0], rule[0].rule.name
        if not LINE_END.search("".join(texts)):
            continue
        breaks = [
            (alternative, node)
            for alternative in rule
            for before, node in pairwise(alternative.terms)
            if _breaks(survey, alternative, before, node)
        ]
        margin = _column(survey, first.base + first.rule.start)
        is_closed = bool(first.rule.first(Kind.TERMINATOR))
        has_edge_bars = any(
            LINE_END.search(survey.plain, first.base + one.node.end, first.base + other.node.start)
            for one, other in pairwise(rule)
        )
        unsure = []
        for written, node in breaks:
            start = written.span(node).start
            line = Span(start, min(line_end(survey.plain, start), written.whole.end))
            is_outside = _column(survey, start) <= margin and not is_closed
            if is_outside and (written is rule[-1] or not has_edge_bars):
                yield _absorbed(survey, head, line)
            elif node.name == first.arrow.name or not (is_closed or has_edge_bars):
                unsure.append((line, node))
        if unsure:
            edits = tuple(_bar(survey, line, node, first.arrow.name) for line, node in unsure)
            bars = Interpretation("Make each line an alternative", edits)
            message = f"This line is read as more of one alternative of {code(head)}. For a new one, write `|`."
            yield Doubt(unsure[0][0], message, (bars, Interpretation("Keep the lines as one alternative")))


def _breaks(survey: Survey, alternative: WrittenAlternative, before: Node, node: Node) -> bool:
    is_joined = Kind.OPERATOR in (before.kind, node.kind) or node.kind is Kind.MODIFIER
    start, end = alternative.base + before.end, alternative.base + node.start
    return not is_joined and bool(LINE_END.search(survey.plain, start, end))


def _column(survey: Survey, offset: int) -> int:
    line = survey.plain[line_start(survey.plain, offset) : offset]
    return len(line[: len(line) - len(line.lstrip())].expandtabs())


def _bar(survey: Survey, line: Span, first: Node, arrow: str) -> Edit:
    """Adds a bar to the line: in place of a repeated arrow, or else in the margin."""
    if first.name == arrow:
        return Edit(line.start, line.start + len(arrow), "|")
    has_room = survey.text.endswith("   ", 0, line.start)
    return Edit(line.start - 2 if has_room else line.start, line.start, "| ")


def _absorbed(survey: Survey, head: str, line: Span) -> Doubt:
    is_count = survey.plain[slice(*line)].strip().isdigit()
    advice = "If it is a count, make it a comment." if is_count else "If it is not, make it a comment."
    message = f"This line is read as a part of the rule for {code(head)}. {advice}"
    comment = Interpretation("Make the line a comment", (survey.commented_out(line),))
    bar = respelled("Make the line an alternative", Span(line.start, line.start), "| ")
    return Doubt(line, message, (comment, bar, Interpretation("Keep it in the rule")))


def start_rule(survey: Survey) -> Iterator[Doubt]:
    grammar = survey.grammar
    is_declared = any(site.what is Declares.START for site in survey.source.declared)
    is_set = is_declared or re.search(r"gramlens:.*\bstart *=", survey.text)
    if is_set or not grammar.rules or not survey.source.readable:
        return
    first = grammar.rules[0].name
    uses: dict[str, set[str]] = {rule.name: set() for rule in grammar.rules}
    for block in survey.tree.blocks:
        if block.rule:
            uses[block.rule.name] |= survey.heads.intersection(block.uses) - {block.rule.name}
    if grammar.starts != (first,) or not (likelier := _likelier_start(first, uses)):
        return
    at = line_start(survey.text, survey.source.locate(InRule(0)).start)

    def starting(title: str, name: str) -> Interpretation:
        if re.fullmatch(r"[^\s,]+", name):
            return Interpretation(title, setting=f"start={name}")
        return respelled(title, Span(at, at), f"%start {name}{newline_of(survey.text)}")

    message = f"{code(first)} is taken as the start, as its rule is the first. {code(likelier)} looks more like it."
    moved, kept = starting(f"Start at {code(likelier)}", likelier), starting(f"Keep {code(first)} as the start", first)
    yield Doubt(survey.source.locate(InRule(0)), message, (moved, kept))


def _likelier_start(first: str, uses: dict[str, set[str]]) -> str | None:
    own, used = reached_from([first], uses.__getitem__), set().union(*uses.values())
    named = [name for name in uses if name.strip("<>").lower() in _START_NAMES and name != first]
    if first in ("A", "B", "C", "X", "Y") and "S" in uses and first in reached_from(["S"], uses.__getitem__):
        return "S"
    # A recursive start rule counts as used. So any rule that the first does not reach may be the start.
    unused = [name for name in uses if name not in used]
    roots = [name for name in dict.fromkeys([*named, *unused, *uses]) if name not in own]
    reached = {name: reached_from([name], uses.__getitem__) for name in roots[:_MOST_ROOTS]}
    best = max(reached, key=lambda name: len(reached[name]), default=None)
    if best is None or (first.strip("<>").lower() in _START_NAMES and best not in named):
        return None
    is_above = first in reached[best] and (best in named or first in used)
    return best if is_above or len(reached[best]) > 2 * len(own) else None
