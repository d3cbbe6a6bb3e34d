"""From an edited pattern to its squiggle, beside a run of flex."""

import re
from pathlib import Path
from statistics import median

from benchmarks import peers
from benchmarks.peers import shown
from benchmarks.session import Session, on_line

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
