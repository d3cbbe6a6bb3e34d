"""How time and memory grow with the automaton."""

import json
import os
import subprocess
import time
from pathlib import Path

from benchmarks import peers
from benchmarks.generated import chain, sql_like
from benchmarks.peers import shown
from benchmarks.session import GRAMLENS


def measure(scratch: Path) -> None:
    texts = {f"Generated, {scale}×": sql_like(scale) for scale in (1, 2, 5, 10)} | {"A chain of 10,000": chain(10_000)}
    rows = []
    for name, text in texts.items():
        file = scratch / "growth.y"
        file.write_text(text, "utf-8")
        start = time.perf_counter()
        with subprocess.Popen([GRAMLENS, "check", "--format=json", file], stdout=subprocess.PIPE) as process:
            assert process.stdout
            states = json.load(process.stdout)["files"][0]["methods"]["lalr"]["states"]
            megabytes = os.wait4(process.pid, 0)[2].ru_maxrss / 1000
        taken, peer = time.perf_counter() - start, peers.bison(file, "-fsyntax-only", rounds=1, limit=120)
        figures = [shown(taken), f"{taken / states * 1e6:.0f} µs", f"{megabytes:.0f} MB", shown(peer)]
        rows.append([name, f"{states:,}", *figures, f"{taken / peer:.2f}"])
    header = ["Grammar", "States", "`check`", "Per state", "Memory", "Bison", "Ratio"]
    peers.table("Growth, beside `bison -fsyntax-only`", header, rows)
