"""Whether a grammar's inputs can be written as text, or must give their tokens by name."""

from grammar_core.base.derived import derived
from grammar_core.coverage.parts import PartKind, parts_of
from grammar_core.coverage.unreachable import UsefulRules, unreachable_parts
from grammar_core.model.sites import InRule
from grammar_core.project.document import Document
from grammar_core.project.token_texts import tokens_without_text


@derived
def writes_text(document: Document) -> bool:
    """False without a scanner, or if most alternatives need a token that only its code makes."""
    if not document.scanner or not (textless := tokens_without_text(document)):
        return bool(document.scanner)
    useful = UsefulRules(document.grammar, dict.fromkeys(textless, "it has no text"), {})
    parts = [part for part in parts_of(document) if part.kind is PartKind.ALTERNATIVE]
    lost = [part for part in parts if isinstance(part.site, InRule) and useful.obstacle(part.kind, part.site)]
    by_text = len(parts) - len(lost)
    return by_text >= len(lost) or by_text >= len(set(lost) - unreachable_parts(document).keys())
