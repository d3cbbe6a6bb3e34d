"""The entry point: compares two versions of a file, and returns what they parse differently."""

from grammar_core.base.step_budget import Progress, StepBudget
from grammar_core.base.wording import listed
from grammar_core.comparison.faults import refuse_errors, refuse_missing_imports
from grammar_core.comparison.parsers import compare_parsers
from grammar_core.comparison.proofs.token_languages import has_same_token_languages
from grammar_core.comparison.results import CannotCompare, Comparison, Difference, DifferenceKind, Equivalence
from grammar_core.comparison.scanners import compare_scanners
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code
from grammar_core.model.inputs import CannotRun
from grammar_core.project.document import Document

_OF_LANGUAGE = (DifferenceKind.LOST, DifferenceKind.GAINED)
_WORST_FIRST = (Equivalence.DIFFERENT, Equivalence.UNKNOWN, Equivalence.SAME)
_LOOPS = {Code.LEFT_RECURSION: "left recursion", Code.CYCLE: "a loop that reads nothing"}
"""Rules with these errors still define a language, and a rewrite that mends them must keep it."""


def compare(old: Document, new: Document, progress: Progress | None = None) -> Comparison:
    """Uses the limits of `new`. Raises `CannotCompare`, and whatever `checkpoint` raises."""
    refuse_missing_imports(old, new)
    loops = refuse_errors(old, but=tuple(_LOOPS))
    refuse_errors(new)
    in_rules = {rule.name for rule in old.grammar.rules}
    parser_loops = [loop for loop in loops if loop.subject in in_rules]
    scanner_loops = [loop for loop in loops if loop.subject not in in_rules]
    if bool(old.grammar.rules) != bool(new.grammar.rules):
        grammar, scanner = (old, new) if old.grammar.rules else (new, old)
        raise CannotCompare(f"{grammar.file_name} is a grammar, and {scanner.file_name} is a scanner.")
    if not old.grammar.rules:
        return _scanners(old, new, progress, scanner_loops)
    parsers = compare_parsers(old, new, progress, by_language=bool(parser_loops))
    if parser_loops:
        parsers = parsers._replace(notes=(_without_tool(parser_loops, "parser"), *parsers.notes))
    if old.dialect is new.dialect and old.grammar.lexer and new.grammar.lexer:
        return _joined(parsers, _scanners(old, new, progress, scanner_loops))
    return parsers


def _scanners(old: Document, new: Document, progress: Progress | None, loops: list[Diagnostic]) -> Comparison:
    if loops:
        notes = (_without_tool(loops, "scanner"),)
        if has_same_token_languages(old, new, StepBudget(new.settings.limits.diff_steps, progress)):
            return Comparison(Equivalence.SAME, "Each token matches the same texts.", notes=notes)
        return Comparison(Equivalence.UNKNOWN, "It is not proved that each token matches the same texts.", notes=notes)
    try:
        return compare_scanners(old, new, progress)
    except CannotRun as refusal:
        raise CannotCompare(f"{new.file_name}: {refusal}") from None


def _without_tool(loops: list[Diagnostic], what: str) -> str:
    causes = [
        f"{cause} in {listed(names)}"
        for kind, cause in _LOOPS.items()
        if (names := [*dict.fromkeys(loop.subject for loop in loops if loop.code == kind)])
    ]
    return f"The old version has no {what}, because of {' and '.join(causes)}. So the languages are compared."


def _joined(parsers: Comparison, scanners: Comparison) -> Comparison:
    """Joins the results for a file that has both a parser and a scanner.

    If one edit adds or removes both a token and a sentence with that token, only the sentence is shown.
    """
    shown = {token for found in parsers.differences if found.kind in _OF_LANGUAGE for token in found.tokens}
    texts = [found for found in scanners.differences if not _is_new_token(found) or not shown.issuperset(found.tokens)]
    verdict = min(parsers.verdict, scanners.verdict, key=_WORST_FIRST.index)
    reasons = [parsers.reason, scanners.reason]
    if parsers.verdict is Equivalence.SAME and verdict is not Equivalence.SAME:
        reasons[0] = "The parser's rules are equivalent."
    reason = " ".join(filter(None, reasons))
    differences, notes = (*parsers.differences, *texts), parsers.notes + scanners.notes
    return Comparison(verdict, reason, differences, notes, conflicts=parsers.conflicts)


def _is_new_token(difference: Difference) -> bool:
    return difference.kind in _OF_LANGUAGE and not (difference.old.cause and difference.new.cause)
