"""Registers the test dialect for the length of one test."""

from grammar_core.dialects.registry import DIALECTS, Registration
from support.tools import ROOT

RULE = "pair = Key value\n"


def register_tiny(monkeypatch):
    """A `.txt` file is this dialect's if a line starts like one of its rules. `<%>` would be operators in Vim."""
    monkeypatch.syspath_prepend(ROOT / "tests/grammar_core/dialects/tiny")
    entry = Registration("tiny_dialect", (".tiny",), ("Tinyfile", "rules.y"), r"(?:\w+|<%>) = ", (".txt",))
    monkeypatch.setitem(DIALECTS, "tiny", entry)
