"""A fix that keeps the language is never a difference."""

from collections import Counter
from random import Random

import pytest

from grammar_core.fixes.engine.application import apply_fix
from support.comparisons import compared
from support.grammars import as_bnf, as_yacc, productive_rules
from support.screens import document

FIXES = ("remove-left-recursion", "left-factor", "make-ll1", "make-left-recursive", "inline-rule", "extract-rule")


def results(fix, name, spell, count):
    random = Random(fix)
    for _ in range(count):
        rules = productive_rules(random, nonterminals=3, terminals="abc", longest=3)
        before = document(spell(rules), name, method="ll1", limits={"rewrite-size": 80})
        after = apply_fix(before, fix, random.choice(list(rules)) if fix.endswith("-rule") else None).document
        if after.text != before.text:
            yield before.text, after.text


@pytest.mark.parametrize("fix", FIXES)
def test_in_a_textbook_grammar(fix):
    pairs = results(fix, "g.grammar", as_bnf, 30)
    verdicts = Counter(compared(old, new, "g.grammar", steps=60_000).verdict for old, new in pairs)
    assert not verdicts["different"]
    assert verdicts["same"] > verdicts["unknown"]


def test_in_a_yacc_grammar_without_conflicts():
    """Where a fix adds or removes a conflict, the parser does change."""
    verdicts = Counter()
    for fix in FIXES:
        for old, new in results(fix, "g.y", as_yacc, 30):
            if not any(document(each, "g.y").analysis.verdicts[0].table.conflicted for each in (old, new)):
                verdicts[compared(old, new, steps=60_000).verdict] += 1
    assert not verdicts["different"]
    assert verdicts["same"] >= 5


def test_layering_keeps_what_precedence_gave():
    before = document("%token N\n%left '+'\n%left '*'\n%%\ne: e '+' e | e '*' e | '(' e ')' | N ;\n", "g.y")
    after = apply_fix(before, "layer-precedence", "e").document
    assert after.text != before.text
    assert compared(before.text, after.text, steps=60_000).verdict != "different"
