"""Parses a file with Lark itself: GRAMMAR PARSER INPUT."""

import sys
from pathlib import Path

from lark import Lark

if __name__ == "__main__":
    grammar, parser, path = sys.argv[1:]
    Lark.open(grammar, parser=parser).parse(Path(path).read_text("utf-8"))
