"""Removing left recursion: what it carries, its way out, and the textbook's result."""

import pytest

from grammar_core.fixes.engine.application import apply_fix, apply_offer, choices_of
from support import bison
from support.grammars import rules_of, sentences
from support.screens import check_fix, document, fixed
from support.tools import run, tool

FIX = "remove-left-recursion"
PROGRAM = r"""
%{
#include <stdio.h>
#include <stdlib.h>
int yylex(void);
void yyerror(const char *message) { printf("error\n"); }
#define AT(l) printf("%d-%d\n", (l).first_column, (l).last_column)
%}
%locations
%union { int n; char *s; }
%token <n> N
%token <s> WORD
%destructor { printf("drop\n"); free($$); } <s>
%type <n> sum
%%
top: %empty | top line ;
line: sum '\n' { printf("= %d\n", $1); AT(@1); } | error '\n' { yyerrok; } ;
sum: RULE ;
%%
int yylex(void) {
    static int column;
    int c = getchar();
    yylloc.first_column = ++column, yylloc.last_column = column + 1;
    if (c == 'w') return yylval.s = malloc(1), WORD;
    if (c >= '0' && c <= '9') return yylval.n = c - '0', N;
    return c == EOF ? 0 : c;
}
int main(void) { return yyparse(); }
"""


@pytest.mark.parametrize(
    ("rule", "text"),
    [
        (
            "N { AT(@$); } | sum '-' N { $$ = $1 - $3; AT(@$); AT(@1); AT(@3); } | '(' N ')' { $$ = $2; }",
            "8-3-2\n(9)-1\n",
        ),
        ("N | sum '-' N { $$ = $1 - $3; AT(@1); @$ = @2; } | sum '!'", "8-3!-2\n7\n"),
        ("%empty { $$ = 9; AT(@$); } | sum N { $$ = $1 - $2; AT(@$); }", "32\n1\n"),
        ("%empty | sum N { $$ = $2; }", "32\n1\n"),
        ("N | sum '-' WORD { $$ = $1 - 1; free($3); } | WORD { $$ = 5; free($1); }", "w-w-w\nw-w-+\n8-w\n"),
        ("N | sum '-' N { if (!$3) YYERROR; $$ = $1 - $3; }", "8-3-0-1\n8-3-2\n"),
        ("N | '(' error ')' { $$ = 7; } | sum '-' N { $$ = $1 - $3; }", "(+)-1\n(+)-+)\n3\n"),
    ],
    ids=["locations", "location set", "empty base", "bare empty base", "destructor", "YYERROR", "error in a base"],
)
def test_a_real_parser_prints_the_same(rule, text, tmp_path):
    before = PROGRAM.replace("RULE", rule)
    after = fixed(FIX, before, "g.y", "sum", method="ll1")
    assert "sum_tail" in after
    texts = {"before": before, "after": after}
    old, new = (run(bison.build(each, tmp_path / name), input=text).stdout for name, each in texts.items())
    assert "= " in old
    assert new == old, after


def test_the_action_of_an_empty_alternative_still_gives_its_value(tmp_path):
    rule = """N | sum times plus { $$ = $1 * $2 + $3; } ;
times: %empty { $$ = 1; } | '*' N { $$ = $2; } ;
plus: %empty { $$ = 0; } | '+' N { $$ = $2; }"""
    before = PROGRAM.replace("RULE", rule).replace("<n> sum", "<n> sum times plus")
    parser = bison.build(fixed(FIX, before, "g.y", "sum", method="ll1"), tmp_path / "after")
    assert run(parser, input="3+1+2\n3*2*2+1\n").stdout.splitlines()[::2] == ["= 6", "= 13"]


VARIANTS = r"""
%language "c++"
%locations
%define api.value.type variant
%define api.token.constructor
%code requires { #include <memory> }
%code { yy::parser::symbol_type yylex(); }
%token <int> N
%type <std::unique_ptr<int>> sum
%%
top: sum { std::cout << *$1 << " " << @1 << "\n"; } ;
sum: N { $$.reset(new int($1)); } | sum N { $$ = std::move($1); *$$ -= $2; std::cout << @$ << "\n"; } ;
%%
yy::parser::symbol_type yylex() {
    static yy::location at;
    static int count;
    at.step(), at.columns(2);
    return ++count < 4 ? yy::parser::make_N(10 - 3 * count, at) : yy::parser::make_YYEOF(at);
}
void yy::parser::error(const location_type &, const std::string &) {}
int main() { return yy::parser()(); }
"""


def test_variants_that_can_only_be_moved(tmp_path):
    (tmp_path / "g.yy").write_text(fixed(FIX, VARIANTS, "g.yy", method="ll1"), "utf-8")
    bison.bison("-o", "g.cc", "g.yy", cwd=tmp_path)
    run(tool("g++"), "-o", "g", "g.cc", cwd=tmp_path)
    assert run(tmp_path / "g").stdout == "1.1-4\n1.1-6\n2 1.1-6\n"


OWNED = """\
%token <s> WORD
%type <s> path
%destructor { free($$); } <s>
%%
path: WORD
    | path '.' WORD { $$ = join($1, $3); /* frees both */ }
    ;
"""


def test_the_way_out_keeps_the_old_rule_in_a_comment():
    before = document(OWNED, "g.y", method="ll1")
    (offer,) = choices_of(before, FIX)
    assert "port its code by hand" in offer.title
    after = apply_offer(before, offer).document.text
    assert after[after.index("%%") :].splitlines()[1:] == [
        "// TODO: port by hand what the rewritten rules lack. This was:",
        "// path: WORD",
        "//     | path '.' WORD { $$ = join($1, $3); /* frees both */ }",
        "//     ;",
        "path: WORD path_tail",
        "    ;",
        "path_tail: '.' WORD path_tail",
        "         | /* empty */",
        "         ;",
    ]
    assert bison.report(after).accepted


@pytest.mark.parametrize("fix", [FIX, "make-ll1"])
def test_the_way_out_is_never_taken_unasked(fix):
    assert apply_fix(document(OWNED, "g.y", method="ll1"), fix).document.text == OWNED


def test_no_way_out_is_offered_where_none_is_needed():
    assert len(choices_of(document("%%\nl: 'x' | l 'x' { f(); } ;\n", "g.y", method="ll1"), FIX)) == 1


@pytest.mark.parametrize(
    "text",
    [
        "%expect 0\n%left '-'\n%%\ne: 'x' | e '-' e { f(); } ;\n",
        "%expect 0\n%%\ns: e ',' 'y' ;\ne: 'x' | e ',' 'x' ;\n",
        "%expect 0\n%%\ns: e 'y' | f 'y' 'z' ;\ne: 'x' | e 'y' 'x' ;\nf: 'x' 'x' | f error ;\n",
        "%glr-parser\n%expect 0\n%%\ne: 'x' %dprec 1 | e 'x' { f(); } ;\n",
    ],
)
def test_bison_takes_the_way_out_although_only_ll1_was_asked_for(text):
    before = document(text, "g.y", method="ll1")
    offer = choices_of(before, FIX, "e")[0]
    after = apply_offer(before, offer).document
    assert offer.proposal.only_if_chosen
    assert bison.report(after.text).accepted, after.text
    assert sentences(rules_of(after.grammar), 5)["e"] == sentences(rules_of(before.grammar), 5)["e"]


def test_the_second_offer_is_example_4_20_of_the_dragon_book():
    before = document("S → A a | b\nA → A c | S d | ε\n")
    after = apply_offer(before, choices_of(before, FIX)[1]).document
    assert after.text == "S → A a | b\nA → b d A' | A'\nA' → c A' | a d A' | ε\n"


def test_the_textbook_deletes_no_rule():
    before = document("S → B\nA → B a | x\nB → A b | y\n")
    first, second = (apply_offer(before, offer).document.text for offer in choices_of(before, FIX))
    assert "A →" not in first
    assert second == "S → B\nA → B a | x\nB → x b B' | y B'\nB' → a b B' | ε\n"


def test_the_comments_of_a_removed_rule_move_with_its_text():
    check_fix(
        FIX,
        """
        grammar G;
        top : path EOF ;

        path : 'x'
             | member
             ;

        // A field of a record.
        member : path '.' 'x' ; // no spaces

        // The last.
        other : 'y' ;
        """,
        """
        grammar G;
        top : path EOF ;

        path : 'x'
             // A field of a record.
             | path '.' 'x' // no spaces
             ;

        // The last.
        other : 'y' ;
        """,
        "G.g4",
    )


def test_a_comment_goes_above_a_rule_that_has_no_line_for_it():
    check_fix(
        FIX,
        """
        start: e
        e: t | "x"
        // a sum
        t: e "+" "x" // of two
        """,
        """
        start: e
        // a sum
        e: "x" ("+" "x")* // of two
        """,
        "g.lark",
        method="ll1",
    )
