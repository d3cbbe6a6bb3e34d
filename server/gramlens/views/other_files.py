"""The files that a grammar is read with, its scanner and its imports, and what is wrong with them."""

from grammar_core.base.wording import code
from grammar_core.model.codes import Code
from grammar_core.project.document import Document


def paths_read_with(document: Document) -> tuple[str, ...]:
    partner = document.partner_file
    return (*([partner.path] if partner else []), *document.source.imports.values())


def scanner_fault(document: Document) -> str:
    """Says that the paired scanner is broken, if it is. Unlike `Document.why_no_scanner`, it ignores a missing one."""
    partner = None if document.scanner else document.partner
    return f"{code(partner.base_name)} has a syntax error, or no rule yet." if partner else ""


def import_fault(document: Document) -> str:
    """A warning for every view, since the analysis goes on without what a failed import would have defined."""
    fault = next((problem.message for problem in document.source.problems if problem.code == Code.BAD_IMPORT), None)
    return f"Rules may be missing here, because an import failed. {' '.join(fault.splitlines())}" if fault else ""
