"""The checks that apply to each dialect, and the codes of all of them."""

from collections.abc import Iterable
from functools import cache
from types import ModuleType

from grammar_core.base.discovery import modules_in
from grammar_core.checks.running import Check
from grammar_core.diagnostics.codes import Code
from grammar_core.dialects.registry import DIALECTS

_SHARED = ("grammar_core.checks.source", "grammar_core.checks.grammar")
_OF_LEXERS = "grammar_core.checks.lexer"
_ORDER: dict[str, int] = {code: place for place, code in enumerate(Code)}


@cache
def checks_of(dialect: str, has_lexer: bool = True) -> list[Check]:
    """The shared ones and its own. Diagnostics in one place are listed in this order: causes before their echoes."""
    return [module.CHECK for module in _check_modules([dialect], has_lexer)]


def pages_by_code() -> dict[str, list[str]]:
    """For every code, the docstrings of its checks. This imports every dialect."""
    pages: dict[str, list[str]] = {}
    for module in _check_modules(DIALECTS, has_lexer=True):
        pages.setdefault(module.CHECK.code, []).append(module.__doc__ or "")
    return pages


def all_codes() -> list[str]:
    return list(pages_by_code())


def is_code(name: str) -> bool:
    return name in _ORDER or name in all_codes()


def _check_modules(dialects: Iterable[str], has_lexer: bool) -> list[ModuleType]:
    shared = (*_SHARED, _OF_LEXERS) if has_lexer else _SHARED
    packages = [*shared, *(f"{DIALECTS[name].package}.checks" for name in dialects)]
    modules = [module for package in packages for module in modules_in(package)]
    return sorted(modules, key=lambda module: _ORDER.get(module.CHECK.code, len(_ORDER)))
