"""What one accepted input has used of a grammar, in the terms that the author wrote."""

from collections import Counter
from dataclasses import dataclass, field

from grammar_core.model.sites import InRule

SEVERAL = 2
"""Stands for any number of rounds above one."""


@dataclass
class GrammarUsage:
    start: str = ""
    """The rule that has accepted the input."""
    alternatives: Counter[InRule] = field(default_factory=Counter)
    """Those of rules, and those of groups that have more than one."""
    rounds: Counter[tuple[InRule, int]] = field(default_factory=Counter)
    """How often each option or repetition matched no time, once, or `SEVERAL` times."""
    scanner_rules: Counter[int] = field(default_factory=Counter)
    """The matches of each rule, whether or not the parser got them."""
