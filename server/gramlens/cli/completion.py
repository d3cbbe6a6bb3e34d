"""`gramlens completion`: a script that teaches a shell the commands and their options."""

from argparse import ArgumentParser, Namespace

import shtab

from gramlens.cli.main import COMMANDS, parser_for
from gramlens.cli.terminal import FINE

_PATHS = ("FILE", "PATH", "INPUT", "PAGE.html")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("shell", choices=shtab.SUPPORTED_SHELLS)


def run(arguments: Namespace) -> int:
    parser = parser_for(list(COMMANDS))
    commands = next(action.choices for action in parser._actions if isinstance(action.choices, dict))
    for action in (action for command in commands.values() for action in command._actions if action.metavar in _PATHS):
        action.complete = shtab.FILE
    print(shtab.complete(parser, arguments.shell))
    return FINE
