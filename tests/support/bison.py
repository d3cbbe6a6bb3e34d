"""GNU Bison as an oracle."""

import os
import tempfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from support.tools import run, tool

_SHIPPED = Path(tool("bison")).resolve().parents[1] / "share/doc/bison/examples"
EXAMPLES = sorted(path for path in _SHIPPED.rglob("*") if path.suffix in (".y", ".yy"))
assert EXAMPLES, f"Bison's example grammars are not in {_SHIPPED}"


def bison(*arguments, check=True, cwd=None):
    return run(tool("bison"), *arguments, check=check, cwd=cwd, env={**os.environ, "LC_ALL": "C"})


class Report(NamedTuple):
    accepted: bool
    messages: str
    counts: dict | None
    kernels: list
    """For each state, its kernel items as (head, body, dot)."""
    never_reduced: int
    useless_rules: set


def report(text, *options):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "g.y").write_text(text, "utf-8", newline="")
        done = bison("-Wall", "-fsyntax-only", *options, "g.y", check=False, cwd=folder)
        if done.returncode == 0:
            # An empty skeleton saves the time of writing a parser.
            own = [option for option in options if option.startswith("-F")]
            bison("-Wnone", "-S/dev/null", "--xml=g.xml", *own, "g.y", check=False, cwd=folder)
        xml = Path(folder, "g.xml")
        root = ElementTree.parse(xml).getroot() if xml.exists() else None
    if root is None:
        return Report(done.returncode == 0, done.stderr, None, [], 0, set())
    rules = {
        rule.get("number"): (rule.findtext("lhs"), tuple(symbol.text for symbol in rule.iterfind("rhs/symbol")))
        for rule in root.iterfind("grammar/rules/rule")
    }
    states = root.findall("automaton/state")
    kernels = [
        {
            (*rules[item.get("rule-number")], int(item.get("dot")))
            for item in state.iterfind("itemset/item")
            if item.get("dot") != "0"
        }
        for state in states
    ]
    counts = {
        "states": len(states),
        "shift_reduce": _conflicts(done.stderr, "shift/reduce"),
        "reduce_reduce": _conflicts(done.stderr, "reduce/reduce"),
    }
    useless = {
        each.get("name")
        for each in root.iterfind("grammar/nonterminals/nonterminal")
        if each.get("usefulness") != "useful"
    }
    return Report(True, done.stderr, counts, kernels, done.stderr.count("rule useless in parser"), useless)


def _conflicts(messages, kind):
    lines = [line.split("warning: ")[-1] for line in messages.splitlines()]
    return next((int(line.split()[0]) for line in lines if line.split(" ")[1:2] == [kind] and line[0].isdigit()), 0)


def build(text, folder):
    """A program made of a grammar by Bison and GCC."""
    folder.mkdir()
    (folder / "g.y").write_text(text, "utf-8")
    bison("-o", "g.c", "g.y", cwd=folder)
    run(tool("gcc"), "-o", "g", "g.c", cwd=folder)
    return folder / "g"
