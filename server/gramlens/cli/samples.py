"""The inputs of a command that runs several: those that it is given, or else those of the `inputs` setting."""

import glob
import os
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from gramlens import access
from gramlens.cli import loading
from gramlens.cli.terminal import complain
from gramlens.files import STANDARD_INPUT, Unusable, full_path
from gramlens.globs import files_matching
from gramlens.input_files import TREE, accepted_samples, named_samples, short_name
from grammar_core.project.document import Document
from grammar_core.project.samples import Sample


def add_inputs(parser: ArgumentParser, otherwise: str) -> None:
    parser.add_argument(
        "inputs",
        nargs="*",
        metavar="INPUT",
        help=f"files, folders, globs, or - for standard input; without any, {otherwise}",
    )
    parser.add_argument("--start", metavar="RULE", help="instead of the grammar's start")


def start_of(document: Document, arguments: Namespace) -> str:
    return loading.name_among(document.rule_indexes, arguments.start, "rule", document) if arguments.start else ""


def _files_named(paths: list[str], refusals: list[str]) -> list[str]:
    """A folder stands for all files in it. A glob is expanded, since the shells of Windows leave that to a command.

    `X.tree` beside `X` is its tree, and no input.
    """
    found = list[str]()
    for path in paths:
        is_folder = path != STANDARD_INPUT and os.path.isdir(path)  # noqa: PTH112 - it never raises
        if not is_folder and (glob.escape(path) == path or os.path.lexists(path)):
            found.append(path)
            continue
        access.admit_share_of(full_path(path))
        matches = files_matching(*(("**", path) if is_folder else (path, ".")), lambda barrier: None)
        found += [short_name(match, Path.cwd()) for match in matches]
        refusals += [] if matches else [f"{path}: no input file {'is in this folder' if is_folder else 'matches this'}"]
    trees = {path + TREE for path in found}
    return [path for path in found if path not in trees]


def samples_of(document: Document, arguments: Namespace) -> tuple[list[Sample], list[str]]:
    """Also gives why some could not be read, which it has printed."""
    if arguments.file == STANDARD_INPUT and STANDARD_INPUT in arguments.inputs:
        raise Unusable("the grammar and an input cannot both come from standard input")
    start, refusals = start_of(document, arguments), list[str]()
    if arguments.inputs:
        found = named_samples(document, _files_named(arguments.inputs, refusals), refusals)
    else:
        found = accepted_samples(document, refusals, Path.cwd())
    samples = [replace(sample, start=start or sample.start) for sample in found]
    for refusal in refusals:
        complain(refusal)
    return samples, refusals
