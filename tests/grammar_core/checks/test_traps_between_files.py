"""The traps between a scanner and its grammar, with their witnesses and fixes run by the real tools."""

import pytest

from grammar_core.fixes.engine.application import apply_fix
from support.antlr_runs import Trial, interpreted
from support.c_builds import built_pair
from support.screens import check_fix, check_refused, document
from support.tools import run

PROLOGUE = "%{\nint yylex(void); void yyerror(const char *m) {}\n%}\n"
EPILOGUE = "%%\nint main(void) { return yyparse(); }\n"


def pair(rules, patterns, opened):
    files = {"g.y": PROLOGUE + rules + EPILOGUE, "g.l": '%{\n#include "g.tab.h"\n%}\n%option noyywrap\n' + patterns}
    return document(files[opened], opened, files), files


def texts_after(fix, file, files):
    result = apply_fix(file, fix)
    assert result.applied, [offer.outcome.refusal for offer in result.refused]
    replaced = {path.rpartition("/")[2]: text for path, text in result.document.resolver.replaced.items()}
    return files | replaced | {file.base_name: result.document.text}, result.applied[0]


def built_verdicts(files, folder, *texts):
    program = built_pair(files["g.y"], files["g.l"], folder, clean=("grammar",))
    return [run(program, input=text, check=False).returncode == 0 for text in texts]


def antlr_verdicts(files, folder, *texts):
    """The last file has the rules, which start at `top`."""
    folder.mkdir()
    inputs = {f"{number}.txt": text for number, text in enumerate(texts)}
    for name, text in (files | inputs).items():
        (folder / name).write_text(text, "utf-8")
    *lexer, grammar = (folder / name for name in files)
    (answers,) = interpreted([Trial(*lexer or [None], grammar, "top", [folder / name for name in inputs])])
    return [answer.verdict == "accepted" for answer in answers]


def causes(file, code):
    return [found.cause for found in file.reporter.with_codes(code)]


SUMS = "%token NUM\n%left '-'\n%precedence NEG\n%%\ne: NUM | e '-' e | '-' e %prec NEG ;\n"
RANGES = "%token INT REAL DOTS\n%%\nvalue: INT | REAL | INT DOTS INT ;\n"
NUMBERS = '%%\n[0-9]+ return INT;\n[0-9]+{}[0-9]* return REAL;\n".." return DOTS;\n'
EDGES = "%token ID TO\n%%\nedge: ID TO ID ;\n"
TYPES = """%token ID SHIFT
%left SHIFT
%left '+'
%%
top: '=' e | type ;
type: ID | ID '<' type '>' { $$ = $3; } ;
e: ID | e SHIFT e { $$ = $1 >> $3; } | e '+' e ;
"""
OTHERS = '" " ;\n. return yytext[0];\n'


@pytest.mark.parametrize(
    ("rules", "patterns", "fix", "kept", "still_rejected"),
    [
        (SUMS, "%%\n[-+]?[0-9]+ return NUM;\n", "narrow-token", "-1", "1 1"),
        (SUMS, 'INT ("-")?[0-9]+\n%%\n{INT} return NUM;\n', "narrow-token", "-1", "1 1"),
        (RANGES, NUMBERS.format('"."'), "narrow-token", "1.5", ".."),
        (RANGES, NUMBERS.format(r"\.?"), "narrow-token", "1.5", ".."),
        (EDGES, '%%\n[a-z][a-z-]* return ID;\n"->" return TO;\n', "narrow-token", "a-b -> c", "a"),
        (TYPES, '%%\n[a-z]+ return ID;\n">>" return SHIFT;\n', "split-token", "= a >> b + c", "= a > > b"),
    ],
)
def test_flex_swallows_the_witness_until_the_fix_is_made(rules, patterns, fix, kept, still_rejected, tmp_path):
    file, files = pair(rules, patterns + OTHERS, "g.l")
    (cause,) = causes(file, "swallowed-token")
    texts = (cause.tight, cause.accepted, kept, still_rejected)
    assert built_verdicts(files, tmp_path / "before", *texts) == [False, True, True, False]
    assert built_verdicts(texts_after(fix, file, files)[0], tmp_path / "after", *texts) == [True, True, True, False]


def test_the_operator_keeps_its_level_and_its_values():
    file, files = pair(TYPES, '%%\n[a-z]+ return ID;\n">>" return SHIFT;\n' + OTHERS, "g.l")
    after = texts_after("split-token", file, files)[0]
    assert "e SHIFT '>' e %prec SHIFT { $$ = $1 >> $4; }" in after["g.y"]
    assert "ID '<' type SHIFT { $$ = $3; }" in after["g.y"]


def test_a_yacc_file_with_no_prefix_operator_is_told_that_it_needs_one():
    file, files = pair("%token NUM\n%%\ne: NUM | e '-' NUM ;\n", "%%\n-?[0-9]+ return NUM;\n" + OTHERS, "g.l")
    assert "the grammar then needs a rule for `-1`" in texts_after("narrow-token", file, files)[1].title


LEXER = """lexer grammar L;
NUM : ('+' | '-')? [0-9]+ ;
ID : [a-z]+ ;
IF : 'if' ;
SHIFT : '>>' ;
LT : '<' ;
GT : '>' ;
PLUS : '+' ;
MINUS : '-' ;
BLANK : ' ' -> skip ;
"""


def split_grammar(rules):
    files = {"L.g4": LEXER, "P.g4": "parser grammar P;\noptions { tokenVocab = L; }\n" + rules}
    return document(files["P.g4"], "P.g4", files), files


@pytest.mark.parametrize(
    ("rules", "fix", "kept"),
    [
        ("top : NUM (MINUS NUM)* EOF ;\n", "narrow-token", "+1 - -1"),
        ("top : (type | ID SHIFT ID) EOF ;\ntype : ID (LT type GT)? ;\n", "split-token", "a >> b"),
    ],
)
def test_a_parser_grammar_gets_the_note_and_its_fix_edits_the_lexer(rules, fix, kept, tmp_path):
    file, files = split_grammar(rules)
    (cause,) = causes(file, "swallowed-token")
    texts = (cause.tight, cause.accepted, kept)
    assert antlr_verdicts(files, tmp_path / "before", *texts) == [False, True, True]
    assert antlr_verdicts(texts_after(fix, file, files)[0], tmp_path / "after", *texts) == [True, True, True]


@pytest.mark.parametrize(
    "rules",
    [
        "top : NUM+ | '-' ID ;\nNUM : '-'? [0-9]+ ;",  # the operator never stands before a number
        "top : ('-'? NUM)+ ;\nNUM : '-'? [0-9]+ ;",  # either cut is accepted
        "top : NUM '-'? NUM EOF ;\nNUM : '-'? [0-9]+ ;",  # the same, after an operand
        "top : ID ('-' | '--')+ ID | ID '-' '-' '-' ;",  # two operators make a third
        "top : NUM '.' ID | REAL ;\nNUM : [0-9]+ ;\nREAL : [0-9]+ '.' [0-9]* ;",  # nobody writes `1.size`
        "top : ID '>' '>' ID | '>>' ;",  # these close no brackets
        "top : NUM '-' NUM ;\nNUM : {signed()}? '-'? [0-9]+ ;",  # code decides
    ],
)
def test_what_is_meant_or_harmless_gets_no_note(rules):
    file = document(f"grammar G;\n{rules}\nID : [a-z]+ ;\nBLANK : ' ' -> skip ;\n", "G.g4")
    assert not causes(file, "swallowed-token")


def test_lark_s_contextual_lexer_cuts_it_right_and_its_basic_lexer_does_not():
    text = 'start: NUM ("-" NUM)*\nNUM: /-?[0-9]+/\n%ignore " "\n'
    assert not causes(document(text, "g.lark", method="lalr"), "swallowed-token")
    after = 'start: "-"? NUM ("-" "-"? NUM)*\nNUM: /[0-9]+/\n%ignore " "\n'
    check_fix("narrow-token", text, after, "g.lark", method="lalr", lexer="basic")


def test_a_sign_that_makes_two_statements_of_one_is_noted(tmp_path):
    rules = "top : e+ EOF ;\ne : e '*' e | e '-' e | N ;\n"
    text = f"grammar G;\n{rules}N : '-'? [0-9]+ ;\nBLANK : ' ' -> skip ;\n"
    (cause,) = causes(document(text, "G.g4"), "swallowed-token")
    assert cause.message.endswith("It accepts `1 -1`, but without the operator that `1 - 1` has.")
    assert antlr_verdicts({"G.g4": text}, tmp_path / "many", cause.tight) == [True]
    assert antlr_verdicts({"G.g4": text.replace("e+", "e")}, tmp_path / "one", cause.tight) == [False]


def test_a_number_that_another_token_begins_with_keeps_its_sign():
    text = "grammar G;\ntop : (F | I ('-' I)*) EOF ;\nI : '-'? [0-9]+ ;\nF : I '.' [0-9]+ ;\nBLANK : ' ' -> skip ;\n"
    check_refused("narrow-token", text, "also change `F`", "G.g4")


def test_a_prefix_operator_in_brackets_makes_an_optional_sign_needless():
    text = "grammar G;\ns : e EOF ;\ne : ('+' | '-') e | e '-' e | N ;\nN : '-'? [0-9]+ ;\nBLANK : ' ' -> skip ;\n"
    check_fix("narrow-token", text, text.replace("'-'? ", ""), "G.g4")


def test_a_sign_that_an_exponent_shares_is_left_alone():
    text = "grammar G;\ntop : N ('-' N)* EOF ;\nN : I ('e' I)? ;\nfragment I : '-'? [0-9]+ ;\nBLANK : ' ' -> skip ;\n"
    check_refused("narrow-token", text, "no small change", "G.g4")


@pytest.mark.parametrize(
    ("token", "patterns", "text"),
    [
        ("'+'", '"+" return PLUS;\n', "1+1"),
        ("'+'", '"+" return PLUS;\n. return yytext[0];\n', "1+1"),
        ('"=="', '"==" return PLUS;\n', "1==1"),
        ("'+'", ". return YYUNDEF;\n", "1+1"),
        ('"+"', "\"+\" return '+';\n", "1+1"),
        ('"+"', ". return yytext[0];\n", "1+1"),
        ("PLUS", '"+" { puts("PLUS"); }\n', "1+1"),
        ("PLUS", '"+" puts("PLUS");\n', "1+1"),
        ("PLUS", '[a-z]+ return NUM;\n"plus" return PLUS;\n', "1plus1"),
    ],
)
def test_a_token_that_flex_never_returns_is_connected(token, patterns, text, tmp_path):
    rules = f"%token NUM PLUS\n%left {token}\n%%\ne: NUM | e {token} e ;\n"
    file, files = pair(rules, "%%\n[0-9]+ return NUM;\n" + patterns, "g.y")
    assert [cause.token for cause in causes(file, "unreturned-token")] == [token]
    assert built_verdicts(files, tmp_path / "before", "1", text) == [True, False]
    assert built_verdicts(texts_after("connect-token", file, files)[0], tmp_path / "after", "1", text) == [True, True]


@pytest.mark.parametrize(
    "patterns",
    [
        ". return yytext[0];\n",
        '"+" return PLUS;\n"+="|"+-" return *yytext;\n',
        '"+" return PLUS;\n"plus" return \'+\';\n',
        '"+" return PLUS;\n[a-z]+ return lookup(yytext);\n',
        '"+" return PLUS;\n"plus" return 43;\n',
    ],
)
def test_a_token_that_some_rule_may_return_gets_no_note(patterns):
    file, _ = pair("%token NUM PLUS\n%%\ne: NUM | e '+' NUM ;\n", "%%\n[0-9]+ return NUM;\n" + patterns, "g.y")
    assert not causes(file, "unreturned-token")


def test_a_string_that_flex_cuts_in_two_is_never_returned(tmp_path):
    file, files = pair("%%\ne: '=' | 'a' \"==\" ;\n", "%%\n. return yytext[0];\n", "g.y")
    assert [cause.first_piece for cause in causes(file, "unreturned-token")] == ["="]
    assert built_verdicts(files, tmp_path / "built", "=", "a==") == [True, False]


@pytest.mark.parametrize("rule", ['"+" { puts("PLUS"); yymore(); }', '"+" puts("PLUS");\n"&" return PLUS;'])
def test_a_rule_may_name_a_token_that_it_need_not_return(rule):
    file, _ = pair("%token NUM PLUS\n%%\ne: NUM PLUS NUM ;\n", f"%%\n[0-9]+ return NUM;\n{rule}\n", "g.y")
    assert not causes(file, "unreturned-token")


def test_a_parser_grammar_is_told_of_a_hidden_rule_in_its_lexer(tmp_path):
    file, files = split_grammar("top : IF ID EOF ;\n")
    (cause,) = causes(file, "unreturned-token")
    assert cause.message == "The scanner never returns `IF`: `if` becomes `ID`."
    assert antlr_verdicts(files, tmp_path / "before", "if a") == [False]
    assert antlr_verdicts(texts_after("connect-token", file, files)[0], tmp_path / "after", "if a") == [True]
