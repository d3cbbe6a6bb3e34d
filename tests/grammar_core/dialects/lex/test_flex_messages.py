"""Where flex's mistakes are shown, and how they are mended."""

import pytest

from support.screens import check, check_fix, document


def test_a_lost_separator_is_named():
    check(
        """
        %option noyywrap
        "a"  return 1;
        ^^^^^^^^^^^^^^ syntax-error: the `%%` that starts the rules is missing
        "b"  return 2;
        """,
        "s.l",
    )


def test_an_action_below_its_pattern_gets_a_note_although_flex_builds_it():
    check(
        """
        %%
        [0-9]+
        {
        ^ doubtful-notation: information An action must start on the line of its pattern
        count++;
        }
        """,
        "s.l",
        hints=False,
    )


def test_a_begin_in_the_grammar_is_a_use():
    scanner = "%x RAW\n%%\n<*>.|\\n ;\n"
    grammar = "%%\ns: 'a' { BEGIN(RAW); } ;\n"
    assert document(scanner, "g.l", {"g.l": scanner, "g.y": grammar}).diagnostics() == []
    unused = document(scanner, "g.l", {"g.l": scanner, "g.y": grammar.replace("BEGIN(RAW);", "/* RAW */")})
    assert [each.code for each in unused.diagnostics()] == ["unused-condition"]


def test_code_after_the_rules_gets_its_separator():
    code = "/* why */\nint main()\n{\n  yylex();\n}\n"
    check_fix("add-missing-line", f"%%\na ;\n{code}", f"%%\na ;\n%%\n{code}", "s.l")
    check_fix("add-missing-line", "%%\r\na ;", "%%\r\na ;\r\n", "s.l")


def test_a_catch_all_goes_last_but_before_a_wider_one():
    check_fix(
        "move-token-up",
        """
        %x A
        %%
         /* any */
        .       other();
        [a-z]+  name();
        "+"     |
        "-"     sign();
        .|\\n    ;
        <A>a    ;
        """,
        """
        %x A
        %%
        [a-z]+  name();
        "+"     |
        "-"     sign();
         /* any */
        .       other();
        .|\\n    ;
        <A>a    ;
        """,
        "s.l",
    )


def test_a_catch_all_keeps_its_scope():
    check_fix("move-token-up", "%s A\n%%\n. ;\n<A>{\na ;\n}\n", "%s A\n%%\n<A>{\na ;\n}\n. ;\n", "s.l")
    check_fix("move-token-up", "%s A\n%%\n<A>{\n. ;\na ;\n}\nb+ ;\n", "%s A\n%%\n<A>{\na ;\n. ;\n}\nb+ ;\n", "s.l")
    check_fix("move-token-up", "ANY = .\nA = 'a'\nB = 'b'+\n", "A = 'a'\nB = 'b'+\nANY = .\n", "s.lexspec")


@pytest.mark.parametrize("line", ["%o 5000", '%option outfile="lexer.c"', '%option prefix="unicode"'])
def test_flexs_own_directives_are_no_sign_of_another_tool(line):
    assert [each.code for each in document(f'{line}\n%%\n"a ;\n', "s.l").diagnostics()] == ["syntax-error"]


def test_a_fault_in_a_definition_is_told_once_and_there():
    check(
        r"""
        BLANK \
              ^ syntax-error: lone backslash
        NAME ([a-z]+
             ^ syntax-error: is not closed
        %%
        {BLANK}+   ;
        {NAME}/":" ;
        {NAME}$    ;
        """,
        "s.l",
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("%{\nint depth;\ndigit [0-9]\n%%\n{digit} ;\n", "`%}` is missing"),
        ("%x A B\n%%\n<A>{\n<<EOF>> ;\n<B>{\n<<EOF>> ;\n}\n", "scope is not closed"),
        ("%%\na ;\n/* why */\nint yywrap(void) { return 1; }\n", "the `%%` that ends the rules"),
    ],
)
def test_a_lost_line_is_one_error(text, cause):
    (problem,) = document(text, "s.l").diagnostics()
    assert cause in problem.message
