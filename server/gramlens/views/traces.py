"""A run of a parser: its steps, its errors, its trees and its derivations."""

from itertools import islice
from typing import Any

from gramlens.views.graph import Graph
from gramlens.views.grid import Grid
from gramlens.views.parse_tables import items_of
from grammar_core.base.lines import Lines
from grammar_core.base.wording import code, listed
from grammar_core.model.derivation import Nested
from grammar_core.parsing.methods import PARSERS, Run
from grammar_core.parsing.trace import Fault, TraceStep
from grammar_core.parsing.trees import ParseTree, condensed, derivation, trees_of

_INPUT_SHOWN, _MOST_ITEMS, _MOST_FORMS, _DEEPEST_INDENT = 12, 12, 500, 60


def rest_of_input(run: Run, step: TraceStep) -> list[str]:
    lexemes = run.trace.lexemes[step.position : step.position + _INPUT_SHOWN]
    return [*(each.token for each in lexemes), "…" if step.position + _INPUT_SHOWN < len(run.trace.lexemes) else "$"]


def valid_items(run: Run) -> dict[int, list[str]]:
    """Of each state that the run goes through, the first few."""
    if run.verdict is None:
        return {}
    visited = {step.states[-1] for step in run.trace.steps}
    states = {number: state for state, number in run.verdict.table.numbers.items() if number in visited}
    return {
        number: [item for item, _ in items_of(run.verdict, state, _MOST_ITEMS, False)]
        for number, state in states.items()
    }


def steps_grid(run: Run, with_items: bool = False) -> Grid:
    steps, items = run.trace.steps, valid_items(run) if with_items else {}
    columns = {
        "Step": [str(number) for number in range(1, len(steps) + 1)],
        "States": [" ".join(map(str, step.states)) for step in steps],
        "Stack": [" ".join(step.stack) for step in steps],
        "Input": [" ".join(rest_of_input(run, step)) for step in steps],
        "Action": [step.action for step in steps],
        "Handle": [" ".join(step.handle) or "ε" if step.handle is not None else "" for step in steps],
        "Valid items": [";  ".join(items[step.states[-1]]) if items else "" for step in steps],
    }
    shown = {name: cells for name, cells in columns.items() if any(cells)}
    errors = [(row, list(shown).index("Action")) for row, step in enumerate(steps) if step.verb in ("error", "recover")]
    return Grid("", list(shown), [list(row) for row in zip(*shown.values(), strict=True)], frozenset(errors))


def outcome(run: Run) -> str:
    return f"{'Accepted' if run.trace.accepted else 'Rejected'} by the {PARSERS[run.method]} parser."


def fault_json(run: Run, lines: Lines, fault: Fault) -> dict[str, Any]:
    lexeme = run.trace.lexemes[fault.position] if fault.position < len(run.trace.lexemes) else None
    line, column = lines.position(lexeme.start if lexeme else len(lines.text.rstrip()))
    message = f"Unexpected {code(lexeme.text) if lexeme else 'end of input'}"
    message += f"; expected {listed(fault.expected, 'or', 10)}." if fault.expected else "."
    return {
        "position": fault.position,
        "line": line + 1,
        "column": column + 1,
        "token": lexeme.token if lexeme else "$",
        "expected": fault.expected,
        "suggestion": fault.suggestion or None,
        "message": message + f" {fault.suggestion}?" * bool(fault.suggestion),
    }


def forms(tree: ParseTree, leftmost: bool) -> list[str]:
    found = [" ".join(each) or "ε" for each in islice(derivation(tree, leftmost), _MOST_FORMS + 1)]
    return found[:_MOST_FORMS] + ["…"] * (len(found) > _MOST_FORMS)


def nested(root: ParseTree) -> Nested:
    path: list[list[Nested]] = [[]]
    for depth, node in root.walk():
        own: Nested = node.symbol if node.children is None else [node.symbol]
        path[depth].append(own)
        path[depth + 1 :] = [own] if isinstance(own, list) else []
    return path[0][0]


def _label(node: ParseTree) -> str:
    return (
        f"{node.symbol} {node.text}"
        if node.text and node.text != node.symbol.strip("'\"") and node.text != node.symbol
        else node.symbol
    )


def outline(root: ParseTree) -> str:
    """One node to a line, as a file tree is drawn."""
    lines, pending = [], [(root, "", "")]
    while pending:
        node, own, below = pending.pop()
        lines.append(own + _label(node) + " → ε" * (node.children == []))
        below = below if len(below) < 3 * _DEEPEST_INDENT else "…" + below[4:]
        for place, child in enumerate(reversed(node.children or ())):
            pending.append((child, below + ("├─ " if place else "└─ "), below + ("│  " if place else "   ")))
    return "\n".join(lines)


def tree_graph(roots: list[ParseTree]) -> Graph:
    """Each node and edge has the class `step-N`, for the step that adds it."""
    graph = Graph("TB", "plain")
    for _, node in (each for root in roots for each in root.walk()):
        graph.node(
            id(node),
            _label(node),
            class_=f"step-{node.step} {'token' if node.children is None else 'rule'}",
            shape="none",
        )
        for child in node.children or ():
            graph.edge(id(node), id(child), arrowhead="none", class_=f"step-{max(node.step, child.step)}")
        if node.children == []:
            graph.node(f"{id(node)}e", "ε", class_=f"step-{node.step}", shape="none")
            graph.edge(id(node), f"{id(node)}e", arrowhead="none", class_=f"step-{node.step}")
    return graph


def run_json(run: Run, text: str) -> dict[str, Any]:
    trace, items, lines = run.trace, valid_items(run), Lines(text)
    trees = trees_of(trace) if trace.accepted else []
    steps = [
        {"kind": step.verb, "action": step.action, "stack": step.stack, "input": rest_of_input(run, step)}
        | ({"states": step.states, "items": items[step.states[-1]]} if step.states else {})
        | ({} if step.handle is None else {"handle": step.handle})
        for step in trace.steps
    ]
    return {
        "accepted": trace.accepted,
        "method": run.method,
        "tokens": [{"token": each.token, "text": each.text} for each in trace.lexemes],
        "steps": steps,
        "tree": nested(trees[0]) if trees else None,
        "trees": [*map(nested, trees)],
        "syntax_tree": nested(condensed(trees[0])) if trees else None,
        "leftmost": forms(trees[0], True) if trees else None,
        "rightmost": forms(trees[0], False) if trees else None,
        "errors": [fault_json(run, lines, fault) for fault in trace.faults],
        "notes": trace.notes,
    }
