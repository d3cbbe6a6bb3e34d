"""What an author sees on running an input. `test_against_antlr.py` has the comparison with ANTLR itself."""

import pytest

from gramlens.views import traces
from grammar_core import parse
from grammar_core.base.budget import LimitExceeded
from grammar_core.project.running import rule_places, run_text
from grammar_core.project.scanning import scan_text
from support.screens import check, document

SUMS = """\
grammar G;
top : e EOF ;
e : <assoc=right> e '^' e | e '*' e | e '+' e | '(' e ')' | N ;
N : [0-9]+ ;
WS : [ \\n]+ -> skip ;
"""
DANGLING = "grammar G; top : st EOF ; st : 'if' st ('else' st)? | 'go' ; WS : ' ' -> skip ;"
N = ["e", "N"]


def run(grammar, text, **options):
    return parse(grammar, "G.g4", text, **options)


def tokens(rules, text):
    steps = scan_text(document(f"lexer grammar G; {rules}", "G.g4"), text).steps
    return [step.error or f"{step.rule} {step.text}" for step in steps if not step.skipped]


def test_order_is_precedence_and_earley_still_gives_its_own_tree():
    assert run(SUMS, "1+2*3") == (True, ["top", ["e", N, "'+'", ["e", N, "'*'", N]], "EOF"], [], [])
    assert run(SUMS, "1^2^3").tree[1] == ["e", N, "'^'", ["e", N, "'^'", N]]
    assert len(run_text(document(SUMS, "G.g4"), "1+2*3", "earley").trees) == 2


def test_the_alternative_that_lost_is_named():
    assert run(DANGLING, "if if go else go").notes == [
        "1:10: Another parse exists: in `st`, leaving out `( 'else' st )?` lost to taking `( 'else' st )?`"
        " (both on line 1)."
    ]
    assert run("grammar G; s : (a\n| b) EOF ; a : 'x' 'y' ; b : 'x' 'y'+ ;", "xy").notes == [
        "1:1: Another parse exists: in `s`, `b` (line 2) lost to `a` (line 1)."
    ]
    assert run(DANGLING, "if go else if go").notes == []


def test_an_operator_that_may_also_begin_the_next_item_is_a_fork_and_one_that_order_settles_is_not():
    grammar = document("grammar G; s : e+ EOF ; e : '-' e | e '*' e | e '-' e | e '+' e | '(' e ')' | 'n' ;", "G.g4")
    (fork,) = run_text(grammar, "n+n-n").forks
    assert (fork.offset, fork.lost.spelled(grammar.grammar)) == (3, "ending `e`")
    assert [child.symbol for child in fork.other_tree().children] == ["e", "e", "EOF"]
    assert not run_text(grammar, "(n+n-n)").forks
    assert not run_text(grammar, "n+n*n").forks


def test_an_entry_rule_that_stops_early_says_what_is_left():
    assert run(SUMS, "1 + 2\n3 4", start="e") == (
        True,
        ["e", N, "'+'", N],
        [],
        ["2:1: `e` stops here and leaves `3 4` unread. End the rule with `EOF` to read all."],
    )


def test_an_error_is_at_the_first_token_that_no_parse_takes():
    assert run(SUMS, "(1 + 2 3) * 4").errors[0].startswith("1:8: Unexpected `3` (`N`); expected ")
    assert run(SUMS, "(1 + 2").errors[0].endswith("Insert `')'`?")
    assert run("grammar G; s : 'a' ('b' 'c' 'd')? 'b' 'e' EOF ;", "abce").errors[0].startswith("1:4: Unexpected `e`")
    assert run(SUMS, "1 + ?2").errors == ['1:5: No rule matches "?".']


def test_an_error_says_which_token_the_text_was_taken_for():
    grammar = "grammar G; s : '!' NAME EOF ; WORD : [a-z]+ ; NAME : [a-z0-9]+ ;"
    assert run(grammar, "!abc").errors[0].startswith("1:2: Unexpected `abc` (`WORD`); expected `NAME`.")
    assert run(grammar, "!!").errors[0].startswith("1:2: Unexpected `!`; expected `NAME`.")


def test_text_that_no_rule_matches_is_told_with_its_mode():
    rules = "A : '<' -> pushMode(TAG) ; mode TAG; B : '>' -> popMode ;"
    assert tokens(rules, "><<") == ['no rule matches ">"', "A <", 'no rule matches "<" in the mode `TAG`']


def test_text_that_no_flex_rule_matches_is_told_with_its_start_condition():
    scanner = document('%option nodefault\n%x TAG\n%%\n"<" BEGIN(TAG);\n<TAG>">" BEGIN(INITIAL);\n', "g.l")
    errors = [step.error for step in scan_text(scanner, "><<").steps if step.error]
    assert errors == ['no rule matches ">"', 'no rule matches "<" in the start condition `TAG`']


def test_token_names_are_said_to_be_names():
    assert run(SUMS, "N + N").notes == ["The input was taken as token names, not as text."]
    assert run(DANGLING, "if go").notes == []


def test_code_that_was_not_run_is_named_first():
    grammar = "grammar G; s : {ready()}? A | B ; A : 'a' {setType(B);} ; B : 'b' ;"
    assert run(grammar, "a").notes == [
        "Predicates count as true, here those of `s`.",
        "The lexer's actions are not run, here those of `A`.",
    ]
    assert run(grammar, "b").notes == ["Predicates count as true. This parse passes none."]


def test_a_type_that_is_a_number_is_not_blamed_on_the_input():
    grammar = "grammar G; s : A A EOF ; A : 'a' ; B : 'b' -> type(1) ;"
    assert run(grammar, "ab").notes == ["A token type that is given as a number is not followed, here in `B`."]


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        ("a : b 'x' | 'y' ; b : a 'z' ;", "`a` and `b` are left-recursive through each other"),
        ("a : ('x'?)* ;", "a loop in `a` can go round without reading anything"),
        ("a : b 'x' ;", "`a` uses `b`, which has no rule"),
        (r"a : X ; X : [\p{Elvish}] ;", r"`\\p\{Elvish\}` is no Unicode property"),
    ],
)
def test_a_grammar_that_antlr_refuses_is_not_the_inputs_fault(rules, reason):
    with pytest.raises(ValueError, match=reason):
        run(f"grammar G; {rules}", "xx")


def test_example_comments_are_run_as_antlr_would():
    check(
        """
        grammar G;
        // gramlens: accepts "a" "b"
        // gramlens: rejects "a" "
        // gramlens: accepts "a" "b" "c"
                     ^^^^^^^^^^^^^^^^^^^ failed-example: stops early, and leaves `"c"` unread
        // gramlens: rejects "a" x
                     ^^^^^^^^^^^^^ failed-example: information This example could not be run. Predicates count as true
        s : STRING (STRING | {strict()}? 'x') ;
        STRING : '"' .*? '"' ;
        WS : ' ' -> skip ;
        """,
        "G.g4",
        hints=False,
    )


def test_examples_are_run_again_only_after_an_edit_that_can_change_them():
    before = document("// gramlens: accepts 1 + 1\n" + SUMS.replace("| N", "| N {one();}"), "G.g4")
    assert before.with_text(before.text.replace("one()", "two()")).analysis is before.analysis
    after = before.with_text(before.text.replace("skip", "type(N)"))
    assert "failed-example" in [each.code for each in after.diagnostics()]


def test_each_node_knows_its_text_its_rule_and_its_step():
    grammar, text = document(SUMS, "G.g4"), " 1 + (22) "
    outcome = run_text(grammar, text)
    assert outcome.steps is None
    for each in (outcome, run_text(grammar, text, "earley")):
        spans = [text[node.start : node.end] for _, node in each.trees[0].walk() if node.symbol == "e"]
        assert spans == ["1 + (22)", "1", "(22)", "22"]
    assert rule_places(grammar)["e"].start == SUMS.index("e :")
    assert traces.steps_grid(outcome).rows[1] == ["2", "EOF e", "N '+' '(' N ')' $", "e → e '+' e"]


def test_unicode_scripts_and_case():
    assert tokens(r"G : [\p{Script=Greek}]+ ; E : [\p{Emoji}] ; O : . ;", "λόγος😀я") == ["G λόγος", "E 😀", "O я"]
    assert tokens("options { caseInsensitive = true; } K : 'é' [а-я] ;", "ÉЯ") == ["K ÉЯ"]


def test_a_lexer_that_would_loop_or_crash_says_where():
    assert tokens("A : 'a'* ;", "ab") == ["A a", "the scanner loops for ever here, on a match of no characters"]
    assert tokens("A : 'a' -> popMode ;", "a") == ["`popMode` has no mode to go back to, and the lexer crashes"]


def test_nesting_has_no_limit():
    deep = 6_000
    assert run(SUMS, "(" * deep + "1" + ")" * deep).accepted
    assert run(DANGLING, "if go else " * deep + "go").accepted
    assert tokens("C : '<' (C | ~[<>])* '>' ;", "<" * deep + ">" * deep) == ["C " + "<" * deep + ">" * deep]


def test_lookahead_has_a_budget():
    grammar = document(
        "grammar G; s : e EOF ; e : '(' e ')' 'a' | '(' e ')' | 'x' ;", "G.g4", limits={"parse-steps": 50}
    )
    assert run_text(grammar, "(x)a").accepted
    with pytest.raises(LimitExceeded, match="parse-steps"):
        run_text(grammar, "(" * 300 + "x" + ")" * 300)
