"""What is true of Lark."""

from grammar_core.model.codes import Code, Severity
from grammar_core.model.conventions import Conventions

CONVENTIONS = Conventions(
    primes_start_symbol=False,
    accepts_eagerly=True,
    resolves_conflicts=True,
    refuses_reduce_reduce=True,
    merges_duplicate_alternatives=True,
    silent_tool="Lark",
    starts_anywhere=True,
    severities=(
        (Code.UNREACHABLE_RULE, Severity.HINT),
        (Code.UNPRODUCTIVE_RULE, Severity.INFORMATION),
        (Code.CYCLE, Severity.INFORMATION),
        (Code.DUPLICATE_ALTERNATIVE, Severity.HINT),
        (Code.UNDEFINED_SYMBOL, Severity.ERROR),
        (Code.RECURSIVE_DEFINITION, Severity.ERROR),
    ),
)
