"""`gramlens report` beside `check` and Bison, and the time until the panel has its first view."""

import re
import time
from pathlib import Path
from statistics import median

from benchmarks import peers
from benchmarks.peers import shown
from benchmarks.session import GRAMLENS, Session

_ROUNDS = 5
_OPERATORS = """\
%token NUM ID IF ELSE
%%
statements: statements statement | %empty;
statement: ID '=' e ';' | IF '(' e ')' statement | IF '(' e ')' statement ELSE statement | '{' statements '}';
e: NUM | ID | '(' e ')' | '-' e
"""


def measure(file: Path) -> None:
    operators, page = file.with_name("ten_operators.y"), file.with_name("page.html")
    operators.write_text(_OPERATORS + "".join(f" | e '{sign}' e\n" for sign in "+-*/%<>&|^") + ";\n", "utf-8")
    bison: list[str | Path] = ["bison", "-Wnone", f"--output={file.with_name('out.c')}", file]
    rows = [
        _row("Ten operators, beside `check`", operators, page, [GRAMLENS, "check", operators]),
        _row(f"{file.name}, beside a whole run of `bison`", file, page, bison),
        [f"The panel's first view of {file.name}", shown(median(_opening(file) for _ in range(3))), "", ""],
    ]
    peers.table(f"Reports: medians of {_ROUNDS} runs", ["What", "Time", "Peer", "Ratio"], rows)


def _row(what: str, file: Path, page: Path, peer: list[str | Path]) -> list[str]:
    """The two take turns, so that a busy spell of the machine slows both."""
    rounds = [
        (peers.seconds(GRAMLENS, "report", file, "-o", page, rounds=1), peers.seconds(*peer, rounds=1))
        for _ in range(_ROUNDS)
    ]
    own, other = (median(each) for each in zip(*rounds, strict=True))
    return [what, shown(own), shown(other), f"{own / other:.2f}"]


def _opening(file: Path) -> float:
    """What the extension asks a server that has shown no view yet: the page, the menu and a rule."""
    rules = re.findall(r"^(\w+)\s*:", file.read_text("utf-8").split("\n%%")[1], re.MULTILINE)
    session = Session(file)
    start = time.perf_counter()
    for address in ("", "menu", f"rule/{rules[len(rules) // 2]}"):
        arguments = [session.uri, address]
        view = session.request("workspace/executeCommand", command="gramlens.server.view", arguments=arguments)
        assert not view.get("is_absent")
    taken = time.perf_counter() - start
    session.close()
    return taken
