"""Two scanners are compared, and brute force over all short texts has the last word."""

from itertools import product
from random import Random

import pytest

from grammar_core.comparison.compare import compare
from grammar_core.comparison.results import CannotCompare
from grammar_core.comparison.scanners import compare_scanners
from grammar_core.model.inputs import LOOPS
from grammar_core.project.scanning import scan_text
from support import flex
from support.screens import document

SIGNS, LONGEST = "abc\nd", 4


def compared(old, new, name):
    return compare_scanners(document(old, name), document(new, name))


def shown(comparison):
    def row(response):
        return response.lexemes and " ".join(f"{each.token}:{each.text}" for each in response.lexemes)

    return [(each.kind, each.text, row(each.old), row(each.new)) for each in comparison.differences]


def tokens(scanner, text):
    found = []
    for step in scan_text(scanner, text).steps:
        if step.error:
            return [*found, "an error"]
        if not step.skipped:
            found.append((step.token or step.rule, step.start, step.text))
    return found


def flex_rule(random):
    pattern = random.choice([""] * 8 + ["^"]) + flex.random_pattern(random, random.randint(0, 2))
    pattern += random.choice([""] * 8 + ["$", "/b", "/a+"])
    switch = random.choice(
        [""] * 6 + ["BEGIN(X); ", "BEGIN(INITIAL); ", "yy_push_state(X); ", "yy_push_state(INITIAL); "]
    )
    action = random.choice(["return A;", "return B;", "return C;", ""])
    return f"{random.choice([''] * 4 + ['<X>', '<*>'])}{pattern} {{ {switch}{action} }}"


def flex_file(rules):
    return "%option stack\n%x X\n%%\n" + "\n".join(rules) + "\ndd return D;\n"


def antlr_rule(random):
    atoms = ["'a'", "'b'", "'ab'", "[ab]", "~[a]", "'c'"]
    row = [random.choice(atoms) + random.choice(["", "", "", "*", "+", "?", "*?"]) for _ in range(random.randint(0, 2))]
    command = random.choice(["type(A)", "type(B)", "type(B)", "skip", "type(A), pushMode(X)", "type(A), mode(X)"])
    return f"{' '.join([*row, random.choice(atoms)])} -> {command}"


def antlr_file(rules):
    lines = [f"R{number} : {rule} ;" for number, rule in enumerate(rules)]
    return "\n".join(["lexer grammar L;", "tokens { A, B }", *lines[:-1], "mode X;", lines[-1], ""])


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize(("name", "rule", "file"), [("s.l", flex_rule, flex_file), ("L.g4", antlr_rule, antlr_file)])
def test_brute_force_finds_no_shorter_difference(seed, name, rule, file):
    random = Random(seed)
    rules = [rule(random) for _ in range(random.randint(3, 5))]
    changed = list(rules)
    moved = changed.pop(random.randrange(len(rules)))
    changed.insert(random.randrange(len(rules)), random.choice([moved, rule(random)]))
    old, new = document(file(rules), name), document(file(changed), name)
    comparison = compare_scanners(old, new)

    texts = ("".join(signs) for length in range(1, LONGEST + 1) for signs in product(SIGNS, repeat=length))
    shortest = next((len(text) for text in texts if tokens(old, text) != tokens(new, text)), None)
    found = [each.text for each in comparison.differences if not each.start]
    assert all(tokens(old, text) != tokens(new, text) for text in found), (old.text, new.text)
    assert next((len(text) for text in found if len(text) <= LONGEST), None) == shortest, (old.text, new.text)
    is_excused = any(cause in comparison.reason for cause in ("Stacks", "once something enters"))
    loops = any(
        step.error == LOOPS for each in (old, new) for text in ("a", "\n") for step in scan_text(each, text).steps
    )
    assert comparison.verdict != "unknown" or is_excused or loops


def test_a_keyword_moved_below_the_names_is_renamed():
    old = '%%\n"if" return IF;\n[a-z]+ return ID;\n'
    new = '%%\n[a-z]+ return ID;\n"if" return IF;\n'
    assert shown(compared(old, new, "s.l")) == [("renamed", "if", "IF:if", "ID:if")]


def test_each_change_gets_one_text_on_its_definition():
    old = '%option nodefault\nL [a-z]\n%%\n"do" return DO;\n{L}+ return ID;\n[0-9]+ return N;\n"." return DOT;\n'
    new = old.replace("L [a-z]", "L [a-z_]").replace("[0-9]+", '[0-9]+("."[0-9]+)?')
    comparison = compared(old, new, "s.l")
    assert shown(comparison) == [("gained", "_", None, "ID:_"), ("split", "0.0", "N:0 DOT:. N:0", "N:0.0")]
    assert new[slice(*comparison.differences[0].new.cause.span)] == "L"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[0-9]+ return N;", "[0-9][0-9]* return N;"),
        ("[ \\t] ;\na return A;", "[ \\t]+ ;\na return A;"),
        ("[+-] return yytext[0];", "\"+\" return '+';\n\"-\" return '-';"),
        ("a { yylval = 1; return A; }", "a return A;"),
        ("a BEGIN(X);\n<X>b return B;", "a BEGIN(Y);\n<Y>b return B;"),
    ],
)
def test_what_makes_the_same_tokens_is_the_same(old, new):
    assert compared(f"%x X Y\n%%\n{old}\n", f"%x X Y\n%%\n{new}\n", "s.l").verdict == "same"


def test_a_condition_that_only_code_enters_is_compared_too():
    old = "%x X\n%%\na { if (x) BEGIN(X); }\n<X>b return B;\n"
    [difference] = compared(old, old.replace("b return", "b+ return"), "s.l").differences
    assert (difference.text, difference.start) == ("bb", "X")


def test_a_lost_pop_shows_only_under_another_mode():
    old = """lexer grammar L;
QUOTE : '"' -> pushMode(TEXT) ;
CLOSE : '}' -> popMode ;
NAME : [a-z] ;
mode TEXT;
OPEN : '{' -> pushMode(DEFAULT_MODE) ;
LETTER : [a-z] ;
"""
    comparison = compared(old, old.replace(" -> popMode", ""), "L.g4")
    assert comparison.verdict == "different"
    assert comparison.differences[0].new.cause.label == "CLOSE"


def test_a_greedy_comment_runs_on():
    old = "lexer grammar L;\nCOMMENT : '<' .*? '>' ;\nOTHER : . ;\n"
    assert shown(compared(old, old.replace(".*?", ".*"), "L.g4")) == [
        ("split", "<>>", "COMMENT:<> OTHER:>", "COMMENT:<>>")
    ]


def test_a_rule_that_nests_leaves_no_proof():
    old = "lexer grammar L;\nC : '(' C* ')' ;\nN : [0-9]+ ;\n"
    comparison = compared(old, old.replace("[0-9]+", "[0-9][0-9]*"), "L.g4")
    assert comparison.verdict == "unknown"
    assert "`C` nests" in comparison.reason


def test_naming_a_string_of_the_parser_changes_nothing():
    old = "grammar G;\ns : 'if' ID ;\nID : [a-z]+ ;\n"
    assert compared(old, old.replace("ID :", "IF : 'if' ;\nID :"), "G.g4").verdict == "same"


def test_a_terminal_of_lark_is_compared_alone():
    old = "start: NAME | WORD\nNAME: /[a-z]+/\nWORD: /[a-z]+/\n"
    assert shown(compared(old, old.replace("WORD: /[a-z]", "WORD: /[b-z]"), "g.lark")) == [
        ("lost", "a", "WORD:a", None)
    ]


def test_a_scanner_that_loops_has_lost_the_text():
    old = "%%\n[ ]+$ ;\n.|\\n return X;\n"
    assert shown(compared(old, old.replace("+$", "*$").replace("|\\n", ""), "s.l"))[0][:2] == ("lost", "\n")


def test_a_grammar_with_lexer_rules_is_compared_in_both_parts():
    old = "grammar G;\ns : ID ('+' ID)* EOF ;\nID : [a-z]+ ;\n"
    assert shown(compare(document(old, "G.g4"), document(old.replace("a-z", "b-z"), "G.g4"))) == [
        ("lost", "a", "ID:a", None)
    ]
    new = old.replace("'+'", "('+' | '-' | 'or')")
    kinds = [(each.kind, each.text) for each in compare(document(old, "G.g4"), document(new, "G.g4")).differences]
    assert ("gained", None) in kinds
    assert ("renamed", "or") in kinds


def test_a_grammar_is_not_compared_with_a_scanner():
    with pytest.raises(CannotCompare, match="is a scanner"):
        compare(document("S -> a\n"), document("%%\na return A;\n", "s.l"))


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("g.lark", "start: N\nN: /a|ab/\n", "start: N\nN: /ab|a/\n"),
        ("g.lark", "start: N\nN: /x(|a)/\n", "start: N\nN: /x(a|)/\n"),
        ("g.lark", "start: N\nN: /xa?(ab)?/\n", "start: N\nN: /x(aab|ab|a)?/\n"),
        ("g.lark", "start: N\nN: /x+(?!y)/\n", "start: N\nN: /x+(?!z)/\n"),
        ("g.lark", "start: N\nN: M\nM: /x(?=y)/\n", "start: N\nN: M\nM: /x(?=z)/\n"),
        ("s.l", "%%\nif { KW(IF); }\ndo { KW(DO); }\n", "%%\nif { KW(DO); }\ndo { KW(IF); }\n"),
        ("s.l", "%%\nif return token(IF);\n", "%%\nif return token(DO);\n"),
        ("s.l", "%%\na if (x) return A; else return B;\n", "%%\na if (!x) return A; else return B;\n"),
        ("s.l", "%%\na return A;\n<<EOF>> return B;\n", "%%\na return A;\n"),
        ("g.lark", 'start: A | B\nA: "if"\nB: /[a-z]+/\n', "start: A | B\nA: /if/\nB: /[a-z]+/\n"),
        ("g.lark", "start: A | B\nA: /a/\nB: /[a]/\n", "start: A | B\nA: /(?:a)/\nB: /[a]/\n"),
        ("s.l", "%x X\n%%\na if (x) BEGIN(X);\n<X>b return B;\n", "%x X\n%%\na ;\n<X>b return B;\n"),
        ("s.l", "%%\na |\nb return f(1);\nc return f(2);\n", "%%\nb return f(1);\na |\nc return f(2);\n"),
        ("G.g4", "lexer grammar G; A: 'a' {p()}?;", "lexer grammar G; A: 'a' {!p()}?;"),
    ],
)
def test_a_change_that_the_automata_cannot_see_is_not_called_the_same(name, old, new):
    assert compared(old, new, name).verdict == "unknown"
    assert compared(old, f"{old}\n", name).verdict == "same"


def test_a_terminal_of_lark_with_one_way_to_match_can_be_the_same():
    assert compared("start: N\nN: /[0-9]+/\n", "start: N\nN: /[0-9][0-9]*/\n", "g.lark").verdict == "same"


@pytest.mark.parametrize("call", ["yyless(1);", "unput('a');", "input();"])
def test_an_action_that_moves_the_input_leaves_no_proof(call):
    plain, moving = (f"%%\nab {{ {each} return A; }}\n" for each in ("", call))
    assert [compared(plain, moving, "s.l").verdict, compared(moving, plain, "s.l").verdict] == ["unknown", "unknown"]
