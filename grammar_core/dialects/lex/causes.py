"""The causes that only flex's files have, and that its fixes match on."""

from grammar_core.diagnostics.causes import FixedCause


class LexSlip(FixedCause):
    NO_LINE_BREAK = "flex needs a line break after the last rule."
    CODE_TOO_EARLY = "This looks like C code, but the `%%` that ends the rules is missing before it."
    RULE_TOO_EARLY = "This looks like a rule, but the `%%` that starts the rules is missing before it."
