"""The options that say how to read a file, and the reading itself."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gramlens.config import settings_for
from gramlens.files import STANDARD_INPUT, TextFile, Unusable, read_file
from grammar_core.dialects import DIALECT_NAMES
from grammar_core.document import Document
from grammar_core.model.findings import Code
from grammar_core.model.method import Method
from grammar_core.settings import Settings, methods_named
from grammar_core.text.lines import Lines


def add_options(parser: ArgumentParser, formats: tuple[str, ...] = (), method: bool = True) -> None:
    if method:
        parser.add_argument("--method", choices=[each.value for each in Method], help="instead of the file's own")
    parser.add_argument("--dialect", choices=DIALECT_NAMES, help="instead of the one that the file's name suggests")
    parser.add_argument("--format", choices=("text", "json", *formats), default="text")


def add_file(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=f"a grammar, or {STANDARD_INPUT} for standard input")


def load(path: str, method: str | None, dialect: str | None) -> tuple[TextFile, Document]:
    settings, complaints = settings_for(Path(path), Settings())
    if complaints:
        raise Unusable(complaints[0])
    file = read_file(path, settings.limits)
    if not file.text.strip():
        raise Unusable(f"{path}: the file is empty")
    forced = methods_named([method] if method else [])
    return file, Document(file.text, path, settings._replace(forced_method=forced, dialect=dialect or settings.dialect))


def load_whole(arguments: Namespace) -> tuple[TextFile, Document]:
    """For the commands whose answer would be wrong if a rule were missing."""
    file, document = load(arguments.file, getattr(arguments, "method", None), arguments.dialect)
    for problem in document.source.problems:
        if problem.code in (Code.SYNTAX_ERROR, Code.OTHER_TOOL):
            line, column, _, _ = Lines(file.text).range_from_one(problem.span)
            raise Unusable(f"{file.path}:{line}:{column}: {problem.message}")
    if not document.is_whole:
        raise Unusable(f"{file.path}: the file has no rule")
    return file, document
