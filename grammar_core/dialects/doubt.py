"""Text that can be meant in more than one way, and the changes that settle which."""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from grammar_core.base.edits import Edit, Span
from grammar_core.base.lines import line_start
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.quick_fix import TextChange
from grammar_core.editing.terms import Refused
from grammar_core.syntax.diagnostics import doubt

if TYPE_CHECKING:
    from grammar_core.editing.writer import Writer


class Interpretation(NamedTuple):
    """A meaning of a doubtful text. The present one has no edits and no setting: a comment above its line keeps it."""

    title: str
    edits: tuple[Edit, ...] = ()
    setting: str = ""
    """The text of a `gramlens:` comment to add at the top of the file."""


class Doubt(NamedTuple):
    span: Span
    message: str
    interpretations: tuple[Interpretation, ...]
    """The likeliest first."""
    remark: str = ""
    """A further line to show, which is no part of the question."""


def respelled(title: str, span: Span, text: str) -> Interpretation:
    return Interpretation(title, (Edit(*span, text),))


def notes_of(doubts: Iterable[Doubt]) -> list[Diagnostic]:
    return [
        doubt(message, span)._replace(wording=remark and f"{message}\n{remark}") for span, message, _, remark in doubts
    ]


def settlements(
    doubts: Iterable[Doubt], note: Diagnostic, writer: "Writer", is_safe: Callable[[Edit], bool] = bool
) -> Iterator[TextChange]:
    own = next((found for found in doubts if (found.span, found.message) == (note.place, note.cause)), None)
    for title, edits, setting in own.interpretations if own else ():
        if not all(map(is_safe, edits)):
            continue
        if setting:
            yield TextChange(title, (_comment_at(0, setting, writer), *edits))
        else:
            yield TextChange(title, edits) if edits else _keeping(title, note, writer)


def _keeping(title: str, note: Diagnostic, writer: "Writer") -> TextChange:
    try:
        comment = _comment_at(line_start(writer.text, note.place.start), f"ignore[{note.code}]", writer)
    except Refused:
        title, comment = f"{title}, and ask no more in this file", _comment_at(0, f"ignore-file[{note.code}]", writer)
    return TextChange(title, (comment,))


def _comment_at(offset: int, text: str, writer: "Writer") -> Edit:
    offset += 1 if writer.text.startswith("\ufeff", offset) else 0
    return Edit(offset, offset, writer.comment(f"gramlens: {text}") + writer.newline)
