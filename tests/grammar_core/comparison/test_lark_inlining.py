"""Lark settles a choice by where the rules end, so inlining is harmless only where there is none."""

import pytest
from lark import Lark, LarkError

from support.comparisons import compared, found

AMBIGUOUS = 'start: x y\nx: "a" | "a" "b"\ny: "b" "c" | "c"\n'
INLINED = 'start: ("a" | "a" "b") y\ny: "b" "c" | "c"\n'
RANKED = 'start: stmt+\nstmt: expr ";" | decl ";"\nexpr: N | N "*" N\nN: "n"\ndecl.2: N "*" N\n'
UNRANKED = 'start: stmt+\nstmt: expr ";" | N "*" N ";"\nexpr: N | N "*" N\nN: "n"\n'


def phrases(grammar, text, rule):
    return [each.children for each in Lark(grammar, keep_all_tokens=True).parse(text).find_data(rule)]


@pytest.mark.parametrize(
    ("old", "new", "text", "rule", "sentence"),
    [(AMBIGUOUS, INLINED, "abc", "y", '"a" "b" "c"'), (RANKED, UNRANKED, "n*n;", "expr", 'N "*" N ";"')],
)
def test_inlining_that_regroups_is_a_difference(old, new, text, rule, sentence):
    assert phrases(old, text, rule) != phrases(new, text, rule)
    assert found(compared(old, new, "g.lark")) == found(compared(new, old, "g.lark")) == [f"regrouped: {sentence}"]


def test_inlining_that_moves_a_conflict_is_not_the_same():
    old = 'start: x "b" | "a" "b" "c"\nx: "a"\n'
    new = 'start: "a" "b" | "a" "b" "c"\n'
    with pytest.raises(LarkError):
        Lark(old, parser="lalr").parse("ab")
    Lark(new, parser="lalr").parse("ab")
    head = "// gramlens: method=lalr\n"
    assert found(compared(head + old, head + new, "g.lark")) == ['gained: "a" "b"']


@pytest.mark.parametrize("head", ["", "// gramlens: method=lalr\n"])
def test_without_a_choice_it_is_the_same(head):
    old, new = (head + each.replace('"b" "c"', '"d" "c"') for each in (AMBIGUOUS, INLINED))
    assert compared(old, new, "g.lark").verdict == "same"


def test_an_ambiguous_grammar_is_still_the_same_up_to_names():
    result = compared(AMBIGUOUS, AMBIGUOUS.replace("x", "z"), "g.lark")
    assert (result.verdict, result.notes) == ("same", ())


def test_the_choice_among_terminals_is_said_to_be_left_out():
    old = 'start: "(" x "if" | ")" x NAME\nx: "-"\nNAME: /[a-z]+/\n'
    new = 'start: "(" "-" "if" | ")" "-" NAME\nNAME: /[a-z]+/\n'
    with pytest.raises(LarkError):
        Lark(old, parser="lalr").parse(")-if")
    Lark(new, parser="lalr").parse(")-if")
    assert "Where two terminals match at one place" in compared(old, new, "g.lark").notes[0]
