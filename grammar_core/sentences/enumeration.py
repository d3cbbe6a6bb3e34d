"""All the sentences of a grammar that have one length."""

from collections.abc import Set

from grammar_core.analysis.cfg import END, Cfg, Symbols
from grammar_core.analysis.nullable import nullable
from grammar_core.base.reachability import reached_from
from grammar_core.base.step_budget import StepBudget
from grammar_core.sentences.shortest import Shortest

_NOTHING: frozenset[Symbols] = frozenset()
_EMPTY: frozenset[Symbols] = frozenset({()})
_STEPS_TO_A_SPLIT = 2


class Enumeration:
    def __init__(self, cfg: Cfg, budget: StepBudget) -> None:
        self.cfg = cfg = cfg.keeping(cfg.productions)
        written = (production for production in cfg.productions if cfg.heads[production] != cfg.accept)
        self.has_own_end = any(END in cfg.bodies[production] for production in written)
        """Whether a rule names the end marker. It counts as empty here, so some results may not be sentences."""
        cfg.bodies = [tuple(symbol for symbol in body if symbol != END) if END in body else body for body in cfg.bodies]
        self.nullable, self.least, self.budget = nullable(cfg), Shortest(cfg).lengths, budget
        self._known: dict[tuple[Symbols, int], frozenset[Symbols]] = {}
        self._units: dict[int, Set[int]] = {}

    def sentences(self, length: int) -> frozenset[Symbols]:
        return self._of_form((self.cfg.accept,), length) if self.cfg.productions else _NOTHING

    def _of_form(self, form: Symbols, length: int) -> frozenset[Symbols]:
        if not length:
            return _EMPTY if self.nullable.issuperset(form) else _NOTHING
        if (form, length) not in self._known:
            found = self._shared(form, length)
            for symbol in self._alone(form):
                found |= self._of_symbol(symbol, length)
            self._known[form, length] = frozenset(found)
        return self._known[form, length]

    def _of_symbol(self, symbol: int, length: int) -> frozenset[Symbols]:
        if ((symbol,), length) not in self._known:
            cfg, found = self.cfg, set[Symbols]()
            for unit in self._units_of(symbol):
                if unit < cfg.accept and length == 1:
                    found.add((unit,))
                for production in cfg.alternatives[unit]:
                    found |= self._shared(cfg.bodies[production], length)
            self._known[(symbol,), length] = frozenset(found)
        return self._known[(symbol,), length]

    def _shared(self, form: Symbols, length: int) -> set[Symbols]:
        """The sentences that span several symbols of `form`. Their pieces are shorter, so the recursion ends."""
        found: set[Symbols] = set()
        self.budget.spend(_STEPS_TO_A_SPLIT)
        for place, symbol in enumerate(form[:-1]):
            rest = form[place + 1 :]
            most = length - max(sum(self.least[symbol] for symbol in rest), 1)
            for taken in range(max(self.least[symbol], 1), (min(most, 1) if symbol < self.cfg.accept else most) + 1):
                self.budget.spend(_STEPS_TO_A_SPLIT)
                if tails := self._of_form(rest, length - taken):
                    heads = self._of_symbol(symbol, taken)
                    self.budget.spend(len(heads) * len(tails) // 2)
                    found.update([head + tail for head in heads for tail in tails])
            if symbol not in self.nullable:
                break
        return found

    def _alone(self, form: Symbols) -> Symbols:
        """The symbols of a form that can supply a whole sentence of it, because all the others can be empty."""
        solid = tuple(symbol for symbol in form if symbol not in self.nullable)
        return () if len(solid) > 1 else solid or form

    def _units_of(self, symbol: int) -> Set[int]:
        """The symbols that `symbol` can derive with nothing beside them, itself included."""
        if symbol not in self._units:
            self._units[symbol] = reached_from([symbol], self._direct_units)
        return self._units[symbol]

    def _direct_units(self, symbol: int) -> list[int]:
        productions = self.cfg.alternatives[symbol]
        self.budget.spend(len(productions))
        return [unit for production in productions for unit in self._alone(self.cfg.bodies[production])]
