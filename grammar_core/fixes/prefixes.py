"""The terms that alternatives begin with alike, and the one alternative that has them once."""

from dataclasses import replace
from itertools import takewhile

from grammar_core.editing.brackets import either
from grammar_core.editing.terms import Action, Alternatives, DraftAlternative, DraftTerm, Symbol, lowered_term
from grammar_core.fixes.carried_actions import check_unpinned, closed, remainder, with_own_value
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.splice import distinct


def term_key(rewrite: RewriteContext, term: DraftTerm) -> object:
    if isinstance(term, Symbol):
        return rewrite.canonical(term.name)
    return term.key if isinstance(term, Action) else term.text if term.sealed else lowered_term(term)


def prefix_of(rewrite: RewriteContext, group: Alternatives) -> tuple[DraftTerm, ...]:
    columns = zip(*(alternative.terms for alternative in group), strict=False)
    shared = takewhile(lambda column: len({term_key(rewrite, term) for term in column}) == 1, columns)
    return tuple(column[0] for column in shared)


def joined_at_prefix(rewrite: RewriteContext, name: str, group: Alternatives) -> DraftAlternative:
    prefix = prefix_of(rewrite, group)
    has_code = any(alternative.action for alternative in group)
    rests = []
    for alternative in group:
        rewrite.check_movable(name, alternative)
        check_unpinned(name, alternative.action)
        alternative = with_own_value(rewrite, name, alternative) if has_code else alternative
        rests.append(remainder(alternative, prefix))
    rests = distinct(rests)
    whole = replace(group[0], precedence=None, lead=(), trail="", slot=None).with_action(None)
    if rewrite.writer.has_repetition or len(rests) == 1:
        return group[0].with_terms(*prefix, *either(rests))
    passes_value = has_code and rewrite.has_value(name)
    stack = (*rewrite.context(name).stack, *prefix)
    nullable = any(rewrite.is_nullable(*rest.terms) for rest in rests)
    rest = rewrite.add_rule(name, "rest", like=name if passes_value else None, stack=stack, nullable=nullable)
    rests.sort(key=lambda alternative: not alternative.terms)  # as textbooks do, ε comes last
    rewrite[rest.name] = [closed(rewrite, rest.name, alternative) for alternative in rests]
    return whole.with_terms(*prefix, rest).with_action(rewrite.writer.copying(rest.key) if passes_value else None)
