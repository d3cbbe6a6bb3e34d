"""`gramlens explain` and the menu of fixes, beside a whole run of `bison`, on grammars that have conflicts."""

import json
import subprocess
import time
from collections import Counter
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks import peers
from benchmarks.generated import sql_like
from benchmarks.peers import shown
from benchmarks.session import GRAMLENS, Session

_CAUSES = ("ambiguous", "lookahead", "lalr-merge", "unknown")
_CONFLICTS = ("shift-reduce", "reduce-reduce", "never-reduced", "duplicate-alternative", "cycle")
_FIRST_FILE = "%%\ns: o 'a' 'b' | 'a' 'a' ;\no: %empty | 'b' ;\n"
_SLIPS = {
    "operators.y": ("%left OP1\n", "%token OP1\n"),
    "lists.y": ("list0:\texpr", "list0:\t%empty | list0 expr | expr"),
    "separator.y": ("script ';' stmt", "script stmt | script expr"),
}
"""Each is made in a generated grammar."""


def measure(files: list[Path], folder: Path) -> None:
    rows, ratios, menus = [], [], []
    for file in files or _generated(folder):
        answer = subprocess.run([GRAMLENS, "explain", "--format=json", file], capture_output=True).stdout
        causes = Counter(conflict["cause"] for conflict in json.loads(answer)["conflicts"])
        taken = peers.seconds(GRAMLENS, "explain", file, rounds=3)
        peer = peers.bison(file, f"--output={folder / 'out.c'}", rounds=3)
        ratios.append(taken / peer)
        menu = median(_menu_seconds(file, folder) for _ in range(3))
        menus.append(menu / peer)
        counts = [causes.total(), *(causes[cause] for cause in _CAUSES)]
        times = [shown(peer), shown(taken), f"{ratios[-1]:.2f}", shown(menu), f"{menus[-1]:.2f}"]
        rows.append([file.name, *map(str, counts), *times])
    peers.table("Explanations", ["Grammar", "Pairs", *_CAUSES, "Bison", "Explain", "Ratio", "Menu", "Ratio"], rows)
    print(f"\nThe median ratio is {median(ratios):.2f} for `explain`, and {median(menus):.2f} for the menu.")


def _menu_seconds(file: Path, folder: Path) -> float:
    """From the first conflict's squiggle to its menu with every entry tried, in a server that has shown one menu."""
    first = folder / "first.y"
    first.write_text(_FIRST_FILE, "utf-8")
    session = Session(first, is_hasty=True)
    try:
        _wait_for_menu(session)
        session.settle()
        session.replace(0, 0, _FIRST_FILE, file.read_text("utf-8"))
        return _wait_for_menu(session)
    finally:
        session.close()


def _wait_for_menu(session: Session) -> float:
    conflicts = list[Any]()

    def has_conflict(found: list[Any]) -> bool:
        conflicts.extend(problem for problem in found if problem["code"] in _CONFLICTS)
        return bool(conflicts)

    shown_at = session.published(has_conflict)
    start = conflicts[0]["range"]["start"]
    session.ask("codeAction", start["line"], start["character"])
    return time.perf_counter() - shown_at


def _generated(folder: Path) -> list[Path]:
    text = sql_like(0.05).replace("%expect 0\n", "")
    for name, (right, wrong) in _SLIPS.items():
        Path(folder, name).write_text(text.replace(right, wrong), "utf-8")
    return [folder / name for name in _SLIPS]
