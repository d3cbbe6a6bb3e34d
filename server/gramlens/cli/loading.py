"""The options that say how to read a file, and the reading itself."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Collection
from functools import partial

from gramlens import access
from gramlens.cli.terminal import complain
from gramlens.config import settings_here
from gramlens.files import STANDARD_INPUT, TextFile, Unusable, full_path, grammar_files, look_on_disk, read_file
from gramlens.views.check_formats import Refusal
from grammar_core.analysis.cfg import END
from grammar_core.base.derived import History, derived_for_last
from grammar_core.base.file_resolver import Answer, FileResolver, Question, path_of
from grammar_core.base.typography import as_typed
from grammar_core.base.wording import code, did_you_mean
from grammar_core.dialects.registry import DIALECTS
from grammar_core.model.codes import Code
from grammar_core.model.grammar import Numbering
from grammar_core.model.method import Method
from grammar_core.project.document import Document
from grammar_core.project.settings import methods_named


def add_options(parser: ArgumentParser, formats: tuple[str, ...] = (), method: bool = True) -> None:
    if method:
        add_method(parser)
    add_dialect(parser)
    parser.add_argument("--format", choices=("text", "json", *formats), default="text")


def add_dialect(parser: ArgumentParser) -> None:
    parser.add_argument("--dialect", choices=list(DIALECTS), help="instead of the one that the file's name suggests")


def add_method(parser: ArgumentParser) -> None:
    parser.add_argument("--method", choices=[method.value for method in Method], help="instead of the file's own")
    add_numbering(parser)


def add_lalr(parser: ArgumentParser) -> None:
    """For a command that runs inputs as the file's tool would. Only Lark leaves its parser to the caller."""
    parser.add_argument("--method", choices=[Method.LALR.value], help="for Lark: its LALR parser, instead of Earley")


def add_numbering(parser: ArgumentParser) -> None:
    choices = [numbering.value for numbering in Numbering]
    parser.add_argument("--numbering", choices=choices, help="of states and productions: as in Bison, or in textbooks")


def add_file(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a grammar, or - for standard input")


def add_paths(parser: ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="files, folders, or - for standard input")
    parser.add_argument("--no-ignore", action="store_true", help="walk ignored and hidden folders too")


def paths_of(arguments: Namespace) -> tuple[list[str], list[Refusal]]:
    """The files to read, and a refusal for each folder that could not be read or holds no grammar."""
    files, refusals, doubts = [], [], list[str]()

    def refuse(path: str, error: OSError) -> None:
        refusals.append(Refusal(path, f"{path}: {error.strerror}"))

    for path in dict.fromkeys(arguments.paths):
        if path == STANDARD_INPUT or not os.path.isdir(path):  # noqa: PTH112 - unlike `Path.is_dir`, it never raises
            files.append(path)
            continue
        access.admit_share_of(full_path(path))
        refused_before = len(refusals)
        found = list(grammar_files(path, ignore=not arguments.no_ignore, on_unreadable=refuse, on_doubt=doubts.append))
        if not found and len(refusals) == refused_before:
            advice = " that is not ignored (see --no-ignore)" if any(grammar_files(path, ignore=False)) else ""
            refusals.append(Refusal(path, f"{path}: there is no grammar file in this folder{advice}"))
        files += found
    for doubt in dict.fromkeys(doubts):
        complain(doubt)
    return list(dict.fromkeys(files)), refusals


def add_input(parser: ArgumentParser) -> None:
    parser.add_argument("text", nargs="?", metavar="TEXT", help="the input")
    parser.add_argument("--input", metavar="PATH", help="a file with the input, or - for standard input")


def input_text(arguments: Namespace, document: Document) -> str:
    """Returns the input. If a file beside the grammar will scan it, this also prints that file's doubts."""
    if (scanner := document.scanner) and scanner is not document and not vars(arguments).get("scanner"):
        print_doubts(scanner.base_name, scanner)
    if (arguments.text is None) == (arguments.input is None):
        raise Unusable("give the input either as TEXT or with --input")
    return str(arguments.text) if arguments.input is None else read_file(arguments.input, document.settings.limits).text


def load(
    path: str,
    method: str | None,
    dialect: str | None,
    may_be_empty: bool = False,
    numbering: str | None = None,
    history: History | None = None,
) -> tuple[TextFile, Document]:
    """The files of one command share a `history`, so that their folder and their imports are read once."""
    history = history or History()
    settings = settings_here(path)
    file = read_file(path, settings.limits)
    if not file.text.strip() and not may_be_empty:
        raise Unusable(f"{path}: the file is empty")
    forced = methods_named([method] if method else [])
    settings = settings._replace(forced_method=forced, dialect=dialect or settings.dialect)
    settings = settings._replace(forced_numbering=Numbering(numbering) if numbering else None)
    resolver = FileResolver("" if path == STANDARD_INPUT else full_path(path), partial(_look, history))
    resolver.note_encoding(file.saved_encoding)
    return file, Document(file.text, path, settings, None, resolver, history)


def _look(history: History, question: Question) -> Answer:
    return _listing(history, path) if (path := path_of(question)).endswith("/") else look_on_disk(question)


@derived_for_last(256)
def _listing(history: History, folder: str) -> Answer:
    """A command may rewrite grammars, but adds and removes none, so one listing serves every file of a folder."""
    return look_on_disk(folder)


def symbol_named(document: Document, name: str, is_rule: bool) -> int:
    """The end marker is `$`."""
    cfg = document.analysis.sets.cfg
    if is_rule:
        known = {rule: symbol for rule, symbol in cfg.numbers.items() if symbol in cfg.written}
    else:
        known = {token: symbol for token, symbol in cfg.numbers.items() if symbol < cfg.accept} | {"$": END}
    return known[name_among(known, name, "rule" if is_rule else "token", document)]


def name_among(known: Collection[str], name: str, what: str, document: Document) -> str:
    """Quotes and angle brackets may be left out, and a typographic character may be typed in ASCII."""
    typed = {as_typed(full): full for full in known} | {full: full for full in known}
    for spelling in (name, f"'{name}'", f'"{name}"', f"<{name}>"):
        if found := typed.get(spelling) or typed.get(as_typed(spelling)):
            return found
    raise Unusable(f"{document.file_name}: there is no {what} {code(name)}.{did_you_mean(name, known)}")


def check_readable(document: Document) -> None:
    """Refuses a file that could not be read, and tells what was read on a guess."""
    for problem in document.source.problems:
        if problem.code in (Code.SYNTAX_ERROR, Code.OTHER_TOOL) or not document.source.tree.is_complete:
            raise Unusable(f"{document.file_name}:{document.lines.spell(problem.place.start)}: {problem.message}")
    print_doubts(document.file_name, document)


def print_doubts(path: str, document: Document) -> None:
    """An answer is only as right as the reading, so every command says where that was a guess."""
    for note in document.reporter.doubts():
        complain(f"{path}:{document.lines.spell(note.place.start)}: {note.message} [{note.code}]")


def check_whole(document: Document) -> None:
    check_readable(document)
    if not document.is_whole:
        raise Unusable(f"{document.file_name}: the file has no rule")


def load_whole(arguments: Namespace, needs_rules: bool = True) -> Document:
    """Refuses a file with a syntax error, because a command's answer would be wrong if a rule were missing."""
    given = vars(arguments)
    _, document = load(arguments.file, given.get("method"), arguments.dialect, numbering=given.get("numbering"))
    check_whole(document)
    if needs_rules and not document.grammar.rules:
        raise Unusable(f"{document.file_name}: this is a scanner, and the command needs a grammar")
    return document
