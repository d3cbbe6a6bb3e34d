"""`gramlens help`: the manual's page for a diagnostic or a fix."""

import re
from argparse import ArgumentParser, Namespace
from textwrap import indent

from gramlens.cli.terminal import FINE, say
from gramlens.files import Unusable
from gramlens.views.manual import page_of_code, page_of_fix
from grammar_core.dialects.catalogue import all_codes
from grammar_core.fixes.engine.offers import FIXES
from grammar_core.text.wording import code, did_you_mean


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="CODE", help="a diagnostic's code or a fix; without one, a list")


def run(arguments: Namespace) -> int:
    name, codes = arguments.name, all_codes()
    if name is None:
        say(f"Diagnostics:\n{indent(chr(10).join(codes), '  ')}\n\nFixes:\n{indent(chr(10).join(FIXES), '  ')}")
        return FINE
    if name not in FIXES and name not in codes:
        advice = did_you_mean(name, [*codes, *FIXES]) or " For a command, use `gramlens COMMAND --help`."
        raise Unusable(f"{code(name)} is neither a diagnostic nor a fix.{advice}")
    page = page_of_fix(name) if name in FIXES else page_of_code(name)
    say(re.sub(r"```\w*\n(.*?)\n```", lambda block: indent(block[1], "    "), page, flags=re.S).lstrip("# ").rstrip())
    return FINE
