"""Substitution: writes a nonterminal or a bracket out in the alternative that has it."""

from collections.abc import Callable
from dataclasses import replace

from grammar_core.base.wording import code
from grammar_core.editing.terms import Alternatives, Bracket, DraftAlternative, DraftTerm, Refused, Symbol, Terms
from grammar_core.fixes.carried_actions import copied_term, replaced, written_in
from grammar_core.fixes.engine.context import RewriteContext


def expanded(rewrite: RewriteContext, name: str, alternative: DraftAlternative, place: int) -> Alternatives:
    """One alternative for each alternative of the nonterminal, or each way through the bracket, at `place`."""
    term = alternative.terms[place]
    if isinstance(term, Bracket):
        return [replaced(rewrite, name, alternative, place, terms, None) for terms in _unfolded(term)]
    assert isinstance(term, Symbol)
    check_inlinable(rewrite, term)
    rewrite.written_out |= {term.name}
    return [substituted(rewrite, name, alternative, place, inner) for inner in rewrite[term.name]]


def substituted(
    rewrite: RewriteContext, name: str, alternative: DraftAlternative, place: int, inner: DraftAlternative
) -> DraftAlternative:
    """The alternative with `inner`, which is one alternative of the nonterminal at `place`, written out there."""
    symbol, inner = alternative.name_at(place) or "", inner.renewed()
    is_alone, is_last = len(alternative.terms) == 1, place == len(alternative.terms) - 1
    own = alternative.action
    only_passes = not own or (rewrite.merges_actions and copied_term(rewrite, name, alternative) is not None)
    if is_alone and only_passes and rewrite.type_of(name) == rewrite.type_of(symbol):
        rewrite.check_movable(name, alternative)
        rewrite.check_movable(symbol, inner)
        whole = alternative.with_terms(*inner.terms).with_action(inner.action)
    else:
        if inner.title and rewrite.merges_actions:
            raise Refused(f"the alias {code(inner.title)} would name more than it does")
        whole = written_in(rewrite, name, alternative, place, inner)
    title = (inner.title or alternative.title) if is_alone else (alternative.title or inner.title)
    options = alternative.options or (inner.options if is_alone else "")
    precedence = alternative.precedence or (inner.precedence if is_last else None)
    return replace(whole, title=title, options=options, precedence=precedence)


def substitute_first(rewrite: RewriteContext, name: str, indexes: list[int]) -> None:
    """Expands the first term of the rule's alternatives that have these indexes."""
    result = []
    for index, alternative in enumerate(rewrite[name]):
        result += expanded(rewrite, name, alternative, 0) if index in indexes else [alternative]
    rewrite[name] = distinct(result)


def check_inlinable(rewrite: RewriteContext, symbol: Symbol) -> None:
    if rewrite.keeps_code:
        rewrite.writer.check_inlinable(symbol.name)
    check_unlabelled(rewrite, symbol)


def check_unlabelled(rewrite: RewriteContext, symbol: DraftTerm) -> None:
    """Refuses to take away a symbol whose label may be used by code that gramlens cannot see."""
    if isinstance(symbol, Symbol) and symbol.label and not rewrite.writer.reads_code:
        raise Refused(f"code may know {code(symbol.name)} by its label {code(symbol.label)}")


def _unfolded(bracket: Bracket) -> list[Terms]:
    bracket.check_unsealed()
    most = bracket.most and bracket.most - 1
    rest = () if most == 0 else (Bracket(bracket.alternatives, max(bracket.least - 1, 0), most),)
    if rest and (bracket.least, bracket.most) == (0, None):
        rest = (replace(bracket, gap=None),)
    once = [(*alternative.terms, *rest) for alternative in bracket.alternatives] if bracket.most != 0 else []
    return once if bracket.least else [*once, ()]


def in_brackets(alternative: DraftAlternative, change: Callable[[Alternatives], Alternatives]) -> DraftAlternative:
    """The alternative with `change` applied to the alternatives of each bracket in it."""
    terms = list(alternative.terms)
    for place, term in enumerate(terms):
        if isinstance(term, Bracket) and (alternatives := tuple(change(list(term.alternatives)))) != term.alternatives:
            term.check_unsealed()
            terms[place] = replace(term, alternatives=alternatives, text="")
    return alternative if tuple(terms) == alternative.terms else alternative.with_terms(*terms)


def distinct(alternatives: Alternatives) -> Alternatives:
    """Drops the duplicates that a rewrite has made. An alternative that is written, or has code, always stays."""
    first: dict[object, DraftAlternative] = {}
    for alternative in alternatives:
        stays = alternative.actions or alternative.text is not None
        first.setdefault(id(alternative) if stays else alternative.lowered, alternative)
    written = {old.lowered for old in alternatives if old.text is not None and not old.actions}
    return [alternative for key, alternative in first.items() if key not in written]


def keeping_precedence(rewrite: RewriteContext, old: DraftAlternative, new: DraftAlternative) -> DraftAlternative:
    """Gives `new` a `%prec` if it would otherwise lose the precedence that `old` has from its last token."""
    ranked = {token.name: token.precedence for token in rewrite.source.grammar.tokens}
    tokens = ([name for name in version.names if rewrite.canonical(name) in ranked] for version in (old, new))
    last_old, last_new = (names[-1] if names else None for names in tokens)
    if old.precedence or not last_old or not rewrite.source.grammar.default_precedence:
        return new
    precedence = ranked[rewrite.canonical(last_old)]
    lost = precedence and (new.precedence or not last_new or ranked[rewrite.canonical(last_new)] != precedence)
    return replace(new, precedence=last_old, text=None) if lost else new
