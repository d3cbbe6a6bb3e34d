"""`gramlens sentences`: the shortest sentences of a rule."""

import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace

from gramlens.cli import loading
from gramlens.cli.terminal import FINE, FOUND, complain, print_json, say
from gramlens.views.sets import sentences_and_notes


def configure(parser: ArgumentParser) -> None:
    loading.add_file(parser)
    parser.add_argument("rule", nargs="?", metavar="RULE", help="instead of the start")
    parser.add_argument("--most", type=int, default=10, metavar="N", help="how many (10)")
    parser.add_argument(
        "--text", action=BooleanOptionalAction, help="follow each with a tab and its text (the default in a terminal)"
    )
    loading.add_options(parser, method=False)


def run(arguments: Namespace) -> int:
    document = loading.load_whole(arguments)
    symbol = loading.symbol_named(document, arguments.rule or document.grammar.starts[0], is_rule=True)
    as_text = arguments.format == "json" or sys.stdout.isatty() if arguments.text is None else arguments.text
    found, notes = sentences_and_notes(document, symbol, max(arguments.most, 1), as_text)
    if arguments.format == "json":
        sentences, texts = [sentence.tokens for sentence in found], [sentence.text for sentence in found]
        print_json({"sentences": sentences, "texts": texts, "notes": notes})
    else:
        say("\n".join([sentence.line for sentence in found] or notes))
        for note in notes if found else ():  # a script may read the output as one sentence to a line
            complain(note)
    return FINE if found else FOUND
