"""A fix without a caution claims that the parser stays as it is, and `diff` must never contradict that."""

import pytest

from grammar_core.fixes.engine.catalogue import all_fixes
from support.comparisons import compared, found
from support.fix_claims import NOTATIONS, REWRITES, claims, rewrites

SEEDS = {"textbook": 15, "ebnf": 12, "yacc": 40, "yacc with precedence": 40, "antlr": 30, "lark": 12, "lark lalr": 8}


@pytest.mark.parametrize("notation", NOTATIONS)
def test_diff_finds_nothing_after_a_fix_without_a_caution(notation):
    fixes = set()
    for offer, old, new, result in claims(notation, range(SEEDS[notation])):
        assert result.verdict != "different", f"{offer.title}\n{old}\n{new}\n{found(result)}"
        fixes.add(offer.fix.name)
    assert len(fixes) >= 2
    assert set(REWRITES) <= set(all_fixes())


def antlr(rules):
    return f"grammar G;\ns : e EOF ;\n{rules}\nN : [0-9] ;\n", "G.g4"


def yacc(rules):
    return f"%token a b c d\n%%\n{rules}\n", "g.y"


def offered(file, title):
    return next((offer.outcome.caution, new) for offer, new in rewrites(*file) if offer.title.startswith(title))


@pytest.mark.parametrize(
    ("file", "title", "caution"),
    [
        (antlr("e : minus | e '*' e | N ;\nminus : '-' e ;"), "Inline `minus`", "may regroup its operators"),
        (antlr("e : e sum | e '*' e | N ;\nsum : '+' e ;"), "Inline `sum`", "may regroup its operators"),
        (antlr("e : e '+' e | '!' '+' e | N ;"), "Extract `'+' e`", "may regroup its operators"),
        (antlr("e : N '!' | f | N '?' ;\nf : N '?' ;"), "Left-factor `e`", None),
        (antlr("e : OTHER ;\nunused : '-' ;\nOTHER : ~[0-9] ;"), "Remove the rule", "the scanner loses `'-'`"),
        (yacc("S: b | d L a d ;\nL: c | c a L ;"), "Make `L` left-recursive", "may accept more or regroup"),
        (yacc("S: b c | S | b L d b ;\nL: c | c d L ;"), "Left-factor `S`", "may accept more or regroup"),
        (
            ('// gramlens: method=lalr\nstart: l "d" "c"\nl: "b" | "b" "d" l\n', "g.lark"),
            "Make `l` left-recursive",
            "may accept more or regroup",
        ),
        (
            yacc("S: A b | c | b b b | b B ;\nA: B B ;\nB: b d | b d B | c d B | c ;"),
            "Left-factor `S`",
            "may accept more or regroup",
        ),
        (("start: s\ns: 'b' 'a' | | 'b' 'a' s | s 'c'\n".replace("'", '"'), "g.lark"), "Left-factor `s`", None),
    ],
)
def test_a_fix_that_changes_the_parser_says_so(file, title, caution):
    said, new = offered(file, title)
    assert said == (caution or "may pick another parse")
    assert compared(file[0], new, file[1]).verdict == "different"


def test_an_empty_alternative_that_came_first_would_come_last():
    assert offered(antlr("e : x N? ;\nx : | N ;"), "Inline `x`")[0] == "may pick another parse"


@pytest.mark.parametrize(
    ("file", "title"),
    [
        (antlr("e : e '*' e | atom ;\natom : N | '(' e ')' ;"), "Inline `atom`"),
        (antlr("e : e sign e | N ;\nsign : '+' | '-' ;"), "Inline `sign`"),
        (antlr("e : N '!' | N '?' ;"), "Left-factor `e`"),
        (antlr("e : N '-' ;\nunused : '-' N ;"), "Remove the rule"),
        (yacc("S: a b | a c | S d S ;"), "Left-factor `S`"),
    ],
)
def test_a_harmless_fix_has_no_caution(file, title):
    assert offered(file, title)[0] == ""
