"""Tells of the invisible characters that a reader has met, and hides the errors that only follow from them."""

from collections.abc import Callable, Iterable
from functools import cache

from grammar_core.base.edits import Edit, Span, apply_edits
from grammar_core.base.invisible import look_alike, name_of
from grammar_core.base.lines import Lines, newline_of
from grammar_core.diagnostics.diagnostic import Diagnostic, DiagnosticGroup
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import InRule
from grammar_core.syntax.diagnostics import problems_of
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Tree

REFUSED = DiagnosticGroup("refused-invisible", "", InRule(0))
KEPT = DiagnosticGroup("kept-invisible", "", InRule(0))
"""The group of the invisible characters that the generator takes as part of a name or a pattern."""
SAVED_MARK = DiagnosticGroup("saved-mark", "", InRule(0))


def with_saved_mark(source: Source) -> Source:
    """Reports a byte order mark on disk. No edit can remove it, as it is not in the text, so the message says how."""
    if _is_foreign(source):
        return source
    message = (
        "This file is saved with a byte order mark (U+FEFF), which the generator refuses.\n"
        "Save it as plain UTF-8: by Save with Encoding in VS Code, by `:set nobomb` and `:write` in Vim, "
        "or by `gramlens fix FILE --apply replace-invisible --write`."
    )
    span = Span(0, min(len(source.tree.text), 1))
    error = Diagnostic(Code.INVISIBLE_CHARACTER, Severity.ERROR, message, span, group=SAVED_MARK)
    return source._replace(problems=[error, *source.problems])


def with_invisible_characters(source: Source, read: Callable[[str], Source]) -> Source:
    """`read` gives the source of another text. It shows which errors the characters are to blame for."""
    text, found = source.tree.text, _found_in(source.tree)
    if not found or _is_foreign(source):
        return source
    lines = Lines(text)
    broken = _broken_lines(source, lines)

    @cache
    def still_broken() -> set[int]:
        mended = apply_edits(text, replacements(text, found, newline=" "))
        return _broken_lines(read(mended), Lines(mended))

    def misleads(diagnostic: Diagnostic) -> bool:
        line = lines.position(diagnostic.place.start)[0]
        return _splits_a_token(text, diagnostic) or (line in broken and line not in still_broken())

    causes = set(filter(misleads, found))
    if not causes:
        return source._replace(problems=[*source.problems, *found])
    marks = [problem for problem in source.problems if problem.group == SAVED_MARK]
    shown = [_as_cause(diagnostic) if diagnostic in causes else diagnostic for diagnostic in found]
    return source._replace(problems=marks + shown, is_misread=True)


def _is_foreign(source: Source) -> bool:
    return any(problem.code == Code.OTHER_TOOL for problem in source.problems)


def replacements(text: str, diagnostics: Iterable[Diagnostic], newline: str = "") -> list[Edit]:
    """The edits that make the text what it looks like. A lone carriage return becomes `newline`, or the text's own."""
    newline = newline or newline_of(text)
    return [
        Edit(start, end, "".join(char if char in " \t" else look_alike(char, newline) for char in text[start:end]))
        for start, end in (diagnostic.place for diagnostic in diagnostics)
    ]


def _found_in(tree: Tree) -> list[Diagnostic]:
    """One diagnostic for each run of invisible characters, such as the indentation of a line."""
    runs: list[tuple[Span, str]] = []
    for base, block in [entry for entry in tree.placed() if entry[1].invisibles]:
        for offset, part_of in block.invisibles:
            start = at = base + offset
            if runs and runs[-1][1] == part_of and not tree.text[runs[-1][0].end : at].strip(" \t"):
                start = runs.pop()[0].start
            runs.append((Span(start, at + 1), part_of))
    return [_diagnostic(name_of(tree.text[span.start]), span, part_of) for span, part_of in runs]


def _diagnostic(name: str, span: Span, part_of: str) -> Diagnostic:
    if part_of:
        message = f"An invisible {name} is a part of this {part_of}."
        return Diagnostic(Code.INVISIBLE_CHARACTER, Severity.INFORMATION, message, span, group=KEPT)
    message = f"An invisible {name} stands here, where the generator refuses it."
    return Diagnostic(Code.INVISIBLE_CHARACTER, Severity.ERROR, message, span, group=REFUSED)


def _as_cause(diagnostic: Diagnostic) -> Diagnostic:
    message = f"{diagnostic.message}\nIt changes how the text is read, so nothing else is checked while it is there."
    return diagnostic._replace(code=Code.SYNTAX_ERROR, severity=Severity.ERROR, wording=message, group=REFUSED)


def _splits_a_token(text: str, diagnostic: Diagnostic) -> bool:
    """Readers skip a refused character as they skip a blank. That can split what the author sees as one token."""
    start, end = diagnostic.place
    around = text[max(start - 1, 0) : end + 1]
    return diagnostic.group == REFUSED and len(around) == end - start + 2 and not any(map(str.isspace, around))


def _broken_lines(source: Source, lines: Lines) -> set[int]:
    """A dialect may show a block's problem at another place, by its likeliest cause, so the blocks are asked too."""
    problems = [problem for problem in (*source.problems, *problems_of(source.tree)) if problem.group != SAVED_MARK]
    return {lines.position(problem.place.start)[0] for problem in problems if problem.severity is Severity.ERROR}
