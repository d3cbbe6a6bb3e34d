"""Writes a rule out wherever it is used, and removes it.

```yacc
%token NUM
%left '+'
%left '*'
%%
e: NUM | e op e ;
op: '+' | '*' ;
```

```yacc
%token NUM
%left '+'
%left '*'
%%
e: NUM | e '+' e | e '*' e ;
```

This cures a conflict where the parser must finish the rule too early, or, as here, where an operator in a rule of its
own hides its precedence. It is offered on the conflicts that it removes. In ANTLR, only an alternative that itself
begins or ends with its own rule has a precedence, so the offer has a caution where inlining makes one.
"""

from collections.abc import Iterator
from functools import partial
from typing import cast

from grammar_core.base.wording import code
from grammar_core.editing.brackets import either
from grammar_core.editing.terms import Alternatives, Refused, Symbol
from grammar_core.fixes.carried_actions import replaced
from grammar_core.fixes.conflicts import conflicts_at
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import LR_CONFLICTS, Fix, Guard, Proposal, Target
from grammar_core.fixes.splice import check_inlinable, distinct, expanded, in_brackets, keeping_precedence
from grammar_core.model.grammar import symbols_in
from grammar_core.project.document import Document


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    for name in _candidates(document, target) if target.diagnostic else [target.name]:
        if _is_inlinable(document, name):
            yield Proposal(
                f"Inline {code(name)}",
                partial(_inline, name=name),
                guard=Guard.ONLY_AFTERWARDS,
                must_help=bool(target.diagnostic),
                keeps_order=all(document.sequences_of(name)[:-1]),  # an option, `x?`, tries the empty alternative last
            )


def _candidates(document: Document, target: Target) -> list[str]:
    """The rules that a conflict would finish, and those in the middle of its alternatives."""
    names: dict[str, None] = {}
    for verdict, conflict in conflicts_at(document, target):
        cfg = verdict.table.cfg
        heads = [cfg.heads[conflict.reduced], cfg.heads[conflict.rival]]
        symbols = (*cfg.bodies[conflict.reduced], *heads)
        names.update((cfg.names[symbol], None) for symbol in symbols if symbol in cfg.written)
    return list(names)


def _is_inlinable(document: Document, name: str) -> bool:
    cfg = document.analysis.sets.cfg
    symbol = cfg.numbers.get(name, 0)
    if symbol not in cfg.written or not cfg.alternatives[symbol]:
        return False
    users = {cfg.owner(cfg.heads[use]) for use in cfg.uses[symbol]}
    return bool(users) and users.isdisjoint((symbol, cfg.accept)) and name not in document.grammar.mentioned


def _inline(rewrite: RewriteContext, name: str) -> None:
    inline(rewrite, name)


def inline(rewrite: RewriteContext, name: str) -> list[str]:
    """Writes a rule out and removes it. Returns the rules that used it."""
    grammar = rewrite.grammar()
    using = (rule for rule in grammar.rules if any(used == name for _, used in symbols_in(rule.alternatives)))
    users = list(dict.fromkeys(rule.name for rule in using))
    if name in (*users, *grammar.starts, *grammar.mentioned):
        raise Refused(f"{code(name)} is a start symbol, or uses itself")
    for alternative in rewrite[name]:
        rewrite.check_no_recovery(name, alternative)
    for user in users:
        rewrite[user] = _written_out(rewrite, user, rewrite[user], name)
    rewrite[name] = []
    return users


def _written_out(rewrite: RewriteContext, user: str, alternatives: Alternatives, name: str) -> Alternatives:
    result = []
    for original in alternatives:
        variants = [in_brackets(original, lambda inner: _written_out(rewrite, user, inner, name))]
        for place in reversed([place for place in range(len(original.terms)) if original.name_at(place) == name]):
            if rewrite.writer.has_repetition and len(original.terms) > 1:
                check_inlinable(rewrite, cast(Symbol, original.terms[place]))
                for alternative in rewrite[name]:
                    rewrite.check_movable(name, alternative)
                variants = [replaced(rewrite, user, variants[0], place, either(rewrite[name]), None)]
            else:
                rewrite.check_size(len(variants) * len(rewrite[name]) * original.size)
                variants = [way for variant in variants for way in expanded(rewrite, user, variant, place)]
        result += [keeping_precedence(rewrite, original, variant) for variant in variants]
    return distinct(result)


FIX = Fix(
    "inline-rule",
    propose,
    rank=90,
    codes=LR_CONFLICTS,
    on_request=True,
    needs="It needs a rule that is used only by other rules: not by itself, by a declaration, or as the start.",
)
