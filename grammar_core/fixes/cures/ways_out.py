"""Says what would remove a conflict for which no rewrite was found."""

from grammar_core.analysis.analysis import Verdict
from grammar_core.base.derived import derived
from grammar_core.checks.conflict_groups import ConflictGroup
from grammar_core.checks.group_headlines import headlines
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.counterexamples.explanation import Cause
from grammar_core.model.method import Method
from grammar_core.project.document import Document


@derived
def _explainer(document: Document) -> Explainer:
    """One for all the groups, so that they share its steps."""
    return Explainer(document.analysis)


def way_out(document: Document, verdict: Verdict, group: ConflictGroup) -> str:
    example = headlines(verdict)[group.name].example
    explanation = example and _explainer(document).explain(example)
    cause = explanation.cause if explanation else Cause.UNKNOWN
    general = "`%glr-parser`" if document.grammar.conventions.declares_method else "a GLR or Earley parser"
    if cause is Cause.AMBIGUOUS:
        return "no rewrite was found. One input has two parses, so decide which one the language means"
    if cause is Cause.LALR_MERGE and verdict.method is not Method.LALR:
        return "no rewrite was found. A stronger method has no such conflict: try LALR(1), or else LR(1)"
    if cause is Cause.LALR_MERGE:
        return "no rewrite was found. An IELR(1) or LR(1) parser has no such conflict"
    if explanation and explanation.lookahead:
        tokens = explanation.lookahead
        return f"no rewrite was found. Have the scanner return the {tokens} deciding tokens as one, or use {general}"
    if cause is Cause.LOOKAHEAD:
        return f"no rewrite was found. Have the scanner look ahead and return another token here, or use {general}"
    return f"no rewrite was found. Try a token from the scanner that tells the two apart, or {general}"
