"""The example beside the LR engine is true of the engine, and of the textbook's construction."""

import re

from grammar_core.analysis.lr.automaton import Peers
from grammar_core.base.bits import members
from support.screens import document
from support.tools import ROOT

PAGE = (ROOT / "docs/lr-engine.md").read_text("utf-8")


def example():
    return document(re.search(r"```yacc\n(.*?)```", PAGE, re.S)[1], "g.y").analysis.verdicts[0].table


def rows_under(heading):
    section = PAGE.split(f"## {heading}")[1].split("\n## ")[0]
    return [line for line in section.splitlines() if line.startswith("|")][2:]


def row(*cells):
    return f"| {' | '.join(cells)} |"


def spelled(prefixes, cfg):
    def one(prefix):
        read = cfg.bodies[prefix.productions(cfg)[0]][: prefix.dot]
        return f"`[{' '.join([cfg.names[prefix.head], '→', *(cfg.names[symbol] for symbol in read), '•'])}]`"

    return ", ".join(map(one, prefixes))


def textbook_item_sets(cfg):
    """Breadth first, with the symbols in their order. An item is a production and the place of its dot."""

    def after_dot(production, dot):
        return cfg.bodies[production][dot : dot + 1]

    def closure(items):
        for item in items:
            for symbol in after_dot(*item):
                items += [(inner, 0) for inner in cfg.alternatives[symbol] if (inner, 0) not in items]
        return sorted(items)

    item_sets = [closure([(0, 0)])]
    for items in item_sets:
        for symbol in sorted({after_dot(*item) for item in items} - {()}):
            goto = closure([(production, dot + 1) for production, dot in items if after_dot(production, dot) == symbol])
            if goto not in item_sets:
                item_sets.append(goto)
    return item_sets


def test_the_prefixes_of_each_state_are_the_textbooks_item_set():
    table = example()
    cfg, rows = table.cfg, []
    for state, items in zip(table.states, textbook_item_sets(cfg), strict=True):
        assert sorted((own, prefix.dot) for prefix in state.prefixes for own in prefix.productions(cfg)) == items
        item_set = ", ".join(f"`{cfg.spell_production(*item)}`" for item in items)
        closure = spelled(state.closure.roots, cfg) if state.closure else "none"
        rows.append(row(str(table.numbers[state]), item_set, spelled(state.kernel, cfg), closure))
    assert rows_under("Prefixes") == rows


def test_the_bundles_and_their_holders_are_the_engines():
    table = example()
    cfg, graph, numbers, rows = table.cfg, table.graph, table.numbers, []

    def holder(source):
        states = " and ".join(str(numbers[state]) for state in graph.states_of(source))
        return f"the peers of {states}" if isinstance(source, Peers) else f"state {states}"

    for bundle, sources in graph.sources.items():
        targets = graph.targets[bundle.fan]
        moves = ", ".join(f"`{cfg.names[symbol]}` to {numbers[targets[symbol]]}" for symbol in members(bundle.symbols))
        rows.append(row(spelled(bundle.fan.prefixes, cfg), moves, ", ".join(map(holder, sources))))
    assert rows_under("Fans and bundles") == rows


def test_only_the_first_state_has_a_contested_symbol():
    table = example()
    contested = {table.numbers[state]: state.peers.contested for state in table.states if state.peers}
    assert contested == {0: 1 << table.cfg.numbers["s"], 6: 0, 7: 0}
