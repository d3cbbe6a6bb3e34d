"""The productions of an edited grammar are those of a fresh expansion."""

from copy import deepcopy
from random import Random

from grammar_core.analysis.cfg import RecursionDirection
from grammar_core.analysis.expansion import expand
from support.screens import document

WORDS = [*"SABCab" * 6, "{ }", "%prec b", "%expect 1", "%?{ ok }", "undefined"]


def random_rule(random):
    bodies = [" ".join(random.sample(WORDS, random.randint(0, 3))) for _ in range(random.randint(1, 3))]
    return f"{random.choice('SSAABBCCa')}: {' | '.join(bodies)} ;"


def parts(cfg):
    return {name: part for name, part in vars(cfg).items() if name not in ("productions", "uses")}, cfg.uses


def test_after_any_edits_the_productions_are_as_if_expanded_afresh(monkeypatch):
    spliced = with_other_tokens = 0
    for seed in range(60):
        random = Random(seed)
        rules = [f"{name}: a ;" for name in "SABC"] + [random_rule(random) for _ in range(4)]
        last, tokens = None, ["a", "b"]
        for _ in range(12):
            at = random.randint(0, len(rules))
            rules[at : at + random.randint(0, 2)] = [random_rule(random) for _ in range(random.randint(0, 2))]
            if random.random() < 0.3:
                tokens = random.sample(["a", "b", "c", "undefined"], random.randint(3, 4))
            grammar = document("\n".join([f"%glr-parser %token {' '.join(tokens)}", "%%", *rules]), "g.y").grammar
            before = last and deepcopy(parts(last))
            cfg = expand(grammar, RecursionDirection.RIGHT, last)
            with monkeypatch.context() as patch:
                patch.setattr("grammar_core.analysis.expansion.spliced", lambda *_: None)
                assert parts(cfg) == parts(expand(grammar, RecursionDirection.RIGHT, last)), rules
            if last:
                assert parts(last) == before, "the earlier version must stay as it was"
                spliced += cfg.owners is last.owners
                with_other_tokens += cfg.owners is last.owners and cfg.tokens != last.tokens
            last = cfg
    assert spliced > 100
    assert with_other_tokens > 20
