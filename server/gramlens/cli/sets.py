"""`gramlens sets`: nullable, FIRST and FOLLOW, and why a token is in a set."""

from argparse import ArgumentParser, Namespace

from gramlens.cli import loading
from gramlens.cli.tables import FORMATS, print_grids
from gramlens.cli.terminal import FINE, FOUND, print_json, say
from gramlens.views.sets import sets_grid, why
from grammar_core.api import sets_of
from grammar_core.base.wording import code
from grammar_core.project.document import Document


def configure(parser: ArgumentParser) -> None:
    loading.add_file(parser)
    parser.add_argument(
        "--why", nargs=2, metavar=("RULE", "TOKEN"), help="the chain that puts a token in a rule's sets"
    )
    loading.add_options(parser, tuple(FORMATS), method=False)


def run(arguments: Namespace) -> int:
    _, document = loading.load_whole(arguments)
    if arguments.why:
        return _why(document, arguments.why[0], arguments.why[1], arguments.format == "json")
    if arguments.format == "json":
        print_json(sets_of(document)._asdict())
    else:
        print_grids([sets_grid(document.analysis.sets)], arguments.format)
    return FINE


def _why(document: Document, rule: str, token: str, as_json: bool) -> int:
    symbols = loading.symbol_named(document, rule, is_rule=True), loading.symbol_named(document, token, is_rule=False)
    chains = why(document.analysis.sets, *symbols)
    if as_json:
        print_json(chains)
    for name, chain in chains.items() if not as_json else ():
        say(f"{code(token)} is {'not ' * (chain is None)}in {name.upper()}({rule}){':' if chain else '.'}")
        say("".join(f"  - {sentence}\n" for sentence in chain or ()))
    return FINE if any(chains.values()) else FOUND
