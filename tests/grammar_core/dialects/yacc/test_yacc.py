"""The Yacc reader: spellings that Bison does not have, recovery from slips, and other tools' files."""

import pytest

from support.grammars import rules_of
from support.screens import check, document


@pytest.mark.parametrize(
    "text",
    [
        "\\token A\n\\left '+'\n\\\\\ns: A | s '+' s = { $$ = $1; } ;",
        "%0 A\n%< '+'\n%2 B\n%%\ns: A | s '+' s %= '+' | B ;",
        '%TOKEN A, B\n%ident "v1"\n%%\ns: A B a$b\na$b: A',
        "%{\npackage main\n%}\n%token A\n%%\ns: A { x := `}'\n\"`; y := '}' } | größe\ngröße: '→'",
        '%token <std::map<int, std::vector<a->b>>> A 0x10 _("an a")\n%%\ns.t-u: "an a" { $<std::pair<a, b>>1; }',
        "%token <std::array<int, 7 % 4>> A\n%type <struct { int a; }> s\n%%\ns: A { $$.a = 1; }",
        "%token A\r%%\rs: A // c\r | s A { /* \f */ }\r",
    ],
)
def test_valid_files_are_left_in_peace(text):
    checked = document(text, "g.y")
    assert checked.is_whole
    assert [each.message for each in checked.diagnostics() if each.severity != "hint"] == []


def test_an_unclosed_brace_costs_one_rule():
    checked = check(
        """
        %token A
        %%
        s: t u { if (x) { y(); } ;
               ^ syntax-error: `}` is missing
        t: A { z(); } ;
        u: A missing ;
             ^^^^^^^ undefined-symbol
        """,
        "g.y",
    )
    assert list(rules_of(checked.grammar)) == ["s", "t", "u"]


def test_a_brace_closed_too_early_gives_one_error():
    check(
        """
        %token A
        %%
        s: t { if (x) } y(1);
                         ^ syntax-error
               switch (z) { case B: break; }
               default: w(); }
          | A ;
        t: A ;
        """,
        "g.y",
    )


@pytest.mark.parametrize(
    "screen",
    [
        "%%\ns: t ;\nt 'a' | 'b' ;\n^ syntax-error: colon\n",
        "%%\ns: 'a t ;\n   ^^^^^^ syntax-error: quote\nt: 'b' ;\n",
        "%tokn A\n^^^^^ syntax-error: Did you mean `%token`\n%%\ns: 'a' ;\n",
        "%expect many\n^^^^^^^ syntax-error: %expect number\n%%\ns: 'a' ;\n",
        "%{\n^^ syntax-error\nint x;\n%token A\n%%\ns: A ;\n",
        "%token A\ns: A t ;\n^ syntax-error: %%\nt: A ;\n",
        "%%\ns: 'a' { $1 + $2; } ;\n              ^^ bad-reference: out of range\n",
        "#include <stdio.h>\n^ syntax-error\n%token A\n%%\ns: A ;\n",
        "%left '+'\n%right '+'\n       ^^^ bad-declaration: information\n%%\ns: 'a' | s '+' s ;\n",
        "%%\ns: '==' ;\n   ^^^^ bad-declaration: an older Yacc\n",
        "%token A\n%start A\n       ^ bad-declaration\n%%\ns: A ;\n",
    ],
)
def test_slips(screen):
    check(screen, "g.y")


@pytest.mark.parametrize(
    ("tool", "text"),
    [
        ("Lemon", "%token_type {int}\nprogram ::= expr(A). { use(A); }\nexpr(A) ::= NUM(B). { A = B; }\n"),
        ("Racc", "class Calc\n  prechigh\n    left '*'\n  preclow\nrule\n  e: e '*' e { result = val[0] }\nend\n"),
        ("Happy", "{\nmodule Main where\n}\n%name calc\n%tokentype { Token }\n%%\nE : E '+' E { Plus $1 $3 }\n"),
        ("Lrama", "%token A\n%rule pair(X, Y): X Y ;\n%%\ns: pair(A, A) ;\n"),
        ("preprocessor", "%token A\n%%\ns: A\n" + "#ifdef EXTRA\n | A A\n#endif\n" * 3 + ";\n"),
        ("`ONLY_IF(`", "ONLY_IF(3.0, %debug)\n%token A\n%%\ns: A ;\n"),
        ("preprocessor", "@PURE_PARSER@\n%token A\n%%\ns: A ;\n"),
    ],
)
def test_another_tools_file_gets_one_note(tool, text):
    (note,) = document(text, "g.y").diagnostics()
    assert (note.code, note.severity) == ("other-tool", "information")
    assert tool in note.message


def test_yyeof_is_an_ordinary_name_once_another_token_is_numbered_0():
    check("%token END 0\n%%\ns: YYEOF END;\nYYEOF: 'a';\n", "g.y")
    check(
        """
        %token END 0
        %%
        s: YYEOF;
           ^^^^^ undefined-symbol
        """,
        "g.y",
    )


@pytest.mark.parametrize("name", ["YYEOF", "YYerror"])
def test_a_built_in_token_cannot_have_a_rule(name):
    check(f"%%\ns: 'a';\n{name}: 'b';\n{'^' * len(name)} bad-declaration: is a token\n", "g.y")


@pytest.mark.parametrize("end", ["$", "@", "$<", "$["])
def test_a_text_may_end_in_the_middle_of_a_reference(end):
    assert "syntax-error" in [each.code for each in document(f"%%\ns: 'a' {{ {end}", "g.y").diagnostics()]
