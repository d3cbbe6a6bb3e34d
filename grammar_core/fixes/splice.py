"""Putting one alternative into another, with the values that their actions compute."""

from collections.abc import Callable
from dataclasses import replace

from grammar_core.base.wording import code
from grammar_core.editing.parts import OWN, Action, Bracket, Choice, Part, Refused, Symbol
from grammar_core.editing.stripping import Stripping
from grammar_core.fixes.engine.context import RewriteContext


def with_own_value(rewrite: RewriteContext, name: str, choice: Choice) -> Choice:
    """The choice with Yacc's default, `$$ = $1`, spelled out: its first part is about to be first no longer."""
    if not rewrite.has_value(name) or not choice.parts or (choice.action and choice.action.sets_value):
        return choice
    if choice.action and not rewrite.writer.presets_value:
        return choice
    first = choice.parts[0]
    if _type_of(rewrite, first) != rewrite.type_of(name):
        if choice.action:
            return choice
        raise Refused(f"an alternative of {code(name)} has no action, and begins with a symbol of another type")
    return choice.with_action(rewrite.writer.copying(first.key, choice.action))


def _type_of(rewrite: RewriteContext, part: Part) -> str | None:
    return rewrite.type_of(part.name) if isinstance(part, Symbol) else part.type if isinstance(part, Action) else None


def check_unpinned(name: str, action: Action | None) -> None:
    if action and action.pinned:
        raise Refused(f"an action of {code(name)} cannot be moved: {action.pinned}")


def embedded(rewrite: RewriteContext, name: str, choice: Choice) -> tuple[tuple[Part, ...], Part | None]:
    """The choice as parts of a longer one, its last action now a mid-rule one; and the part that has its value."""
    rewrite.check_movable(name, choice)
    if choice.action is None:
        with_own_value(rewrite, name, choice)  # refuses if the first part cannot stand for the whole
        return choice.parts, choice.parts[0] if choice.parts and rewrite.writer.reads_code else None
    check_unpinned(name, choice.action)
    action = with_own_value(rewrite, name, choice).action or choice.action
    action = replace(action, type=rewrite.type_of(name), label=None)
    return (*choice.parts, action), action


def closed(rewrite: RewriteContext, name: str, choice: Choice) -> Choice:
    """A mid-rule action cannot be last: it becomes the choice's own action, or is followed by one."""
    last = choice.parts[-1] if choice.parts else None
    if choice.action or not isinstance(last, Action) or not last.is_term:
        return choice
    if not last.opening and all(value.target != OWN for value in last.values):
        return choice.with_parts(*choice.parts[:-1]).with_action(last)
    choice = with_own_value(rewrite, name, choice)
    return choice if choice.action else choice.with_action(Action(("{}",)))


def replaced(
    rewrite: RewriteContext, name: str, choice: Choice, place: int, parts: tuple[Part, ...], value: Part | None
) -> Choice:
    """The choice with `parts` instead of the one at `place`, and `value` standing for that one in its code."""
    rewrite.check_movable(name, choice)
    old = choice.parts[place]
    values = [each for action in choice.actions for each in action.values if each.target == old.key]
    if any(each.sigil == "@" for each in values) and sum(isinstance(part, Symbol) for part in parts) != 1:
        raise Refused(f"an action of {code(name)} uses the location of a symbol that would no longer be one")
    if place == 0 and (not parts or parts[0] is not value):
        choice = with_own_value(rewrite, name, choice)
    if value and any(each.sigil == "@" for each in values) and isinstance(value, Action):
        raise Refused(f"an action of {code(name)} uses the location of a symbol that would become an action")
    parts = tuple(replace(part, gap=old.gap) for part in parts[:1]) + parts[1:]
    choice = choice.with_parts(*choice.parts[:place], *parts, *choice.parts[place + 1 :])
    return closed(rewrite, name, choice.redirected({old.key: value.key}) if value else choice)


def expanded(rewrite: RewriteContext, name: str, choice: Choice, place: int) -> list[Choice]:
    """One choice for each alternative of the nonterminal, or each way through the bracket, at `place`."""
    part = choice.parts[place]
    if isinstance(part, Bracket):
        return [replaced(rewrite, name, choice, place, parts, None) for parts in _unfolded(part)]
    assert isinstance(part, Symbol)
    check_inlinable(rewrite, part)
    rewrite.written_out |= {part.name}
    result = []
    for inner in (each.renewed() for each in rewrite[part.name]):
        same_type = rewrite.type_of(name) == rewrite.type_of(part.name)
        if len(choice.parts) == 1 and not choice.action and same_type:
            rewrite.check_movable(name, choice)
            rewrite.check_movable(part.name, inner)
            whole = choice.with_parts(*inner.parts).with_action(inner.action)
        else:
            whole = replaced(rewrite, name, choice, place, *embedded(rewrite, part.name, inner))
        titles = (inner.title, choice.title) if len(choice.parts) == 1 else (choice.title, inner.title)
        options = choice.options or (inner.options if len(choice.parts) == 1 else "")
        whole = replace(whole, title=titles[0] or titles[1], options=options)
        at_end = place == len(choice.parts) - 1
        result.append(replace(whole, precedence=choice.precedence or (inner.precedence if at_end else None)))
    return result


def check_inlinable(rewrite: RewriteContext, symbol: Symbol) -> None:
    if rewrite.stripping is Stripping.NOTHING:
        rewrite.writer.check_inlinable(symbol.name)
    check_unlabelled(rewrite, symbol)


def check_unlabelled(rewrite: RewriteContext, symbol: Part) -> None:
    """For a part that is about to vanish."""
    if isinstance(symbol, Symbol) and symbol.label and not rewrite.writer.reads_code:
        raise Refused(f"code may know {code(symbol.name)} by its label {code(symbol.label)}")


def _unfolded(bracket: Bracket) -> list[tuple[Part, ...]]:
    if bracket.sealed:
        raise Refused(f"{code(bracket.text)} cannot be taken apart")
    most = bracket.most and bracket.most - 1
    rest = () if most == 0 else (Bracket(bracket.choices, max(bracket.least - 1, 0), most),)
    if rest and (bracket.least, bracket.most) == (0, None):
        rest = (replace(bracket, gap=None),)
    once = [(*choice.parts, *rest) for choice in bracket.choices] if bracket.most != 0 else []
    return once if bracket.least else [*once, ()]


def in_brackets(choice: Choice, change: Callable[[list[Choice]], list[Choice]]) -> Choice:
    """The choice with `change` applied to the choices of each bracket in it."""
    parts = list(choice.parts)
    for place, part in enumerate(parts):
        if isinstance(part, Bracket) and (choices := tuple(change(list(part.choices)))) != part.choices:
            if part.sealed:
                raise Refused(f"{code(part.text)} cannot be taken apart")
            parts[place] = replace(part, choices=choices, text="")
    return choice if tuple(parts) == choice.parts else choice.with_parts(*parts)


def distinct(choices: list[Choice]) -> list[Choice]:
    """Without those that a rewrite has made twice. Choices with code are never the same."""
    first: dict[object, Choice] = {}
    for choice in choices:
        first.setdefault(id(choice) if choice.actions or choice.text is not None else choice.alternative, choice)
    written = {choice.alternative for choice in choices if choice.text is not None and not choice.actions}
    return [choice for key, choice in first.items() if key not in written]


def keeping_precedence(rewrite: RewriteContext, old: Choice, new: Choice) -> Choice:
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
