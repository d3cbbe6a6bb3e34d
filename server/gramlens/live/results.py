"""What the worker's jobs send back."""

from typing import NamedTuple

from grammar_core.checks import Stage
from grammar_core.model.findings import Finding
from grammar_core.syntax.source import Diagnostic
from grammar_core.text.edits import Edit, Span


class StageDone(NamedTuple):
    stage: Stage
    findings: list[Finding]
    verdict: str | None
    """With the last stage."""


class Explained(NamedTuple):
    summary: str
    text: str


class Question(NamedTuple):
    """Where fixes are wanted."""

    span: Span
    stages: tuple[Stage, ...]
    """Those that have a squiggle there. No other needs to be waited for."""


class MenuEntry(NamedTuple):
    name: str
    """Stays the same when the title gains the measured effect."""
    fix: str
    title: str
    diagnostic: Diagnostic | None
    edits: tuple[Edit, ...] | None
    """None until it has been tried."""
    refusal: str
    is_safe: bool
    note: str
