"""A conflict's explanation and a grammar's classes, as text and as JSON."""

from textwrap import indent
from typing import Any

from gramlens.views.costs import cost_lines, shown_cost
from gramlens.views.plain import without_markup
from gramlens.views.trees import bracketed
from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import listed
from grammar_core.counterexamples.classification import Classification
from grammar_core.counterexamples.explainer import PairGroup
from grammar_core.counterexamples.explanation import Cause, Explanation
from grammar_core.model.method import Method
from grammar_core.model.sites import ConflictId, Site
from grammar_core.parsing.trees import nested
from grammar_core.project.document import Document

_MOST_PLACES = 10


def explanation_text(explanation: Explanation, names_fix: bool = True) -> str:
    """With `names_fix` the text names the fix, which helps on the command line. An editor has a menu instead."""
    lines = [explanation.reason]
    if shape := explanation.shape:
        advice = f"; see the fix `{explanation.fix}`" if explanation.fix and names_fix else ""
        lines.append(f"This is {shape.words}{advice}.")
    lines += ["", f"Reached by: {explanation.reached_by}"]
    if explanation.cause is Cause.AMBIGUOUS:
        lines.append(f"As tokens:  {explanation.readings[0].tokens}")
    for reading in explanation.readings:
        lines += ["", f"{reading.action}:", *(f"  - {sentence}" for sentence in reading.why)]
        lines += [f"    {row}" for row in bracketed(reading.derivation, reading.dot)]
        if explanation.cause is not Cause.AMBIGUOUS:
            lines.append(f"  As tokens: {reading.tokens}")
    return without_markup("\n".join(lines))


def explanation_json(explanation: Explanation) -> dict[str, Any]:
    readings = explanation.readings
    return {
        "kind": explanation.kind,
        "tokens": explanation.tokens,
        "cause": explanation.cause,
        "reason": explanation.reason,
        "lookahead": explanation.lookahead,
        "shape": explanation.shape and explanation.shape.name.lower().replace("_", "-"),
        "fix": explanation.fix,
        "reached_by": explanation.reached_by,
        "actions": [reading.action for reading in readings],
        "examples": [reading.example for reading in readings],
        "token_examples": [reading.tokens for reading in readings],
        "why": [reading.why for reading in readings],
        "derivations": [nested(reading.derivation) for reading in readings],
    }


def classification_text(classification: Classification) -> str:
    answers = {True: "yes", False: "no", None: "not known"}
    rows = [(member.method.label, answers[member.holds], member.reason) for member in classification.memberships]
    rows.append(("ambiguous", answers[classification.ambiguous], classification.reason))
    return "\n".join(f"{name:<21}{answer:<5}{without_markup(reason)}".rstrip() for name, answer, reason in rows)


def classification_json(classification: Classification) -> dict[str, Any]:
    classes = {member.method: {"holds": member.holds, "reason": member.reason} for member in classification.memberships}
    return {"classes": classes, "ambiguous": classification.ambiguous}


def unchecked_notes(analysis: Analysis) -> list[str]:
    unchecked = analysis.unchecked
    return [f"{analysis.refusals[method]}. Conflicts in {method.label} are not checked." for method in unchecked]


def _place(document: Document, path: str, site: Site) -> str:
    return f"{path}:{document.lines.spell(document.source.locate(site).start)}"


def conflict_text(document: Document, path: str, site: Site, pair: ConflictId, explanation: Explanation) -> str:
    body = indent("\n".join([*cost_lines(shown_cost(document, pair)), explanation_text(explanation)]), "  ")
    return f"{_place(document, path, site)}: {_kind(pair.method, explanation)}\n{body}\n"


def group_text(file: Document, path: str, group: PairGroup, explanation: Explanation, names_fix: bool = True) -> str:
    """The cause, its cost, one example of it, and the other alternatives that it reaches."""
    others = [(site, text) for site, text in group.alternatives.items() if site != group.group.site]
    lines = cost_lines(shown_cost(file, group.example))
    lines += [_kind(group.example.method, explanation), explanation_text(explanation, names_fix)]
    if others:
        places = [f"  {_place(file, path, site)}: {text}" for site, text in others[:_MOST_PLACES]]
        lines += ["", "It is met in:", *places]
    if len(others) > _MOST_PLACES:
        lines.append(f"  and {len(others) - _MOST_PLACES:,} more")
    body = indent("\n".join(lines), "  ")
    return f"{_place(file, path, group.group.site)}: {without_markup(group.group.headline)}\n{body}\n"


def _kind(method: Method, explanation: Explanation) -> str:
    kind = f"{explanation.kind} on {listed(explanation.tokens)}, in {method.label}"
    is_misnomer = explanation.cause is Cause.LALR_MERGE and method is not Method.LALR
    is_repeated = str(explanation.cause) == explanation.kind
    return without_markup(kind if is_misnomer or is_repeated else f"{kind}: {explanation.cause}")
