"""`gramlens explain` beside a whole run of `bison`, on grammars that have conflicts."""

import json
import subprocess
from collections import Counter
from pathlib import Path
from statistics import median

from benchmarks import peers
from benchmarks.generated import sql_like
from benchmarks.peers import shown
from benchmarks.session import GRAMLENS

_CAUSES = ("ambiguous", "lookahead", "lalr-merge", "unknown")
_SLIPS = {
    "operators.y": ("%left OP1\n", "%token OP1\n"),
    "lists.y": ("list0:\texpr", "list0:\t%empty | list0 expr | expr"),
    "separator.y": ("script ';' stmt", "script stmt | script expr"),
}
"""Each is made in a generated grammar."""


def measure(files: list[Path], folder: Path) -> None:
    rows, ratios = [], []
    for file in files or _generated(folder):
        answer = subprocess.run([GRAMLENS, "explain", "--format=json", file], capture_output=True).stdout
        causes = Counter(conflict["cause"] for conflict in json.loads(answer)["conflicts"])
        taken = peers.seconds(GRAMLENS, "explain", file, rounds=3)
        peer = peers.bison(file, f"--output={folder / 'out.c'}", rounds=3)
        ratios.append(taken / peer)
        counts = [causes.total(), *(causes[cause] for cause in _CAUSES)]
        rows.append([file.name, *map(str, counts), shown(taken), shown(peer), f"{ratios[-1]:.2f}"])
    peers.table("Explanations", ["Grammar", "Pairs", *_CAUSES, "Time", "Bison", "Ratio"], rows)
    print(f"\nThe median ratio is {median(ratios):.2f}.")


def _generated(folder: Path) -> list[Path]:
    text = sql_like(0.05).replace("%expect 0\n", "")
    for name, (right, wrong) in _SLIPS.items():
        Path(folder, name).write_text(text.replace(right, wrong), "utf-8")
    return [folder / name for name in _SLIPS]
