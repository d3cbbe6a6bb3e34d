"""Putting one alternative into another, with the values that their actions compute."""

from collections.abc import Callable
from dataclasses import replace

from grammar_core.base.wording import code
from grammar_core.editing.parts import OWN, Action, Bracket, DraftAlternative, DraftTerm, Refused, Symbol
from grammar_core.editing.stripping import Stripping
from grammar_core.fixes.engine.context import RewriteContext


def with_own_value(rewrite: RewriteContext, name: str, alternative: DraftAlternative) -> DraftAlternative:
    """The alternative with Yacc's default, `$$ = $1`, spelled out: its first term is about to be first no longer."""
    if not rewrite.has_value(name) or not alternative.terms or (alternative.action and alternative.action.sets_value):
        return alternative
    if alternative.action and not rewrite.writer.presets_value:
        return alternative
    first = alternative.terms[0]
    if _type_of(rewrite, first) != rewrite.type_of(name):
        if alternative.action:
            return alternative
        raise Refused(f"an alternative of {code(name)} has no action, and begins with a symbol of another type")
    return alternative.with_action(rewrite.writer.copying(first.key, alternative.action))


def _type_of(rewrite: RewriteContext, term: DraftTerm) -> str | None:
    return rewrite.type_of(term.name) if isinstance(term, Symbol) else term.type if isinstance(term, Action) else None


def check_unpinned(name: str, action: Action | None) -> None:
    if action and action.pinned:
        raise Refused(f"an action of {code(name)} cannot be moved: {action.pinned}")


def embedded(
    rewrite: RewriteContext, name: str, alternative: DraftAlternative
) -> tuple[tuple[DraftTerm, ...], DraftTerm | None]:
    """The alternative as terms of a longer one, its last action now a mid-rule one; and the term that has its value."""
    rewrite.check_movable(name, alternative)
    if alternative.action is None:
        with_own_value(rewrite, name, alternative)  # refuses if the first term cannot stand for the whole
        return alternative.terms, alternative.terms[0] if alternative.terms and rewrite.writer.reads_code else None
    check_unpinned(name, alternative.action)
    action = with_own_value(rewrite, name, alternative).action or alternative.action
    action = replace(action, type=rewrite.type_of(name), label=None)
    return (*alternative.terms, action), action


def closed(rewrite: RewriteContext, name: str, alternative: DraftAlternative) -> DraftAlternative:
    """A mid-rule action cannot be last: it becomes the alternative's own action, or is followed by one."""
    last = alternative.terms[-1] if alternative.terms else None
    if alternative.action or not isinstance(last, Action) or not last.is_term:
        return alternative
    if not last.opening and all(value.target != OWN for value in last.values):
        return alternative.with_terms(*alternative.terms[:-1]).with_action(last)
    alternative = with_own_value(rewrite, name, alternative)
    return alternative if alternative.action else alternative.with_action(Action(("{}",)))


def replaced(
    rewrite: RewriteContext,
    name: str,
    alternative: DraftAlternative,
    place: int,
    terms: tuple[DraftTerm, ...],
    value: DraftTerm | None,
) -> DraftAlternative:
    """The alternative with `terms` instead of the one at `place`, and `value` standing for that one in its code."""
    rewrite.check_movable(name, alternative)
    old = alternative.terms[place]
    values = [each for action in alternative.actions for each in action.values if each.target == old.key]
    if any(each.sigil == "@" for each in values) and sum(isinstance(term, Symbol) for term in terms) != 1:
        raise Refused(f"an action of {code(name)} uses the location of a symbol that would no longer be one")
    if place == 0 and (not terms or terms[0] is not value):
        alternative = with_own_value(rewrite, name, alternative)
    if value and any(each.sigil == "@" for each in values) and isinstance(value, Action):
        raise Refused(f"an action of {code(name)} uses the location of a symbol that would become an action")
    terms = tuple(replace(term, gap=old.gap) for term in terms[:1]) + terms[1:]
    alternative = alternative.with_terms(*alternative.terms[:place], *terms, *alternative.terms[place + 1 :])
    return closed(rewrite, name, alternative.redirected({old.key: value.key}) if value else alternative)


def expanded(rewrite: RewriteContext, name: str, alternative: DraftAlternative, place: int) -> list[DraftAlternative]:
    """One alternative for each alternative of the nonterminal, or each way through the bracket, at `place`."""
    term = alternative.terms[place]
    if isinstance(term, Bracket):
        return [replaced(rewrite, name, alternative, place, terms, None) for terms in _unfolded(term)]
    assert isinstance(term, Symbol)
    check_inlinable(rewrite, term)
    rewrite.written_out |= {term.name}
    result = []
    for inner in (each.renewed() for each in rewrite[term.name]):
        same_type = rewrite.type_of(name) == rewrite.type_of(term.name)
        if len(alternative.terms) == 1 and not alternative.action and same_type:
            rewrite.check_movable(name, alternative)
            rewrite.check_movable(term.name, inner)
            whole = alternative.with_terms(*inner.terms).with_action(inner.action)
        else:
            whole = replaced(rewrite, name, alternative, place, *embedded(rewrite, term.name, inner))
        titles = (inner.title, alternative.title) if len(alternative.terms) == 1 else (alternative.title, inner.title)
        options = alternative.options or (inner.options if len(alternative.terms) == 1 else "")
        whole = replace(whole, title=titles[0] or titles[1], options=options)
        at_end = place == len(alternative.terms) - 1
        result.append(replace(whole, precedence=alternative.precedence or (inner.precedence if at_end else None)))
    return result


def check_inlinable(rewrite: RewriteContext, symbol: Symbol) -> None:
    if rewrite.stripping is Stripping.NOTHING:
        rewrite.writer.check_inlinable(symbol.name)
    check_unlabelled(rewrite, symbol)


def check_unlabelled(rewrite: RewriteContext, symbol: DraftTerm) -> None:
    """For a term that is about to vanish."""
    if isinstance(symbol, Symbol) and symbol.label and not rewrite.writer.reads_code:
        raise Refused(f"code may know {code(symbol.name)} by its label {code(symbol.label)}")


def _unfolded(bracket: Bracket) -> list[tuple[DraftTerm, ...]]:
    if bracket.sealed:
        raise Refused(f"{code(bracket.text)} cannot be taken apart")
    most = bracket.most and bracket.most - 1
    rest = () if most == 0 else (Bracket(bracket.alternatives, max(bracket.least - 1, 0), most),)
    if rest and (bracket.least, bracket.most) == (0, None):
        rest = (replace(bracket, gap=None),)
    once = [(*alternative.terms, *rest) for alternative in bracket.alternatives] if bracket.most != 0 else []
    return once if bracket.least else [*once, ()]


def in_brackets(
    alternative: DraftAlternative, change: Callable[[list[DraftAlternative]], list[DraftAlternative]]
) -> DraftAlternative:
    """The alternative with `change` applied to the alternatives of each bracket in it."""
    terms = list(alternative.terms)
    for place, term in enumerate(terms):
        if isinstance(term, Bracket) and (alternatives := tuple(change(list(term.alternatives)))) != term.alternatives:
            if term.sealed:
                raise Refused(f"{code(term.text)} cannot be taken apart")
            terms[place] = replace(term, alternatives=alternatives, text="")
    return alternative if tuple(terms) == alternative.terms else alternative.with_terms(*terms)


def distinct(alternatives: list[DraftAlternative]) -> list[DraftAlternative]:
    """Without those that a rewrite has made twice. Alternatives with code are never the same."""
    first: dict[object, DraftAlternative] = {}
    for alternative in alternatives:
        first.setdefault(
            id(alternative) if alternative.actions or alternative.text is not None else alternative.lowered, alternative
        )
    written = {
        alternative.lowered for alternative in alternatives if alternative.text is not None and not alternative.actions
    }
    return [alternative for key, alternative in first.items() if key not in written]


def keeping_precedence(rewrite: RewriteContext, old: DraftAlternative, new: DraftAlternative) -> DraftAlternative:
    """`new` with a `%prec` where it would otherwise lose the precedence that `old` has from its last token."""
    ranked = {token.name: token.precedence for token in rewrite.source.grammar.tokens}
    last_old, last_new = (
        next((name for name in reversed(each.names) if rewrite.canonical(name) in ranked), None) for each in (old, new)
    )
    if old.precedence or not last_old or not rewrite.source.grammar.default_precedence:
        return new
    precedence = ranked[rewrite.canonical(last_old)]
    lost = precedence and (new.precedence or not last_new or ranked[rewrite.canonical(last_new)] != precedence)
    return replace(new, precedence=last_old, text=None) if lost else new
