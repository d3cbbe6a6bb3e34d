"""Writes a name in small letters."""

from grammar_core.base.edits import Edit
from grammar_core.dialects.quick_fix import QuickFix, TextChange


def propose(file, diagnostic):
    yield TextChange("Use small letters", (Edit(*diagnostic.place, diagnostic.subject.lower()),))


FIX = QuickFix("use-small-letters", ("capital-letters",), propose)
