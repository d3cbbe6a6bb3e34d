"""Recognises the well-known kinds of LR conflict."""

from itertools import pairwise

from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.lr.conflicts import Conflict
from grammar_core.analysis.sets import Sets
from grammar_core.counterexamples.explanation import Cause, Explanation, Shape
from grammar_core.model.method import Method


def shape_of(sets: Sets, method: Method, conflict: Conflict, explanation: Explanation) -> Shape | None:
    cfg = sets.cfg
    head, body = cfg.heads[conflict.reduced], cfg.bodies[conflict.reduced]
    rival_head, rival = cfg.heads[conflict.rival], cfg.bodies[conflict.rival]
    if explanation.cause is Cause.LALR_MERGE:
        return Shape.MERGED_STATES if method is Method.LALR else None
    if explanation.cause is not Cause.AMBIGUOUS:
        if cfg.mid_rules & {head, rival_head}:
            return Shape.MID_RULE_ACTION
        is_list = rival_head in rival[:1] + rival[-1:] and conflict.shifts and conflict.dot
        return Shape.SEPARATOR if is_list and explanation.cause is Cause.LOOKAHEAD else None
    if head == rival_head and spare_bases(cfg, head):
        return Shape.TWO_BASES
    if conflict.shifts and len(body) > 1 and body[-1] > cfg.accept:
        if conflict.dot == 1:
            return Shape.OPERATOR
        if conflict.dot == 0:
            is_operator = len(rival) == 1 and len(body) == 3 and body[1] == rival_head and body[0] == body[2]
            return Shape.OPERATOR_IN_RULE if is_operator else Shape.OPERATOR if body == (head, head) else None
        if rival[: conflict.dot] == body:
            return Shape.DANGLING_ELSE
    for reading in explanation.readings:
        for _, node in reading.derivation.walk():
            for left, right in pairwise(cfg.numbers.get(child.symbol, 0) for child in node.children or ()):
                if {left, right} <= sets.nullable and sets.first[left] & sets.first[right] & conflict.tokens:
                    return Shape.NULLABLE_NEIGHBOURS
    if not body and conflict.shifts and head == rival_head and len(rival) > 1 and rival[-1] > cfg.accept:
        return Shape.DANGLING_ELSE
    return None


def spare_bases(cfg: Cfg, nonterminal: int) -> list[int]:
    """If a list can be empty, returns its productions for one item, which its recursion derives as well."""
    bodies = {cfg.bodies[production]: production for production in cfg.alternatives[nonterminal]}
    return [
        production
        for body, production in bodies.items()
        if body and () in bodies and ((nonterminal, *body) in bodies or (*body, nonterminal) in bodies)
    ]
