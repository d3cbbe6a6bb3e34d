"""Diagnostics as a compiler prints them, with the source line underlined."""

from gramlens.views.plain import printable, width, without_markup
from grammar_core.base.edits import Span
from grammar_core.base.lines import Lines
from grammar_core.base.wording import counted
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Severity

_COLOURS = {Severity.ERROR: "1;31", Severity.WARNING: "1;35", Severity.INFORMATION: "1;36", Severity.HINT: "1;32"}
_CONTEXT = 100
"""Characters shown on each side of the place, on a very long line."""
_MOST_NOTES = 4


def message_text(path: str, lines: Lines, diagnostic: Diagnostic, colour: bool, has_excerpt: bool = True) -> str:
    def painted(text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if colour else text

    def heading(span: Span) -> str:
        return painted(printable(f"{path}:{lines.spell(span.start)}:"), "1")

    style = _COLOURS[diagnostic.severity]
    severity = painted(f"{diagnostic.severity}:", style)
    first, *particulars = printable(whole_message(diagnostic)).split("\n")
    rows = [f"{heading(diagnostic.place)} {severity} {first} [{diagnostic.code}]"]
    if has_excerpt:
        source, underline = _excerpt(lines, diagnostic.place)
        rows += [source, underline[:8] + painted(underline[8:], style)]
    rows += [f"{'=':>7} {line}" for line in particulars]
    notes = diagnostic.related
    rows += [f"{heading(span)} note: {printable(without_markup(note))}" for span, note in notes[:_MOST_NOTES]]
    if len(notes) > _MOST_NOTES:
        rows.append(f"{'=':>7} And {counted(len(notes) - _MOST_NOTES, 'more place')}.")
    return "\n".join(rows)


def whole_message(diagnostic: Diagnostic) -> str:
    """The message as plain text, with what only an expert needs at the end."""
    message = without_markup(diagnostic.message)
    return f"{message.removesuffix('.')} ({diagnostic.detail})." if diagnostic.detail else message


def _excerpt(lines: Lines, span: Span) -> tuple[str, str]:
    number, column = lines.position(span.start)
    start = span.start - min(column, _CONTEXT)
    shown = lines.text[start : span.start + _CONTEXT].split("\n")[0].split("\r")[0]
    cut = "…" if column > _CONTEXT else ""
    before, through = (printable(cut + shown[: offset - start]).expandtabs() for offset in span)
    marks = "^" + "~" * (width(through) - width(before) - 1)
    gutter = f"{number + 1:>5} | "
    return gutter + printable(cut + shown).expandtabs(), f"{'|':>{len(gutter) - 1}} {' ' * width(before)}{marks}"
