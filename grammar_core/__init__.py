"""The engine of gramlens: it reads grammars, analyses them and rewrites them, with no editor, terminal or file.

The public API is what `__all__` names. Every submodule is private, and may change in any release.
"""

from grammar_core.api import Diagnostic, FixRefused, ParseResult, SymbolSets, apply_fix, check, parse, symbol_sets

__all__ = ["Diagnostic", "FixRefused", "ParseResult", "SymbolSets", "apply_fix", "check", "parse", "symbol_sets"]
