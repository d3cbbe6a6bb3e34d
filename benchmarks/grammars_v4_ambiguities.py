"""Searches each grammar of antlr/grammars-v4 for ambiguities, and has ANTLR's exact detection run each input.

    PYTHONPATH=tests .venv/bin/python -m benchmarks.grammars_v4_ambiguities CHECKOUT

The status is 1 if ANTLR accepts an input and reports no ambiguity in its rule, or rejects it. The script needs Java and
ANTLR, which `python3 tasks.py test` installs.
"""

import argparse
import re
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from statistics import median

from benchmarks import peers
from benchmarks.ambiguities import lexer_of
from benchmarks.grammars_v4 import has_capital_command
from gramlens.cli.loading import load
from gramlens.files import Unusable
from grammar_core.base.budget import STACK_DEPTH
from grammar_core.decisions.ambiguity import Ambiguity
from grammar_core.decisions.notes import TwoParses
from grammar_core.model.codes import Severity
from grammar_core.project.document import Document
from support.antlr_profiles import profiled
from support.antlr_runs import Trial

_REFUTED = "Inputs: ANTLR disagrees"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.grammars_v4_ambiguities")
    parser.add_argument("checkout", type=Path, help="of antlr/grammars-v4, or a folder in it")
    sys.setrecursionlimit(STACK_DEPTH)
    tally, notes = Counter[str](), []
    checkout = parser.parse_args().checkout.resolve()
    for path in sorted(checkout.rglob("*.g4")):
        if "examples" in path.relative_to(checkout).parts:  # old copies, as inputs for the grammar of grammars
            continue
        if _is_imported(path):  # it is searched with the grammar that imports it
            continue
        try:
            document, start = load(str(path), None, None)[1], time.process_time()
        except Unusable:
            continue
        if not (survey := document.reporter.survey):
            continue
        if (taken := time.process_time() - start) > 5:
            print(f"slow: {path}: {taken:.0f} s", flush=True)
        told = [(found.severity, found.cause) for found in survey.findings if isinstance(found.cause, TwoParses)]
        notes.append(sum(severity is Severity.INFORMATION for severity, _ in told))
        tally.update({"Grammars": 1, "Grammars proved unambiguous": not survey.ambiguous and not survey.unfinished})
        tally.update({"Notes": notes[-1], "Hints": len(told) - notes[-1], "Decisions": survey.decisions})
        tally.update(
            {"Decisions: ambiguous": survey.ambiguous, "Decisions: not searched to the end": survey.unfinished}
        )
        ambiguities = [each for _, cause in told for each in (cause.ambiguity, *cause.echoes)]
        tally.update(_judged(path, document, ambiguities))
    rows = [[name, f"{count:,}"] for name, count in sorted(tally.items())]
    peers.table("Ambiguities", ["What", "Count"], [*rows, ["Notes: median of a grammar", f"{median(notes):g}"]])
    sys.exit(1 if tally[_REFUTED] else 0)


def _is_imported(path: Path) -> bool:
    texts = (other.read_text("utf-8", "replace") for other in path.parent.glob("*.g4"))
    return any(re.search(rf"(?m)^\s*import\s[\w\s,]*\b{re.escape(path.stem)}\b", text) for text in texts)


def _judged(path: Path, document: Document, ambiguities: list[Ambiguity]) -> Counter[str]:
    tally = Counter({"Inputs: given as token names, so not run": sum(not each.example.is_text for each in ambiguities)})
    for start in dict.fromkeys(each.example.start for each in ambiguities):
        own = [each for each in ambiguities if each.example.is_text and each.example.start == start]
        with tempfile.TemporaryDirectory() as folder:
            inputs = [Path(folder, f"{number}.txt") for number in range(len(own))]
            for file, ambiguity in zip(inputs, own, strict=True):
                file.write_bytes(ambiguity.example.text.encode())
            answers = profiled(Trial(lexer_of(path), path, start, inputs))
        for ambiguity, (verdict, counts) in zip(own, answers, strict=True):
            rule = document.grammar.rules[ambiguity.decision.rule].name
            if verdict in ("refused", "unparsed"):
                tally[f"Inputs: ANTLR {'refuses the grammar' if verdict == 'refused' else 'does not end'}"] += 1
            elif verdict == "rejected" and has_capital_command(Trial(lexer_of(path), path, start, [])):
                tally["Inputs: ANTLR's interpreter ignores a lexer command with a capital"] += 1
            elif any(row.ambiguities and row.rule == rule for row in counts):
                tally["Inputs: ANTLR confirms"] += 1
            else:
                print(f"not confirmed: {path}: {rule}: {ambiguity.example.text!r}: {verdict}", flush=True)
                tally[_REFUTED] += 1
    return tally


if __name__ == "__main__":
    main()
