"""GNU Bison as an oracle."""

import os
import tempfile
from functools import cached_property
from pathlib import Path
from xml.etree import ElementTree

from support.tools import run, tool

_SHIPPED = Path(tool("bison")).resolve().parents[1] / "share/doc/bison/examples"
EXAMPLES = sorted(path for path in _SHIPPED.rglob("*") if path.suffix in (".y", ".yy"))
assert EXAMPLES, f"Bison's example grammars are not in {_SHIPPED}"


def bison(*arguments, check=True, cwd=None, **variables):
    return run(tool("bison"), *arguments, check=check, cwd=cwd, env={**os.environ, "LC_ALL": "C", **variables})


def xml_of(text, *options):
    """The root of Bison's XML report, or None if it writes none."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "g.y").write_text(text, "utf-8", newline="")
        # Bison writes the report before it starts m4, which would take most of the time to write a parser.
        bison("-Wnone", "--xml=g.xml", *options, "g.y", check=False, cwd=folder, M4=tool("true"))
        xml = Path(folder, "g.xml")
        return ElementTree.parse(xml).getroot() if xml.exists() else None


class Report:
    """What Bison says of a grammar. The automaton takes a second run, which is made only if a test asks for it."""

    def __init__(self, text, options, done):
        self._text, self._options = text, options
        self.accepted, self.messages = done.returncode == 0, done.stderr
        self.never_reduced = done.stderr.count("rule useless in parser")

    @cached_property
    def _root(self):
        return xml_of(self._text, *(option for option in self._options if option.startswith("-F")))

    @property
    def counts(self):
        if not self.accepted:
            return None
        return {
            "states": len(self._root.findall("automaton/state")),
            "shift_reduce": _conflicts(self.messages, "shift/reduce"),
            "reduce_reduce": _conflicts(self.messages, "reduce/reduce"),
        }

    @property
    def kernels(self):
        """For each state, its kernel items as (head, body, dot)."""
        rules = {
            rule.get("number"): (rule.findtext("lhs"), tuple(symbol.text for symbol in rule.iterfind("rhs/symbol")))
            for rule in self._root.iterfind("grammar/rules/rule")
        }
        return [
            {
                (*rules[item.get("rule-number")], int(item.get("dot")))
                for item in state.iterfind("itemset/item")
                if item.get("dot") != "0"
            }
            for state in self._root.iterfind("automaton/state")
        ]

    @property
    def useless_rules(self):
        nonterminals = self._root.iterfind("grammar/nonterminals/nonterminal")
        return {nonterminal.get("name") for nonterminal in nonterminals if nonterminal.get("usefulness") != "useful"}


def report(text, *options):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "g.y").write_text(text, "utf-8", newline="")
        return Report(text, options, bison("-Wall", "-fsyntax-only", *options, "g.y", check=False, cwd=folder))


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
