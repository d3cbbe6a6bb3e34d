"""Makes the LR(0) state of a kernel. It depends on nothing but the tries of its items."""

from itertools import starmap
from operator import attrgetter

from grammar_core.analysis.lr.automaton import Bundle, Fan, Graph, Peers, State
from grammar_core.analysis.lr.closure import Closures, Share, partition
from grammar_core.analysis.lr.prefixes import Prefix, Tries
from grammar_core.base.bits import Bits

_BY_HEAD_AND_DOT = attrgetter("head", "dot")


class StateMaker:
    """Equal fans are one object, here and in `earlier`. So are equal bundles, and equal peers."""

    def __init__(self, tries: Tries, earlier: Graph | None) -> None:
        known = earlier.members if earlier else {}
        self.outdated = {peers for peers in known if peers.closure.heads & ~tries.kept}
        """The earlier peers whose closure has a rule that changed."""
        self._peers = {(peers.calls, peers.contested): peers for peers in known if peers not in self.outdated}
        self._bundles = {fan.prefixes: bundles for fan, bundles in earlier.entering.items()} if earlier else {}
        """The bundles of each fan. The lists may be the earlier graph's, so they are replaced and never extended."""
        self.closures = Closures(tries, (peers.closure for peers in self._peers.values()))

    def target(self, fan: Fan, symbol: int) -> State:
        moving = fan.prefixes
        kernel = (moving[0].next[symbol],) if len(moving) == 1 else tuple([prefix.next[symbol] for prefix in moving])
        return self.state(kernel, fan, symbol)

    def state(self, kernel: tuple[Prefix, ...], entry: Fan | None, symbol: int) -> State:
        state = State(kernel, entry, symbol)
        if len(kernel) == 1:  # a short cut for about nine states in ten
            (prefix,) = kernel
            if prefix.complete:
                state.complete = kernel
            if not prefix.symbols:
                return state
            state.symbols, state.calls = prefix.symbols, prefix.calls
            if not prefix.calls:
                state.own = (self._bundle(kernel, prefix.symbols),)
                return state
            shares: list[Share] = [(kernel, state.symbols)]
        else:
            shares = partition(kernel)
            for prefix in kernel:
                state.symbols |= prefix.symbols
                state.calls += prefix.calls
                if prefix.complete:
                    state.complete += (prefix,)
        if state.calls:
            peers = state.peers = self._peers_of(state)
            shares = _merged(shares, peers.shares) if peers.shares else shares
            state.closure = peers.closure
            state.symbols |= peers.closure.symbols
            state.complete += peers.closure.empty
        state.own = tuple(starmap(self._bundle, shares))
        return state

    def _peers_of(self, state: State) -> Peers:
        closure = self.closures.of(state.calls)
        contested = state.symbols & closure.symbols
        peers = self._peers.get((state.calls, contested))
        if peers is None:
            peers = self._peers[state.calls, contested] = Peers(state.calls, closure, contested)
            for roots, symbols in closure.shares:
                if common := symbols & contested:
                    peers.shares.append((roots, common))
                    symbols ^= common
                if symbols:
                    peers.bundles.append(self._bundle(roots, symbols))
        return peers

    def _bundle(self, prefixes: tuple[Prefix, ...], symbols: Bits) -> Bundle:
        known = self._bundles.get(prefixes, ())
        for bundle in known:
            if bundle.symbols == symbols:
                return bundle
        bundle = Bundle(known[0].fan if known else Fan(prefixes), symbols)
        self._bundles[prefixes] = [*known, bundle]
        return bundle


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
