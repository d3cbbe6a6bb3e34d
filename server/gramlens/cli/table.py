"""`gramlens table`: the parsing table of a method, its item sets, or its precedence relations."""

from argparse import ArgumentParser, Namespace
from typing import Any

from gramlens.cli import loading
from gramlens.cli.tables import FORMATS, print_grids
from gramlens.cli.terminal import FINE, FOUND, print_json
from gramlens.files import Unusable
from gramlens.views import parse_tables
from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.lr.automaton import State
from grammar_core.model.method import Method


def configure(parser: ArgumentParser) -> None:
    loading.add_file(parser)
    parser.add_argument("--items", action="store_true", help="print an LR method's item sets instead")
    parser.add_argument("--state", type=int, action="append", metavar="N", help="only this state; repeat it for more")
    loading.add_options(parser, tuple(FORMATS))


def run(arguments: Namespace) -> int:
    analysis = loading.load_whole(arguments).analysis
    method = parse_tables.table_method(analysis, needs_lr=bool(arguments.items or arguments.state))
    if (arguments.items or arguments.state) and not method.is_lr:
        raise Unusable("--items and --state need an LR method")
    if method.is_lr and not analysis.has_sentences:
        raise Unusable(f"{arguments.file}: the grammar has no sentence, and so no LR table")
    states = _states(analysis, method, arguments.state) if method.is_lr else []
    if arguments.format == "json":
        print_json({"method": method, **_as_json(analysis, method, states, arguments.items)})
    elif arguments.items:
        print_grids([parse_tables.items_grid(analysis.lr(method), states)], arguments.format)
    elif arguments.state:
        print_grids([parse_tables.action_grid(analysis.lr(method).table, method, states)], arguments.format)
    else:
        grids = parse_tables.grids_of(analysis, method)
        print_grids(grids[-1:] if arguments.format == "csv" and method.is_lr else grids, arguments.format)
    figures = analysis.judged_by(method).counts()[method]
    return FOUND if any(count for key, count in figures.items() if key != "states") else FINE


def _states(analysis: Analysis, method: Method, wanted: list[int] | None) -> list[State]:
    states = list(analysis.lr(method).table.numbers)
    for number in wanted or ():
        if not 0 <= number < len(states):
            raise Unusable(f"there is no state {number}: they go from 0 to {len(states) - 1}")
    return [states[number] for number in wanted] if wanted else states


def _as_json(analysis: Analysis, method: Method, states: list[State], with_items: bool) -> dict[str, Any]:
    if method is Method.OPERATOR:
        return parse_tables.operator_json(analysis.operator)
    cfg = (analysis.lr_sets if method.is_lr else analysis.sets).cfg

    def named(cells: parse_tables.Cells) -> dict[str, list[str]]:
        return {cfg.names[symbol]: entries for symbol, entries in cells.items()}

    if method is Method.LL1:
        cells = {cfg.names[rule]: named(parse_tables.ll1_cells(analysis.ll1, rule)) for rule in cfg.nonterminals[1:]}
        return {"table": cells}
    verdict, numbers = analysis.lr(method), parse_tables.production_numbers(cfg)
    rows = []
    for state in states:
        actions = named(parse_tables.action_cells(verdict.table, state, numbers))
        items = {"items": parse_tables.items_of(verdict, state)} if with_items else {}
        rows.append({"state": verdict.table.numbers[state], "actions": actions, **items})
    productions = [*map(cfg.spell_production, cfg.productions)]
    return {"productions": productions, "numbers": [*numbers.values()], "states": rows}
