"""What a rewrite does to the LR parser that a file is written for, while the file is judged by another method."""

from grammar_core.base.wording import counted
from grammar_core.editing.terms import Refused
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.model.grammar import Expectation


def keep_building(rewrite: RewriteContext, may_add_conflicts: bool) -> None:
    """Keeps `%expect` true, so that the generator still takes the file, and tells of conflicts that are new."""
    grammar, analysis = rewrite.source.grammar, rewrite.document.analysis
    if not grammar.conventions.declares_expected_conflicts or not grammar.methods or not rewrite.changed:
        return
    method = grammar.methods[0]
    is_measured = method in analysis.methods
    if is_measured and not may_add_conflicts:
        return  # the trial already refuses a fix that adds conflicts under this method
    before, after = analysis.nearest_lr(method), rewrite.analysis().nearest_lr(method)
    if before is None or after is None:
        return
    old, new = ((verdict.table.shift_reduce, verdict.table.reduce_reduce) for verdict in (before, after))
    added = sum(new) - sum(old)
    if added > 0 and not is_measured:
        rewrite.caution = rewrite.caution or f"adds {counted(added, f'{method.label} conflict')}"
    if old == new or grammar.expected == Expectation():
        return
    if not may_add_conflicts and (new[0] > old[0] or new[1] > old[1]):
        raise Refused(f"it would add conflicts to the {method.label} parser, which `%expect` forbids")
    if new[1] and not grammar.generalised:  # only a GLR parser can expect reduce/reduce conflicts
        rewrite.edits += rewrite.writer.expect_nothing()
    else:
        rewrite.edits += rewrite.writer.expect(Expectation(new[0], new[1] if grammar.generalised else None))
