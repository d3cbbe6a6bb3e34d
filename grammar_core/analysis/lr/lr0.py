"""The LR(0) automaton, which SLR(1) and LALR(1) share."""

from operator import attrgetter, itemgetter

from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.lr.automaton import Automaton, Bundle, Fan, State
from grammar_core.analysis.lr.closure import Closure, Closures, Share, partition
from grammar_core.analysis.lr.prefixes import Prefix, roots_of
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits, members
from grammar_core.base.budget import LimitExceeded, checkpoint

_BY_HEAD_AND_DOT = attrgetter("head", "dot")


def lr0(sets: Sets, most_states: int) -> Automaton:
    """An LR(0) parser reduces whatever comes next. States are numbered as Bison numbers them."""
    closures = Closures(roots_of(sets))
    terminals = sets.cfg.terminals
    return Automaton(sets, closures, _Builder(sets.cfg, closures).build(most_states), lambda state, prefix: terminals)


def slr(automaton: Automaton) -> Automaton:
    """An SLR(1) parser reduces to A on FOLLOW(A)."""
    follow = automaton.sets.follow
    return automaton._replace(lookahead=lambda state, prefix: follow[prefix.head])


def symbol_order(cfg: Cfg) -> list[int]:
    """The rank of each symbol: terminals, then nonterminals as their rules come."""
    defined = [symbol for head in cfg.heads for symbol in (cfg.owner(head), head)]
    ranks = list(range(len(cfg.names)))
    for rank, symbol in enumerate(dict.fromkeys([cfg.accept, *defined]), cfg.accept):
        ranks[symbol] = rank
    return ranks


def check_size(count: int, most: int, what: str) -> None:
    checkpoint()
    if count > most:
        raise LimitExceeded(f"The {what} automaton has more than {most:,} states", "states")


class _Peers:
    """States that call the same nonterminals, and whose kernels compete with the closure for the same symbols."""

    __slots__ = ("bundles", "contested", "states")

    def __init__(self) -> None:
        self.states: list[State] = []
        self.bundles: list[Bundle] = []
        """The moves that the closure makes alone."""
        self.contested: list[Share] = []


class _Builder:
    def __init__(self, cfg: Cfg, closures: Closures) -> None:
        self.closures = closures
        self.ranks = symbol_order(cfg)
        self.states = [State(0, (closures.roots[cfg.accept],), None, cfg.accept)]
        self.fans: dict[tuple[Prefix, ...], Fan] = {}
        self.peers: dict[tuple[tuple[int, ...], Bits], _Peers] = {}
        self.unmade: list[tuple[int, int, Fan]] = []

    def build(self, most_states: int) -> list[State]:
        for state in self.states:
            if not state.number % 256:
                check_size(len(self.states), most_states, "LR(0)")
            kernel = state.kernel
            if len(kernel) == 1:
                state.symbols, calls = kernel[0].symbols, kernel[0].calls
                if not state.symbols:
                    continue
                shares: list[Share] = [(kernel, state.symbols)]
            else:
                shares, calls = partition(kernel), ()
                for prefix in kernel:
                    state.symbols |= prefix.symbols
                    calls += prefix.calls
            self._connect(state, shares, calls)
            if self.unmade:
                self._make_targets(state)
        check_size(len(self.states), most_states, "LR(0)")
        return self.states

    def _connect(self, state: State, shares: list[Share], calls: tuple[int, ...]) -> None:
        alone = [state]
        if not calls:
            state.bundles = [self._bundle(prefixes, symbols, alone) for prefixes, symbols in shares]
            return
        closure = state.closure = self.closures.of(calls)
        contested = state.symbols & closure.symbols
        peers = self.peers.get((calls, contested))
        if peers is None:
            peers = self.peers[calls, contested] = self._peers(closure, contested)
        peers.states.append(state)
        if contested:
            shares = _merged(shares, peers.contested)
        state.bundles = [self._bundle(prefixes, symbols, alone) for prefixes, symbols in shares] + peers.bundles
        state.symbols |= closure.symbols

    def _peers(self, closure: Closure, contested: Bits) -> _Peers:
        peers = _Peers()
        for roots, symbols in closure.shares:
            if common := symbols & contested:
                peers.contested.append((roots, common))
                symbols ^= common
            if symbols:
                peers.bundles.append(self._bundle(roots, symbols, peers.states))
        return peers

    def _bundle(self, prefixes: tuple[Prefix, ...], symbols: Bits, sources: list[State]) -> Bundle:
        fan = self.fans.get(prefixes)
        if fan is None:
            fan = self.fans[prefixes] = Fan(prefixes)
        bundle = fan.bundles.get(symbols)
        if bundle is None:
            bundle = fan.bundles[symbols] = Bundle(fan, symbols)
            if new := symbols & ~fan.made if fan.made else symbols:
                fan.made = fan.made | new if fan.made else new
                for symbol in members(new):
                    self.unmade.append((self.ranks[symbol], symbol, fan))
        bundle.sources.append(sources)
        return bundle

    def _make_targets(self, parent: State) -> None:
        """A fan and a symbol determine a kernel, and the other way round, so no kernel is ever looked up."""
        self.unmade.sort(key=itemgetter(0))
        for _, symbol, fan in self.unmade:
            moving = fan.prefixes
            kernel = (moving[0].next[symbol],) if len(moving) == 1 else tuple([each.next[symbol] for each in moving])
            state = fan.targets[symbol] = State(len(self.states), kernel, fan, symbol)
            state.parent = parent
            self.states.append(state)
        self.unmade.clear()


def _merged(kernel: list[Share], contested: list[Share]) -> list[Share]:
    """The kernel's shares, joined by the closure's prefixes that move on the same symbols."""
    result = []
    for prefixes, symbols in kernel:
        for roots, theirs in contested:
            if common := symbols & theirs:
                result.append((tuple(sorted(prefixes + roots, key=_BY_HEAD_AND_DOT)), common))
                symbols ^= common
        if symbols:
            result.append((prefixes, symbols))
    return result
