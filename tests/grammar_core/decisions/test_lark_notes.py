"""Where each kind of ambiguity of a Lark grammar is told, what is left out, and what the verdict claims."""

import pytest

from gramlens.views.verdict import survey_line
from grammar_core.dialects.lark.runner.lark_runner import LarkRunner
from grammar_core.model.inputs import CannotRun
from grammar_core.model.method import Method
from support.screens import document

TERMINALS = 'NAME: /[a-z]+/\nNUM: /[0-9]+/\n%ignore " "\n'
OVER_TOKENS = "unambiguous over tokens, no ambiguous text found"


def grammar(rules, **settings):
    return document(f"{rules}\n{TERMINALS}", "g.lark", **settings)


def only_note(rules, **settings):
    checked = grammar(rules, **settings)
    (note,) = checked.reporter.with_codes("ambiguity", "check-failed")
    return checked.text[slice(*note.place)], note.severity, note.message.split("\n")


def verdict(rules, **settings):
    return survey_line(grammar(rules, **settings).reporter.survey)


def test_an_overlap_is_on_the_alternative_that_loses():
    assert only_note('start: call | cast\ncall: NAME "(" NAME* ")"\ncast: NAME "(" NAME ")" "!"?') == (
        "cast",
        "information",
        [
            "`a ( b )` has two parses, and this alternative loses to `call`.",
            "Input: `a ( b )`",
            "Lark takes: `call[a ( b )]`",
            "and not: `cast[a ( b )]`",
        ],
    )


@pytest.mark.parametrize(
    "rules",
    [
        'e: e "+" e | e "*" e | "-" e | NUM',
        '?e: add | mul | NUM\nadd: e "+" e\nmul: e "*" e',
        '?e: e op e -> binary | NUM\nop: "+" | "-"',
        '?e: binary{"+"} | binary{"*"} | NUM\nbinary{op}: e op e',
    ],
)
def test_the_operators_of_one_rule_get_one_note(rules):
    _, severity, lines = only_note(f"start: e\n{rules}")
    assert severity == "information" and "can be grouped in two ways: no precedence" in lines[0]


@pytest.mark.parametrize(
    ("statement", "severity", "which"),
    [
        ('"if" NUM s | "if" NUM s "else" s', "hint", "inner"),
        ('"if" NUM s "else" s | "if" NUM s', "information", "outer"),
        ('"if" NUM s ["else" s]', "information", "outer"),
    ],
)
def test_a_dangling_else_is_a_hint_only_if_it_goes_to_the_inner_if(statement, severity, which):
    place, found, lines = only_note(f'start: s\ns: {statement} | ";"')
    assert '"else"' in place and found == severity
    assert lines[0] == f"`else` can belong to an inner or an outer `s`, and goes to the {which} one."


@pytest.mark.parametrize(
    ("rules", "place", "severity", "words"),
    [
        ("start: (NUM+)+", "(NUM+)+", "hint", "The tree is the same"),
        ("start: row+\nrow: NUM+", "NUM+", "information", "two parses"),
        ('start: NAME [size] ";"\nsize: NUM*', "[size]", "information", "`size` can match nothing"),
        ('start: e+\ne: e "-" t | t\nt: "-" t | NUM', '"-" t', "information", '`e "-" t` takes `-`'),
        ('start: a\na: b? a "!" | NUM\nb: "-"', "b?", "hint", "`!` can belong"),
        ("start: a~60 | b\na: NUM\nb: NUM+", "b", "information", "loses to `a~60`"),
        ("start: _a | b\n_a: S\nb: S\n%import common.ESCAPED_STRING -> S", "b", "information", '`""` has two'),
    ],
)
def test_other_shapes(rules, place, severity, words):
    found = only_note(rules)
    assert found[:2] == (place, severity) and words in found[2][0]


def test_a_declared_terminal_is_given_by_name():
    assert "The input gives its tokens by name." in only_note("start: a | b\na: X\nb: X\n%declare X")[2]


@pytest.mark.parametrize(
    ("rules", "headline"),
    [
        ('start: NAME | "if"', '`if` is read as `NAME`, but can also be `"if"`.'),
        ('start: (tap | two)+\ntap: "ta"\ntwo: "tata"', '`tata` is read as `"tata"`, but can also be `"ta" "ta"`.'),
        ('start: e\ne: "not" e | NAME', '`nota` is read as `"not" NAME`, but can also be `NAME`.'),
        ('start: ">" ">=" | ">>" "="', '`>>=` is read as `">" ">="`, but can also be `">>" "="`.'),
        ('start: NUM "." NUM | REAL\nREAL: NUM "." NUM', '`0.0` is read as `NUM "." NUM`, but can also be `REAL`.'),
    ],
)
def test_the_dynamic_lexer_cuts_a_text_in_two_ways_and_the_basic_one_does_not(rules, headline):
    assert only_note(rules)[2][0] == headline
    assert verdict(rules, lexer="basic") == "unambiguous"


def test_the_keywords_that_a_name_can_be_or_begin_with_are_one_cause():
    _, _, lines = only_note('start: ("print" e ";" | e ";")+\ne: "not" e | "true" | "false" | NAME')
    assert lines[-1].startswith("The same cause gives")


def test_only_the_complete_lexer_ends_a_match_early():
    assert verdict("start: NAME+") == OVER_TOKENS
    assert only_note("start: NAME+", lexer="dynamic-complete")[2][0].endswith("but can also be `NAME NAME`.")


@pytest.mark.parametrize("rules", ["start: a | b\na.2: NUM\nb: NUM", 'start: NAME | IF\nIF.2: "if"'])
def test_what_priorities_settle_is_left_out(rules):
    assert verdict(rules) == "no ambiguity found but what priorities settle"


def test_equal_priorities_settle_nothing():
    assert only_note("start: a | b\na.2: NUM\nb.2: NUM")[0] == "b"


def test_a_text_that_look_ahead_rules_out_gets_no_note():
    assert verdict("start: e\ne: /not\\b/ e | WORD\nWORD: /(?!not\\b)[a-z]+/") == OVER_TOKENS


def test_rules_that_begin_with_each_other_are_searched_to_the_end():
    rules = 'start: e\ne: add | t\nadd: e "+" t\nt: x "!" ";" | y "!" "?"\nx: NUM\ny: NUM'
    assert grammar(rules).analysis.lr(Method.LALR).table.reduce_reduce
    assert verdict(rules) == OVER_TOKENS


def test_options_that_lark_merges_are_no_ambiguity():
    assert verdict("start: NUM? NUM?", lexer="basic") == "unambiguous"


@pytest.mark.parametrize("rules", ["a: a | NUM", 'a: b a b | NUM\nb: "-"?'])
def test_nothing_is_proved_of_a_cycle(rules):
    assert "unambiguous" not in verdict(f"start: a\n{rules}")


def test_lark_is_not_run_without_a_sentence_to_try(monkeypatch):
    def refuse(runner, text, *_):
        texts.append(text)
        raise CannotRun(text)

    texts = []
    monkeypatch.setattr(LarkRunner, "parse", refuse)
    assert verdict('start: "let" NAME ("=" NUM)?') == OVER_TOKENS and not texts
    assert "not searched to the end" in verdict("start: a | NUM\na: NUM") and texts == ["1"]


def test_templates_without_end_are_not_handed_to_lark():
    assert grammar("start: t{NUM} | NUM\nt{x}: x | t{p{x}}\np{x}: x x").reporter.survey is None


def test_a_clash_with_an_imported_rule_is_shown_in_the_importing_file():
    checked = grammar("start: NAME | truth\n%import .lib.truth", beside={"lib.lark": 'truth: "true"\n'})
    (note,) = checked.reporter.with_codes("ambiguity")
    assert checked.text[slice(*note.place)] == "NAME"


def test_a_file_with_a_method_is_not_searched():
    assert grammar('start: NAME | "if"', method="lalr").reporter.survey is None
