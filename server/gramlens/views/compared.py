"""What an editor knows of the comparison of an open file with an earlier version."""

from difflib import SequenceMatcher
from typing import NamedTuple

from gramlens.views.other_files import paths_read_with
from grammar_core.base.edits import difference
from grammar_core.base.file_resolver import Answer, Question
from grammar_core.base.lines import LINE_END, Lines
from grammar_core.comparison.results import Comparison, ConflictChange, ConflictsIn, Difference, DifferenceCause
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings

SAVED = "saved"
"""As the base of a comparison, this means the file on disk. Any other base is a revision in git."""


class Footing(NamedTuple):
    """What a comparison rests on, besides the texts of the new version."""

    settings: Settings | None = None
    read_with: tuple[str, ...] = ()
    """The paths of the new version's scanner and imports."""
    base_identity: object = None
    """This value changes when the old version does."""
    grammar: str = ""
    """The path of the grammar whose input files were run."""
    inputs: object = None
    """This value changes when one of those does."""


class Compared(NamedTuple):
    """While the comparison runs, it has neither a result nor a fault."""

    base: str
    text: str
    others: dict[Question, Answer]
    """The contents of the other files that the text read, as they were then."""
    result: Comparison | None = None
    old_text: str = ""
    fault: str = ""
    commented: tuple[str, ...] = ()
    """The text as it was after each sentence was kept as a comment. The result holds for these texts too."""
    footing: Footing = Footing()
    change_on_disk: str = ""
    """What has become of the old version or of the input files since."""

    @property
    def base_words(self) -> str:
        return "the saved file" if self.base == SAVED else f"`{self.base}`"

    def is_of(self, document: Document) -> bool:
        """Whether the document is still the new version that was compared."""
        if (document.settings, paths_read_with(document)) != (self.footing.settings, self.footing.read_with):
            return False
        seen = document.resolver.seen
        texts = {path: text for path, text in self.others.items() if isinstance(text, str)}
        has_same_others = all(seen.get(path, text) == text for path, text in texts.items())
        return has_same_others and document.text in (self.text, *self.commented)

    def why_outdated(self, document: Document) -> str:
        """Says why the result is outdated. It is empty while the result holds for both versions as they are now."""
        if self.change_on_disk:
            change = self.change_on_disk
        elif self.is_of(document):
            return ""
        elif document.text not in (self.text, *self.commented):
            change = "The text has changed"
        elif document.settings != self.footing.settings:
            change = "The settings have changed"
        else:
            change = "A file that the grammar reads has changed"
        return f"{change} since this comparison."

    def cause_lines(self, present: str) -> list[tuple[int | None, int | None]]:
        """For each difference, the lines of the present text, from 1, where its old and its new cause are or were."""
        olds, news = _LineMap(self.old_text, present), _LineMap(self.text, present)
        differences = self.result.differences if self.result else ()
        return [(olds.line_of(change.old.cause), news.line_of(change.new.cause)) for change in differences]

    def conflict_lines(self, changes: list[ConflictChange], present: str) -> list[int | None]:
        """For each change, the line of the present text, from 1, where its conflicts are or were."""
        olds, news = _LineMap(self.old_text, present), _LineMap(self.text, present)
        return [news.line_of(change.new) or olds.line_of(change.old) for change in changes]


def place_elsewhere(cause: DifferenceCause | None, document: Document) -> tuple[str, int] | None:
    """For a cause in another file, such as the scanner: its path, and the line of its present text, from 1."""
    if not (cause and cause.file):
        return None
    path = document.resolver.beside(cause.file.path)
    present = document.resolver.text(path)
    lines = _LineMap(cause.file.text, present if isinstance(present, str) else cause.file.text)
    return path, lines.line_of(cause._replace(file=None)) or 1


def input_of(change: Difference) -> str:
    """The difference's input, as it is given to a parser or written in a comment."""
    return (" ".join(change.tokens) or "ε") if change.text is None else change.text


class _LineMap:
    def __init__(self, earlier: str, present: str) -> None:
        self._lines = Lines(earlier)
        self._alike = self._lines.position(difference(earlier, present).start)[0]
        olds, news = (LINE_END.split(text)[self._alike :] for text in (earlier, present))
        self._stretches = SequenceMatcher(None, olds, news).get_opcodes()
        self._last = self._alike + len(news)

    def line_of(self, placed: DifferenceCause | ConflictsIn | None) -> int | None:
        if placed is None or (isinstance(placed, DifferenceCause) and placed.file):
            return None
        line = self._lines.position(placed.span.start)[0] - self._alike
        for _, start, end, new_start, new_end in self._stretches:
            if start <= line < end:
                line = min(new_start + line - start, max(new_end - 1, new_start))
                break
        return min(self._alike + line + 1, self._last)
