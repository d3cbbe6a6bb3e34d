"""`gramlens generate`: inputs for a grammar, each of which has been run."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Sequence
from hashlib import sha256
from pathlib import Path

from gramlens.cli import loading
from gramlens.cli.progress import activity, with_progress
from gramlens.cli.samples import start_of
from gramlens.cli.streams import has_reader
from gramlens.cli.terminal import FINE, FOUND, complain, print_json, say
from gramlens.files import Unusable, create_file
from gramlens.views.coverage import file_names
from gramlens.views.generated import changes_json, covering_json, covering_notes, headed, input_notes, inputs_json
from gramlens.views.plain import without_markup
from grammar_core.base.wording import counted
from grammar_core.generation.covering import covering_set
from grammar_core.generation.near_misses import GeneratedInput, near_misses, notes_on_misses
from grammar_core.generation.random_inputs import LARGEST_SIZE, MOST_INPUTS, RandomInputs
from grammar_core.model.inputs import CannotRun
from grammar_core.project.document import Document
from grammar_core.project.samples import version_at

_USUAL_COUNT, _USUAL_SIZE = 10, 50


def configure(parser: ArgumentParser) -> None:
    loading.add_file(parser)
    parser.add_argument("--most", type=int, metavar="N", help=f"so many random inputs ({_USUAL_COUNT} with --size)")
    parser.add_argument("--size", type=int, metavar="TOKENS", help=f"the most tokens in a random input ({_USUAL_SIZE})")
    parser.add_argument("--rejected", action="store_true", help="near misses that the parser refuses")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="the same seed gives the same inputs (0)")
    parser.add_argument("--start", metavar="RULE", help="instead of the grammar's start")
    parser.add_argument("--out", metavar="FOLDER", help="write each input to a new file there")
    parser.add_argument("--suffix", default=".txt", metavar="END", help="how the names of those files end (.txt)")
    loading.add_lalr(parser)
    loading.add_options(parser, method=False)


def run(arguments: Namespace) -> int:
    if "/" in arguments.suffix or "\\" in arguments.suffix:
        raise Unusable("--suffix is the end of a file's name, such as .sql")
    for flag, number, most in (("--most", arguments.most, MOST_INPUTS), ("--size", arguments.size, LARGEST_SIZE)):
        if number is not None and not 1 <= number <= most:
            raise Unusable(f"{flag} takes a number from 1 to {most:,}")
    document = loading.load_whole(arguments)
    if (scanner := document.scanner) and scanner is not document:
        loading.print_doubts(scanner.base_name, scanner)
    document = version_at(document, start_of(document, arguments))
    if not document.analysis.has_sentences:
        raise Unusable(f"{arguments.file}: the grammar has no sentence at all; `gramlens check` says why")
    return (_at_random if arguments.most or arguments.size else _cover)(document, arguments)


def _at_random(document: Document, arguments: Namespace) -> int:
    most, size = arguments.most or _USUAL_COUNT, arguments.size or _USUAL_SIZE
    try:
        inputs = RandomInputs(document, most, size, arguments.seed, arguments.rejected)
    except CannotRun as reason:
        raise Unusable(f"{arguments.file}: {reason}") from None
    is_watched = sys.stdout.isatty() and arguments.format != "json" and not arguments.out
    _give(document, inputs if is_watched else with_progress(inputs, "Generating", most), inputs.notes, arguments)
    return FINE if inputs.count else FOUND


def _give(document: Document, inputs: Iterable[GeneratedInput], notes: list[str], arguments: Namespace) -> None:
    """`notes` may grow while the inputs are taken."""
    if arguments.format == "json":
        inputs = list(inputs)
        changes = {"changes": changes_json(inputs)} if arguments.rejected else {}
        print_json(_as_json(document, inputs, arguments) | changes | {"notes": notes})
    else:
        _print(document, inputs, arguments)
        _note(notes)


def _cover(document: Document, arguments: Namespace) -> int:
    with activity("Covering") as show:
        try:
            inputs, report = covering_set(
                document, arguments.seed, lambda done, of: show(f"Covering: {done:,} of {of:,} parts")
            )
        except CannotRun as reason:
            raise Unusable(f"{arguments.file}: no input can be run. {reason}") from None
    if arguments.rejected:
        with activity("Changing the inputs"):
            misses = list(near_misses(document, inputs, arguments.seed))
        _give(document, misses, notes_on_misses(document, len(misses)), arguments)
        return FINE if misses else FOUND
    names = file_names(report, document)
    if arguments.format == "json":
        print_json(_as_json(document, inputs, arguments) | covering_json(report, names))
    else:
        _print(document, inputs, arguments)
        _note(covering_notes(document, report, names))
    return FINE if inputs else FOUND


def _as_json(document: Document, inputs: Sequence[GeneratedInput], arguments: Namespace) -> dict[str, object]:
    files = [str(_written(checked, arguments)[0]) for checked in inputs] if arguments.out else None
    return inputs_json(document, inputs) | {"files": files}


def _print(document: Document, inputs: Iterable[GeneratedInput], arguments: Namespace) -> None:
    """Each input is printed or written as it comes."""
    doubts, new = [], 0
    for number, checked in enumerate(inputs, 1):
        doubts.append(checked.doubts)
        if arguments.out:
            new += _written(checked, arguments)[1]
        elif sys.stdout.isatty():
            say(headed(document, number, checked))
        else:
            sys.stdout.buffer.write(_encoded(headed(document, number, checked) + "\n"))
        if not has_reader():
            return
    if arguments.out:
        old = len(doubts) - new
        say(f"{arguments.out}: {counted(new, 'file')} written" + f", and {old:,} there already" * bool(old))
    _note(input_notes(document, doubts))


def _note(notes: Iterable[str]) -> None:
    """They go to standard error, so that a script reads only inputs."""
    sys.stdout.flush()
    for note in notes if has_reader() else ():
        complain(without_markup(note))


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def _written(checked: GeneratedInput, arguments: Namespace) -> tuple[Path, bool]:
    """The input's file, and whether it is new. It is named by a hash, so a second run adds only what is new."""
    data = _encoded(checked.text)
    path = Path(arguments.out, f"generated-{sha256(data).hexdigest()[:12]}{arguments.suffix}")
    if is_new := not os.path.lexists(path):
        create_file(str(path), data)
    return path, is_new
