"""Replaces an undefined name by the known one that it most resembles.

```yacc
%token NUMBER
%%
sum: NUMBER | sum '+' NUMBR ;
```

```yacc
%token NUMBER
%%
sum: NUMBER | sum '+' NUMBER ;
```

Where the known name stands only in its own definition, the slip may be there, and another offer corrects that. It comes
first if several rules or declarations have the undefined name, or the paired scanner or grammar has.
"""

import re
from collections.abc import Iterator

from grammar_core.base.derived import derived
from grammar_core.base.edits import Edit, Span
from grammar_core.base.wording import code
from grammar_core.checks.check import Stage
from grammar_core.diagnostics.causes import guess_of
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic
from grammar_core.fixes.engine.proposal import Fix, Proposal, Target, respelling
from grammar_core.model.codes import Code
from grammar_core.project.document import Document
from grammar_core.syntax.nodes import Kind


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    diagnostic, name = target.diagnostic, target.name
    if not diagnostic or not (guess := guess_of(diagnostic.cause)):
        return
    changes = [(f"Change {code(name)} to {code(guess)}", _uses(document, diagnostic), guess)]
    places = _places_of(guess, document.text)
    if target.has(Code.UNDEFINED_SYMBOL) and len(places) == 1 and _is_defined_at(document, guess, places[0]):
        at_definition = (f"Change {code(guess)} to {code(name)} where it is defined", places, name)
        changes.insert(0 if _is_the_usual_spelling(document, name, guess) else 1, at_definition)
    for title, spans, spelling in changes:
        edits = [Edit(*span, spelling) for span in spans]
        yield respelling(title, edits, diagnostic.code)._replace(problem=(diagnostic.code, diagnostic.subject))


def _uses(document: Document, diagnostic: Diagnostic) -> list[Span]:
    """The places of all the uses that are reported together with `diagnostic`."""
    spans = _spans_by_cause(document).get(diagnostic.cause, ())
    spelled = document.text[slice(*diagnostic.place)]
    return sorted({diagnostic.place, *(span for span in spans if document.text[slice(*span)] == spelled)})


@derived
def _spans_by_cause(document: Document) -> dict[Cause, set[Span]]:
    spans: dict[Cause, set[Span]] = {}
    for found in document.diagnostics([Stage.NAMES]):
        spans.setdefault(found.cause, set()).update([found.place], (span for span, _ in found.related))
    return spans


def _is_the_usual_spelling(document: Document, name: str, guess: str) -> bool:
    """A slip may be copied within a rule, but hardly to other rules, or to both a grammar and its scanner."""
    partner = document.partner_text or ""
    if _places_of(guess, partner):
        return False
    blocks = {document.source.tree.index_at(place.start) for place in _places_of(name, document.text)}
    return len(blocks) > 1 or bool(_places_of(name, partner))


def _is_defined_at(document: Document, name: str, span: Span) -> bool:
    """A name from another file, or one that is built in, has only uses here."""
    tree = document.source.tree
    node = tree.blocks[tree.index_at(span.start)].node
    return node.name == name or node.kind is Kind.DECLARATION


def _places_of(name: str, text: str) -> list[Span]:
    word = re.escape(name)  # a pattern that begins with plain text is searched for many times faster
    return [Span(*match.span()) for match in re.finditer(rf"{word}(?<![-\w]{word})(?![-\w])", text)]


FIX = Fix("correct-name", propose, rank=10, codes=(Code.UNDEFINED_SYMBOL, Code.UNDECLARED_TOKEN))
