"""A flex option cannot be had with another, or with what the rules do.

```lex
%option c++ reentrant
            ^^^^^^^^^ clashing-options
%%
.|\\n  ECHO;
```

Remove one of the two. Only the file is seen, so an option that the build passes to flex belongs in it too.
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lex.lowering import ScannerFacts
from grammar_core.dialects.lex.switches import Switches
from grammar_core.model.codes import Severity
from grammar_core.model.sites import InLexer

CODE = "clashing-options"
_LARGE_TABLES = ("full", "fast")
_CLASHES = (
    *(("lex-compat", other, "AT&T lex has no such thing") for other in ("c++", "reentrant", "bison-bridge")),
    *(("lex-compat", tables, "it needs compressed tables") for tables in _LARGE_TABLES),
    *((tables, "meta-ecs", "meta-classes are a part of compressed tables") for tables in _LARGE_TABLES),
    *((tables, "interactive", "such tables always read ahead") for tables in _LARGE_TABLES),
    *((tables, "reject", "such tables keep only the best match") for tables in _LARGE_TABLES),
    ("full", "fast", "they are two layouts of one table"),
    ("c++", "fast", "the C++ class cannot read such tables"),
    ("c++", "reentrant", "a C++ scanner is reentrant by itself"),
    ("c++", "bison-bridge", "the bridge is for scanners in C"),
)


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    facts = file.source.meaning
    assert isinstance(facts, ScannerFacts)
    switches = facts.switches
    clashes = [
        _clash(switches, first, second, why)
        for first, second, why in _CLASHES
        if switches.is_on(first) and switches.is_on(second)
    ]
    yield from clashes[:1] or _beyond_large_tables(file, facts)
    if switches.is_on("c++") and switches.is_on("array") and not clashes:
        yield _clash(switches, "c++", "array", "there `yytext` is always a pointer")._replace(severity=Severity.WARNING)
    if switches.is_on("yyclass") and not switches.is_on("c++"):
        message = "`yyclass` names a C++ class, so it needs `%option c++`."
        yield Diagnostic(CODE, Severity.ERROR, message, switches.places["yyclass"].span, subject="yyclass")


def _clash(switches: Switches, first: str, second: str, why: str) -> Diagnostic:
    earlier, later = sorted((switches.places[first], switches.places[second]), key=lambda place: place.span)
    message = f"{code(later.node.name)} cannot be used with {code(earlier.node.name)}: {why}."
    return Diagnostic(CODE, Severity.ERROR, message, later.span, ((earlier.span, "The other option"),))


def _beyond_large_tables(file: CheckedFile, facts: ScannerFacts) -> Iterator[Diagnostic]:
    tables, source = facts.switches.large_tables, file.source
    if not tables or not file.grammar.lexer:
        return
    rejecting = [number for number, site in enumerate(source.token_sites) if site.block in facts.rejecting]
    searching = [number for number, rule in enumerate(file.grammar.lexer.rules) if rule.searches_for_head]
    if rules := rejecting or searching:
        what = "`REJECT`" if rejecting else "trailing context of no fixed length"
        message = f"{code(tables)} tables keep only the best match, so no rule can use {what}."
        related = tuple((source.locate(InLexer(number)), "This rule does") for number in rules)
        yield Diagnostic(CODE, Severity.ERROR, message, facts.switches.places[tables].span, related)


CHECK = SourceCheck(CODE, check)
