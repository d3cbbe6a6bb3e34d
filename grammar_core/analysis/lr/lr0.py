"""The LR(0) automaton, which SLR(1) and LALR(1) share."""

from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.lr.automaton import Automaton, Bundle, Fan, Graph, Peers, State
from grammar_core.analysis.lr.lalr import lasting_inclusions
from grammar_core.analysis.lr.prefixes import Tries
from grammar_core.analysis.lr.states import StateMaker
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import members
from grammar_core.base.budget import LimitExceeded, checkpoint


def lr0(sets: Sets, most_states: int, earlier: Automaton | None = None) -> Automaton:
    """An LR(0) parser reduces whatever comes next. States are numbered as Bison numbers them.

    `earlier` may be the automaton of any grammar. It changes only the speed, and is left as it is.
    """
    maker = StateMaker(Tries(sets, earlier and earlier.closures.tries), earlier and earlier.graph)
    graph = _Walk(sets.cfg, maker, earlier.graph.targets if earlier else {}).run(most_states)
    if earlier:
        graph.inclusions = lasting_inclusions(earlier.graph, graph)
    terminals = sets.cfg.terminals
    return Automaton(sets, maker.closures, graph, lambda state, prefix: terminals)


def slr(automaton: Automaton) -> Automaton:
    """An SLR(1) parser reduces to A on FOLLOW(A)."""
    follow = automaton.sets.follow
    return automaton._replace(lookahead=lambda state, prefix: follow[prefix.head])


def symbol_order(cfg: Cfg) -> list[int]:
    """The rank of each symbol: terminals, then nonterminals as their rules come."""
    defined = [symbol for head in dict.fromkeys(cfg.heads) for symbol in (cfg.owner(head), head)]
    ranks = list(range(len(cfg.names)))
    for rank, symbol in enumerate(dict.fromkeys([cfg.accept, *defined]), cfg.accept):
        ranks[symbol] = rank
    return ranks


def check_size(count: int, most: int, what: str) -> None:
    checkpoint()
    if count > most:
        raise LimitExceeded(f"The {what} automaton has more than {most:,} states", "states")


class _Walk:
    """Goes breadth first from the start. It makes a state only if `known` has none that is up to date."""

    def __init__(self, cfg: Cfg, maker: StateMaker, known: dict[Fan, dict[int, State]]) -> None:
        self.maker, self.known = maker, known
        self.ranks = symbol_order(cfg)
        self.graph = Graph(maker.state((maker.closures.tries.roots[cfg.accept],), None, cfg.accept))
        self.found: list[State] = []
        """The states that the present one is the first to lead to."""

    def run(self, most_states: int) -> Graph:
        graph, found, ranks = self.graph, self.found, self.ranks
        states, sources, members = graph.states, graph.sources, graph.members
        next_check = 0
        for state in states:
            for bundle in state.own:
                if bundle in sources:
                    sources[bundle].append(state)
                else:
                    self._follow(bundle, state)
            if peers := state.peers:
                if peers in members:
                    members[peers].append(state)
                else:
                    self._meet(peers, state)
            if found:
                if len(found) > 1:
                    found.sort(key=lambda target: ranks[target.symbol])
                states += found
                found.clear()
                if len(states) > next_check:
                    check_size(len(states), most_states, "LR(0)")
                    next_check = min(len(states) + 256, most_states)
        return graph

    def _meet(self, peers: Peers, first: State) -> None:
        self.graph.members[peers] = [first]
        sources = self.graph.sources
        for bundle in peers.bundles:
            if bundle in sources:
                sources[bundle].append(peers)
            else:
                self._follow(bundle, peers)

    def _follow(self, bundle: Bundle, source: State | Peers) -> None:
        """Finds or makes the targets of a bundle that the walk has not met before."""
        graph, fan = self.graph, bundle.fan
        graph.sources[bundle] = [source]
        if entering := graph.entering.get(fan):
            unseen = bundle.symbols
            for other in entering:
                unseen &= ~other.symbols
            entering.append(bundle)
            symbols, targets = members(unseen), graph.targets[fan]
        else:
            graph.entering[fan] = [bundle]
            symbols = bundle.listed = bundle.listed or members(bundle.symbols)
            targets = graph.targets[fan] = {}
        known, maker, found = self.known.get(fan), self.maker, self.found
        for symbol in symbols:
            target = known.get(symbol) if known else None
            if target is None or target.peers in maker.outdated:
                target = maker.target(fan, symbol)
            targets[symbol] = target
            found.append(target)
