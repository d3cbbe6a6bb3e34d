"""What is true of ANTLR."""

from grammar_core.model.codes import Code, Severity
from grammar_core.model.conventions import Conventions

CONVENTIONS = Conventions(
    primes_start_symbol=False,
    allows_direct_left_recursion=True,
    order_is_precedence=True,
    silent_tool="ANTLR",
    starts_anywhere=True,
    warns_of_repeated_patterns=True,
    names_empty_tokens=False,
    severities=(
        (Code.CYCLE, Severity.ERROR),
        (Code.DUPLICATE_ALTERNATIVE, Severity.HINT),  # ANTLR takes the first that fits, and users rely on it
        (Code.SHADOWED_TOKEN, Severity.INFORMATION),
        (Code.UNDEFINED_SYMBOL, Severity.ERROR),  # even in a fragment that nothing uses
        (Code.UNPRODUCTIVE_RULE, Severity.INFORMATION),
        (Code.UNREACHABLE_RULE, Severity.HINT),
    ),
)
