"""The manual's page for a diagnostic or a fix, which is its docstring."""

from importlib import import_module
from importlib.util import find_spec

from grammar_core.checks.while_reading import PAGES
from grammar_core.model.findings import Code


def page_of_code(code: Code) -> str:
    folder = "lexer" if find_spec(f"grammar_core.checks.lexer.{code.replace('-', '_')}") else "grammar"
    text = PAGES.get(code) or import_module(f"grammar_core.checks.{folder}.{code.replace('-', '_')}").__doc__
    return f"## {code}\n\n{(text or '').strip()}\n"


def page_of_fix(name: str) -> str:
    text = import_module(f"grammar_core.rewrites.{name.replace('-', '_')}").__doc__ or ""
    return f"## {name}\n\n" + text.strip().replace("```\n\n```", "```\n\nbecomes\n\n```") + "\n"
