"""The manual's page for a diagnostic or a fix, which is its docstring."""

from grammar_core.dialects.catalogue import pages_by_code
from grammar_core.fixes.engine.catalogue import pages_by_fix


def page_of_code(code: str) -> str:
    return "\n\n".join([f"## {code}", *(page.strip() for page in pages_by_code()[code])]) + "\n"


def page_of_fix(name: str) -> str:
    pages = [page.strip().replace("```\n\n```", "```\n\nbecomes\n\n```") for page in pages_by_fix()[name]]
    return "\n\n".join([f"## {name}", *pages]) + "\n"
