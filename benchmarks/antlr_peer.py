"""Parses a file with the Python parser that ANTLR has generated in a folder: FOLDER GRAMMAR INPUT."""

import sys
from importlib import import_module

from antlr4 import CommonTokenStream, FileStream


def main(folder: str, name: str, path: str) -> None:
    sys.path.insert(0, folder)
    lexer, parser = (vars(import_module(name + part))[name + part] for part in ("Lexer", "Parser"))
    running = parser(CommonTokenStream(lexer(FileStream(path, "utf-8"))))
    running.top()
    sys.exit(2 if running.getNumberOfSyntaxErrors() else 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
