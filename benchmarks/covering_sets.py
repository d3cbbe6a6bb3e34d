"""A whole `gramlens generate` of a Bison grammar, beside a whole run of `bison` on it."""

import json
import subprocess
from pathlib import Path

from benchmarks import peers
from benchmarks.generated import sql_like
from benchmarks.peers import shown
from benchmarks.session import GRAMLENS


def measure(files: list[Path], folder: Path) -> None:
    if not files:
        files = [folder / "generated.y"]
        files[0].write_text(sql_like(), "utf-8")
    rows = []
    for file in files:
        peer, taken = peers.bison(file, "-o", str(folder / "parser.c")), peers.seconds(GRAMLENS, "generate", file)
        answer = json.loads(subprocess.run([GRAMLENS, "generate", "--format=json", file], capture_output=True).stdout)
        covered, inputs = f"{answer['covered']:,} of {answer['alternatives']:,}", f"{len(answer['inputs']):,}"
        rows.append([file.name, covered, inputs, shown(taken), shown(peer), f"{taken / peer:.2f}"])
    peers.table("Covering sets", ["Grammar", "Alternatives", "Inputs", "`generate`", "`bison`", "Ratio"], rows)
