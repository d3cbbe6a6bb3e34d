"""What a precedence declaration, or a `%prec`, settles."""

from gramlens.views.plain import code_span
from gramlens.views.token_sets import summarised
from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.lr.settlements import settlements
from grammar_core.base.bits import bits_of
from grammar_core.model.sites import InRule

_MOST_LINES = 15
_OUTCOMES = ("shift", "reduce", "report an error")


def settled_by(analysis: Analysis, names: tuple[str, ...], marked: InRule | None) -> str:
    """Lists the conflicts in Markdown. The text is empty if no LR method is in use."""
    verdict = next(iter(analysis.verdicts), None)
    if verdict is None:
        return ""
    cfg, sets = verdict.table.cfg, verdict.table.automaton.sets
    tokens = bits_of(cfg.numbers[name] for name in names if name in cfg.numbers)
    own: list[str] = []
    others: list[str] = []
    for settlement in settlements(verdict.table):
        is_own = cfg.site(settlement.production) == marked if marked else bool(tokens >> settlement.by & 1)
        sides = [side if is_own else 0 if marked else side & tokens for side in settlement.ruling]
        outcomes = [
            f"**{how}** on {summarised(sets, side, code_span)}"
            for how, side in zip(_OUTCOMES, sides, strict=True)
            if side
        ]
        if outcomes:
            line = f"- After {code_span(cfg.spell_production(settlement.production))}: {'; '.join(outcomes)}"
            (own if is_own else others).append(line)
    lines = own + others
    if not lines:
        return "It settles no conflict."
    more = [f"- and in {len(lines) - _MOST_LINES} more alternatives"] if len(lines) > _MOST_LINES else []
    return "\n".join(["**Conflicts that this settles**\n", *lines[:_MOST_LINES], *more])
