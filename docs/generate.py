"""Writes the pages that come from the code: `python3 tasks.py docs`."""

import argparse
from collections.abc import Callable, Iterable
from pathlib import Path

from gramlens.cli.main import COMMANDS, command_parser
from gramlens.views.manual import page_of_code, page_of_fix
from grammar_core.model.findings import Code
from grammar_core.rewrites.offers import FIXES

_DIAGNOSTICS = """An error means that the file's own generator would refuse it. `gramlens help CODE` prints a section of
this page, and [Configuration](configuration.md) says how to silence a code or change its severity."""

_FIXES = """Each is a code action in the editor, and `gramlens fix FILE --apply NAME` on the command line.

- A fix is tried on a copy before it is offered, and its title gives the measured effect.
- It keeps the language, the comments and all text that it does not mean to change. In a Yacc file it renumbers `$n` and
  `@n`, and keeps the values that actions compute. In ANTLR and Lark, the parse tree changes with the rules.
- One that picks a parse, or moves code to another time, says so. None is ever applied unasked.
- Where it cannot be made safely (C++ variants, destructors, a parse that precedence picks, a result past
  `limits.rewrite-size`), it is disabled, with the reason."""

_CLI = """| Exit status | Means |
| --- | --- |
| 0 | Fine |
| 1 | An error or warning was found, an input was rejected, or a fix was refused |
| 2 | The call or the file was unusable |

With `--format json`, standard output has JSON alone; its shapes are under [JSON](json.md). `NO_COLOR` turns colour off.
`--write` and `format` replace a file atomically, and keep its encoding, line ends, permissions and symbolic link.
For hooks and annotations, see [Configuration](configuration.md#in-a-projects-ci)."""


def _page(title: str, introduction: str, names: Iterable[str], section: Callable[[str], str]) -> str:
    index = " · ".join(f"[{name}](#{name})" for name in names)
    top = f"<!-- Written by `python3 tasks.py docs`. -->\n# {title}\n\n{introduction}\n\n{index}\n"
    return "\n".join([top, *map(section, names)])


def _page_of_command(name: str) -> str:
    arguments = [each for each in command_parser(name)._actions if each.dest != "help"]
    positional = [
        f"[{_value(each)}]" if each.nargs in ("?", "*") else _value(each)
        for each in arguments
        if not each.option_strings
    ]
    rows = [
        f"| `{' '.join([*each.option_strings[-1:], _value(each)]).strip()}` | {_help(each)} |\n" for each in arguments
    ]
    table = "".join(["\n| Argument | |\n| --- | --- |\n", *rows]) if rows else ""
    return f"## {name}\n\n`{' '.join(['gramlens', name, *positional])}`: {COMMANDS[name]}.\n{table}"


def _value(argument: argparse.Action) -> str:
    name = argument.metavar or argument.dest.upper().replace("_", "-")
    words = name if isinstance(name, str) else " ".join(name)
    return "" if argument.nargs == 0 else words + "..." * (argument.nargs in ("*", "+"))


def _help(argument: argparse.Action) -> str:
    choices = ", ".join(f"`{each}`" for each in argument.choices or ())
    return ": ".join(filter(None, [argument.help, choices])).replace("|", "\\|")


PAGES: dict[str, Callable[[], str]] = {
    "diagnostics.md": lambda: _page("Diagnostics", _DIAGNOSTICS, Code, lambda name: page_of_code(Code(name))),
    "fixes.md": lambda: _page("Fixes", _FIXES, FIXES, page_of_fix),
    "cli.md": lambda: _page("Command line", _CLI, COMMANDS, _page_of_command),
}

if __name__ == "__main__":
    for file_name, page in PAGES.items():
        Path(__file__).with_name(file_name).write_text(page(), "utf-8")
