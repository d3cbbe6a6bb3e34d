"""A flex action returns a token that the scanner's grammar does not declare.

It is reported only where that is certain: the name is in capitals, and neither the two files nor any header that the
scanner includes could define it.
"""

import re
from collections.abc import Iterator

from grammar_core.base.edits import Span
from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.causes import KnownNames
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.token_consistency import token_spellings, words_in
from grammar_core.model.codes import Code, Severity
from grammar_core.syntax.host_code import included_by, is_header_of

_OF_THE_LIBRARY = re.compile(
    r"\w*YY\w*|EOF|NULL|EXIT_\w+|E(?:INVAL|NOMEM|IO|RANGE|AGAIN|NOENT|ILSEQ)|TRUE|FALSE|\w+_(?:MAX|MIN)"
)


def check(scanner: CheckedFile) -> Iterator[Diagnostic]:
    grammar = scanner.partner if scanner.is_whole else None
    if grammar is None or not grammar.is_whole:
        return
    declared = token_spellings(grammar)
    returned = {name for effect in scanner.source.effects for name in effect.tokens if name.isidentifier()}
    known_names = KnownNames(declared)
    for name in sorted(returned - set(declared)) if returned & set(declared) else ():
        uses = list(re.finditer(rf"(\breturn\b[\s(]*(?:\w+::)*(?:make_)?)?(?<![^\W_]){name}\b", scanner.text))
        if name in words_in(grammar.history, grammar.text) or not name.isupper() or _OF_THE_LIBRARY.fullmatch(name):
            continue
        if all(use[1] for use in uses) and not _may_define(scanner, grammar, name):
            cause = known_names.lack(name, f"{code(grammar.base_name)} declares no token {code(name)}.")
            for use in uses:
                span = Span(use.end(1), use.end())
                yield Diagnostic(Code.UNDECLARED_TOKEN, Severity.WARNING, cause, span, subject=name)


def _may_define(scanner: CheckedFile, grammar: CheckedFile, name: str) -> bool:
    """Whether some header that the scanner includes has the name, or cannot be read."""
    pending = list(included_by(scanner.text))
    for header in pending:
        if is_header_of(header, grammar.base_name):
            continue
        text = scanner.resolver.text(scanner.resolver.beside(header))
        if not isinstance(text, str) or name in text:
            return True
        pending += [inner for inner in included_by(text) if inner not in pending]
    return False


CHECK = SourceCheck(Code.UNDECLARED_TOKEN, check)
