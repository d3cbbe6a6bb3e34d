"""What is true of flex."""

from grammar_core.model.codes import Code, Severity
from grammar_core.model.conventions import Conventions

_IN_UNUSED_DEFINITIONS = (
    (Code.UNDEFINED_SYMBOL, Severity.INFORMATION),
    (Code.RECURSIVE_DEFINITION, Severity.INFORMATION),
)

CONVENTIONS = Conventions(code_names_tokens=True, severities=_IN_UNUSED_DEFINITIONS)
QUIET_CONVENTIONS = CONVENTIONS._replace(
    severities=(*_IN_UNUSED_DEFINITIONS, (Code.SHADOWED_TOKEN, Severity.INFORMATION))
)
"""After `REJECT` or `%option nowarn`, flex does not warn of a rule that cannot match."""
