"""Finds what a dialect can tell of a scanner's code: its module `scanner_code` has a function `code_of`."""

from importlib import import_module
from importlib.util import find_spec

from grammar_core.checks.source_check import CheckedFile
from grammar_core.dialects.registry import DIALECTS
from grammar_core.model.scanner_code import RuleAction, ScannerCode


def scanner_code_of(dialect: str, file: CheckedFile) -> ScannerCode:
    """The scanners of a dialect without such a module hold no code."""
    module = f"{DIALECTS[dialect].package}.scanner_code"
    if not find_spec(module):
        return ScannerCode(tuple(map(RuleAction, file.source.effects)))
    found: ScannerCode = import_module(module).code_of(file)
    return found
