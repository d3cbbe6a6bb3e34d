"""The manual's page for a diagnostic or a fix, which is its docstring."""

from importlib import import_module

from grammar_core.dialects.catalogue import pages_by_code


def page_of_code(code: str) -> str:
    return "\n\n".join([f"## {code}", *(page.strip() for page in pages_by_code()[code])]) + "\n"


def page_of_fix(name: str) -> str:
    text = import_module(f"grammar_core.fixes.handlers.{name.replace('-', '_')}").__doc__ or ""
    return f"## {name}\n\n" + text.strip().replace("```\n\n```", "```\n\nbecomes\n\n```") + "\n"
