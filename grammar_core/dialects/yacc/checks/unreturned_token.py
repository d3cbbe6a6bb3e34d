"""The grammar's rules use a token that its scanner never returns.

It is reported only where every `return` of the scanner names its token. A table of keywords could return any token.
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.token_consistency import unmentioned_tokens, unreturned_tokens
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import Declared, Declares


def check(grammar: CheckedFile) -> Iterator[Diagnostic]:
    text = grammar.partner_text if grammar.is_whole else None
    # Reading the scanner is left for the rare grammar that has a few tokens that the scanner's text lacks.
    if text is None or not 0 < len(unmentioned_tokens(grammar, text)) < len(grammar.grammar.tokens) // 2:
        return
    scanner = grammar.partner
    assert scanner
    for name in unreturned_tokens(scanner, grammar):
        message = f"Rules use {code(name)}, but {code(scanner.base_name)} never returns it."
        span = grammar.source.locate(Declared(Declares.SYMBOL, name))
        yield Diagnostic(Code.UNRETURNED_TOKEN, Severity.INFORMATION, message, span, subject=name)


CHECK = SourceCheck(Code.UNRETURNED_TOKEN, check)
