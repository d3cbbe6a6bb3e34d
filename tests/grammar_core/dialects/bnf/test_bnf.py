"""Whatever a textbook, a slide or a specification prints."""

import pytest

from support.grammars import rules_of
from support.screens import check, document, fixed

SUM = {"E": [("E", "+", "T"), ("T",)], "T": [("id",), ()]}


def read(text, name="g.grammar"):
    checked = document(text, name)
    assert [each.message for each in checked.source.problems if each.code != "terminals-read"] == []
    return rules_of(checked.grammar)


@pytest.mark.parametrize("arrow", ["→", "->", "-->", "⟶", "::=", ":=", "=", ":", "–>", "⇒"])
def test_arrows(arrow):
    assert read(f"E {arrow} E + T | T\nT {arrow} id | ε") == SUM


@pytest.mark.parametrize("empty", ["ε", "ϵ", "λ", "epsilon", "eps", '""', "", "∈", "Є"])
def test_empty_alternatives(empty):
    assert read(f"E → E + T | T\nT → id | {empty}\n") == SUM
    assert read(f"E→E+T|T\nT→id|{empty}\n") == SUM


@pytest.mark.parametrize(
    "text",
    [
        "E → E + T\n  | T\nT → id\n  | ε",
        "E → E + T |\n    T\nT → id |\n",
        "E → E + T\n| T\nT → id\n|",
        "E → E + T\n  → T\nT → id\n  → ε",
        "E → E + T\nE → T\nT → id\nT → ε",
        "(1) E → E + T\n(2) E → T\n(3) T → id\n(4) T → ε",
        "1 E → E + T\n2   | T\n3 T → id\n4   | ε",
        "1. E -> E + T | T\n2. T -> id | eps",
        "# one\nE → E + T | T # two words\n// three\nT → /* four */ id (* five *) | ε",
        "E : E + T | T ;\nT : id | ;",
        "E\n  : E + T\n  | T\n  ;\nT\n  : id\n  |\n  ;",
        "E -> E + T | T .\nT -> id | .",
        "E → E+T | T, T → id | ε",
        "E:\n  E + T\n  T\nT:\n  id\n  ε",
        "Grammar 4.1: sums of names\n\nE → E + T | T\nT → id | ε",
        "E → E + T | T      (4.1)\nT → id | ε    (2)",
        "E → E + T { print('+') } | T { E.val = T.val }\nT → id | ε",
        "E → E + T     T → id\nE → T         T →",
        "E → E + T\tT → id | ε\nE → T",
        "• E → E + T | T\n• T → id | ε",
        "a) E → E + T | T\nb) T → id | ε",
        "G = (V, T, P, S)\nE → E + T | T\nT → id | ε",
        "\ufeffE\u00a0→\u00a0E + T ∣ T\rT → id ∣ ε\r\n\f",
    ],
)
def test_layouts(text):
    assert read(text) == SUM


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("S→aABe\nA→Abc|b\nB→d", {"S": [("a", "A", "B", "e")], "A": [("A", "b", "c"), ("b",)], "B": [("d",)]}),
        ("S → aSb | 01", {"S": [("a", "S", "b"), ("0", "1")]}),
        ("S→ifCthenS|id\nC→(C)|num", {"S": [("if", "C", "then", "S"), ("id",)], "C": [("(", "C", ")"), ("num",)]}),
        ("S→aS′|A₁b\nS'→ε\nA₁→c", {"S": [("a", "S'"), ("A₁", "b")], "S'": [()], "A₁": [("c",)]}),
        ("# gramlens: terminals=words\nS→yes|no", {"S": [("yes",), ("no",)]}),
        ("# gramlens: terminals=letters\nS → ab c", {"S": [("a", "b", "c")]}),
        ("S → A b\nA → aA | ε", {"S": [("A", "b")], "A": [("a", "A"), ()]}),
        ("S → aSb, S → ε", {"S": [("a", "S", "b"), ()]}),
        ("I → D ID\nD → a", {"I": [("D", "ID")], "D": [("a",)]}),
        ("%left X_PREC\nS → SS %prec X_PREC | a", {"S": [("S", "S"), ("a",)]}),
        ("T →   T → T | a", {"T": [("T", "→", "T"), ("a",)]}),
        ("<s> ::= a <s> | <empty>", {"<s>": [("a", "<s>"), ()]}),
        ("colour → red | green", {"colour": [("red",), ("green",)]}),
        ("E → E - T | E-T | if-part\nT → x", {"E": [("E", "-", "T"), ("E", "-", "T"), ("if-part",)], "T": [("x",)]}),
        (
            "S → id := E ; | { S } | E <= E || E",
            {"S": [("id", ":=", "E", ";"), ("{", "S", "}"), ("E", "<=", "E", "||", "E")]},
        ),
        ("E → λ x . E | a # b", {"E": [("λ", "x", ".", "E"), ("a", "#", "b")]}),
        ("R → R '|' R | R * | ( R )", {"R": [("R", "'|'", "R"), ("R", "*"), ("(", "R", ")")]}),
        ("<a b> ::= <a b>+<c> | <\n<c> ::= 0|1", {"<a b>": [("<a b>", "+", "<c>"), ("<",)], "<c>": [("0",), ("1",)]}),
        ("выражение → число + 式\n式 → 数 字", {"выражение": [("число", "+", "式")], "式": [("数", "字")]}),
        ("s ::= “a” s | ‘b’", {"s": [('"a"', "s"), ("'b'",)]}),
        ('<s> ::= "\\" | "\'" | \'"\'', {"<s>": [('"\\"',), ('"\'"',), ("'\"'",)]}),
        ('s ::= "\\"" "\\\\" | "\\""', {"s": [('"\\""', '"\\\\"'), ('"\\""',)]}),
    ],
)
def test_symbols(text, rules):
    assert read(text) == rules


def group(*choices, least=1, most=1):
    return (choices, least, most)


LIST = {"list": [("ITEM", group(('","', "ITEM"), least=0, most=None), group(('";"',), least=0))]}


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ('list = ITEM, { ",", ITEM }, [ ";" ] ;', LIST),
        ('list = ITEM { "," ITEM } [ ";" ] .', LIST),
        ('list ::= ITEM ( "," ITEM )* ";"?', LIST),
        ('[1] list\n  ::= ITEM ("," ITEM)*\n";"? [ WFC: none ]', LIST),
        (
            'a b = { "x" }-, 2 * "y", ? any ? ;',
            {"a b": [(group(('"x"',), most=None), group(('"y"',), least=2, most=2), "? any ?")]},
        ),
        ("a ::= [a-z]+ [eE] #x20", {"a": [(group(("[a-z]",), most=None), "[eE]", "#x20")]}),
        ('a = "a".."z" - "q" ; b = a ;', {"a": [(group(('"a".."z"',)),)], "b": [("a",)]}),
    ],
)
def test_ebnf(text, rules):
    assert read(text, "g.ebnf") == rules


def test_a_stray_line_does_not_turn_sequences_into_names():
    assert read('a ::= b c\nb ::= "x"\nsee c ::= "y"', "g.ebnf")["a"] == [("b", "c")]


def test_both_quotes_make_one_terminal():
    assert document("s ::= 'a' 'b' | \"a\" 'c'", method="ll1").counts() == {"ll1": {"conflicts": 1}}


def test_a_specification_gets_symbol_checks_until_a_method_is_asked_for():
    text = 'a ::= a "x" | thing\n              ^^^^^ undefined-symbol: warning\n'
    assert check(text, "g.ebnf").counts() == {}
    check(text + "      ^^^^^ left-recursion\n", "g.ebnf", method="ll1")


def test_letters_are_listed():
    check("S→aSb|id\n^ terminals-read: `a`, `b` and `id`")


@pytest.mark.parametrize(
    "screen",
    [
        "E → E + T | T\n      ^ doubtful-notation: as a terminal\nT → id | '(' E ')'",
        "E → id | '+' ( E )\n             ^^^^^ doubtful-notation: only group",
        "S → x := aS | b\n         ^^ doubtful-notation: one terminal",
        "<t> → id {(* | /) id}\n         ^ doubtful-notation: quote the terminals",
        "S → a S b X → c | c\n            ^ doubtful-notation: a line of its own",
    ],
)
def test_a_reading_that_may_not_be_meant_gets_a_note(screen):
    check(screen, method="lr1")


def test_a_fix_keeps_a_file_in_letters_and_in_its_code_page():
    assert read(fixed("declare-precedence", "S → SS | a\n")) == {"S": [("S", "S"), ("a",)]}
    assert "E' -> + é E' | eps" in fixed("remove-left-recursion", "E -> E + é | é\n")


def test_precedence_and_start():
    check("%left +\n%left *\n%right NEG\n%start E\nN → id\nE → E + E | E * E | - E %prec NEG | N", method="lalr")


@pytest.mark.parametrize(
    "screen",
    [
        "S → a T\nFo\n^^ syntax-error: not a rule\nT → b\n",
        'S ::= ( "a" T\n      ^ syntax-error: not closed\nT ::= "b"\n',
        'S ::= "a" T "b\n            ^^ syntax-error: quote\nT ::= "b"\n',
        'S ::= "a" ) T\n          ^ syntax-error\nT ::= "b"\n',
        "S → a /* T\n      ^^ syntax-error: comment\nT → b\n",
        "%lft a\n^^^^ syntax-error: `%left`\nS → a\n",
        "<s> ::= <iten> x\n        ^^^^^^ undefined-symbol: `<item>`\n<item> ::= y\n^^^^^^ unreachable-rule\n",
    ],
)
def test_a_slip_costs_one_rule(screen):
    check(screen)


def test_abnf_gets_one_note():
    (note,) = document("; a comment\nname = 1*ALPHA / %x41-5A\n", "g.bnf").diagnostics()
    assert note.code == "other-tool"
