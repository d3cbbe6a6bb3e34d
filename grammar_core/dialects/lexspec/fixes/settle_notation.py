"""In regular definitions, it writes an operator in its ASCII form, or a name in capitals."""

from collections.abc import Iterator

from grammar_core.checks.source_check import CheckedFile
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.doubt import settlements
from grammar_core.dialects.lexspec.doubts import doubts_about
from grammar_core.dialects.lexspec.writer import LexspecWriter
from grammar_core.dialects.quick_fix import QuickFix, TextChange
from grammar_core.model.codes import Code


def propose(file: CheckedFile, note: Diagnostic) -> Iterator[TextChange]:
    return settlements(doubts_about(file), note, LexspecWriter(file.source))


FIX = QuickFix("settle-notation", (Code.DOUBTFUL_NOTATION,), propose, may_uncover=True)
