"""`gramlens automaton`: from a transition table to its DFA and its minimal DFA, and runs of some strings."""

from argparse import ArgumentParser, Namespace

from gramlens.cli.tables import FORMATS, print_grids
from gramlens.cli.terminal import FINE, FOUND, complain, print_json, say
from gramlens.config import settings_here
from gramlens.files import STANDARD_INPUT, Unusable, read_file
from gramlens.views.table_automata import KINDS, TableAutomata
from grammar_core.base.wording import code
from grammar_core.model.codes import Code
from grammar_core.project.inputs import BadInput
from grammar_core.project.transition_tables.reader import BadTable, read_table, symbols_of


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=f"a transition table, or {STANDARD_INPUT} for standard input")
    parser.add_argument("strings", nargs="*", metavar="STRING", help="run these, instead of printing the automata")
    parser.add_argument("--show", choices=KINDS, help="only this automaton, on which the strings are then run")
    parser.add_argument("--complete", action="store_true", help="make ∅ a state, so that no move is missing")
    parser.add_argument("--format", choices=("text", "json", "dot", *FORMATS), default="text")


def run(arguments: Namespace) -> int:
    automata = _automata(arguments)
    inputs = [_symbols(text, automata) for text in arguments.strings]
    running = arguments.show or "table"
    if arguments.format == "json":
        tests = [
            {"text": text, **automata.run_json(running, symbols)}
            for text, symbols in zip(arguments.strings, inputs, strict=True)
        ]
        kinds = KINDS[: KINDS.index(running) + 1] if arguments.show or inputs else KINDS
        print_json({**{kind: automata.as_json(kind) for kind in kinds}, "tests": tests})
    elif arguments.format == "dot":
        say("\n".join(automata.graph(kind).dot for kind in _shown(arguments, automata) or ["table"]))
    else:
        grids = [grid for kind in _shown(arguments, automata) for grid in automata.grids(kind)]
        print_grids([*grids, *(automata.run_grid(running, symbols) for symbols in inputs)], arguments.format)
    return FINE if all(map(automata.accepts, inputs)) else FOUND


def _shown(arguments: Namespace, automata: TableAutomata) -> list[str]:
    if arguments.show:
        return [arguments.show]
    if arguments.strings:
        return []
    return ["table", "minimal"] if automata.table.is_deterministic else list(KINDS)


def _automata(arguments: Namespace) -> TableAutomata:
    limits = settings_here(arguments.file).limits
    file, most = read_file(arguments.file, limits), limits.states_of_one_pattern
    try:
        table, doubts = read_table(file.text, most)
    except BadTable as fault:
        raise Unusable(f"{file.path}:{fault.line}: {fault}") from None
    for line, doubt in doubts:
        complain(f"{file.path}:{line}: {doubt} [{Code.DOUBTFUL_NOTATION}]")
    return TableAutomata(table, most, arguments.complete)


def _symbols(text: str, automata: TableAutomata) -> list[str]:
    try:
        return symbols_of(text, automata.table)
    except BadInput as fault:
        raise Unusable(f"{code(text)}, at column {fault.start + 1}: {fault}") from None
