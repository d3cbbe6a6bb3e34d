"""Profiles the examples of antlr/grammars-v4 with gramlens and with ANTLR's profiler, and compares every count.

    PYTHONPATH=tests .venv/bin/python -m benchmarks.grammars_v4_profiles CHECKOUT

The status is 1 if any count differs. With `ANTLR_KEEPS_CACHE=1` in the environment, the profiler keeps the stale cache
that the manual tells of. The script needs Java and ANTLR, which `python3 tasks.py test` installs.
"""

import argparse
import sys
from collections import Counter
from pathlib import Path

from benchmarks import peers
from benchmarks.grammars_v4 import trials
from gramlens.cli.loading import load
from grammar_core.base.budget import LimitExceeded
from grammar_core.model.inputs import CannotRun
from support.antlr_profiles import our_profile, profiled
from support.antlr_runs import Trial

_EXAMPLES, _DECISIONS = "Examples that ANTLR accepts", "Decisions used, summed over the examples"
_AMBIGUOUS, _UNRUN = "Of those, ambiguous", "Examples that gramlens does not run to their end"
_DIFFERENT = "Decisions with any other count"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.grammars_v4_profiles")
    parser.add_argument("checkout", type=Path, help="of antlr/grammars-v4, or a folder in it")
    parser.add_argument("--most", type=int, default=5, help="examples of one grammar (5)")
    arguments = parser.parse_args()
    tally, grammars = Counter[str](), 0
    for trial in trials(arguments.checkout.resolve()):
        found = _compared(trial._replace(inputs=trial.inputs[: arguments.most]))
        tally.update(found)
        grammars += bool(found)
    rows = [[name, f"{tally[name]:,}"] for name in (_EXAMPLES, _UNRUN, _DECISIONS, _AMBIGUOUS, _DIFFERENT)]
    peers.table(f"Profiles of {grammars} grammars", ["What", "Count"], rows)
    sys.exit(1 if tally[_DIFFERENT] or not grammars else 0)


def _compared(trial: Trial) -> Counter[str]:
    answers = zip(trial.inputs, profiled(trial), strict=True)
    accepted = [(path, counts) for path, (verdict, counts) in answers if verdict == "accepted"]
    tally = Counter[str]()
    if not accepted:
        return tally
    document = load(str(trial.grammar), None, None)[1].starting_at(trial.start)
    for path, theirs in accepted:
        tally[_EXAMPLES] += 1
        try:
            verdict, ours = our_profile(document, path.read_bytes().decode())
        except (CannotRun, LimitExceeded) as reason:
            verdict, ours = str(reason), []
        if verdict != "accepted":
            print(f"not run to its end: {path}: {verdict}", flush=True)
            tally[_UNRUN] += 1
            continue
        unlike = sorted(set(ours) ^ set(theirs), key=lambda row: (row.decision, row in ours))
        for row in unlike[:2]:
            print(f"different: {path}: {'gramlens' if row in ours else 'ANTLR'} has {row[:-1]}", flush=True)
        tally[_DECISIONS] += len(theirs)
        tally[_AMBIGUOUS] += sum(1 for row in theirs if row.ambiguities)
        tally[_DIFFERENT] += len({row.decision for row in unlike})
    return tally


if __name__ == "__main__":
    main()
