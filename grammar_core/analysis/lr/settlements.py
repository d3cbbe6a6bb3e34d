"""The conflicts that precedence settles, and which declarations take part."""

from operator import or_
from typing import NamedTuple

from grammar_core.analysis.lr.precedence import Ruling
from grammar_core.analysis.lr.table import Table
from grammar_core.base.bits import Bits


class Settlement(NamedTuple):
    production: int
    by: int
    """The token whose precedence the production has."""
    ruling: Ruling
    """The ruling, limited to the tokens that compete with the production in some state."""

    @property
    def tokens(self) -> Bits:
        return self.ruling.shift | self.ruling.reduce | self.ruling.error


def settlements(table: Table) -> list[Settlement]:
    rulings: dict[int, Ruling] = {}
    for actions in table.decisions.values():
        for production, ruling in actions.settled:
            if (earlier := rulings.setdefault(production, ruling)) != ruling:
                rulings[production] = Ruling(*map(or_, earlier, ruling))
    token_of = table.cfg.precedence_token
    return [Settlement(production, token_of(production) or 0, rulings[production]) for production in sorted(rulings)]
