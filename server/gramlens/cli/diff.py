"""`gramlens diff`: what two versions of a grammar parse differently."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from gramlens.cli import loading
from gramlens.cli.terminal import FINE, FOUND, print_json, say
from gramlens.files import STANDARD_INPUT, Unusable, full_path
from gramlens.revisions import Revision
from gramlens.views.differences import DiffReport
from grammar_core.base.file_resolver import FileResolver
from grammar_core.comparison.compare import compare
from grammar_core.comparison.results import CannotCompare, Equivalence, Progress
from grammar_core.project.document import Document


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("old", metavar="OLD", help="the earlier version; with --against, the file")
    parser.add_argument("new", nargs="?", metavar="NEW", help=f"the later one, or {STANDARD_INPUT} for standard input")
    parser.add_argument("--against", metavar="REV", help="compare the file with itself at a git revision")
    parser.add_argument("--start", metavar="RULE", help="compare this rule, instead of the start")
    loading.add_options(parser, ("markdown",), method=False)


def run(arguments: Namespace) -> int:
    old, new = _documents(arguments)
    for document in (old, new):
        loading.print_doubts(document.file_name, document)
    if arguments.start:
        old, new = (_starting_at(each, arguments.start) for each in (old, new))
    try:
        with _progress_bar() as progress:
            comparison = compare(old, new, progress)
    except CannotCompare as refusal:
        raise Unusable(str(refusal)) from None
    report = DiffReport(comparison, (old.file_name, old.text), (new.file_name, new.text))
    if arguments.format == "json":
        print_json(report.as_json())
    else:
        say(report.as_markdown() if arguments.format == "markdown" else report.as_text())
    return FOUND if comparison.verdict is Equivalence.DIFFERENT else FINE


def _documents(arguments: Namespace) -> tuple[Document, Document]:
    if (arguments.new is None) == (arguments.against is None):
        raise Unusable("give either two files, or one file and --against REV")
    if arguments.old == STANDARD_INPUT and arguments.new in (STANDARD_INPUT, None):
        raise Unusable("standard input can be only one of two files")
    _, first = loading.load(arguments.old, None, arguments.dialect)
    if arguments.against is None:
        return first, loading.load(arguments.new, None, arguments.dialect)[1]
    revision = Revision(arguments.against, arguments.old, first.settings.limits)
    file, resolver = revision.read(arguments.old), FileResolver(full_path(arguments.old), revision.look)
    return Document(file.text, file.path, first.settings._replace(dialect=first.dialect.name), first, resolver), first


def _starting_at(document: Document, rule: str) -> Document:
    if not document.is_whole:
        return document
    return document.starting_at(
        loading.name_among({each.name for each in document.grammar.rules}, rule, "rule", document)
    )


@contextmanager
def _progress_bar() -> Iterator[Progress | None]:
    if not sys.stderr.isatty():
        yield None
        return
    import rich.progress
    from rich.console import Console

    with rich.progress.Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Reading", total=1)
        yield lambda title, share: bar.update(task, description=title, completed=share)
