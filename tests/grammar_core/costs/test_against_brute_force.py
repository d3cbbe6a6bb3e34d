"""The costs of random grammars' conflicts, beside all their short sentences run on Bison's table or by the book."""

from collections import Counter
from random import Random

import pytest

from grammar_core.base.bits import members
from grammar_core.base.budget import LimitExceeded
from grammar_core.checks.conflict_groups import groups_of
from grammar_core.costs.cost import NoLoss, cost_at, lr_cost_of
from grammar_core.counterexamples.explainer import Explainer
from grammar_core.diagnostics.causes import LostSentence
from grammar_core.project.running import run_text
from support.forking_table import BisonForks
from support.grammars import as_bnf, as_yacc, productive_rules, sentences
from support.screens import document

LONGEST = 5


def cells_of(verdict, group):
    cfg, numbers = verdict.table.cfg, verdict.table.numbers
    name = ["$end", *cfg.names[1:]].__getitem__
    return {
        (numbers[state], name(token), (name(cfg.heads[loser]), tuple(map(name, cfg.bodies[loser]))))
        for loser, _, blame, places in group.shares
        for state, tokens in places
        for token in members(tokens & blame.tokens)
    }


def lr_tally(seed, count, table_type):
    random, tally = Random(seed), Counter()
    while tally["files"] < count:
        rules = productive_rules(random)
        text = as_yacc(rules, random if tally["files"] % 2 else None).replace("{ act(); }", "")
        text = f"%define lr.type {table_type}\n{text}"
        analysis = document(text, "g.y", limits={"search-steps": 3000}).analysis
        (verdict,) = analysis.verdicts
        if not verdict.table.conflicted:
            continue
        bison, found = BisonForks(text), False
        allowed = [tokens for tokens in sentences(rules, LONGEST)["S"] if bison.accepts(tokens, bison.dropped)]
        lost = [tokens for tokens in allowed if bison.accepts(tokens) is False]
        for group in groups_of(verdict).all:
            cost, others = lr_cost_of(verdict, group, analysis.limits), bison.dropped - cells_of(verdict, group)
            if isinstance(cost, LostSentence):
                assert not bison.accepts(cost.tokens), text
                assert bison.accepts(cost.tokens, bison.dropped) is not False, text
                found = True
            elif cost is NoLoss.PROVED:
                assert others != bison.dropped or not bison.dropped or bison.errors, text
                assert all(bison.accepts(tokens, others) is not False for tokens in lost), text
                tally["proved"] += 1
        tally.update(files=1, losing=bool(lost), missed=bool(lost) and not found)
    return tally


@pytest.mark.parametrize(("table_type", "count"), [("lalr", 70), ("ielr", 15), ("canonical-lr", 15)])
def test_bison_loses_each_sentence_that_is_shown_and_none_where_that_is_proved(table_type, count):
    tally = lr_tally(count + len(table_type), count, table_type)
    assert tally["losing"] and (tally["proved"] or table_type != "lalr")
    assert not tally["missed"]


def book_tally(seed, count, method):
    random, tally = Random(seed), Counter()
    while tally["files"] < count:
        rules = productive_rules(random)
        file = document(as_bnf(rules), method=method, limits={"search-steps": 6000, "parse-steps": 5000})
        costs = [cost_at(file.analysis, group.example) for group in Explainer(file.analysis).groups]
        if not any(costs) or file.analysis.lr_cycles:
            continue

        def is_rejected(tokens, by=method, file=file):
            try:
                return not run_text(file, " ".join(tokens), by, most=0, needs_steps=False).accepted
            except LimitExceeded:  # the parser loops
                return True

        shown = [cost.tokens for cost in costs if isinstance(cost, LostSentence)]
        assert all(is_rejected(tokens) and not is_rejected(tokens, "earley") for tokens in shown), file.text
        tally.update(files=1, losing=bool(shown))
        if not shown and any(map(is_rejected, sorted(sentences(rules, 5)["S"]))):
            assert set(costs) != {NoLoss.PROVED}, file.text
            tally["missed"] += 1
    return tally


@pytest.mark.parametrize("method", ["ll1", "lr0", "slr"])
def test_a_textbook_parser_shows_a_lost_sentence_just_if_it_rejects_one(method):
    tally = book_tally(1, 25, method)
    assert 0 < tally["losing"] < tally["files"]
    assert not tally["missed"]
