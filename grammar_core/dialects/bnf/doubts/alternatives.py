"""Doubts about where one alternative ends and the next begins."""

import re
from collections.abc import Iterator
from itertools import pairwise

from grammar_core.base.edits import Edit, Span
from grammar_core.base.lines import LINE_END, line_start
from grammar_core.base.wording import code
from grammar_core.dialects.bnf.doubts.survey import AS_TERMINAL, Survey
from grammar_core.dialects.doubt import Doubt, Interpretation, respelled
from grammar_core.syntax.nodes import Kind

_BAR_UNDER_BRACKET = re.compile(r"[(\[{][ \t]*+[\r\n]\s*+\|")
_QUOTED_RANGE = re.compile(r"""(["'])(\w)\1\s*(-)\s*(["'])(\w)\4""")


def leading_bars(survey: Survey) -> Iterator[Doubt]:
    """Finds a bar before the first alternative, which may be mere layout or may follow an empty alternative."""
    bars = [
        (rule[0], rule[0].rule.all(Kind.BAR)[0])
        for rule in survey.rules
        if len(rule) > 1 and not rule[0].terms and all(alternative.terms for alternative in rule[1:])
    ]
    is_everywhere = len(bars) > 2 and len(bars) == sum(len(rule) > 1 for rule in survey.rules)
    for first, bar in bars:
        gap, span = survey.text[first.base + first.node.end : first.base + bar.start], first.span(bar)
        if not gap.strip() and (is_everywhere or LINE_END.search(gap)):
            yield _leading_bar(survey, first.base + first.node.end, span)
    for found in _BAR_UNDER_BRACKET.finditer(survey.plain) if survey.notation.operators else ():
        index = survey.tree.index_at(found.start())
        base, span = survey.tree.starts[index], Span(found.end() - 1, found.end())
        if any(node.kind is Kind.BAR and base + node.end == span.end for node in survey.tree.blocks[index].node.walk()):
            yield _leading_bar(survey, found.start() + 1, span)


def _leading_bar(survey: Survey, empty_at: int, bar: Span) -> Doubt:
    empty = respelled("Write the empty alternative as `ε`", Span(empty_at, empty_at), f" {survey.empty}")
    removal = respelled("Remove the bar before each first alternative", bar, " ")
    return Doubt(bar, "This bar is read with an empty alternative before it.", (removal, empty))


def repeated_bars(survey: Survey) -> Iterator[Doubt]:
    """Finds a bar at the end of a line with another at the start of the next."""
    for rule in survey.rules:
        for one, other in pairwise(rule[0].rule.all(Kind.BAR)):
            span, gap = rule[0].span(one), survey.text[rule[0].base + one.end : rule[0].base + other.start]
            is_last_of_many = bool(survey.plain[line_start(survey.plain, span.start) : span.start].strip())
            if gap.isspace() and LINE_END.search(gap) and is_last_of_many and one.start < one.end:
                empty = respelled("Write the empty alternative as `ε`", Span(span.end, span.end), f" {survey.empty}")
                message = "This bar and that of the next line are read with an empty alternative between them."
                yield Doubt(span, message, (respelled("Remove this bar", span, ""), empty))


def slashes(survey: Survey) -> Iterator[Doubt]:
    """Finds `S → aSb / c` in a file with no bar. In `T / F` beside `T * F`, the slash is division."""
    if survey.notation.operators or "/" not in survey.uses or "/" in survey.settled:
        return
    if any(len(rule) > 1 for rule in survey.rules):
        return
    sequences = [[term.name for term in written.terms] for written in survey.alternatives]
    starred = (terms for terms in sequences if "*" in terms and "/" not in terms)
    divisions = {tuple("/" if name == "*" else name for name in terms) for terms in starred}
    spans = [
        alternative.span(node)
        for alternative, terms in zip(survey.alternatives, sequences, strict=True)
        if tuple(terms) not in divisions
        for before, node in pairwise(alternative.terms)
        if node.name == "/" and before.name != "<"
    ]
    if spans:
        bars = Interpretation("Write `|`, to part alternatives", tuple(Edit(*span, "|") for span in spans))
        message = "`/` is read as a terminal. To part alternatives, write `|`."
        yield Doubt(spans[0], message, (bars, AS_TERMINAL))


def one_of(survey: Survey) -> Iterator[Doubt]:
    """Finds `one of`, which is how the C standard lists terminals."""
    for written in survey.alternatives if "one" in survey.uses and "one" not in survey.settled else ():
        if len(written.terms) > 3 and (written.terms[0].name, written.terms[1].name) == ("one", "of"):
            words, listed = written.span(*written.terms[:2]), [written.span(node) for node in written.terms[2:]]
            ends = [before.end for before, after in pairwise(listed) if before.end < after.start]
            edits = (Edit(*words, ""), *(Edit(end, end, " |") for end in ends))
            message = "`one of` is read as two terminals, and what follows as one alternative."
            apart = Interpretation("Make each an alternative", edits)
            yield Doubt(words, message, (apart, Interpretation("Keep them")))


def quoted_ranges(survey: Survey) -> Iterator[Doubt]:
    """Finds `"a" - "z"`. It is read as an exception that leaves nothing out, but is likely meant as a range."""
    for written in survey.alternatives if _QUOTED_RANGE.search(survey.plain) else ():
        for node in written.node.walk():
            found = _QUOTED_RANGE.match(survey.plain, *written.span(node)) if node.first(Kind.EXCEPTION) else None
            if found and found[2] < found[5]:
                message = f"This is read as {code(found[2])} except {code(found[5])}, and not as a range."
                dots = respelled("Write the range with `..`", Span(*found.span(3)), "..")
                yield Doubt(Span(*found.span()), message, (dots,))
