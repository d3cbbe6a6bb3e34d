"""Direct left recursion as a tail: `A → A α | β` becomes `A → β A'` and `A' → α A' | ε`, with the same values."""

from dataclasses import replace

from grammar_core.editing.terms import OWN, Action, Alternatives, DraftAlternative, Symbol
from grammar_core.fixes.carried_actions import embedded, remainder, with_own_value
from grammar_core.fixes.engine.context import RewriteContext, users_of


def make_tail(rewrite: RewriteContext, name: str, bases: Alternatives, loops: Alternatives) -> list[str]:
    """Returns the new rules. The value so far lies on the parser's stack just below the tail."""
    older = set(rewrite.new)
    for loop in loops:
        rewrite.check_no_recovery(name, loop)
    has_locations = any(_uses_location(alternative, name) for alternative in (*bases, *loops))
    may_recover = any(_may_recover(rewrite, alternative) for alternative in (*bases, *loops))
    needs_rules = has_locations or may_recover or _would_start_later(rewrite, name, bases)
    if needs_rules or rewrite.attempt(lambda attempt: _with_mid_rule_actions(attempt, name, bases, loops)):
        _with_own_rules(rewrite, name, bases, loops, has_locations)
    return [rule for rule in rewrite.new if rule not in older]


def _uses_location(alternative: DraftAlternative, name: str) -> bool:
    """Whether its code needs the location of the list so far."""
    so_far = [alternative.terms[0].key] if alternative.name_at(0) == name else []
    return any(value.sigil == "@" and value.target in (OWN, *so_far) for value in alternative.values)


def _would_start_later(rewrite: RewriteContext, name: str, bases: Alternatives) -> bool:
    """Whether an action could see the list's location start later. It does once an empty base has vanished."""
    cfg, has_empty_base = rewrite.sets.cfg, not all(base.terms or base.action for base in bases)
    if not (has_empty_base and rewrite.keeps_code and rewrite.writer.reads_code and name in cfg.numbers):
        return False
    uses = (alternative for user in users_of(cfg, name) for alternative in rewrite[user] if name in alternative.names)
    return any(value.sigil == "@" for alternative in uses for value in alternative.values)


def _may_recover(rewrite: RewriteContext, alternative: DraftAlternative) -> bool:
    """Whether the parser can shift `error` inside the alternative. It must not do so once that is finished."""
    numbers, error = rewrite.sets.cfg.numbers, rewrite.source.grammar.error_token
    if error not in numbers or not rewrite.keeps_code:
        return False
    inner = [numbers[name] for name in alternative.names[1:] if name in numbers]
    return error in alternative.names or any(rewrite.sets.first.of((symbol,)) >> numbers[error] & 1 for symbol in inner)


def _with_mid_rule_actions(rewrite: RewriteContext, name: str, bases: Alternatives, loops: Alternatives) -> None:
    def then_tail(alternative: DraftAlternative) -> DraftAlternative:
        terms, value = embedded(rewrite, name, alternative)
        rest = Symbol(tail)
        if not rewrite.has_value(name):
            return alternative.with_terms(*terms, rest).with_action(None)
        if value and value is not terms[-1]:
            terms += (replace(rewrite.writer.copying(value.key), type=rewrite.type_of(name)),)
        return alternative.with_terms(*terms, rest).with_action(rewrite.writer.copying(rest.key))

    so_far = Symbol(name)
    tail = rewrite.add_rule(name, "tail", like=name, stack=(so_far,), nullable=True).name
    end = DraftAlternative((), rewrite.writer.copying(so_far.key) if rewrite.has_value(name) else None)
    steps = (remainder(with_own_value(rewrite, name, loop), (so_far,)) for loop in loops)
    rewrite[tail] = [*map(then_tail, steps), end]
    rewrite[name] = [then_tail(base) for base in bases]


def _with_own_rules(
    rewrite: RewriteContext, name: str, bases: Alternatives, loops: Alternatives, has_locations: bool
) -> None:
    """The bases and the steps get a rule each, so every action stays last, and its symbols then leave the stack."""

    def passing(term: Symbol) -> Action | None:
        action = writer.copying(term.key) if rewrite.has_value(name) else None
        return writer.copying_location(term.key, action) if has_locations else action

    def then_tail(rule: Symbol) -> DraftAlternative:
        rest = Symbol(tail.name)
        return DraftAlternative((rule, rest), passing(rest))

    writer, so_far = rewrite.writer, Symbol(name)
    for alternative in (*bases, *loops):
        writer.check_separable(rewrite.written_like(name) or name, alternative)
    is_nullable = any(rewrite.is_nullable(*base.terms) for base in bases)
    first = rewrite.add_rule(name, "first", like=name, nullable=is_nullable)
    tail = rewrite.add_rule(name, "tail", like=name, stack=(so_far,), nullable=True)
    step = rewrite.add_rule(name, "step", like=name, stack=(so_far,))
    steps = [remainder(with_own_value(rewrite, name, loop), (so_far,)) for loop in loops]
    if has_locations:
        steps = [rest.with_action(writer.locating(so_far.key, len(rest.terms) + 1, rest.action)) for rest in steps]
    rewrite[first.name] = [replace(base, text=None) for base in bases]
    rewrite[step.name] = steps
    rewrite[tail.name] = [then_tail(step), DraftAlternative((), passing(so_far))]
    rewrite[name] = [then_tail(first)]
