"""Changed code gives `unknown` unless it is known to be harmless, and no witness rests on code that is not followed."""

import pytest

from grammar_core.comparison.compare import compare
from grammar_core.project.scanning import scan_text
from support.screens import document


def scanner(rules="a return A;", code="", head="", entry="", tail=""):
    return f"%x X Y\n{head}\n%{{\n{code}\n%}}\n%%\n{entry}\n{rules}\n<X>b return B;\n%%\n{tail}\n"


def compared(text, before, after, name="s.l", beside=(None, None)):
    """`text` has `@@` where the two versions differ."""
    old, new = (
        document(text.replace("@@", part), name, its) for part, its in zip((before, after), beside, strict=True)
    )
    return compare(old, new)


@pytest.mark.parametrize(
    ("text", "before", "after", "place"),
    [
        (scanner("a RET;", "#define RET return f(@@)"), "1", "2", "the macro `RET` (line 4)"),
        (scanner(code="@@"), "", "#define YY_USER_ACTION if (n++) return B;", "the macro `YY_USER_ACTION` (line 4)"),
        (scanner(code="#define YY_INPUT(b, n, m) n = @@(b, m);"), "upper", "lower", "the macro `YY_INPUT` (line 4)"),
        (scanner(code="enum { A = @@ };"), "1", "2", "the code (line 4)"),
        (scanner(code='#include "@@.h"'), "a", "b", "the `#include` of `b.h` (line 4)"),
        (scanner(head="%top{\n#define A @@\n}"), "1", "2", "the macro `A` (line 3)"),
        (scanner(head="@@"), "%option noyywrap", "", "the option `noyywrap` (old line 2)"),
        (scanner(head="@@"), "", "%option 7bit", "the option `7bit` (line 2)"),
        (scanner(head='%option c++ yyclass="@@"'), "P", "Q", "the option `yyclass` (line 2)"),
        (scanner("a return yylineno;", head="@@"), "", "%option yylineno", "the option `yylineno` (line 2)"),
        (scanner(entry="@@"), "  BEGIN(X);", "", "the code before the first rule (old line 7)"),
        (scanner("a { @@ return A; }"), "", "yyterminate();", "the action of `a` (line 8)"),
        (scanner("a+ { @@ return A; }"), "if (yyleng > 1)", "", "the action of `a+` (old line 8)"),
        (scanner("a { @@ return A; }"), "", "f();", "the action of `a` (line 8)"),
        (scanner("a { @@ return A; }\nc if (n) return C;"), "", "n++;", "the action of `a` (line 8)"),
        (scanner("a { @@ return A; }\nc return f();"), "", "n++;", "the action of `a` (line 8)"),
        (scanner("a { @@ return A; }\nc return *p;", "int n, *p = &n;"), "", "n++;", "the action of `a` (line 8)"),
        (scanner('a return f("@@");'), "x y", "xy", "the action of `a` (line 8)"),
        (scanner("a return f();", tail="int f() { return g(); }\nint g() { return @@; }"), "A", "B", "`g` (line 12)"),
        (scanner("a if (n) return A;", "static int n = @@;"), "0", "1", "the declaration of `n` (line 4)"),
        (scanner(tail="int yywrap(void) { return @@; }"), "1", "more()", "the function `yywrap` (line 11)"),
        (scanner(head='%option prefix="p"', tail="int pwrap() { return @@; }"), "1", "0", "`yywrap` (line 11)"),
        (scanner(tail="void start(void) { BEGIN(@@); }"), "X", "Y", "the function `start` (line 11)"),
        (scanner(code="KEYWORDS(@@);"), "a", "b", "the declaration of `KEYWORDS` (line 4)"),
        (scanner("<@@><<EOF>> return E;"), "X", "Y", "the action of `<<EOF>>` (line 8)"),
        (scanner("a @@\nc { static int n; return ++n; }"), "|", "{ static int n; return ++n; }", "`c` (line 9)"),
        (scanner("a goto out;\nc { return C; out: return @@; }"), "A", "B", "the action of `c` (line 9)"),
    ],
)
def test_changed_code_is_named_with_its_place(text, before, after, place):
    comparison = compared(text, before, after)
    assert comparison.verdict == "unknown"
    assert place in comparison.reason
    assert compared(text, after, before).verdict == "unknown"


@pytest.mark.parametrize(
    ("text", "before", "after", "cause"),
    [
        (scanner("[ ]@@ n++;\na return n;"), "", "+", "the action of `[ ]+` (line 8)"),
        (scanner("[ ]@@ ;\na return n;", "#define YY_USER_ACTION n++;"), "", "+", "`YY_USER_ACTION` (line 4)"),
        (scanner("[ac] REJECT;\n@@ return A;"), "a", "c", "the action of `[ac]` (line 8)"),
        (scanner("a+ { BEGIN(Y); yyless(0); }\n<Y>a return @@;"), "A", "f()", "the action of `a` (line 9)"),
        (scanner("a BEGIN(@@);\n<*>c return YY_START;\n<Y>b return B;"), "X", "Y", "`c` (line 9)"),
        (scanner("(.|\\n)+ BEGIN(@@);\n<Y><<EOF>> return E;\n<Y>b return B;"), "X", "Y", "it now ends in `Y`"),
    ],
)
def test_code_that_stays_must_get_the_same_matches(text, before, after, cause):
    comparison = compared(text, before, after)
    assert comparison.verdict == "unknown"
    assert cause in comparison.reason


@pytest.mark.parametrize(
    ("text", "before", "after"),
    [
        (scanner("a { if (f()) @@return A; }"), "", "/* why */\n   "),
        (scanner("a RET;", "#define RET @@return f()"), "", "\\\n  /* why */ "),
        (scanner("a @@"), "f();", "{ f (); }"),
        (scanner("a { @@ return A; }"), "", 'printf("%s", yytext); yylval.n = atoi(yytext); line++;'),
        (scanner("a { yylval.n = @@; return A; }\nc { yylval.s = f(); return C; }"), "1", "2"),
        (scanner("a { return A; @@ }"), "", "BEGIN(X);"),
        (scanner("a { @@; }", "#define GO(to) do { BEGIN(to); } while (0)"), "BEGIN X", "GO(X)"),
        (scanner("@@ return f(yytext);"), "[0-9]+", "[0-9][0-9]*"),
        (scanner("@@\n[a-z]+ { if (f()) BEGIN(X); }"), "1 return A;\n2 return B;", "2 return B;\n1 return A;"),
        (scanner("[ ]@@ ;\na return A;", "#define YY_USER_ACTION column += yyleng;"), "", "+"),
        (scanner(code="@@"), "", "#include <stdlib.h>\nstatic int line = 1;\nvoid yyerror(const char *);"),
        (scanner(head="@@"), "", '%option nounput noinput yylineno warn outfile="s.c" full 8bit'),
        (scanner(tail='int main(void) { while (yylex()) puts("@@"); }\nint yywrap() { return 1; }'), "a", "b"),
        (scanner("a return A;\n@@"), "", "<<EOF>> { yyterminate(); }"),
    ],
)
def test_a_harmless_edit_is_the_same(text, before, after):
    assert compared(text, before, after).verdict == "same"


def test_code_that_only_began_to_matter_is_not_said_to_have_changed():
    text = scanner("a { n++; return A; }\nc { @@ return C; }", "int n;\n#define YY_USER_ACTION n++;")
    assert compared(text, "", "if (n)").reason.endswith("has changed: the action of `c` (line 10).")


def test_a_harmless_edit_to_an_action_gets_a_note():
    comparison = compared(scanner("a { @@ return A; }"), "", "line++;")
    assert comparison.notes == ("The code of `a` changed, in a way that cannot change a token.",)


@pytest.mark.parametrize(
    ("text", "before", "after", "witness"),
    [
        (scanner("a RET;", "#define RET return @@"), "A", "B", "a"),
        (scanner("a KEY(@@);", "#define KEY(name) return T_##name"), "A", "B", "a"),
        (scanner("a { @@ }"), "BEGIN(X); return A;", "return A; BEGIN(X);", "aa"),
        (scanner("a { count(); return @@; }", tail="void count() { n++; }"), "A", "B", "a"),
        (scanner("a@@ return f(yytext);"), "", "+", "aa"),
        (scanner("a @@"), "{ if (f()) return A; else return B; }", "return C;", "a"),
        (scanner("[+-] return @@;"), "yytext[0]", "'+'", "-"),
        (scanner("a { @@ return A; }", head="%option stack"), "", "yy_pop_state();", "a"),
        (scanner("a { if (n) BEGIN(X); }\ncc BEGIN(Y);\n<Y>d return @@;"), "A", "B", "ccd"),
    ],
)
def test_a_difference_in_code_that_is_followed_has_a_witness(text, before, after, witness):
    assert [each.text for each in compared(text, before, after).differences] == [witness]


@pytest.mark.parametrize(
    ("text", "before", "after"),
    [
        (scanner("@@\n[a-z]+ return keyword(yytext);"), "", "if return IF;"),
        (scanner("a { skip(); return @@; }", tail="void skip() { if (input()) exit(0); }"), "A", "B"),
        (scanner("a { skip(1); return @@; }", tail="skip(n) int n; { yyless(n); }"), "A", "B"),
        (scanner("a { CHECK(@@); }"), "A", "B"),
        (scanner("@@\n[a-z]+ { if (!p) yyterminate(); if (n) return IF; return ID; }"), "", "if return IF;"),
        (scanner("@@\n[a-z]+ { if (!p) yyterminate(); return keyword(yytext); }"), "", "if return IF;"),
        (scanner("@@\n[a-z]+ { if (n) REJECT; return ID; }"), "", "if return IF;"),
        (scanner("@@\n[a-z]+ { if (n) unput('a'); return ID; }"), "", "if return IF;"),
        (scanner("a { @@; }"), "if (n) yyterminate(); return A", "if (!n) yyterminate(); return B"),
        (scanner("a { f(); return T; }", "#define T @@ exit(1); }"), "A\nvoid f() { if (n)", "B\nvoid f() {"),
        (scanner("a return @@;", "#define YY_USER_ACTION yyless(1);"), "A", "B"),
        (scanner("a { CHECK; return @@; }", "#if N\n#define CHECK return C\n#else\n#define CHECK\n#endif"), "A", "B"),
        (scanner("a return @@;", "#define YY_USER_ACTION return C;"), "A", "B"),
        (scanner("a return @@;", entry="  BEGIN(X);"), "A", "B"),
        (scanner("a return @@;", "enum { A = 1, B = A };"), "A", "B"),
        (scanner("a return @@;"), "258", "B"),
        (scanner("a return @@;", "int last;"), "A", "last"),
        (scanner("ac return @@;"), "yytext[0]", "'a'"),
        (scanner("a return A;\n@@"), "", ". ECHO;"),
        (scanner("a return A;\n@@", "#define ECHO"), "", ". ;"),
        (scanner("a return A;\n@@", head="%option nodefault"), "", '. fatal("What is this?");'),
        (scanner("a @@"), ";", "return 0;"),
    ],
)
def test_code_that_could_undo_a_difference_leaves_it_unknown(text, before, after):
    assert compared(text, before, after).verdict == "unknown"


NOT_FOLLOWED = "This code was not followed, and could treat the two alike: {}."
KEYWORD = "@@ return IF;\n[a-z]+ return ID;"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (scanner(KEYWORD.replace("return ID;", "{ if (!p) yyterminate(); return ID; }")), "of `[a-z]+` (line 9)"),
        (scanner(KEYWORD.replace("return ID;", "{ if (!p) return 0; return ID; }")), "of `[a-z]+` (line 9)"),
        (scanner(KEYWORD.replace("return ID;", "{ CHECK(1); return ID; }")), "of `[a-z]+` (line 9)"),
        (scanner(KEYWORD.replace("return ID;", "{ if (n) yy_pop_state(); return ID; }")), "of `[a-z]+` (line 9)"),
        (scanner(KEYWORD.replace("return ID;", 'error("What is this?");')), "of `[a-z]+` (line 9)"),
        (scanner(KEYWORD, "#define YY_USER_INIT yyrestart(file);"), "the macro `YY_USER_INIT` (line 4)"),
        (scanner(KEYWORD, "#define YY_USER_ACTION LOCATE;"), "the macro `YY_USER_ACTION` (line 4)"),
        (scanner(KEYWORD, entry="  if (first) return START;"), "the code before the first rule (line 7)"),
        (scanner(KEYWORD, tail="int main() { BEGIN(X); yylex(); }"), "the function `main` (line 12)"),
        (scanner(KEYWORD, "#define YY_DECL int raw()", tail="int yylex() { return raw(); }"), "`yylex` (line 12)"),
    ],
)
def test_unchanged_code_leaves_a_difference_of_the_rules_with_a_note(text, cause):
    comparison = compared(text, "if", "iff")
    assert [each.text for each in comparison.differences] == ["if"]
    assert comparison.notes[0].startswith(NOT_FOLLOWED[:-3])
    assert cause in comparison.notes[0]


def test_an_edit_to_a_function_of_code_that_can_change_any_token_leaves_it_unknown():
    text = scanner("a return T;", "#define YY_USER_INIT reset();\n#define T @@ yyrestart(file); }")
    comparison = compared(text, "A\nvoid reset() {", "B\nvoid reset() { BEGIN(X);")
    assert comparison.verdict == "unknown"
    assert "Any token may be changed by the macro `YY_USER_INIT` (line 4)" in comparison.reason


def test_the_search_starts_in_the_condition_that_code_is_sure_to_enter():
    [difference] = compared(scanner("<*>c return @@;", "#define YY_USER_INIT BEGIN(X)"), "A", "B").differences
    assert (difference.text, difference.start) == ("c", "X")


def test_a_witness_says_where_it_is_no_longer_followed():
    [difference] = compared(scanner("a return A;\nc if (f()) return C;\n@@"), "", "ac return D;").differences
    assert [(each.token, each.text) for each in difference.old.lexemes] == [("A", "a"), ("(not followed)", "c")]


@pytest.mark.parametrize(
    ("statement", "token"),
    [
        ("(*(yylloc) = yytext - start);", "':'"),
        ("if (yytext[0] == 10) line++;", "':'"),
        ("yytext[0] = 'x';", "[:;]"),
        ("++*yytext;", "[:;]"),
        ("upper(yytext);", "[:;]"),
    ],
)
@pytest.mark.parametrize("macro", ["STEP", "YY_USER_ACTION"])
def test_a_returned_character_is_shown_unless_code_may_overwrite_it(macro, statement, token):
    code = f"void upper(char *p) {{ *p &= 95; }}\n#define {macro} {statement}"
    text = scanner(f"@@ return A;\n[:;] {{ {'STEP' * (macro == 'STEP')} return yytext[0]; }}", code)
    [difference] = compared(text, "::", ":::").differences
    assert [each.token for each in difference.new.lexemes] == [token, token]


@pytest.mark.parametrize(
    ("more", "token"),
    [
        ("<X>c yymore();", "':'"),
        ("c { if (n) REJECT; BEGIN(X); yymore(); }", "':'"),
        ("c { if (n) BEGIN(X); yymore(); }", "[:;]"),
        ("<X>c { BEGIN(0); yymore(); }", "[:;]"),
    ],
)
def test_a_returned_character_is_shown_where_no_text_is_kept(more, token):
    [difference] = compared(scanner(f"@@ return A;\n[:;] return yytext[0];\n{more}"), "::", ":::").differences
    assert [each.token for each in difference.new.lexemes] == [token, token]


def test_a_witness_names_the_functions_that_it_trusts():
    assert "`intern`" in compared(scanner("a { intern(yytext); return @@; }"), "A", "B").notes[0]


def test_a_scanner_that_returns_nothing_is_compared_by_the_action_that_runs():
    keyword, name = 'if puts("keyword");', '[a-z]+ puts("name");'
    assert compared("%%\n@@\n", f"{keyword}\n{name}", f"{name}\n{keyword}").differences[0].text == "if"
    assert compared('%%\nif puts("@@");\n', "a", "b").verdict == "unknown"


def test_a_pattern_that_cannot_be_followed_leaves_no_witness():
    assert compared("start: N\nN: /x+@@/\n", "", "(?!y)", "g.lark").verdict == "unknown"


def test_a_macro_that_grows_without_end_is_not_followed():
    macros = "".join(f"#define M{level + 1} M{level} M{level}\n" for level in range(60))
    assert compared(scanner("a { M60 return @@; }", f"#define M0 return C;\n{macros}"), "A", "B").verdict == "unknown"


def test_a_header_beside_the_scanner_is_part_of_it():
    text = scanner("a return kind();", '#include "a.h"')

    def with_headers(*inner):
        return compared(text, "", "", beside=[{"a.h": '#include "in/b.h"\n', "in/b.h": each} for each in inner])

    function = "\nstatic int kind(void) { return A; }\n"
    assert with_headers(function, f"/* why */{function}").verdict == "same"
    assert "the code (`in/b.h`, line 2)" in with_headers(function, function.replace("A", "B")).reason
    assert compared(text, "", "").notes == ("What is not beside the scanner is taken to be unchanged: `a.h`.",)


def test_a_header_that_bison_wrote_need_not_be_in_git():
    header = {"parser.h": "/* A Bison parser, made by GNU Bison 3.8.2.  */\nenum yytokentype { A = 258 };\n"}
    assert compared(scanner(code='#include "parser.h"'), "", "", beside=(None, header)).verdict == "same"


def test_a_scan_does_not_switch_after_a_return():
    steps = scan_text(document(scanner("a { return A; BEGIN(X); }"), "s.l"), "aa").steps
    assert [each.rule for each in steps] == ["A", "A"]


LEXER = "lexer grammar L;\n"
BASED = LEXER + "options { superClass = Base; }\n"
PLAIN_BASE = {"Base.java": "abstract class Base extends Lexer { boolean p() { return true; } }"}


@pytest.mark.parametrize(
    ("text", "before", "after", "cause"),
    [
        ("grammar L;\ns : A* EOF ;\nA : 'a' ;\nW : ' ' @@ ;", "{skip();}", "", "the rule `W` (old line 4)"),
        (LEXER + "A : F ;\nfragment F : 'a' {@@}? ;", "p()", "q()", "the rule `A` (line 2)"),
        (LEXER + "A : @@ ;", "'a' {f();} 'b'", "'a' 'b' {f();}", "the rule `A` (line 2)"),
        (LEXER + "A : 'a' {self.n = n // @@\n} ;", "2", "3", "the rule `A` (line 2)"),
        (LEXER + "@members { int n = @@; }\nA : 'a' ;", "1", "2", "`@members` (line 2)"),
        (LEXER + "@header { import @@.P; }\nA : 'a' {P.p()}? ;", "a", "b", "`@header` (line 2)"),
        (LEXER + "options { superClass = @@; }\nA : 'a' ;", "P", "Q", "the option `superClass` (line 2)"),
        (LEXER + "A : 'a' ;\nW : ' ' -> @@ ;", "skip", "channel(HIDDEN)", "the channel of `W` (line 3)"),
        (LEXER + "A : 'a' ;\nW : ' ' -> skip@@ ;", "", ", type(A)", "the rule `W` (line 3)"),
        (LEXER + "A : [ab] {p()}? ;\nB : @@ ;", "'a'", "'b'", "the rule `A` (line 2)"),
        (LEXER + "@@\nC : 'c' {setType(A + 1);} ;", "A : 'a' ; B : 'b' ;", "B : 'b' ; A : 'a' ;", "other numbers"),
        (LEXER + "A : 'a' {skip();} ;\nB : 'b' @@ {skip();} ;", "", "'a'?", "the rule `B` (line 3)"),
        (LEXER + "options { superClass = @@ ;", "P; }\nA : 'a'", "Q; }\nA : 'a'+", "Any token may be changed by"),
        (LEXER + "@members { Token nextToken() { @@ ;", "} }\nA : 'a'", "f(); } }\nA : 'a'+", "`@members` (line 2)"),
        (LEXER + "@@\nID : [a-z]+ {setType(find());} ;", "IF : 'if' ;", "", "the rule `ID` (line 3)"),
        (LEXER + "@members { void f() { _type = n; } }\n@@\nID : [a-z]+ {f();} ;", "IF : 'if' ;", "", "`ID` (line 4)"),
        (LEXER + "@@\nID : [a-z]+ {p()}? ;", "IF : 'if' ;", "", "the rule `ID` (line 3)"),
    ],
)
def test_the_code_of_an_antlr_lexer_is_not_followed(text, before, after, cause):
    comparison = compared(text, before, after, "L.g4")
    assert comparison.verdict == "unknown"
    assert cause in comparison.reason


@pytest.mark.parametrize(
    ("text", "before", "after", "verdict"),
    [
        (LEXER + "@members { int n; @@ }\nA : 'a' {n++; @@} ;", "", "/* why */", "same"),
        (LEXER + "@header { package @@; }\nA : 'a' ;", "a", "b.c", "same"),
        ("grammar L;\n@parser::members { int n = @@; }\ns : A ;\nA : 'a' ;", "1", "2", "same"),
        (LEXER + "A : 'a' {n++;} ;\nN : @@ -> channel(HIDDEN) ;", "[0-9]+", "[0-9] [0-9]*", "same"),
        (LEXER + "A : 'a' {p()}? ;\nN : [0-9]@@ ;", "", "+", "different"),
        (BASED + "A : 'a'@@ ;", "", "+", "different"),
    ],
)
def test_an_antlr_lexer_with_code_can_still_get_a_verdict(text, before, after, verdict):
    assert compared(text, before, after, "L.g4", (PLAIN_BASE, PLAIN_BASE)).verdict == verdict


@pytest.mark.parametrize(
    ("head", "action", "cause"),
    [
        (BASED, "", "the option `superClass` (line 2)"),
        (LEXER + "@members { public Token nextToken() { return f(); } }\n", "", "`@members` (line 2)"),
        (LEXER, "{names++;}", "the action of `ID` (line 3)"),
    ],
)
def test_unchanged_code_leaves_a_lost_keyword_of_antlr_with_a_note(head, action, cause):
    comparison = compared(f"{head}@@\nID : [a-z]+ {action} ;", "IF : 'if' ;", "", "L.g4")
    assert [each.text for each in comparison.differences] == ["if"]
    assert comparison.notes == (NOT_FOLLOWED.format(cause),)


def test_the_base_class_and_the_imports_of_a_lexer_are_part_of_it():
    edited = {"Base.java": PLAIN_BASE["Base.java"].replace("true", "false")}
    assert "the base class (`Base.java`)" in compared(BASED + "A : 'a' ;", "", "", "L.g4", (PLAIN_BASE, edited)).reason
    imports = [{"M.g4": f"lexer grammar M;\nW : ' ' {action} ;"} for action in ("", "{skip();}")]
    assert "the rule `W` (`M.g4`, line 2)" in compared(LEXER + "import M;\nA : 'a' ;", "", "", "L.g4", imports).reason
