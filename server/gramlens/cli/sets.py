"""`gramlens sets`: nullable, FIRST and FOLLOW."""

from argparse import ArgumentParser, Namespace

from gramlens.cli import loading
from gramlens.cli.tables import print_grids
from gramlens.cli.terminal import FINE, print_json
from gramlens.views.grid import Grid
from grammar_core.api import sets_of


def configure(parser: ArgumentParser) -> None:
    loading.add_file(parser)
    loading.add_options(parser, method=False)


def run(arguments: Namespace) -> int:
    sets = sets_of(loading.load_whole(arguments)[1])
    if arguments.format == "json":
        print_json(sets._asdict())
    else:
        nullable = set(sets.nullable)
        rows = [
            [name, "yes" if name in nullable else "no", " ".join(first), " ".join(sets.follow[name])]
            for name, first in sets.first.items()
        ]
        print_grids([Grid("", ["Rule", "Nullable", "FIRST", "FOLLOW"], rows)])
    return FINE
