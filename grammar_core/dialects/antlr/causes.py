"""The causes that only ANTLR's grammars have, and that its fixes match on."""

from typing import NamedTuple

from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import FixedCause


class AntlrSlip(FixedCause):
    OPEN_COMMENT = "This `/*` is not closed, so ANTLR passes over the rest of the file."
    NO_EOF = "This alternative has no `EOF`, unlike another, so the parser can stop early with no error."


class MissingSemicolon(NamedTuple):
    rule: str

    @property
    def message(self) -> str:
        return f"The rule {code(self.rule)} must end with `;`."
