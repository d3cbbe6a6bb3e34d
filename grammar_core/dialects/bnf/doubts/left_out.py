"""Doubts about text that is not read: titles, prose, actions, and comments that may not be meant as comments."""

import re
from collections.abc import Iterator
from itertools import islice

from grammar_core.base.edits import Edit, Span
from grammar_core.base.lines import LINE_END, line_end, line_start
from grammar_core.base.wording import code
from grammar_core.dialects.bnf import lexicon
from grammar_core.dialects.bnf.doubts.survey import Survey, quoted
from grammar_core.dialects.bnf.foreign_files import other_tool_of
from grammar_core.dialects.bnf.reading import unused_transcript_of
from grammar_core.dialects.doubt import Doubt, Interpretation, respelled
from grammar_core.syntax.nodes import Kind, Placed

_LINE = re.compile(r"[^\s\ufeff](?:[^\r\n]*\S)?")
_COMMENT = re.compile(r"/\*(?s:.*?)\*/|\(\*(?s:.*?)\*\)|(?://|#)[^\r\n]*")
_ALMOST_A_RULE = re.compile(
    rf"(?:(?:{lexicon.RULE_NUMBER})\s*)?(?P<name>{lexicon.ANGLED}|{lexicon.WORD}'*)\s*"
    r"(?P<arrow>[-–—=:;>~.]+(?: ?[>=])?|(?<=\s))(?P<body>.+)"
)
_MARK = re.compile(r"#[^\W\d]\w*+")
_MARKED_WORD = re.compile(r"(?<!\S)[@#][^\W\d]\w++")


def title(survey: Survey) -> Iterator[Doubt]:
    block = survey.tree.blocks[0] if survey.tree.blocks else None
    if not block or block.node.kind is not Kind.COMMENT:
        return
    text = _COMMENT.sub(lambda found: re.sub(r"[^\r\n]", " ", found[0]), survey.plain[: len(block.text)])
    lines = list(_LINE.finditer(text))
    if not lines:
        return
    comments = Interpretation("Make it a comment", tuple(survey.commented_out(Span(*line.span())) for line in lines))
    for line in reversed(lines):
        rule = _ALMOST_A_RULE.fullmatch(text, *line.span())
        words = set(re.findall(rf"{lexicon.ANGLED}|{lexicon.NAME}", rule["body"])) if rule else set()
        letters = set(rule["body"]) if rule and survey.notation.letters and len(rule["name"]) < 3 else set()
        if rule and (words | letters) & survey.heads and (rule["arrow"] or len(words) < 6):
            first = survey.alternatives[0] if survey.alternatives else None
            arrow = survey.text[slice(*first.span(first.arrow))] if first else "->"
            gap = Span(rule.end("name"), rule.end() - len(rule["body"].lstrip()))
            advice = f"If it is a rule, write {code(arrow)} after {code(rule['name'])}."
            message = f"This line is taken for a title. {advice}"
            yield Doubt(Span(*line.span()), message, (respelled("Make it a rule", gap, f" {arrow} "), comments))
            return
    what = "a count" if lines[0][0].isdigit() else "a title"
    message = f"What stands above the first rule is taken for {what}, and is not read."
    yield Doubt(Span(*lines[0].span()), message, (comments,))


def prose_between_rules(survey: Survey) -> Iterator[Doubt]:
    """Finds the prose in every block but the first, which `title` looks at."""
    for base, block in islice(survey.tree.placed(), 1, None):
        if block.node.kind is Kind.COMMENT:
            span = Placed(base, block.node).span
            comment = Interpretation("Make it a comment", (survey.commented_out(span),))
            yield Doubt(span, "This line is taken for prose, and is not read.", (comment,))


def markup(survey: Survey) -> Iterator[Doubt]:
    if (unused := unused_transcript_of(survey.tree)) and unused.first_change:
        span, what = unused.first_change
        span = Span(span.start, max(min(span.end, line_end(survey.text, span.start)), span.start + 1))
        pasted = Interpretation(f"Read it as {what}", setting="notation=pasted")
        verbatim = Interpretation("Keep reading the file sign by sign", setting="notation=verbatim")
        message = f"This is read sign by sign, as grammar or as a title, and not as {what}."
        yield Doubt(span, message, (pasted, verbatim))
    if survey.transcript and (spans := sorted(survey.transcript.left_out)):
        first = Span(spans[0].start, min(spans[0].end, line_end(survey.text, spans[0].start)))
        lines = sorted({len(LINE_END.findall(survey.text, 0, span.start)) + 1 for span in spans[1:7]})
        more = f" So is text on line{'s' if lines[1:] else ''} {', '.join(map(str, lines))}" if lines else ""
        ending = " and later." if spans[7:] else "." if more else ""
        message = f"This is taken for prose, and is not read.{more}{ending}"
        yield Doubt(first, message, (Interpretation("Leave the prose out"),))
    if tool := other_tool_of(survey.tree):
        message = f"The file is read as a textbook grammar, though it looks like one for {tool}."
        first = Span(0, line_end(survey.text, 0))
        yield Doubt(first, message, (Interpretation("Read it so", setting="notation=verbatim"),))


def comments(survey: Survey) -> Iterator[Doubt]:
    """Doubts the comments that follow something on their line."""
    marks, actions, numbers = [], [], []
    for base, block in survey.tree.placed():
        for comment in block.comments if block.node.kind is not Kind.COMMENT else ():
            span = Span(base + comment.start, base + comment.end)
            text, before = survey.plain[slice(*span)], survey.plain[line_start(survey.plain, span.start) : span.start]
            if not before.strip() or not text.strip() or "gramlens:" in text:
                continue
            if text[0] == "{":
                actions.append(span)
            elif re.fullmatch(r"\(\d+\)", text):
                numbers.append(span)
            elif _MARK.match(text) and not survey.notation.operators:
                marks.append(span)
            elif found := _swallowed(survey, span):
                yield found
    if (split := _marks_of(survey, "#")) or marks:
        yield _marks(survey, marks, split)
    for spans, what in ((actions, "an action"), (numbers if len(numbers) == 1 else [], "the number of an equation")):
        if spans:
            as_comments = Interpretation("Write it as a comment", tuple(map(survey.commented_out, spans)))
            apart = tuple(Edit(*span, "  ".join(re.findall(r"\w+|\S", survey.text[slice(*span)]))) for span in spans)
            message = f"This is taken for {what}, and is not read."
            yield Doubt(spans[0], message, (as_comments, Interpretation("Read it as terminals", apart)))


def _marks(survey: Survey, comments: list[Span], split: list[Span]) -> Doubt:
    """Doubts marks such as `#push`. They open the `comments`, or were `split` into two symbols."""
    marks = [Span(*found.span()) for span in comments for found in _MARK.finditer(survey.text, *span)]
    taken = "a comment, and so is the rest of its line" if marks else "two symbols"
    marks += split
    quotes = tuple(Edit(*span, quoted(survey.text[slice(*span)])) for span in marks)
    as_comments = tuple(Edit(span.start, span.start + 1, "// ") for span in comments)
    actions = Interpretation("Leave out the marks alone, as actions", tuple(map(survey.commented_out, marks)))
    terminals = Interpretation(
        "Quote the marks, as terminals", quotes, "" if survey.notation.declared else "notation=bnf"
    )
    kept = Interpretation("Keep the file as it is read", () if split else as_comments)
    return Doubt(marks[0], f"{code(survey.text[slice(*marks[0])])} is read as {taken}.", (actions, terminals, kept))


def _swallowed(survey: Survey, span: Span) -> Doubt | None:
    """Doubts a comment that may be a terminal and more symbols, or that is the whole of an alternative."""
    text = survey.plain[slice(*span)]
    opener = "//" if text.startswith("//") else text[0]
    words = re.findall(rf"{lexicon.ANGLED}|{lexicon.NAME}", text)
    is_bare = not survey.notation.operators and text[:2] not in ("/*", "(*")
    are_symbols = all(word in survey.uses or word in survey.heads for word in words)
    if is_bare and are_symbols and survey.heads.intersection(words):
        opening = Span(span.start, span.start + len(opener))
        setting = "" if survey.notation.declared else "notation=bnf"
        terminal = Interpretation(f"Quote {code(opener)}, as a terminal", (Edit(*opening, quoted(opener)),), setting)
        message = f"{code(opener)} opens a comment here, so the symbols after it are not read."
        return Doubt(span, message, (terminal, Interpretation("Keep it as a comment")))
    if words and not lexicon.SAYS_EMPTY.search(text) and _is_an_alternative(survey, span):
        name = f"? {' '.join(words)} ?" if survey.notation.operators else "_".join(words)
        empty = respelled("Write `ε` for the empty string", Span(span.start, span.start), f"{survey.empty} ")
        message = "This alternative is read as empty, as it has only a comment."
        return Doubt(span, message, (respelled("Make the comment a terminal", span, name), empty))
    return None


def _is_an_alternative(survey: Survey, comment: Span) -> bool:
    start = max(comment.start - 200, 0)
    code_end = start + len(survey.plain[start : comment.start].rstrip())
    index = survey.tree.index_at(code_end - 1)
    base, rule = survey.tree.starts[index], survey.tree.blocks[index].node
    return any(not node.children and base + node.start == code_end for node in rule.all(Kind.ALTERNATIVE))


def _marks_of(survey: Survey, marker: str) -> list[Span]:
    """The marks such as `@push` that were read as two symbols. Only the last `#` of a line opens a comment."""
    return [
        Span(*found.span())
        for alternative in (survey.alternatives if marker in survey.uses and marker not in survey.settled else ())
        for node in alternative.terms
        if node.name == marker and (found := _MARKED_WORD.match(survey.plain, alternative.span(node).start))
    ]


def marked_words(survey: Survey) -> Iterator[Doubt]:
    """Finds `@push`, which is how some courses mark an action."""
    if marks := _marks_of(survey, "@"):
        shown = code(survey.text[slice(*marks[0])])
        message = f"{shown} is read as two symbols. If it marks an action, make it a comment."
        actions = Interpretation("Leave out the marks, as actions", tuple(map(survey.commented_out, marks)))
        apart = Interpretation("Write them as two symbols", tuple(Edit(at + 1, at + 1, " ") for at, _ in marks))
        yield Doubt(marks[0], message, (actions, apart))
