"""What is true of grammars that are written for people."""

from grammar_core.model.codes import Code, Severity
from grammar_core.model.conventions import Conventions

TEXTBOOK = Conventions()
SPECIFICATION = Conventions(
    # A specification may have many roots, and may leave names to its prose.
    severities=((Code.UNREACHABLE_RULE, Severity.HINT), (Code.UNDEFINED_SYMBOL, Severity.WARNING)),
)
