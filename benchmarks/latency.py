"""From a keystroke to its squiggle, over real LSP."""

import re
import time
from collections import defaultdict
from pathlib import Path
from statistics import median

from benchmarks import peers
from benchmarks.peers import shown
from benchmarks.session import GRAMLENS, Session, on_line

_ROUNDS = 9


def _rules(file: Path) -> list[tuple[int, str]]:
    lines = file.read_text("utf-8").split("\n")
    first, last, *_ = [number for number, line in enumerate(lines) if line.startswith("%%")] + [len(lines)]
    return [(number, head[1]) for number in range(first, last) if (head := re.match(r"(\w+)\s*:", lines[number]))]


def measure(file: Path) -> None:
    rules, session = _rules(file), Session(file)
    lines = file.read_text("utf-8").split("\n")
    declarations = next((number for number, line in enumerate(lines) if line.startswith("%token")), 0)
    times: dict[str, list[float]] = defaultdict(list)
    for round_ in range(1, _ROUNDS + 1):
        line, name = rules[len(rules) * round_ // (_ROUNDS + 1)]
        times["B: `bison -fsyntax-only`"].append(peers.bison(file, "-fsyntax-only", rounds=1))
        times["`gramlens check`, from a cold start"].append(peers.seconds(GRAMLENS, "check", file, rounds=1))
        _conflict(session, line, name, times)
        _conflict_in_a_new_rule(session, line, name, times)
        _conflict_with_a_new_token(session, declarations, line, name, times)
        typo = f"{name}: no_such_rule ; "
        sent = session.replace(line, 0, "", typo)
        times["A mistyped name, to its squiggle"].append(session.published(on_line(line, "undefined-symbol")) - sent)
        session.replace(line, 0, typo, "")
        for feature, column in (("definition", 0), ("references", 0), ("completion", len(name) + 1)):
            sent = time.perf_counter()
            session.ask(feature, line, column)
            times[f"{feature.capitalize()}, after an edit"].append(time.perf_counter() - sent)
        session.settle()
        sent = time.perf_counter()
        session.request(
            "workspace/executeCommand", command="gramlens.server.view", arguments=[session.uri, f"rule/{name}"]
        )
        times["A rule's view in the panel"].append(time.perf_counter() - sent)
    times["Typing in a comment: work for each key"] = [_typing(session, rules[len(rules) // 2][0])]
    session.close()
    times["A whole run of `bison`"] = [peers.bison(file, f"--output={file.parent / 'out.c'}", rounds=3)]
    times["Lark's LALR builder"] = [peers.lark(file, 120)]
    unit = median(next(iter(times.values())))
    rows = [[what, shown(median(taken)), f"{median(taken) / unit:.2f} B"] for what, taken in times.items()]
    peers.table(f"Latency on {file.name}: medians of {_ROUNDS} edits", ["What", "Time", "Ratio"], rows)


def _conflict(session: Session, line: int, name: str, times: dict[str, list[float]]) -> None:
    text, codes = f"{name}: {name} {name} ; ", ("shift-reduce", "reduce-reduce")
    sent = session.replace(line, 0, "", text)
    session.ask("hover", line)
    times["Hover, right after an edit"].append(time.perf_counter() - sent)
    times["A conflict, to its squiggle"].append(session.published(on_line(line, *codes)) - sent)
    times["A conflict, to its example"].append(session.published(on_line(line, *codes, saying="\n")) - sent)
    sent = time.perf_counter()
    session.ask("codeAction", line, len(name) + 3)
    times["The menu of fixes"].append(time.perf_counter() - sent)
    session.replace(line, 0, text, "")
    session.settle()


def _conflict_in_a_new_rule(session: Session, line: int, name: str, times: dict[str, list[float]]) -> None:
    text = f"{name}: two_of_them ; two_of_them: {name} {name} ; "
    sent = session.replace(line, 0, "", text)
    arrived = session.published(on_line(line, "shift-reduce", "reduce-reduce"))
    times["A conflict in a new rule, to its squiggle"].append(arrived - sent)
    session.replace(line, 0, text, "")
    session.settle()


def _conflict_with_a_new_token(
    session: Session, declarations: int, line: int, name: str, times: dict[str, list[float]]
) -> None:
    """The token is declared before all others. The conflict shows when the new automaton is ready."""
    declaration, text = "%token A_NEW_TOKEN ", f"{name}: {name} A_NEW_TOKEN {name} ; "
    sent = session.replace(declarations, 0, "", declaration)
    session.replace(line, 0, "", text)
    arrived = session.published(on_line(line, "shift-reduce", "reduce-reduce"))
    times["A conflict with a new token, to its squiggle"].append(arrived - sent)
    session.replace(line, 0, text, "")
    session.replace(declarations, 0, declaration, "")
    session.settle()


def _typing(session: Session, line: int, keys: int = 200) -> float:
    session.replace(line, 0, "", "/*  */")
    session.settle()
    before = sum(session.cpu_seconds)
    for _ in range(keys):
        session.replace(line, 3, "", "x")
        session.published(lambda found: True)
    return (sum(session.cpu_seconds) - before) / keys


def memory(file: Path, edits: int = 10_000) -> None:
    """The keys come 10 ms apart, and after each rule the analysis may finish."""
    rules, session = _rules(file), Session(file)
    samples = []
    while session.version < edits:
        line, name = rules[session.version * 37 % len(rules)]
        text = f"{name}: {name} {name} ; /* {'why ' * 10} */"
        for column, key in enumerate(text):
            session.replace(line, column, "", key)
            time.sleep(0.01)
        session.published(on_line(line, "shift-reduce", "reduce-reduce", "unreachable-rule"))
        samples.append(session.megabytes)
        session.replace(line, 0, text, "")
    session.close()
    fifths = [samples[len(samples) * each // 5 : len(samples) * (each + 1) // 5] for each in range(5)]
    header = ["Edits", *(f"to {edits * each // 5:,}" for each in range(1, 6))]
    rows = [[name, *(f"{how(each):.0f} MB" for each in fifths)] for name, how in (("Median", median), ("Peak", max))]
    peers.table(f"Memory of server and worker together, on {file.name}", header, rows)
