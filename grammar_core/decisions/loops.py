"""Turns direct left recursion into a loop, which a top-down parser can follow."""

from grammar_core.analysis.cfg import Cfg, Symbols
from grammar_core.base.derived import bare_copy
from grammar_core.model.grammar import alternative_at


def with_loops(cfg: Cfg) -> Cfg:
    """`e → e α | β` becomes `e → P L`, `P → β` and `L → α L | ε`. Each parse of the one is one parse of the other.

    Where order is precedence, the operand that ends an alternative becomes `P`. An expression is then a flat row of
    operands and operators, so the language is the same, and nothing is left of the ambiguity that order settles.
    """
    looped = bare_copy(cfg)
    looped.names, looped.owners, looped.alternatives = [*cfg.names], {**cfg.owners}, [*cfg.alternatives]
    looped.heads, looped.bodies, looped.origins = [*cfg.heads], [*cfg.bodies], [*cfg.origins]
    for head in cfg.written:
        if any(cfg.bodies[production][:1] == (head,) for production in cfg.alternatives[head]):
            _make_loop(looped, head)
    return looped


def _make_loop(cfg: Cfg, head: int) -> None:
    productions, cfg.alternatives[head] = cfg.alternatives[head], []
    primary, loop = _fresh(cfg, head), _fresh(cfg, head)
    for production in productions:
        body = cfg.bodies[production]
        is_operator = body[:1] == (head,)
        if _ends_with_ranked_operand(cfg, production):
            body = (*body[:-1], primary)
        cfg.heads[production] = loop if is_operator else primary
        cfg.bodies[production] = (*body[1:], loop) if is_operator else body
        cfg.alternatives[cfg.heads[production]].append(production)
    rule = cfg.origins[productions[0]][0]
    _add(cfg, loop, (), rule)
    _add(cfg, head, (primary, loop), rule)


def _ends_with_ranked_operand(cfg: Cfg, production: int) -> bool:
    terms = alternative_at(cfg.grammar, cfg.site(production)).terms
    return cfg.grammar.conventions.order_is_precedence and terms[1:][-1:] == (cfg.names[cfg.heads[production]],)


def _fresh(cfg: Cfg, owner: int) -> int:
    cfg.owners[len(cfg.names)] = owner
    cfg.names.append(cfg.names[owner])
    cfg.alternatives.append([])
    return len(cfg.names) - 1


def _add(cfg: Cfg, head: int, body: Symbols, rule: int) -> None:
    cfg.alternatives[head].append(len(cfg.heads))
    cfg.heads.append(head)
    cfg.bodies.append(body)
    cfg.origins.append((rule, ()))
