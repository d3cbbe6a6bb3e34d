"""A grammar's tests, which are its input files and its example comments, and all that their results depend on."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath
from typing import NamedTuple

from gramlens.files import Stamp
from gramlens.input_files import InputFile, input_files_of, input_stamps, list_input_files
from grammar_core.base.edits import Span
from grammar_core.base.file_resolver import Answer, Look, Question
from grammar_core.base.wording import code
from grammar_core.dialects.registry import dialect_of_file
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings


class ListedTest(NamedTuple):
    id: str
    label: str
    accepts: bool
    file: InputFile | None = None
    span: Span = Span(0, 0)
    """The place of a comment."""


def tests_of(document: Document, refusals: list[str]) -> list[ListedTest]:
    repeats = Counter[str]()

    def tests() -> Iterator[ListedTest]:
        for accepts, whole, words in document.pragmas.examples:
            label = f"{'accepts' if accepts else 'rejects'} {document.text[slice(*words)]}"
            yield ListedTest(f"comment {label}", label, accepts, span=whole)
        for file in list_input_files(document, refusals):
            label = f"{file.name} (from {file.start})" if file.start in other_starts else file.name
            yield ListedTest(f"file {file.start} {file.path}", label, file.accepts, file)

    def numbered(test: ListedTest) -> ListedTest:
        repeats[test.id] += 1
        return test._replace(id=f"{repeats[test.id]} {test.id}")

    starts = [files.start for files in input_files_of(document)]
    other_starts = set(starts) - {"", *starts[:1]}
    return [*map(numbered, tests())]


class SuiteBasis(NamedTuple):
    settings: Settings
    texts: dict[Question, Answer]
    """The grammar, and the other files and the folders that it has read."""
    inputs: dict[str, Stamp | None]
    """The input files and their trees."""

    def changes(self, old: "SuiteBasis") -> tuple[str, set[str] | None]:
        """A sentence on what has changed, if anything has; and the inputs and trees, if only those have."""
        if self.settings != old.settings:
            return "The settings have changed.", None
        if paths := [str(path) for path, answer in old.texts.items() if self.texts.get(path) != answer]:
            name = code(PurePosixPath(paths[0]).name or "The grammar")
            return f"The grammars in {name} have changed." if paths[0].endswith("/") else f"{name} has changed.", None
        changed = {path for path in self.inputs | old.inputs if self.inputs.get(path) != old.inputs.get(path)}
        if not changed:
            return "", changed
        now, then = self.inputs.get(first := min(changed)), old.inputs.get(first)
        name = PurePosixPath(first).name
        return f"{code(name)} {'has changed' if now and then else 'is new' if now else 'is gone'}.", changed


def basis_of(path: str, settings: Settings, questions: Iterable[Question], look: Look) -> SuiteBasis:
    texts: dict[Question, Answer] = {
        asked: _of_grammars(look(asked)) for asked in (path, *questions) if isinstance(asked, str)
    }
    return SuiteBasis(settings, texts, input_stamps(path, settings))


def _of_grammars(answer: Answer | None) -> Answer:
    """Of a folder, only the grammars and scanners matter, and not an editor's swap file."""
    if isinstance(answer, tuple):
        return tuple(name for name in answer if dialect_of_file(name, lambda _: None) and not name.startswith("."))
    return answer or ""
