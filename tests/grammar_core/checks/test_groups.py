"""One problem for each cause."""

import random
from collections import Counter

import pytest

from grammar_core.base.lines import Lines
from grammar_core.checks.conflict_groups import groups_of
from grammar_core.counterexamples.explainer import Explainer
from support.bison import report
from support.grammars import as_bnf, as_yacc, productive_rules
from support.screens import document, fixed


def shown(text, name="g.y", **settings):
    """The line and the first line of each squiggle."""
    checked = document(text, name, **settings)
    lines = Lines(checked.text)
    squiggles = [each.shown for each in checked.reporter.grouped(checked.diagnostics())]
    return [
        (lines.position(each.place.start)[0] + 1, each.message.splitlines()[0])
        for each in squiggles
        if each.severity != "hint"
    ]


LOST_LEVEL = """
    %token N
    %left '<'
    %left '*'
    %%
    e: N
     | e '<' e
     | e '+' e
     | e '-' e
     | e '*' e ;
    """


def test_a_lost_level_is_one_problem_on_an_alternative_that_lacks_it():
    assert shown(LOST_LEVEL) == [(7, "`'+'` and `'-'` have no precedence (12 conflicts).")]
    checked = document(LOST_LEVEL, "g.y")
    ((squiggle, members),) = [each for each in checked.reporter.grouped(checked.diagnostics()) if each.shown.group]
    assert len(members) == 12 == report(checked.text).counts["shift_reduce"]
    assert {checked.text[slice(*span)] for span, _ in squiggle.related} == {"e '<' e", "e '-' e", "e '*' e"}


def test_a_lost_prec_blames_its_alternative():
    assert shown(
        """
        %token N T
        %left '+'
        %left '*'
        %%
        e: N | e '+' e | e '*' e
         | '(' T ')' e ;
        """
    ) == [(6, "`'(' T ')' e` has no precedence (2 conflicts).")]


def test_a_level_without_associativity_is_told_so():
    assert shown("%token N\n%precedence '+'\n%%\ne: N | e '+' e ;") == [(4, "`'+'` has no associativity.")]


def test_a_rule_that_repeats_the_operators_of_another_shares_its_cause():
    assert shown(
        """
        %token N
        %left '*'
        %%
        s: plain | '[' e ']' ;
        e: N | '{' '}' | e '+' e | e '*' e ;
        plain: N | plain '+' e | plain '*' e ;
        """
    ) == [(5, "`'+'` has no precedence (6 conflicts).")]


def test_causes_that_need_different_changes_stay_apart():
    assert shown(
        """
        %token N ID IF ELSE
        %%
        s: e ';' | '@' t ';' | a ';' | b ';' | '!' c ';' | '!' d ';'
         | IF '(' e ')' s | IF '(' e ')' s ELSE s ;
        e: N | e '+' e ;
        t: ID | t '|' t ;
        a: ID ;
        b: ID | '#' ;
        c: ID ;
        d: ID | '#' ;
        """
    ) == [
        (4, "`ELSE` can belong to an inner or an outer `s`."),
        (5, "`'+'` has no precedence."),
        (6, "`'|'` has no precedence."),
        (8, "`ID` can be the end of `a` or `b`."),
        (10, "`ID` can be the end of `c` or `d`."),
    ]


NO_SEPARATOR = """
    %token N RETURN
    %%
    block: stmt
     | block stmt ;
    stmt: e
     | RETURN
     | RETURN e ;
    e: N | '(' e ')' | e '(' ')' ;
    """


def test_a_missing_separator_is_blamed_where_it_is_missing():
    assert shown(NO_SEPARATOR) == [(4, "Nothing shows where one `stmt` ends and the next begins (4 conflicts).")]
    assert shown(NO_SEPARATOR.replace("block stmt", "block ';' stmt")) == []


def test_rules_that_are_never_reduced_join_their_conflicts():
    text = "%token A B\n%%\ns: x | y ;\nx: A | B ;\ny: A | B ;\n"
    assert Counter(each.code for each in document(text, "g.y").diagnostics())["never-reduced"] == 2
    assert shown(text) == [(5, "`x` already covers this alternative of `y` (2 conflicts).")]


def test_an_echo_stands_alone_once_its_conflicts_are_ignored():
    text = "/* gramlens: ignore-file[reduce-reduce] */\n%token A\n%%\ns: x | y ;\nx: A ;\ny: A ;\n"
    assert shown(text) == [(6, "`y → A` is never used by the parser: it loses all its conflicts.")]


def test_a_duplicate_is_one_problem():
    assert shown("%token A B\n%%\ns: A | B\n | A ;\n") == [(4, "`s` already has the alternative `A`.")]


def test_a_comment_silences_only_the_pairs_on_its_line():
    text = LOST_LEVEL.replace("| e '+' e", "| e '+' e /* gramlens: ignore[shift-reduce] */")
    assert sum(each.code == "shift-reduce" for each in document(text, "g.y").diagnostics()) == 8
    assert [line for line, _ in shown(text)] == [6]


@pytest.mark.parametrize("text", [LOST_LEVEL, NO_SEPARATOR])
def test_the_ignore_fix_silences_a_whole_group(text):
    assert shown(fixed("ignore", text, "g.y")) == []


def test_a_cause_is_shown_even_behind_a_crowd():
    operators = " | ".join(f"e '{sign}' e" for sign in "abcdefghijklmnopqrstuvwxyz")
    text = f"%token N\n%%\ne: N | '(' e ')' | e e | {operators} ;\n"
    assert [message.split(" (")[0] for _, message in shown(text)] == [
        "Three `e` in a row can be grouped in two ways",
        "`'a'`, `'b'`, `'c'`, `'d'`, `'e'` and 21 more have no precedence",
    ]


def test_ll1_conflicts_from_one_place_are_one_problem():
    assert shown(
        """
        L → E L | ε
        E → T X
        X → - T X | ε
        T → F Y
        Y → ( ) Y | ε
        F → id | - F | ( E )
        """,
        "g.grammar",
        method="ll1",
    ) == [(1, "Nothing shows where `E` ends and `L` begins (2 conflicts).")]


def test_ll1_alternatives_that_one_token_begins_are_one_problem():
    assert shown(
        """
        S → A | B | C
          | D | E
        A → id a
        B → id b
        C → id c
        D → n d
        E → n e
        """,
        "g.grammar",
        method="ll1",
    ) == [
        (1, "`id` can begin 3 alternatives of `S`."),
        (2, "`n` can begin both `D` and `E`: a FIRST/FIRST conflict in `S`."),
    ]


@pytest.mark.parametrize("method", ["lr0", "slr", "lalr", "lr1", "ll1"])
def test_every_pair_is_in_just_one_group_that_is_shown(method):
    chance, conflicted = random.Random(method), 0
    for _ in range(60):
        rules = productive_rules(chance)
        text, name = (as_bnf(rules), "g.grammar") if method == "ll1" else (as_yacc(rules, chance), "g.y")
        checked = document(text, name, method=method)
        explainer, diagnostics = Explainer(checked.analysis), checked.diagnostics()
        names = {each.group.name for each in explainer.groups}
        assert {explainer.group_name(pair) for pair in explainer.pairs()} == names, text
        assert "check-failed" not in [each.code for each in diagnostics], text
        conflicted += bool(names)
        for verdict in checked.analysis.verdicts:
            grouped = Counter(each[:3] for group in groups_of(verdict).all for each in group.conflicts())
            assert grouped == Counter(each[:3] for each in verdict.conflicts), text
            assert names == {each.group.name for each in diagnostics if each.pair}, text
    assert conflicted > 20


def test_a_list_of_what_can_be_empty_is_one_problem():
    text = """
        %token A B
        %%
        s: list tail ;
        list: item
         | list item ;
        item: A | %empty ;
        tail: B | %empty ;
        """
    ((line, message),) = shown(text)
    assert (line, message.split(" (")[0]) == (6, "`item` can be empty, and is repeated")
    checked = document(text, "g.y")
    (group,) = checked.reporter.grouped(checked.diagnostics())
    assert group.shown.code in ("shift-reduce", "reduce-reduce")  # as Bison tells it, and with an example
    assert "cycle" in [each.code for each in group.members]


def test_left_recursion_through_several_rules_is_one_problem():
    assert [line for line, _ in shown("S → A a | C\nA → S b | c\nC → C d | f\n", "g.grammar", method="ll1")] == [1, 3]


def test_a_keyword_with_a_level_joins_the_operator_that_lost_its_own():
    assert shown(
        """
        %token N
        %left NOT
        %%
        e: N | name | NOT '+' '+'
         | e '+' e ;
        name: NOT ;
        """
    ) == [(5, "`'+'` has no precedence (2 conflicts).")]


def test_a_rule_with_no_way_out_is_one_problem_with_all_that_needs_it():
    assert shown("%%\ns: list 'z' ;\nlist: item ;\nitem: '(' item ')' ;\n") == [
        (4, "`item` can never be completed: its recursion has no way out.")
    ]


@pytest.mark.parametrize("rules", ["e: e '+' e | e '*' e N ;", "s: N ;\ne: N | e '+' e | e '*' e ;"])
def test_a_useless_rule_casts_no_doubt_on_its_precedences(rules):
    found = document(f"%token N\n%left '+'\n%left '*'\n%%\ntop: N N | {rules[0]} ;\n{rules}\n", "g.y").diagnostics()
    assert found
    assert "useless-precedence" not in [each.code for each in found]
