"""A grammar's standing in one line: "LALR(1), 6,518 states, no conflicts"."""

from grammar_core.model.method import Method
from grammar_core.text.wording import counted, joined


def verdict_line(counts: dict[Method, dict[str, int]]) -> str:
    return "; ".join(_of_method(method, figures) for method, figures in counts.items())


def _of_method(method: Method, figures: dict[str, int]) -> str:
    kinds = [(key, count) for key, count in figures.items() if key != "states" and count]
    conflicts = [
        counted(count, "conflict" if key == "conflicts" else f"{key.replace('_', '/')} conflict")
        for key, count in kinds
    ]
    states = [counted(figures["states"], "state")] if "states" in figures else []
    return ", ".join([method.label, *states, joined(conflicts) or "no conflicts"])
