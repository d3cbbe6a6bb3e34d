"""The manual's set-ups for other editors, and a file of each type to try them on."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from grammar_core.dialects.registry import DIALECTS
from support.tools import ROOT, tool


class Sample(NamedTuple):
    """Its first line has a mistake, and it has none once that line is commented out."""

    mistake: str
    commented: str
    rest: str

    @property
    def before(self):
        return f"{self.mistake}\n{self.rest}\n"

    @property
    def after(self):
        return f"{self.commented}\n{self.rest}\n"


_BY_DIALECT = {
    "yacc": Sample("%nothing", "// %nothing", "%%\ns: 'a' ;"),
    "lex": Sample("%option nothing", "/* %option nothing */", "%%\na ;"),
    "antlr": Sample("nothing", "// nothing", "grammar G;\ns: 'a' EOF ;"),
    "lark": Sample("start: nothing", "// start: nothing", 'start: "a"'),
    "bnf": Sample("S -> S a", "# S -> S a", "S -> b"),
    "lexspec": Sample("B = (", "# B = (", "A = 'a'"),
}
SAMPLES = {f"G{ending}": _BY_DIALECT[name] for name in _BY_DIALECT for ending in DIALECTS[name].extensions}
SAMPLES["G.ebnf"] = Sample('s = "b" [ ;', '(* s = "b" [ ; *)', 's = "a" ;')


def snippet(heading):
    manual = (ROOT / "docs" / "editors.md").read_text("utf-8")
    return re.search(rf"^## {heading}\n.*?^```\w+\n(.*?)^```", manual, re.M | re.S)[1]


def bare_home(folder):
    """The environment of a user who has no settings, with the samples in `folder`."""
    for name, sample in SAMPLES.items():
        (folder / name).write_text(sample.before)
    kept = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    path = os.pathsep.join([str(Path(tool("gramlens")).parent), os.environ["PATH"]])
    return kept | {"HOME": str(folder), "PATH": path, "TERM": "xterm"}
