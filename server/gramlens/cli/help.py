"""`gramlens help`: the manual's page for a diagnostic or a fix."""

import re
from argparse import ArgumentParser, Namespace
from textwrap import indent

from gramlens.cli.terminal import FINE, say
from gramlens.files import Unusable
from gramlens.views.manual import page_of_code, page_of_fix
from grammar_core.base.wording import code, did_you_mean
from grammar_core.dialects.catalogue import all_codes
from grammar_core.fixes.engine.catalogue import all_fixes


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="CODE", help="a diagnostic's code or a fix; without one, a list")


def run(arguments: Namespace) -> int:
    name, codes, fixes = arguments.name, all_codes(), all_fixes()
    if name is None:
        say(f"Diagnostics:\n{indent(chr(10).join(codes), '  ')}\n\nFixes:\n{indent(chr(10).join(fixes), '  ')}")
        return FINE
    if name not in fixes and name not in codes:
        advice = did_you_mean(name, [*codes, *fixes]) or " For a command, use `gramlens COMMAND --help`."
        raise Unusable(f"{code(name)} is neither a diagnostic nor a fix.{advice}")
    page = page_of_fix(name) if name in fixes else page_of_code(name)
    say(re.sub(r"```\w*\n(.*?)\n```", lambda block: indent(block[1], "    "), page, flags=re.S).lstrip("# ").rstrip())
    return FINE
