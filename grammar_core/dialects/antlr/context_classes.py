"""The context classes that ANTLR generates for a rule, with their accessors and the fields for labels."""

import re
from collections import Counter

from grammar_core.editing.terms import Alternatives, Bracket, DraftAlternative, Symbol, all_terms
from grammar_core.model.grammar import Grammar

_LABEL = re.compile(r"(\w+)\s*(\+?)=")


def context_members(name: str, alternatives: Alternatives, grammar: Grammar) -> dict[tuple[str, str], bool]:
    """An accessor gives a list if some alternative of its class can have the symbol twice."""
    members = {(_class_of(name), ""): False} if alternatives else {}
    for alternative in alternatives:
        owner = _class_of(alternative.title or name)
        members[owner, ""] = False
        for symbol, count in _most_uses(alternative, grammar).items():
            members[owner, f"{symbol}()"] = count > 1 or members.get((owner, f"{symbol}()"), False)
        for term in all_terms(alternative):
            opening = term.frame.opening if isinstance(term, Bracket) and term.frame else ""
            if label := _LABEL.match(term.text if isinstance(term, Symbol) else opening):
                members[owner, label[1]] = bool(label[2])
    return members


def _class_of(name: str) -> str:
    return f"{name[0].upper()}{name[1:]}Context"


def _most_uses(alternative: DraftAlternative, grammar: Grammar) -> Counter[str]:
    uses = Counter[str]()
    for term in alternative.terms:
        if isinstance(term, Symbol) and grammar.canonical(term.name).isidentifier():
            uses[grammar.canonical(term.name)] += 1
        elif isinstance(term, Bracket):
            once = Counter[str]()
            for inner in term.alternatives:
                once |= _most_uses(inner, grammar)
            uses += once if term.most == 1 else once + once
    return uses
