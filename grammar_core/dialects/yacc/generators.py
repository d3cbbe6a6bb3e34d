"""Which Yacc a file is for, and how seriously each of them takes a fault."""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic, message_of
from grammar_core.model.codes import Severity

_ERROR, _WARNING, _NOTE, _HINT = Severity.ERROR, Severity.WARNING, Severity.INFORMATION, Severity.HINT
_CAVEAT = "Bison refuses this, though an older Yacc may not; the `generator` setting says which you use."


class Generator(StrEnum):
    BISON = "bison"
    BYACC = "byacc"
    GOYACC = "goyacc"


class Severities(NamedTuple):
    """The severity of one kind of fault under each generator. It is None where that generator sees no fault."""

    bison: Severity | None
    byacc: Severity | None = None
    goyacc: Severity | None = None


ALL_REFUSE = Severities(_ERROR, _ERROR, _ERROR)
BISON_REFUSES = Severities(_ERROR)
ONLY_BYACC_BUILDS = Severities(_ERROR, _WARNING, _ERROR)
BISON_REFUSES_A_TRAP = Severities(_ERROR, _NOTE, _NOTE)
ALL_WARN = Severities(_WARNING, _WARNING, _ERROR)
"""goyacc has next to no warnings: it refuses what the others warn of."""
BISON_WARNS = Severities(_WARNING)
BISON_DEPRECATES = Severities(_NOTE)
TRAP = Severities(_NOTE, _NOTE, _NOTE)
ODDITY = Severities(_HINT, _HINT, _HINT)


class Fault(NamedTuple):
    """A diagnostic whose severity is settled once the generator is known."""

    code: str
    severities: Severities
    cause: Cause
    span: Span
    subject: str = ""
    related: tuple[tuple[Span, str], ...] = ()
    replacement: str | None = None
    """The text that cures the fault when it is put in place of the span."""
    clashing_types: tuple[str, ...] = ()

    def shifted(self, by: int) -> "Fault":
        related = tuple((Span(start + by, end + by), note) for (start, end), note in self.related)
        return self._replace(span=Span(self.span.start + by, self.span.end + by), related=related)


class GeneratorChoice(NamedTuple):
    generator: Generator | None
    """None if the file could be for any generator."""
    is_set: bool = False
    """Whether the user named the generator. A file that only looks like goyacc's may be for a more lenient fork."""

    @property
    def may_be_bison(self) -> bool:
        return self.generator in (None, Generator.BISON)

    def diagnostics(self, faults: Iterable[Fault]) -> Iterator[Diagnostic]:
        for code, severities, cause, span, subject, related, *_ in faults:
            if self.generator is None and severities.bison is _ERROR and severities.byacc is not _ERROR:
                wording = f"{message_of(cause)}\n{_CAVEAT}"
                yield Diagnostic(code, _NOTE, cause, span, related, subject, refused_by="Bison", wording=wording)
            elif severity := self._severity(severities):
                yield Diagnostic(code, severity, cause, span, related, subject)

    def _severity(self, severities: Severities) -> Severity | None:
        if self.may_be_bison:
            return severities.bison
        own = severities.byacc if self.generator is Generator.BYACC else severities.goyacc
        return severities.bison if own is _ERROR and not self.is_set else own
