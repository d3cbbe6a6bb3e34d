"""Makes the proposal for a finding at a decision."""

from collections.abc import Callable
from functools import partial

from grammar_core.base.wording import code
from grammar_core.decisions.ambiguity import Ambiguity
from grammar_core.decisions.lookahead_words import SharedPrefix
from grammar_core.decisions.notes import TwoParses
from grammar_core.diagnostics.causes import HiddenAlternative
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.editing.marks import has_code
from grammar_core.editing.terms import Refused
from grammar_core.fixes.deciding.measuring import Aim, measured
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Guard, Proposal, Target
from grammar_core.model.grammar import alternative_at, group_at, show, show_alternative
from grammar_core.model.sites import InRule
from grammar_core.parsing.forks import Move
from grammar_core.project.document import Document

LONGEST_QUOTE = 30
NEEDS_CHOICE = "An offer that may change a tree is applied only with --choice."


def ambiguity_at(target: Target) -> Ambiguity | None:
    cause = target.diagnostic and target.diagnostic.cause
    return cause.ambiguity if isinstance(cause, TwoParses) else None


def answer(
    finding: Diagnostic, title: str, site: InRule, change: Callable[[RewriteContext], None], aim: Aim = Aim.KEEP_TREES
) -> Proposal:
    """`site` is where the change is made."""

    def build(rewrite: RewriteContext) -> None:
        rewrite.writer = rewrite.writer.in_place()
        change(rewrite)
        _drop_plain_orphans(rewrite)

    measure = partial(measured, finding=finding, site=site, aim=aim)
    # One change may be proposed for two notes, and answer only one of them.
    note = (
        (finding.cause.ambiguity.decision, finding.cause.ambiguity.lost)
        if isinstance(finding.cause, TwoParses)
        else None
    )
    return Proposal(title, build, guard=Guard.ANYTHING, place=(site, note), measure=measure)


def _drop_plain_orphans(rewrite: RewriteContext) -> None:
    """The rules that have lost their last user go, unless one is another file's, or has code that would go with it."""

    def drop(draft: RewriteContext) -> None:
        draft.drop_orphans()
        for name in draft.changed.keys() - rewrite.changed.keys():
            draft.writer.check_inlinable(name)
            if has_code(*draft.written(name)) and name not in draft.written_out:
                raise Refused("its code would be lost")

    old = {used for name in rewrite.changed for alternative in rewrite.written(name) for used in alternative.names}
    new = {used for name in rewrite.changed for alternative in rewrite[name] for used in alternative.names}
    if not (old - new).isdisjoint(rewrite.indexes):
        rewrite.attempt(drop)


def quoted(document: Document, site: InRule) -> str:
    """An alternative or a group, short enough for a title."""
    group = group_at(document.grammar, site)
    return code(show(group) if group else show_alternative(alternative_at(document.grammar, site)), LONGEST_QUOTE)


def rivals_in(finding: Diagnostic) -> tuple[InRule, InRule] | None:
    """The two alternatives of one decision that a finding is about. The one that wins, or comes first, is first."""
    match finding.cause:
        case HiddenAlternative(site, winner):
            return winner, site
        case TwoParses(Ambiguity(taken=one, lost=other)) | SharedPrefix(ways=(one, other)):
            is_choice = one.move is other.move is Move.CHOOSE and one.site.outer() == other.site.outer()
            return (one.site, other.site) if is_choice else None
    return None
