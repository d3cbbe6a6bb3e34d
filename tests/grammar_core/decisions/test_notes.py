"""Where each kind of ambiguity of an ANTLR grammar is told, and what is left out."""

import pytest

from gramlens.views.verdict import survey_line
from support.screens import check, document

NAMES = "ID : [a-z]+ ; GAP : ' ' -> skip ;"


def grammar(rules, **settings):
    return document(f"grammar G;\n{rules}\n{NAMES}", "G.g4", **settings)


def notes(rules, **settings):
    return grammar(rules, **settings).reporter.with_codes("ambiguity")


def test_an_overlap_is_on_the_alternative_that_loses_with_a_text_and_both_parses():
    (note,) = (
        checked := grammar("s : (call | cast) EOF ; call : ID '(' ID* ')' ; cast : ID '(' ID ')' '!'? ;")
    ).diagnostics()
    assert (checked.text[slice(*note.place)], note.severity) == ("cast", "information")
    assert note.message.split("\n") == [
        "`a ( b )` has two parses, and this alternative loses to `call`.",
        "Input: `a ( b )`",
        "ANTLR takes: `s[call[a ( b )] EOF]`",
        "and not: `s[cast[a ( b )] EOF]`",
    ]


def test_an_operator_that_can_also_begin_the_next_item():
    check(
        f"""
        grammar G;
        file : e+ EOF ;
        e : '-' e | e '-' e | ID ;
            ^^^^^ ambiguity: `e '-' e` takes `-`, though `'-' e` could read it too
        {NAMES}
        """,
        "G.g4",
    )


@pytest.mark.parametrize("operand", ["other : 'no' e ;", "other : 'all' ID (',' ID)* ':' e ;", "other : 'no' (e)+ ;"])
def test_an_operand_outside_its_rule_has_no_precedence(operand):
    checked = grammar(f"s : e EOF ; e : other | e '*' e | e '+' e | ID ; {operand}")
    (note,) = [found for found in checked.diagnostics() if "no precedence" in found.message]
    assert checked.text[slice(*note.place)] == operand[8:-2]


def test_one_open_operand_is_one_note_for_all_the_levels_that_it_reaches():
    (note,) = notes("s : or EOF ; or : and ('|' and)* ; and : sum ('&' sum)* ; sum : p ('+' p)* ; p : ID | 'fn' or ;")
    assert len(note.cause.echoes) == 2


def test_alternatives_that_end_sooner_before_the_same_next_item_have_one_cause():
    ends = "a : 'a' ID block | 'a' ID ; b : 'b' ID block | 'b' ID ; block : '{' '}' ;"
    (note,) = notes(f"s : (a | b | block)* EOF ; {ends}")
    assert len(note.cause.echoes) == 1


def test_a_plain_name_that_two_places_can_read_is_told_at_the_decision():
    checked = grammar("s : names? type EOF ; names : ID+ ; type : name name? ; name : ID ;")
    assert {checked.text[slice(*note.place)] for note in checked.diagnostics()} == {"names?"}


@pytest.mark.parametrize(
    "rules",
    [
        "s : " + "ID? " * 150 + "EOF ;",
        "s : (" + " | ".join(f"ID 'k{number}'?" for number in range(150)) + ") EOF ;",
        "s : r0 ID? ID? EOF ; " + "".join(f"r{n} : r{n + 1} r{n + 1} ; " for n in range(60)) + "r60 : ID ;",
    ],
    ids=["options", "alternatives", "doubling"],
)
def test_a_grammar_that_is_too_much_for_the_search_is_never_called_unambiguous(rules):
    assert "unambiguous" not in survey_line(grammar(rules, limits={"search-steps": 500}).reporter.survey)


def test_a_list_of_operators_is_no_common_cause():
    operators = "op : '-' | ',' | '+' | '*' | '/' ;"
    assert len(notes(f"s : '[' e (',' e)* ']' EOF ; e : '-'? '1' | e op e | op e ; {operators}")) == 2


def test_an_overlap_in_the_body_of_a_lazy_loop_is_not_settled_by_that():
    (note,) = notes("s : (ID | name)*? '1' EOF ; name : ID | '?' ;")
    assert "loses to `ID`" in note.message


def test_an_input_may_need_a_token_of_another_mode():
    lexer = "lexer grammar L; ID : [a-z]+ ; N : '1' ; OPEN : '#' -> pushMode(C), skip ;"
    lexer += "mode C; END : '!' ('\\r' | '\\n') -> popMode ;"
    parser = "parser grammar P; options { tokenVocab = L; } s : (N N? | name) END EOF ; name : N | ID ;"
    found = document(parser, "P.g4", {"L.g4": lexer}).diagnostics()
    assert 'Input: `"1#!\\n"`' in next(note.message for note in found if note.code == "ambiguity")


def test_a_subtree_that_both_parses_have_is_shown_by_its_text():
    chain = "".join(f"level{number} : level{number + 1} '!{number}'? ; " for number in range(30))
    (note,) = notes(
        f"s : (level0 '=' one | level0 '=' two) EOF ; {chain} level30 : ID ; one : ID | '1' ; two : ID '2'? ;"
    )
    assert note.message.endswith("ANTLR takes: `s[level0[a] = one[b] EOF]`\nand not: `s[level0[a] = two[b] EOF]`")


def test_two_causes_in_one_rule_are_two_notes():
    assert len(notes("s : (a | b | c | d) EOF ; a : '1' | '2' ; b : '2' | '3' ; c : '4' | '5' ; d : '5' | '6' ;")) == 2


@pytest.mark.parametrize(
    ("statement", "severity", "owner"),
    [
        ("'if' s ('else' s)?", "hint", "inner"),
        ("'if' s | 'if' s 'else' s", "hint", "inner"),
        ("'if' s 'else' s | 'if' s", "information", "outer"),
    ],
)
def test_a_dangling_else_is_a_hint_unless_it_goes_to_the_outer_if(statement, severity, owner):
    (note,) = notes(f"file : s EOF ; s : {statement} | ID ;")
    assert (note.severity, note.cause.ambiguity.example.text) == (severity, "if if a else b")
    assert f"goes to the {owner} one" in note.message


def test_a_separator_that_two_places_can_read_is_one_hint():
    (note,) = notes("s : ';'* a ';'* b ';'* EOF ; a : 'a' ';'? ; b : 'b' ';'? ;")
    assert note.severity == "hint"


@pytest.mark.parametrize(
    ("rules", "verdict"),
    [
        ("s : e EOF ; e : <assoc=right> e '^' e | '-' e | e '*' e | e '+' e | e '!' | '(' e ')' | ID ;", "unambiguous"),
        ("s : e '=' e EOF | e EOF ; e : '(' e ')' | ID ;", "unambiguous"),
        ("s : ID*? ID* EOF ;", "unambiguous but for predicates and lazy loops"),
        ("s : ({p()}? ID | ID) EOF ;", "unambiguous but for predicates and lazy loops"),
        ("s : p EOF ; p : '0' p '0' | '1' p '1' | ;", "no ambiguity found, 1 of 1 decision not searched to the end"),
    ],
)
def test_what_the_author_has_settled_gets_no_note_and_only_a_proof_is_called_one(rules, verdict):
    checked = grammar(rules)
    assert (checked.reporter.with_codes("ambiguity"), survey_line(checked.reporter.survey)) == ([], verdict)


def test_a_predicate_in_a_called_rule_settles_the_decision_too():
    assert notes("s : (a | b) EOF ; a : {isType()}? ID ; b : ID ;") == []


def test_the_end_of_the_input_can_be_read_twice():
    (note,) = notes("s : line EOF ; line : ID (';' | EOF)? ;")
    assert note.cause.ambiguity.example.text == "a"


def test_a_dead_alternative_is_told_once():
    checked = grammar("s : (a | ID) EOF ; a : ID | '1' ;")
    assert [found.code for found in checked.diagnostics()] == ["dead-alternative"]
    assert survey_line(checked.reporter.survey) == "1 of 2 decisions ambiguous"


def test_a_token_that_the_lexer_never_gives_makes_no_ambiguous_text():
    text = "grammar G; s : (a | b) EOF ; a : IF | '1' ; b : IF | '2' ; ID : [a-z]+ ; IF : 'if' ;"
    assert document(text, "G.g4").reporter.with_codes("ambiguity") == []


def test_tokens_that_only_code_makes_are_given_by_name():
    (note,) = notes("tokens { INDENT } s : (a | b) EOF ; a : INDENT ID? ; b : INDENT ID '!'? ;")
    assert "Input: `INDENT ID`" in note.message
    assert "by name" in note.message


def test_a_file_with_an_error_or_a_method_or_with_the_code_turned_off_is_not_searched():
    ambiguous = "s : ID? ID? EOF ;"
    assert notes(ambiguous)
    assert not notes(f"{ambiguous} t : missing ;")
    assert not notes(ambiguous, method="lalr")
    assert not grammar(ambiguous, severity={"ambiguity": "off"}).reporter.survey.is_searched
