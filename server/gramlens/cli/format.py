"""`gramlens format`: tidies the layout of files."""

import os
from argparse import ArgumentParser, Namespace

from gramlens.cli import loading
from gramlens.cli.output import diff_of, write_text
from gramlens.cli.terminal import FINE, FOUND, UNUSABLE, complain, print_json, say
from gramlens.files import STANDARD_INPUT, Unusable, look_on_disk
from gramlens.views.check_formats import Refusal
from grammar_core.base.derived import History
from grammar_core.base.edits import apply_edits
from grammar_core.dialects.registry import dialect_of_file
from grammar_core.editing.terms import Refused
from grammar_core.model.codes import Code
from grammar_core.navigation.formatting import formatted
from grammar_core.project.document import Document


def configure(parser: ArgumentParser) -> None:
    loading.add_paths(parser)
    parser.add_argument("--check", action="store_true", help="only say which files would change")
    parser.add_argument("--diff", action="store_true", help="only print the changes")
    loading.add_options(parser, method=False)


def run(arguments: Namespace) -> int:
    paths, refusals = loading.paths_of(arguments)
    status, files, history = FINE, [], History()
    for refusal in refusals:
        complain(refusal.message)
    for path in paths:
        if path not in arguments.paths and not dialect_of_file(os.path.realpath(path), look_on_disk):
            complain(f"{path}: passed over, since it is a link to a file whose name is not a grammar's")
            continue
        try:
            changed = _format(path, arguments, history)
            files.append({"path": path, "changed": changed})
            status = max(status, FOUND if changed and (arguments.check or arguments.diff) else FINE)
        except Unusable as fault:
            complain(str(fault))
            refusals.append(Refusal(path, str(fault)))
    if arguments.format == "json":
        print_json({"files": files, "refused": [refusal._asdict() for refusal in refusals]})
    return UNUSABLE if refusals else status


def _tidied(document: Document) -> str:
    if not document.text.strip() or any(problem.code == Code.OTHER_TOOL for problem in document.source.problems):
        return document.text
    loading.check_readable(document)
    try:
        return apply_edits(document.text, formatted(document))
    except Refused as reason:
        raise Unusable(f"{document.file_name}: left as it is, because {reason}") from None


def _format(path: str, arguments: Namespace, history: History) -> bool:
    file, document = loading.load(path, None, arguments.dialect, may_be_empty=True, history=history)
    text = _tidied(document)
    is_quiet, changed = arguments.format == "json", text != file.text
    if not arguments.check and not arguments.diff:
        if path == STANDARD_INPUT and not is_quiet:
            write_text(file, text)
        elif changed and path != STANDARD_INPUT:
            file.replace(text)
    if changed and not is_quiet and arguments.diff:
        write_text(file, diff_of(file, text))
    elif changed and not is_quiet and (path != STANDARD_INPUT or arguments.check):
        say(f"{path}: {'would be formatted' if arguments.check else 'formatted'}")
    return changed
