"""The programs that gramlens is measured beside."""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median


def seconds(*command: str | Path, rounds: int = 5, limit: float | None = None) -> float:
    """The median time of a whole run; infinite past `limit`."""
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        try:
            done = subprocess.run(command, capture_output=True, timeout=limit)
        except subprocess.TimeoutExpired:
            return float("inf")
        times.append(time.perf_counter() - start)
        if done.returncode not in (0, 1) or b"Traceback" in done.stderr:
            sys.exit(f"{command[0]} failed: {done.stderr.decode(errors='replace')[-500:]}")
    return median(times)


def bison(file: Path, *options: str, rounds: int = 5, limit: float | None = None) -> float:
    return seconds("bison", "-Wnone", *options, file, rounds=rounds, limit=limit)


def flex(file: Path) -> float:
    return seconds("flex", "-o", file.with_suffix(".c"), file, rounds=1)


def lark(file: Path, limit: float) -> float:
    return seconds(sys.executable, "-m", "benchmarks.lark_tables", file, rounds=1, limit=limit)


def table(title: str, header: list[str], rows: list[list[str]]) -> None:
    print(f"\n{title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(row)} |", flush=True)


def shown(taken: float) -> str:
    return "did not end" if taken == float("inf") else f"{taken:.1f} s" if taken >= 2 else f"{taken * 1000:.0f} ms"
