"""The inputs of a command that runs several: those that it is given, or else those of the `inputs` setting."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from gramlens.cli import loading
from gramlens.cli.terminal import complain
from gramlens.input_files import accepted_samples, named_samples
from grammar_core.project.document import Document
from grammar_core.project.samples import Sample


def add_inputs(parser: ArgumentParser, otherwise: str) -> None:
    parser.add_argument(
        "inputs", nargs="*", metavar="INPUT", help=f"files, or - for standard input; without any, {otherwise}"
    )
    parser.add_argument("--start", metavar="RULE", help="instead of the grammar's start")


def start_of(document: Document, arguments: Namespace) -> str:
    return loading.name_among(document.rule_indexes, arguments.start, "rule", document) if arguments.start else ""


def samples_of(document: Document, arguments: Namespace) -> tuple[list[Sample], list[str]]:
    """Also gives why some could not be read, which it has printed."""
    start, refusals = start_of(document, arguments), list[str]()
    if arguments.inputs:
        found = named_samples(document, arguments.inputs, refusals)
    else:
        found = accepted_samples(document, refusals, Path.cwd())
    samples = [replace(sample, start=start or sample.start) for sample in found]
    for refusal in refusals:
        complain(refusal)
    return samples, refusals
