"""The steps by which a top-down parser builds a given tree, for a run that recorded none."""

from collections.abc import Sequence

from grammar_core.base.budget import checkpoint
from grammar_core.parsing.trace import SHOWN, TraceStep
from grammar_core.parsing.trees import ParseTree


def replayed(roots: Sequence[ParseTree], accepted: bool) -> tuple[list[TraceStep], list[ParseTree]]:
    """The steps, and the trees with the step that makes each node."""
    steps: list[TraceStep] = []
    copies: list[ParseTree] = []
    pending = [(root, copies, 0) for root in reversed(roots)]
    position, unfinished = 0, set() if accepted else _last_nodes(roots)
    while pending:
        checkpoint()
        stack = tuple(node.symbol for node, _, _ in pending[-SHOWN:])
        stack = ("…", *stack) if len(pending) > SHOWN else stack
        node, siblings, made_at = pending.pop()
        if node.children is None:
            steps.append(TraceStep("match", f"match {node.symbol}", position, stack))
            siblings.append(node._replace(step=made_at))
            position += 1
        else:
            children: list[ParseTree] = []
            siblings.append(node._replace(children=children, step=made_at))
            pending += [(child, children, len(steps)) for child in reversed(node.children)]
            body = _body(node.children, is_whole=id(node) not in unfinished)
            steps.append(TraceStep("predict", f"{node.symbol} → {body}", position, stack))
    verb = "accept" if accepted else "error"
    return [*steps, TraceStep(verb, verb, position)], copies


def _last_nodes(roots: Sequence[ParseTree]) -> set[int]:
    """The `id` of each node down the right edge. An error leaves these nodes with only some of their children."""
    found, nodes = set(), roots
    while nodes:
        found.add(id(nodes[-1]))
        nodes = nodes[-1].children or ()
    return found


def _body(children: list[ParseTree], is_whole: bool) -> str:
    shown = [child.symbol for child in children[:SHOWN]]
    return " ".join(shown if is_whole and len(children) <= SHOWN else [*shown, "…"]) or "ε"
