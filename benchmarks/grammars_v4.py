"""Runs the examples of antlr/grammars-v4 through gramlens and through ANTLR's interpreter, and compares the answers.

    PYTHONPATH=tests .venv/bin/python -m benchmarks.grammars_v4 CHECKOUT

CHECKOUT may also be a folder inside a checkout. The status is 1 if any example differs for a reason that the manual
does not give. The script needs Java and ANTLR, which `python3 tasks.py test` installs.
"""

import argparse
import re
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from xml.etree import ElementTree

from benchmarks import peers
from gramlens.cli.loading import load
from support.antlr_runs import Answer, Trial, interpreted, our_answer

_MOST_EXAMPLES, _MOST_BYTES = 60, 30_000
_PREDICATE = re.compile(r"\}\s*\?")
_CAPITAL_COMMAND = re.compile(r"->\s*(Skip|More|PopMode|(Type|Channel|Mode|PushMode)\s*\()")

_SAME = "Both accept, with the same tokens and tree"
_REFUSED = "Both refuse"
_CAPITAL = "gramlens alone accepts, and the grammar has a command with a capital"
_NO_ANSWER = "ANTLR crashes, or does not end"
_DIFFERENT = "Any other difference"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.grammars_v4")
    parser.add_argument("checkout", type=Path, help="of antlr/grammars-v4, or a folder in it")
    checkout = parser.parse_args().checkout.resolve()
    tally, grammars = Counter[str](), 0
    for trial in trials(checkout):
        if _is_found(_PREDICATE, trial):
            continue
        (answers,) = interpreted([trial])
        if answers[0].verdict == "refused":
            print(f"left out, as ANTLR refuses it: {trial.grammar}", flush=True)
            continue
        grammars += 1
        tally.update(_outcomes(trial, answers))
    if not grammars:
        sys.exit(f"{checkout} has no grammar whose pom.xml names examples")
    rows = [[outcome, f"{tally[outcome]:,}"] for outcome in (_SAME, _REFUSED, _CAPITAL, _NO_ANSWER, _DIFFERENT)]
    peers.table(f"{tally.total():,} examples from {grammars} grammars", ["Outcome", "Examples"], rows)
    sys.exit(1 if tally[_DIFFERENT] else 0)


def trials(checkout: Path) -> Iterator[Trial]:
    """A folder's `pom.xml` names its grammar, its start rule and its examples, for the repository's own tests."""
    for pom in sorted(checkout.rglob("pom.xml")):
        settings = ElementTree.parse(pom).find(".//{*}entryPoint/..")
        if settings is None:
            continue
        name, start, examples, extension = (
            settings.findtext(f"{{*}}{key}", "").strip()
            for key in ("grammarName", "entryPoint", "exampleFiles", "testFileExtension")
        )
        lexer, parser, combined = (pom.with_name(f"{name}{kind}.g4") for kind in ("Lexer", "Parser", ""))
        inputs = list(islice(_examples(pom.parent / (examples or "examples"), extension), _MOST_EXAMPLES))
        trial = Trial(lexer, parser, start, inputs) if parser.exists() else Trial(None, combined, start, inputs)
        if not all(path.exists() for path in _files(trial)):
            print(f"left out, as its grammar is not beside it: {pom}", flush=True)
        elif inputs:
            yield trial


def _examples(folder: Path, extension: str) -> Iterator[Path]:
    """The small ones in UTF-8. A `.tree` or `.errors` file holds what is expected of another file."""
    for path in sorted(folder.rglob(f"*{extension}")):
        if path.is_file() and path.suffix not in (".tree", ".errors") and path.stat().st_size <= _MOST_BYTES:
            with suppress(UnicodeDecodeError):
                path.read_bytes().decode()
                yield path


def _files(trial: Trial) -> list[Path]:
    return [path for path in (trial.lexer, trial.grammar) if path]


def has_capital_command(trial: Trial) -> bool:
    return _is_found(_CAPITAL_COMMAND, trial)


def _is_found(pattern: re.Pattern[str], trial: Trial) -> bool:
    return any(pattern.search(path.read_text("utf-8", "replace")) for path in _files(trial))


def _outcomes(trial: Trial, answers: list[Answer]) -> Iterator[str]:
    _, document = load(str(trial.grammar), None, None)
    document = document.starting_at(trial.start)
    for path, theirs in zip(trial.inputs, answers, strict=True):
        if theirs.verdict in ("unscanned", "unparsed"):
            yield _NO_ANSWER
            continue
        try:
            ours = our_answer(document, path.read_bytes().decode())
        except Exception as fault:  # such as a limit; the other examples must still be counted
            ours = Answer(repr(fault), "", "")
        if ours == theirs:
            yield _SAME if ours.verdict == "accepted" else _REFUSED
        elif ours.verdict == "accepted" != theirs.verdict and has_capital_command(trial):
            yield _CAPITAL
        else:
            print(f"different: {path}: ANTLR says {theirs.verdict}, and gramlens {ours.verdict}", flush=True)
            yield _DIFFERENT


if __name__ == "__main__":
    main()
