"""What a check reports."""

from typing import NamedTuple

from grammar_core.diagnostics.codes import Severity
from grammar_core.model.sites import ConflictId, Site


class FindingGroup(NamedTuple):
    """One cause, which all its findings carry. People are shown it once; programs get each finding."""

    name: str
    """Unique in the file."""
    headline: str
    site: Site
    """What is to blame."""
    example: ConflictId | None = None
    subject: str = ""
    """That of the finding to show it by, where the others only follow from one."""
    """The conflict that shows the cause best."""


class Finding(NamedTuple):
    code: str
    severity: Severity
    message: str
    site: Site
    related: tuple[tuple[Site, str], ...] = ()
    subject: str = ""
    """The symbol that a fix would work on."""
    detail: str = ""
    """What only an expert needs, such as state numbers."""
    pair: ConflictId | None = None
    group: FindingGroup | None = None
