"""The grammar gets a note on each such token, and the flex scanner one note for all of them."""

from collections.abc import Iterator

from grammar_core.base.wording import code, listed
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.token_consistency import unreturned_tokens
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import Declared, Declares, InLexer


def check(scanner: CheckedFile) -> Iterator[Diagnostic]:
    grammar = scanner.partner if scanner.is_whole else None
    if grammar and grammar.is_whole and (missing := unreturned_tokens(scanner, grammar)):
        message = f"The rules of {code(grammar.base_name)} use {listed(missing)}, which this scanner never returns."
        site = Declared(Declares.CONDITION, scanner.analysis.patterns.spec.conditions[0].name)
        span = scanner.source.locate(site if site in scanner.source.declared else InLexer(0))
        yield Diagnostic(Code.UNRETURNED_TOKEN, Severity.INFORMATION, message, span)


CHECK = SourceCheck(Code.UNRETURNED_TOKEN, check)
