"""From an edited pattern to its squiggle, beside a run of flex; and `gramlens scan` on a large input."""

import re
from pathlib import Path
from statistics import median

from benchmarks import peers
from benchmarks.generated import scanner
from benchmarks.large_inputs import program
from benchmarks.peers import shown
from benchmarks.session import GRAMLENS, Session, on_line
from benchmarks.usage import usage_of

_ROUNDS = 15


def measure(file: Path) -> None:
    """Each edit adds a new pattern twice, so the automaton is new and the second rule is shadowed."""
    lines = file.read_text("utf-8").split("\n")
    first = next(number for number, line in enumerate(lines) if line.startswith("%%"))
    line = next(number for number in range(first + 1, len(lines)) if re.match(r'["\[\w<]|\{\w', lines[number]))
    session, ours, theirs = Session(file), [], []
    for round_ in range(_ROUNDS):
        theirs.append(peers.flex(file))
        rules = f"zq{round_}[a-f]+ ;\n" * 2
        sent = session.replace(line, 0, "", rules)
        ours.append(session.published(on_line(line + 1, "shadowed-token")) - sent)
        session.replace(line, 0, rules, "")
        session.settle()
    verdict = session.ask("codeLens", 0)[0]["command"]["title"]
    session.close()
    row = [verdict, shown(median(ours)), shown(median(theirs)), f"{median(ours) / median(theirs):.2f}"]
    title = f"An edited pattern in {file.name}: medians of {_ROUNDS} edits"
    peers.table(title, ["Scanner", "To its squiggle", "flex", "Ratio"], [row])


def scan(folder: Path) -> None:
    """The peer is the same command on a tenth of the input, which shows how the cost grows."""
    rules, text = folder / "words.l", folder / "input.txt"
    rules.write_text(scanner().replace(". ;", ". { return yytext[0]; }"), "utf-8")
    rows = []
    for size in (100_000, 1_000_000):
        text.write_text(program(size), "utf-8")
        usage = usage_of(GRAMLENS, "scan", rules, "--input", text)
        rows.append([f"{text.stat().st_size // 1000:,} KB", shown(usage.seconds), f"{usage.megabytes:.0f} MB"])
    peers.table("`scan` with 900 keywords", ["Input", "Time", "Memory"], rows)
