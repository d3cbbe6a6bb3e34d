"""Everyday edits, each with the sentence that shows it and the place that is blamed."""

import pickle

import pytest

from grammar_core.base.budget import Interrupted, watched
from grammar_core.comparison.compare import compare
from grammar_core.comparison.results import CannotCompare
from grammar_core.project.document import Document
from support.comparisons import compared, found

CALCULATOR = """\
%token NUM IF ELSE
%precedence THEN
%precedence ELSE
%right '?' ':'
%left '<'
%left '+' '-'
%left '*'
%precedence NEG
%%
stmt: e ';' | IF e ')' stmt %prec THEN | IF e ')' stmt ELSE stmt ;
e: NUM | '(' e ')' | e '?' e ':' e | e '<' e | e '+' e | e '-' e | e '*' e | '-' e %prec NEG ;
"""
ANTLR = """\
grammar G;
s: e EOF ;
e: e '*' e | e '+' e | N | '(' e ')' ;
N: [0-9]+ ;
"""
LARK = """\
start: sum
sum: product | sum "+" product
product: N | product "*" N
N: /[0-9]+/
"""


def replaced(text, *pairs):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def blamed(text, response):
    return text[slice(*response.cause.span)]


@pytest.mark.parametrize(
    ("edit", "difference", "label"),
    [
        (("%left '<'", "%nonassoc '<'"), "lost: NUM '<' NUM '<' NUM ';'", "%nonassoc '<'"),
        (("%left '*'", "%right '*'"), "regrouped: NUM '*' NUM '*' NUM ';'", "%right '*'"),
        ((" %prec NEG", ""), "regrouped: '-' NUM '*' NUM ';'", "e → '-' e"),
        (("%left '<'\n", "", "%precedence NEG", "%left '<'\n%precedence NEG"), "regrouped: NUM ", "%left '<'"),
        (("%precedence THEN\n", "", "%right '?'", "%precedence THEN\n%right '?'"), "lost: IF NUM", "%precedence"),
        (("| e '<' e", "| e '<' e | '[' ']'"), "gained: '[' ']' ';'", "e → '[' ']'"),
        (("e ';' |", "e ';' | error ';' |"), "gained: error ';'", "stmt → error ';'"),
        (("%%\n", "%start e\n%%\n"), "gained: NUM", "the start, e"),
    ],
)
def test_one_edit_of_an_lr_grammar(edit, difference, label):
    result = compared(CALCULATOR, replaced(CALCULATOR, *edit))
    assert found(result)[0].startswith(difference)
    assert result.differences[0].new.cause.label.startswith(label)
    assert len(result.differences) == (2 if "start" in label else 1)


def test_each_of_several_edits_has_one_sentence_and_the_shortest_comes_first():
    new = replaced(CALCULATOR, "%left '*'", "%right '*'", "| '(' e ')' ", "", "e ';' |", "e ';' | ';' |")
    gained, lost, regrouped = (result := compared(CALCULATOR, new)).differences
    assert found(result) == ["gained: ';'", "lost: '(' NUM ')' ';'", "regrouped: NUM '*' NUM '*' NUM ';'"]
    assert (blamed(new, gained.new), blamed(CALCULATOR, lost.old), blamed(new, regrouped.new)) == (
        "';'",
        "'(' e ')'",
        "'*'",
    )
    assert (gained.old.tree, lost.new.tree) == (None, None)
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize(
    "edit",
    [
        ("stmt", "statement"),
        ("stmt", "@", " e ", " stmt ", "\ne:", "\nstmt:", "@", "e"),
        ("NUM | '(' e ')' |", "atom |", "NEG ;", "NEG ;\natom: NUM | '(' e ')' ;"),
        ("IF e ')'", "head", "NEG ;", "NEG ;\nhead: IF e ')' ;"),
        ("'(' e ')'", "'(' { enter(); } e ')'"),
        ("e '+' e | e '-' e", "e '-' e | e '+' e"),
        ("%token NUM", "%token UNUSED NUM"),
    ],
)
def test_renaming_extracting_and_inlining_are_no_difference_even_with_precedence(edit):
    new = replaced(CALCULATOR, *edit)
    assert compared(CALCULATOR, new).verdict == compared(new, CALCULATOR).verdict == "same"


def test_a_rule_may_be_inlined_in_one_of_its_places():
    yacc = (
        replaced(CALCULATOR, "e ';' |", "e ';' | '!' atom |", "NUM | '(' e ')' |", "atom |") + "atom: NUM | '(' e ')' ;"
    )
    assert compared(yacc, replaced(yacc, "'!' atom", "'!' NUM | '!' '(' e ')'")).verdict == "same"
    antlr = "grammar G;\ns: N pair call EOF ;\ncall: '!' pair ;\npair: N ',' N ;\nN: [0-9] ;"
    assert compared(antlr, replaced(antlr, "'!' pair", "'!' N ',' N"), "G.g4").verdict == "same"


def test_a_tree_that_is_too_large_to_build_ends_the_search():
    old = "".join(f"r{each} → r{each + 1} r{each + 1}\n" for each in range(60)) + "r60 → ε | x"
    assert compared(old, old + " x", "g.grammar", steps=20_000).verdict == "unknown"


def test_extracting_operators_loses_their_precedence():
    new = replaced(CALCULATOR, "e '+' e | e '-' e", "e sign e", "NEG ;", "NEG ;\nsign: '+' | '-' ;")
    assert {each.kind for each in compared(CALCULATOR, new).differences} == {"regrouped"}


def test_a_mid_rule_action_that_makes_a_conflict_loses_a_sentence():
    old = "%token A B C\n%%\ns: A B | A C ;"
    assert found(compared(old, replaced(old, "A B |", "{ early(); } A B |"))) == ["lost: A B"]


def test_a_rewrite_that_removes_a_conflict_gains_what_that_had_cost():
    old = "%token A B C\n%%\ns: x B B | y B C ;\nx: A ;\ny: A ;"
    result = compared(old, "%token A B C\n%%\ns: A B B | A B C ;")
    assert found(result) == ["gained: A B C"]
    assert result.notes[0].startswith("The rules derive the same sentences.")


def test_the_order_of_rules_settles_a_reduce_reduce_conflict():
    head, first, second = "%token A\n%%\ns: x | y ;\n", "x: A ;\n", "y: A ;\n"
    assert found(compared(head + first + second, head + second + first)) == ["regrouped: A"]


def test_an_alternative_that_never_wins_is_no_difference():
    old = "%token A B\n%%\ns: A B | B ;"
    assert compared(old, replaced(old, "| B ;", "| B | x B B ;\nx: A ;")).verdict == "same"


def test_a_generalised_parser_follows_both_sides_of_a_conflict():
    old = "%token A B C\n%%\ns: x B B | y B C ;\nx: A ;\ny: A ;"
    assert found(compared(old, "%glr-parser\n" + old)) == ["gained: A B C"]


def test_a_turned_list_is_regrouped_only_if_it_has_actions():
    old = "%token N\n%%\ne: N | e '-' N ;"
    new = replaced(old, "e '-' N", "N '-' e")
    assert compared(old, new).verdict == "unknown"
    assert found(compared(*(replaced(each, " ;", " { f(); } ;") for each in (old, new)))) == [
        "regrouped: N '-' N '-' N"
    ]


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (("e '*' e | e '+' e", "e '+' e | e '*' e"), {"regrouped: N '*' N '+' N", "regrouped: N '+' N '*' N"}),
        (("e: e '*' e", "e: <assoc=right> e '*' e"), {"regrouped: N '*' N '*' N"}),
        (("e '*' e | e '+' e", "e ('*' | '+') e"), {"regrouped: N '+' N '*' N"}),
        (("'(' e ')'", "'(' e? ')'"), {"gained: '(' ')'"}),
    ],
)
def test_antlr_files_go_by_their_runner(edit, expected):
    (difference,) = found(compared(ANTLR, replaced(ANTLR, *edit), "G.g4", "Copy.g4"))
    assert difference in expected


@pytest.mark.parametrize(
    "edit",
    [
        ("s: e EOF", "s: x=e EOF { done(); }"),
        ("s: e", "top: e"),
        ("| N |", "| number |", "N:", "number: N ;\nN:"),
        ("N | '(' e ')'", "'(' e ')' | N"),
    ],
)
def test_antlr_edits_that_change_nothing(edit):
    assert compared(ANTLR, replaced(ANTLR, *edit), "G.g4").verdict == "same"


@pytest.mark.parametrize("method", ["", "// gramlens: method=lalr\n"])
def test_lark_files_go_by_their_runner(method):
    old = method + LARK
    swapped = replaced(old, '"+"', "@", '"*"', '"+"', "@", '"*"')
    assert {each.kind for each in compared(old, swapped, "g.lark").differences} == {"regrouped"}
    assert found(compared(old, replaced(old, "start: sum", "start: sum?"), "g.lark")) == ["gained: "]
    assert compared(old, replaced(old, "product", "term"), "g.lark").verdict == "same"


def test_dialects_compare_by_token_names():
    textbook = "S → S + N | N\n"
    assert compared(textbook, "%token N\n%%\nsum: N | sum '+' N ;", "g.grammar", "g.y").verdict == "same"
    assert compared(textbook, "grammar G;\ns: N ('+' N)* EOF ;\nN: [0-9] ;", "g.grammar", "G.g4").verdict == "same"
    result = compared(textbook, "%token NUM\n%%\nsum: NUM | sum '+' NUM ;", "g.grammar", "g.y")
    assert found(result)[:2] == ["lost: N", "gained: NUM"]
    assert "only the old version has `N`" in result.notes[0]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("S → a S b | ε", "S → a T | ε\nT → a T b | b"),
        ("S → ( S ) S | ε", "S → S ( S ) | ε"),
        ("S → S S | ( S ) | ε", "S → ( S ) S | ε"),
        ("S → a S | b S | ε", "S → S a | S b | ε"),
        ("S → A a | b\nA → A c | S d | ε", "S → A a | b\nA → b d B | B\nB → c B | a d B | ε"),
        ("S → S a S | b", "S → S a S | b | b a b"),
        ("S → a b | a c", "X → a Y\nY → c | b"),
    ],
)
def test_textbook_grammars_with_one_language(old, new):
    assert compared(old, new, "g.grammar").verdict == "same"


def test_a_difference_beyond_the_enumeration_is_found_by_sampling():
    old = "S → a S | b S | c S | d S | e e e e e e e e e e e e e e T\nT → x"
    assert found(compared(old, old + " | y", "g.grammar")) == ["gained: " + "e " * 14 + "y"]


def test_without_a_proof_it_says_how_far_it_went():
    result = compared("S → a S b S | b S a S | ε", "S → S S | a S b | b S a | ε", "g.grammar", steps=3000)
    assert result.verdict == "unknown"
    assert "every sentence of up to" in result.reason
    assert "`limits.diff-steps`" in result.reason


def test_a_change_that_no_sentence_uses_is_mentioned():
    result = compared("S → a\nT → b", "S → a\nT → c", "g.grammar")
    assert (result.verdict, result.notes) == ("same", ("No sentence uses `T`, so the changes there are not compared.",))


@pytest.mark.parametrize("broken", ["%%\ns: A ( ;", "%%\ns: missing ;", "%%\ns: s ;"])
def test_a_broken_file_is_refused_with_its_error(broken):
    with pytest.raises(CannotCompare, match=r"^new\.y:2:\d+: "):
        compared(CALCULATOR, broken, "old.y", "new.y")


def test_it_tells_its_progress_and_can_be_stopped():
    told = []

    def stop_half_way():
        if told and told[-1] > 0.01:
            raise Interrupted

    old, new = (Document(text, "g.grammar") for text in ("S → a S b S | b S a S | ε", "S → S S | a S b | b S a | ε"))
    with pytest.raises(Interrupted), watched(stop_half_way):
        compare(old, new, lambda title, share: told.append(share))
    assert told == sorted(told)


@pytest.mark.parametrize(
    ("name", "old", "new", "note"),
    [
        ("g.grammar", "E -> E + a | a\n", "E -> a R\nR -> + a R\n", "no sentence comes of `E` and `R`"),
        ("g.grammar", "E -> E - a | a\n", "E -> a - E | a\n", "The trees may differ"),
        ("g.y", "%%\ne: 'a' { f(); };", "%%\ne: 'a' { g(); };", "Actions changed"),
        ("G.g4", "grammar G; e: 'a' { f(); };", "grammar G; e: 'a' { g(); };", "Actions changed"),
    ],
)
def test_a_note_says_what_the_verdict_does_not(name, old, new, note):
    [found_note] = compared(old, new, name).notes
    assert note in found_note
    assert not compared(old, old, name).notes
