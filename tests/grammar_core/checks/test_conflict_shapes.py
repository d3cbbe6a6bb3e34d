"""Each kind of conflict has one story, at the alternative that the author would edit."""

import random
import re
from collections import Counter

import pytest

from grammar_core.base.first_line import CODE_SPAN, LONGEST
from grammar_core.checks.conflict_groups import groups_of
from grammar_core.checks.conflict_shapes import Shape
from grammar_core.counterexamples.explainer import Explainer
from support.bison import report
from support.grammars import as_yacc, productive_rules
from support.screens import document
from support.tools import ROOT

TOKENS = "%token A B C NAME KEY IN\n%left IN\n%%\n"
KINDS = [
    (Shape.OPERATOR, "e: A | «e '+' e» ;", "`'+'` has no precedence."),
    (Shape.OPERATOR_IN_RULE, "e: A | «e op e» ; op: '+' ;", "`e op e` takes no precedence from the operators in `op`."),
    (Shape.DANGLING_ELSE, "s: A | «B s» | B s C s ;", "`C` can belong to an inner or an outer `s`."),
    (Shape.DANGLING_ELSE, "s: A | B s o ; o: «%empty» | C s ;", "`C` can belong to an inner or an outer `s`."),
    (
        Shape.DANGLING_ELSE,
        "s: A | b ; b: «t» | t C s ; t: B s ;",
        "`C` can belong to an inner or an outer `b`.",
    ),
    (
        Shape.REDUNDANT_ALTERNATIVE,
        "e: n | '-' e ; n: A | «'-' A» ;",
        "`'-' e` already covers this alternative of `n`.",
    ),
    (
        Shape.OPEN_END,
        "e: sum ; sum: sum '+' atom | atom ; atom: A | «B e C e» ;",
        "`B e C e` has no closing token, so `'+'` may continue or follow it.",
    ),
    (Shape.TWO_BASES, "l: «%empty» | A | l A ;", "The list `l` can start both empty and with one item."),
    (Shape.TWO_BASES, "l: «%empty» | A | A l ;", "The list `l` can start both empty and with one item."),
    (
        Shape.TWO_BASES,
        "l: «%empty» | i | l i ; i: o A ; o: %empty | B ;",
        "The list `l` can start both empty and with one item (2 conflicts).",
    ),
    (Shape.EMPTY_ITEM, "s: l B ; l: C | l i ; i: A | «%empty» ;", "`i` can be empty, and is repeated (2 conflicts)."),
    (
        Shape.LIST_OF_LISTS,
        "l: %empty | l i ; i: «m» | B ; m: A | m A ;",
        "The list `l` repeats `m`, which is a list itself.",
    ),
    (
        Shape.LIST_OF_LISTS,
        "l: i | l ',' i ; i: «m» | B ; m: A | m ',' A ;",
        "The list `l` repeats `m`, which is a list itself.",
    ),
    (Shape.DOUBLE_RECURSION, "l: A | «l l» ;", "Three `l` in a row can be grouped in two ways."),
    (
        Shape.RIGHT_RECURSION,
        "s: l A C ; l: %empty | «A B l» ;",
        "`A` may continue or follow the right-recursive list `l` (2 conflicts).",
    ),
    (
        Shape.SEPARATOR,
        "s: l ',' B ; l: A | «A ',' l» ;",
        "`','` separates the items of `l`, and can also come after it.",
    ),
    (
        Shape.SEPARATOR,
        "s: «p '.' '.' p» ; p: B | l ; l: A | l '.' A ;",
        "`'.'` separates the items of `l`, and can also come after it.",
    ),
    (
        Shape.NULLABLE_NEIGHBOURS,
        "s: «A x y y ';'» ; x: %empty | B ; y: %empty | B ;",
        "`x` and `y` are both optional, and `B` can begin either (2 conflicts).",
    ),
    (Shape.ADJACENCY, "s: «x y» ; x: A | A z ; z: B ; y: B | B B ;", "Nothing shows where `x` ends and `y` begins."),
    (
        Shape.MID_RULE_ACTION,
        "s: A «{ f(); }» o B | A o B C ; o: %empty | C ;",
        "This action must run before the parser can tell which alternative it is in (2 conflicts).",
    ),
    (
        Shape.EMPTY_TOO_EARLY,
        "s: «o A B» | A C ; o: %empty | C ;",
        "With `A` next, it is too early to take `o` as empty.",
    ),
    (
        Shape.EMPTY_TOO_EARLY,
        "s: «'{' l '}'» | '{' A ',' ; l: %empty | l i ; i: A '=' ;",
        "With `A` next, it is too early to take `l` as empty.",
    ),
    (
        Shape.WRAPPER_TOO_EARLY,
        "s: «n r» | A r B ; n: A | B ; r: '[' ']' ;",
        "With `'['` next, it is too early to read `A` as `n`.",
    ),
    (
        Shape.KEYWORD_AS_NAME,
        "s: n '=' A | KEY '=' A ':' ; n: NAME | «KEY» ;",
        "With `'='` next, `KEY` can be a keyword or stand for `n`.",
    ),
    (
        Shape.KEYWORD_AS_NAME,
        "s: n '=' A | KEY '=' A ':' ; n: NAME | k ; k: B | «KEY» ;",
        "With `'='` next, `KEY` can be a keyword or stand for `n`.",
    ),
    (
        Shape.SPECIAL_FORM,
        "v: A | v IN v | '[' v ']' | «'[' A IN v B ']'» ;",
        "This alternative spells out `A`, which can also begin `v IN v`.",
    ),
    (
        Shape.CONTINUATION,
        "s: «c '.' B» | c '[' ']' ; c: p ; p: A | p '.' A | p '[' A ']' ;",
        "`'.'` or `'['` may continue or follow `p` (2 conflicts).",
    ),
    (Shape.CONTINUATION, "s: c '+' ; c: «A» | A '+' B ;", "`'+'` may continue or follow `c`."),
    (
        Shape.REDUNDANT_ALTERNATIVE,
        "s: p ':' B | «A C ':' B» ; p: B | A C ;",
        "`p ':' B` already covers this alternative of `s`.",
    ),
    (Shape.REDUNDANT_ALTERNATIVE, "s: x | «A» ; x: y ; y: A | B ;", "`x` already covers this alternative of `s`."),
    (
        Shape.PARENTHESES_TWICE,
        "s: c | «'(' c ')'» ; c: e | B ; e: A | '(' e ')' ;",
        "`'(' c ')'` also matches `'(' e ')'`.",
    ),
    (
        Shape.TWIN_RULES,
        "s: «B d C» | B t ',' ; d: A | d '+' A ; t: A | t '+' A | t '@' A ;",
        "`t` matches all that `d` does, and both can stand here.",
    ),
    (Shape.OVERLAP, "s: x B | y B C ; x: A ; y: «A» ;", "`A` can be the end of `x` or `y`."),
]


def squiggles(checked):
    shown = [group.shown for group in checked.reporter.grouped(checked.diagnostics())]
    return [diagnostic for diagnostic in shown if diagnostic.pair]


@pytest.mark.parametrize(("shape", "rules", "headline"), KINDS)
def test_a_kind_has_one_story_at_the_place_to_edit(shape, rules, headline):
    checked = document(TOKENS + rules.replace("«", "").replace("»", ""), "g.y")
    (squiggle,) = squiggles(checked)
    start, end = squiggle.place
    assert f"{checked.text[:start]}«{checked.text[start:end]}»{checked.text[end:]}" == TOKENS + rules
    assert squiggle.message.splitlines()[0] == headline
    explainer = Explainer(checked.analysis)
    assert {explainer.explain(pair).shape for pair in explainer.pairs()} == {shape}
    counts = report(checked.text).counts
    assert groups_of(checked.analysis.verdicts[0]).all[0].count == counts["shift_reduce"] + counts["reduce_reduce"]


@pytest.mark.parametrize("rules", [rules for _, rules, _ in KINDS])
def test_long_names_never_cut_a_headline_short(rules):
    text = TOKENS + rules.replace("«", "").replace("»", "")
    for short in ("e", "s", "l", "i", "m", "o", "p", "n", "c", "d", "t", "v", "x", "y", "A", "B", "C"):
        text = re.sub(rf"(?<![\w%]){short}\b", short * 45, text)
    (squiggle,) = squiggles(document(text, "g.y"))
    line = squiggle.message.splitlines()[0]
    assert len(line) <= LONGEST
    assert "…" not in CODE_SPAN.sub("", line)


def test_the_manual_names_every_kind_in_its_own_words():
    manual = (ROOT / "docs/conflicts.md").read_text("utf-8")
    assert [shape for shape in Shape if f"| `{shape.spelling}` | {shape.words} |" not in manual] == []


def test_tokens_are_called_by_their_aliases():
    (squiggle,) = squiggles(document('%token N PLUS "+"\n%%\ne: N | e PLUS e ;', "g.y"))
    assert squiggle.message.startswith('`"+"` has no precedence.')
    assert "PLUS" not in squiggle.message


def sentences(rules, longest):
    """Every nonterminal's sentences up to a length, by brute force."""
    found, size = {head: set() for head in rules}, -1
    while size != (size := sum(map(len, found.values()))):
        for head, bodies in rules.items():
            for body in bodies:
                made = {()}
                for symbol in body:
                    parts = found.get(symbol, {(symbol,)})
                    made = {start + part for start in made for part in parts if len(start + part) <= longest}
                found[head] |= made
    return found


def test_what_a_headline_claims_of_the_language_is_true():
    chance, seen = random.Random(1), Counter()
    for _ in range(400):
        rules = productive_rules(chance, longest=3)
        (verdict,) = document(as_yacc(rules), "g.y").analysis.verdicts
        cfg = verdict.table.cfg
        for group in groups_of(verdict).all:
            seen[group.shape] += 1
            _, _, blamed, symbol, other = group.diagnosis
            if group.shape is Shape.REDUNDANT_ALTERNATIVE:
                head, body = cfg.names[cfg.heads[blamed]], tuple(cfg.names[part] for part in cfg.bodies[blamed])
                without = [*map(tuple, rules[head])]
                without.remove(body)
                user = cfg.names[cfg.heads[other]]
                assert sentences(rules | {head: without}, 4)[user] == sentences(rules, 4)[user], as_yacc(rules)
            if group.shape is Shape.TWIN_RULES:
                found = sentences(rules, 4)
                assert found[cfg.names[symbol]] <= found[cfg.names[cfg.heads[other]]], as_yacc(rules)
    assert seen[Shape.REDUNDANT_ALTERNATIVE] > 5
    assert len(seen) > 12
