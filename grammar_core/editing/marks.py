"""What terms carry besides the symbols that they match: labels, arguments, options and code."""

from grammar_core.base.wording import code
from grammar_core.editing.terms import Action, Bracket, DraftAlternative, DraftTerm, Refused, all_terms


def marked(*terms: DraftTerm) -> list[str]:
    """The text of each such term, at any depth."""
    texts = (_text_if_marked(term) for term in all_terms(DraftAlternative(terms)))
    return [text for text in texts if text]


def _text_if_marked(term: DraftTerm) -> str:
    if isinstance(term, Action):
        return str(term.code[0])
    if isinstance(term, Bracket):
        return term.text if term.sealed else ""
    return term.text if term.label or term.text.endswith(("]", ">")) else ""


def check_unmarked(*terms: DraftTerm) -> None:
    if texts := marked(*terms):
        raise Refused(f"{code(texts[0], 30)} would be lost")


def has_code(*alternatives: DraftAlternative) -> bool:
    return any(alternative.action for alternative in alternatives) or any(
        isinstance(term, Action) for term in all_terms(*alternatives)
    )
