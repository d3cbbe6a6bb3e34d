"""`gramlens explain` beside `bison -Wcounterexamples`."""

import json
import subprocess
from collections import Counter
from pathlib import Path

from benchmarks import peers
from benchmarks.peers import shown
from benchmarks.session import GRAMLENS

_CAUSES = ("ambiguous", "lookahead", "lalr-merge", "unknown")
_PATIENCE = 300


def measure(file: Path) -> None:
    answer = subprocess.run([GRAMLENS, "explain", "--format=json", file], capture_output=True).stdout
    causes = Counter(each["cause"] for each in json.loads(answer)["conflicts"])
    taken = peers.seconds(GRAMLENS, "explain", file, rounds=3)
    peer = peers.bison(file, "-fsyntax-only", "-Wcounterexamples", rounds=1, limit=_PATIENCE)
    ratio = f"{'under ' if peer > _PATIENCE else ''}{taken / min(peer, _PATIENCE):.3f}"
    row = [str(causes.total()), *(str(causes[each]) for each in _CAUSES), shown(taken), shown(peer), ratio]
    peers.table(f"Explanations of {file.name}", ["Pairs", *_CAUSES, "Time", "Bison", "Ratio"], [row])
