"""The ANTLR tool as an oracle."""

import re

from support.tools import run, tool


def errors_of(grammars, folder):
    """For each grammar, by its name, the numbers of its errors. All go in one run, since the tool is slow to start."""
    for name, text in grammars.items():
        (folder / f"{name}.g4").write_text(text, "utf-8")
    said = run(tool("antlr4"), "-o", "out", *(f"{name}.g4" for name in grammars), check=False, cwd=folder).stderr
    errors = {name: re.findall(rf"error\((\d+)\): +{name}\.g4", said) for name in grammars}
    assert sum(map(len, errors.values())) == said.count("error("), said
    return errors
