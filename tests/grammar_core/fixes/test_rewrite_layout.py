"""Rewrites are written in the file's own notation and layout."""

import pytest

from grammar_core.base.edits import Span, apply_edits
from grammar_core.fixes.engine.application import apply_fix
from grammar_core.fixes.engine.offers import offers_for, ranked, targets_of
from grammar_core.fixes.engine.proposal import Target
from grammar_core.fixes.handlers import extract_rule
from support.screens import check_fix, check_refused, document, fixed


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("S→Sa|b", "S→bS'\nS'→aS'|ε"),
        ("E -> E + x | x | eps\r\n", "E -> x E' | E'\r\nE' -> + x E' | eps\r\n"),
        ("E → E a | E'\nE' → b\n", "E → E' E''\nE'' → a E'' | ε\nE' → b\n"),
        ('<a b> ::= <a b> "x" | "y"\n', '<a b> ::= "y" <a b tail>\n<a b tail> ::= "x" <a b tail> | ""\n'),
        ('e ::= e "+" T | T "!"?\n', 'e ::= T "!"? ("+" T)*\n'),
        ('e = e, "+", T | e, "-", T | T ;\n', 'e = T, { "+", T | "-", T } ;\n'),
        ("E  → E + x\n   | x\n\nF  → E\n", "E  → x E'\n\nE' → + x E'\n   | ε\n\nF  → E\n"),
        ("E → E + x  # a sum\n  | x      # one name\n", "E → x E'      # one name\nE' → + x E'  # a sum\n   | ε\n"),
        ("(1) E → E a\n(2) E → b\n(3) F → E\n", "(1) E → b E'\n(2) E' → a E' | ε\n(3) F → E\n"),
    ],
)
def test_remove_left_recursion(before, after):
    check_fix("remove-left-recursion", before, after)


def test_comments_go_with_their_alternatives():
    check_fix(
        "left-factor",
        """
        %token A B C
        %%
        list:
            /* the long form */
            A B C  // all three
          | C      /* alone */
          /* the short form */
          | A /* then */ B
          ;
        """,
        """
        %token A B C
        %%
        /* then */
        list:
            A B list_rest
          | C      /* alone */
          ;
        list_rest:
            /* the long form */ C  // all three
          /* the short form */
          | /* empty */
          ;
        """,
        "g.y",
    )


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("S → a b c | a b d | a e | f\n", "S → a S' | f\nS' → b S'' | e\nS'' → c | d\n"),
        ('s ::= "a" "b" | "a" | "c"*\n', 's ::= "a" "b"? | "c"*\n'),
        ("S → A x | B y\nA → a b\nB → a c\n", "S → a S'\nS' → b x | c y\n"),
    ],
)
def test_left_factor(before, after):
    check_fix("left-factor", before, after)


def test_inlining_keeps_precedence_and_takes_the_declarations():
    check_fix(
        "inline-rule",
        "%token <n> N\n%left '+'\n%type <n> e one\n%type <n> two\n%%\n"
        "e: N | e '+' two ;\ntwo: '(' e ')' { $$ = $2; } ;\none: e ;\n",
        "%token <n> N\n%left '+'\n%type <n> e one\n%%\n"
        "e: N | e '+' '(' e ')' { $<n>$ = $4; } %prec '+' { $$ = $1; } ;\none: e ;\n",
        "g.y",
        "two",
    )


def test_expect_follows_the_conflicts_down():
    check_fix(
        "declare-precedence",
        "%expect 1\n%%\ne: 'x' | e '-' e ;\n",
        "%expect 0\n%left '-'\n%%\ne: 'x' | e '-' e ;\n",
        "g.y",
    )


def test_operators_are_declared_in_their_usual_order():
    rules = "%%\ne: 'x' | e '^' e | e '*' e | e '+' e | e '-' e ;\n"
    check_fix("declare-precedence", rules, "%left '+' '-'\n%left '*'\n%right '^'\n" + rules, "g.y")


def test_juxtaposition_gets_a_mark():
    check_fix(
        "declare-precedence",
        "%%\ne: 'x' | e e { f(); } ;\n",
        "%left 'x' E_PREC\n%%\ne: 'x' | e e %prec E_PREC { f(); } ;\n",
        "g.y",
    )


def test_layers_follow_the_declared_precedence():
    check_fix(
        "layer-precedence",
        "%right *\n%left +\nE → E + E | E * E | x\n",
        "%right *\n%left +\nE → T * E | T\nT → T + F | F\nF → x\n",
    )


def test_a_selection_is_extracted():
    before = document("S → a b c d | e\n")
    target = Target("S", None, Span(6, 9))
    (offer,) = offers_for(before, [target], extract_rule.FIX)
    assert apply_edits(before.text, offer.tried(before).outcome.edits) == "S → a S' d | e\nS' → b c\n"


def test_the_fixes_of_a_conflict_are_those_that_help_best_first():
    checked = document("%token X\n%left '+' '*'\n%%\ne: X | e how e ;\nhow: '+' | '*' ;\n", "g.y")
    offers = ranked(offer.tried(checked) for offer in offers_for(checked, targets_of(checked.diagnostics())))
    assert offers[0].title == "Inline `how`: removes 2 conflicts (precedence then picks the parse)"
    assert [offer.fix.name for offer in offers if offer.outcome.gain < 1] == ["set-expect"]


def test_a_token_that_code_returns_is_not_removed():
    check_refused("remove-unused", "%token A BAD\n%%\ns: A ;\n%%\nint yylex() { return BAD; }\n", "own code uses `BAD`")


def test_only_an_alternative_that_adds_nothing_is_removed():
    check_fix("remove-unused", 'start: "{" "a"? "}" | "{" "}"\n', 'start: "{" "a"? "}"\n', "g.lark")
    assert not apply_fix(document('start: "{" "}" | "{" "a"? "}"\n', "g.lark"), "remove-unused").applied


def test_inlining_keeps_a_label_that_is_spelled_like_a_token():
    text = "grammar G;\ns : '(' s ')' # Group | t # Atom ;\nt : STRING # String | 'x' # Ex ;\nSTRING : 'a' ;\n"
    assert "# String" in fixed("inline-rule", text, "G.g4", "t")


def test_an_implied_rule_is_no_model_for_a_layout():
    check_fix("inline-rule", "grammar G;\ns : t . 'b' ;\nt : 'a' ;\n", "grammar G;\ns : 'a' . 'b' ;\n", "G.g4", "t")


def test_levels_are_refused_where_an_operator_also_ends_a_middle_operand():
    text = "%token X BETWEEN AND\n%%\ne: e AND e | e BETWEEN e AND e | X ;\n"
    check_refused("layer-precedence", text, "`AND` is an operator of `e`, and also ends an operand")
