"""How seriously a tool takes a fault."""

from enum import StrEnum


class Severity(StrEnum):
    ERROR = "error"
    """The file's own generator would refuse it."""
    WARNING = "warning"
    INFORMATION = "information"
    HINT = "hint"
