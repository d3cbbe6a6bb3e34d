"""The ANTLR tool as an oracle."""

from support.tools import run, tool


def complaints(grammars, folder):
    """The errors of some grammars, given by name. The tool is slow to start, and stops after the first that has any."""
    for name, text in grammars.items():
        (folder / f"{name}.g4").write_text(text, "utf-8")
    done = run(tool("antlr4"), "-o", "out", *(f"{name}.g4" for name in grammars), check=False, cwd=folder)
    assert bool(done.returncode) == ("error(" in done.stderr), done.stderr
    return [line for line in done.stderr.splitlines() if line.startswith("error(")]
