"""What is told of flex and `.lexspec` files, alone and beside their grammars."""

import pytest

from grammar_core.automata.munch import scan
from support.screens import check, check_fix, check_refused, document

GRAMMAR = "%token IF NUMBER ELSE SPARE\n%%\ns: NUMBER | IF s ELSE s | IF '(' ')' ;\n"
SCANNER = '%{\n#include "calc.tab.h"\n%}\n%%\n'
SCANNER += "if return IF;\nelse return ELSE;\n[0-9]+ { return (NUMBER); }\n.|\\n return *yytext;\n"


def test_a_shadowed_rule_names_the_winners_and_an_example():
    scanner = check(
        """
        %%
        [a-m]   ;
        [n-z]   ;
        [a-z]   ;
        ^^^^^ shadowed-token: `[a-m]` and `[n-z]` come first and match all that it does
        """,
        "s.l",
        hints=False,
    )
    assert any(each.message.endswith('\n`"a"` goes to `[a-m]`.') for each in scanner.diagnostics())


def test_a_rule_that_may_reject_shadows_no_other():
    check("%%\n[a-z] |\n[0-9] { if (x) REJECT; }\na ;\n0 ;\n\\n ;\n\\n ;\n^^ shadowed-token", "s.l", hints=False)
    check("%{\n#define NEXT REJECT\n%}\n%%\na NEXT;\na ;\n", "s.l", hints=False)


def test_faults_in_patterns_have_their_exact_place():
    check("%%\nab[0-9z-a] ;\n      ^^^ syntax-error: backwards\nx(y ;\n ^ syntax-error: not closed", "s.l")
    check("DIGIT [0-9]\n%%\nx{DIGT} ;\n  ^^^^ undefined-symbol: Did you mean `DIGIT`", "s.l", hints=False)
    check("%x STR\n%%\n<STRR>x ;\n ^^^^ undefined-symbol: `STR`", "s.l", hints=False)
    check("A a{B}\n^ recursive-definition: through `B`\nB {A}\n^ recursive-definition\n%%\n{A} ;\n", "s.l", hints=False)


def test_an_unclosed_action_costs_only_its_rule():
    found = document("%%\na { if (x) {\n  }\nb ;\nc( ;\n", "s.l").diagnostics()
    assert [each.message[:10] for each in found] == ["This `{` i", "This `(` i"]


def test_a_pattern_that_explodes_is_left_out_and_the_rest_is_checked():
    check(
        "%%\n(a|b)*a(a|b){30} ;\n^^^^^^^^^^^^^^^^ limit-reached: scanner-states\nx ;\nx ;\n^ shadowed-token",
        "s.l",
        False,
    )


@pytest.mark.parametrize(
    ("name", "text", "tool"),
    [
        ("a.ll", "; ModuleID = 'a'\ndefine i32 @main() {\n  ret i32 0\n}\n", "LLVM IR"),
        ("a.l", ";; why\n(defun f (x)\n  (* x x))\n", "Lisp"),
        ("a.flex", "package a;\n%%\n%class Lexer\n%%\na { }\n", "JFlex"),
    ],
)
def test_files_of_other_tools_get_one_note(name, text, tool):
    (note,) = document(text, name).diagnostics()
    assert (note.severity, tool in note.message) == ("information", True)


def test_typing_in_an_action_reruns_no_analysis():
    before = document(SCANNER, "s.l")
    assert before.with_text(SCANNER.replace("return IF", "f(); return IFF")).analysis is before.analysis


def test_a_lexspec_reads_as_courses_write_it():
    checked = document(
        "bit = 0 + 1\nBIN → bit+ (‘.’ bit+)?  # why\nAB = (a + b)* a | ε 'é'\nGAP = ' ' -> skip\n", "s.lexspec"
    )
    matches = scan(checked.analysis.patterns, checked.source.effects, "10.1 bab1.é")
    assert [(match.rule, match.text) for match in matches] == [
        *[(1, "10.1"), (3, " "), (2, "ba"), (None, "b"), (1, "1"), (None, "."), (2, "é")]
    ]


def test_a_lexspec_pasted_from_a_slide():
    checked = document("d = 0 | 1 | ... | 9\nl = a + … + z\nN = d⁺\nW = [a–z] (l ∣ d)∗ (λ | !)\n", "s.lexspec")
    matches = scan(checked.analysis.patterns, checked.source.effects, "57mq4!")
    assert [(match.rule, match.text) for match in matches] == [(2, "57"), (3, "mq4!")]
    check("X = ... | a\n    ^^^ syntax-error: range", "s.lexspec", hints=False)
    check("id = [a-z]+\n^^ doubtful-notation: capitals", "s.lexspec", hints=False)
    check("l = a\nd = 0\nID = (l+d)+\n      ^^ doubtful-notation: For union", "s.lexspec", hints=False)


def test_moving_a_rule_takes_its_comment_and_leaves_shared_actions_whole():
    before = '%%\n"a" |\n[a-z]+ return NAME;\n  /* the keyword */\nif {\n  return IF;\n}'
    after = '%%\n  /* the keyword */\nif {\n  return IF;\n}\n"a" |\n[a-z]+ return NAME;'
    check_fix("move-token-up", before, after, "s.l")


def test_a_move_that_would_do_harm_is_refused():
    check_refused("move-token-up", "%%\nif return 1;\nif return 2;\n", "as many", "s.l")
    check_refused("move-token-up", "%%\n[a-z]+ ;\nif |\n0 return 2;\n", "shares its action", "s.l")
    check_refused("move-token-up", "%s A\n%%\n[a-z]+ ;\n<A>{\nif ;\n}\n", "scope", "s.l")


def test_a_catch_all_for_each_condition():
    before = "%x A\n%%\na BEGIN(A);\n<A>{\nb ;\n}\n%%\n"
    check_fix("add-catch-all", before, before.replace("}\n", "}\n<A>.|\\n    ECHO;\n<INITIAL>.|\\n    ECHO;\n"), "s.l")
    check_fix("add-catch-all", "NUMBER = [0-9]+\n", "NUMBER = [0-9]+\nOTHER  = . | '\\n'\n", "s.lexspec")


def told(name, **files):
    files = {key.replace("_", "."): text for key, text in files.items()}
    found = document(files[name], name, beside=files).diagnostics()
    return [each.message for each in found if each.code in ("undeclared-token", "unreturned-token")]


def test_a_pair_that_agrees_is_left_in_peace():
    assert told("scan.l", scan_l=SCANNER, calc_y=GRAMMAR) == told("calc.y", scan_l=SCANNER, calc_y=GRAMMAR) == []


def test_a_misspelt_token_shows_in_both_files():
    files = {"scan_l": SCANNER.replace("ELSE", "ELSEE"), "calc_y": GRAMMAR, "other_y": GRAMMAR}
    assert told("scan.l", **files) == [
        "The rules of `calc.y` use `ELSE`, which this scanner never returns.",
        "`calc.y` declares no token `ELSEE`. Did you mean `ELSE`?",
    ]
    assert told("calc.y", **files) == ["Rules use `ELSE`, but `scan.l` never returns it."]
    assert told("other.y", **files) == []


@pytest.mark.parametrize(
    "change",
    [("return ELSE", "return keyword(yytext)"), ("return ELSE", "KEYWORD(1)"), ("return ELSE", "return kind")],
)
def test_nothing_is_told_where_code_could_return_anything(change):
    assert told("scan.l", scan_l=SCANNER.replace(*change), calc_y=GRAMMAR) == []


def test_a_name_that_a_header_may_define_is_not_called_undeclared():
    scanner = SCANNER.replace("%}", '#include "more.h"\n%}') + "x return EXTRA;\n"
    assert told("scan.l", scan_l=scanner, calc_y=GRAMMAR) == []
    assert told("scan.l", scan_l=scanner, calc_y=GRAMMAR, more_h="#define EXTRA 1") == []
    assert len(told("scan.l", scan_l=scanner, calc_y=GRAMMAR, more_h="")) == 1


def test_a_pair_by_name_and_by_setting():
    files = {"hex_lexer.l": "%%\n", "hex_grammar.y": GRAMMAR, "re_grammar.y": GRAMMAR}
    assert document("%%\n", "hex_lexer.l", beside=files).partner.base_name == "hex_grammar.y"
    paired = document("%%\n", "hex_lexer.l", beside=files, scanners={"re_grammar.y": "hex_lexer.l"})
    assert paired.partner.base_name == "re_grammar.y"


def test_a_second_rule_for_the_end_of_the_file():
    check("%%\n<<EOF>> return 0;\n<<EOF>> return 1;\n^^^^^^^ shadowed-token", "s.l", hints=False)
    check("%x S\n%%\n<<EOF>> BEGIN S;\n<S><<EOF>> ;\n   ^^^^^^^ bad-declaration", "s.l", hints=False)
