"""`gramlens sentences`: the shortest sentences of a rule."""

from argparse import ArgumentParser, Namespace

from gramlens.cli import loading
from gramlens.cli.terminal import FINE, FOUND, complain, print_json, say
from gramlens.views.sets import sentences_and_notes


def configure(parser: ArgumentParser) -> None:
    loading.add_file(parser)
    parser.add_argument("rule", nargs="?", metavar="RULE", help="instead of the start")
    parser.add_argument("--most", type=int, default=10, metavar="N", help="how many (10)")
    loading.add_options(parser, method=False)


def run(arguments: Namespace) -> int:
    document = loading.load_whole(arguments)
    symbol = loading.symbol_named(document, arguments.rule or document.grammar.starts[0], is_rule=True)
    found, notes = sentences_and_notes(document.analysis, symbol, max(arguments.most, 1))
    if arguments.format == "json":
        print_json({"sentences": found, "notes": notes})
    else:
        say("\n".join(found or notes))
        for note in notes if found else ():  # a script may read the output as one sentence to a line
            complain(note)
    return FINE if found else FOUND
