"""Mistakes with values: one squiggle for one cause, and the fix that the author would have written."""

from textwrap import dedent

import pytest

from grammar_core.dialects.yacc import rule_values
from support.bison_messages import messages_of
from support.screens import check, document, fixed

TYPES = """\
%union {
  int n;
  struct tree *t;
}
%token <n> NUM
%token MARK
"""


def typed(text):
    return TYPES + dedent(text).lstrip("\n")


def test_a_symbol_with_no_type_is_reported_once_in_its_own_rule():
    screen = """
        %%
        top: sum { print($1); } ;
        sum: NUM { $$ = $1; } | sum '+' NUM { $$ = $1 + $3; } ;
                   ^^ untyped-value: error
        """
    (error,) = [each for each in check(typed(screen), "g.y", hints=False).diagnostics() if each.severity == "error"]
    assert len(error.related) == 3


@pytest.mark.parametrize(
    "screen",
    [
        """
        %type <n> sum
        %%
        sum: NUMM { $$ = $1; } ;
             ^^^^ undefined-symbol
        """,
        """
        %type <n> summ
                  ^^^^ undefined-symbol: error `summ` has no rule, and `sum` has no type
        %%
        sum: NUM { $$ = $1; } | sum NUM { $$ = $1 + $2; } ;
        """,
        """
        %type <n> sum top
        %type <n> sum top
        ^^^^^^^^^^^^^^^^^ bad-declaration: declared already
        %%
        top: sum ;
        sum: NUM ;
        """,
        """
        %tpye <n> sum
        ^^^^^ syntax-error
        %%
        sum: NUM { $$ = $1; } ;
        """,
        """
        %tokn PLUS
        ^^^^^ syntax-error
        %%
        sum: NUM PLUS NUM ;
        """,
        """
        %type <n> sum
        %%
        sum: NUM
           | MARK NUM   { $$ = $2; }
             '(' sum ')' { $$ = $2; }
             ^^^ missing-bar
           ;
        """,
        """
        %type <n> sum
        %%
        sum: MARK { $$ = 0; }
           | NUM
             sum '+' NUM { $$ = $1 + $3; }
             ^^^ missing-bar: error
           ;
        """,
        """
        %type <n> sum
        %%
        sum: %empty { $$ = 0; }
             sum NUM { $$ = $1 + $2; }
             ^^^ syntax-error: A `|` seems to be missing
           ;
        """,
        """
        %type <n> sum
        %%
        sum: NUM[a] { $sum = $a; }
             MARK NUM[a] { $sum = $a + $a; }
             ^^^^ syntax-error: A `|` seems to be missing
           ;
        """,
        """
        %type <n> sum
        %%
        sum: MARK '('
               NUM ')' { $$ = $1; }
                              ^^ untyped-value
           ;
        """,
    ],
)
def test_one_mistake_is_one_squiggle(screen):
    check(typed(screen), "g.y", hints=False)


def test_a_lost_bar_is_seen_without_types():
    check(
        """
        %token DAYS NEVER
        %%
        delay: NEVER { $$ = 0; }
               DAYS  { $$ = $1; }
               ^^^^ missing-bar: information
             | DAYS '+' { $$ = count(); }
               DAYS  { $$ = $3; }
             ;
        """,
        "g.y",
    )


@pytest.mark.parametrize(
    ("rules", "tag"),
    [
        ("top: new { $$ = $1; } ;\nnew: MARK { $$ = make(); } ;", "t"),
        ("top: new { $$ = leaf($1); } ;\nnew: other { $$ = $1; } ;\nother: NUM ;", "n"),
        ("top: NUM { $$ = leaf($1); } | new { use($1); } ;\nnew: MARK { $$ = leaf(0); } ;", "t"),
        ("top: NUM { $$ = leaf($1); } | new { $$ = leaf($1); } ;\nnew: MARK { $$ = 1; } ;", "n"),
        ("top: new { $$ = $1; } ;\nnew: NUM { $$ = $1; } ;", None),
        ("top: new { print($1); } | NUM { print($1); } ;\nnew: MARK { $$ = 1; } ;", None),
    ],
)
def test_a_type_is_offered_only_where_the_actions_agree(rules, tag):
    before = typed(f"%type <t> top\n%%\n{rules}\n")
    after = fixed("declare-type", before, "g.y")
    assert f"%type <{tag}> new\n" in after if tag else after == before


@pytest.mark.parametrize(
    ("fix", "before", "after"),
    [
        (
            "declare-type",
            "%type <n> s\n%token X\n%%\ns: X { $$ = $1; } ;",
            "%type <n> s\n%token <n> X\n%%\ns: X { $$ = $1; } ;",
        ),
        ("add-action", "%type <t> s\n%%\ns: /* empty */ ;", "%type <t> s\n%%\ns: /* empty */ { $$ = NULL; } ;"),
        ("add-action", "%type <n> s\n%%\ns: %empty | NUM ;", "%type <n> s\n%%\ns: %empty { $$ = 0; } | NUM ;"),
        (
            "add-action",
            "%type <t> s u\n%%\ns: | MARK u { $$ = $2; } ;\nu: { $$ = NIL; } ;",
            "%type <t> s u\n%%\ns: { $$ = NIL; } | MARK u { $$ = $2; } ;\nu: { $$ = NIL; } ;",
        ),
        (
            "insert-bar",
            "%type <n> s\n%%\ns:\n\t\tNUM\n\t\t| MARK { $$ = 0; }\n\t\t /* empty */ { $$ = 1; }\n\t;",
            "%type <n> s\n%%\ns:\n\t\tNUM\n\t\t| MARK { $$ = 0; }\n\t\t| /* empty */ { $$ = 1; }\n\t;",
        ),
        (
            "renumber-values",
            "%type <n> s\n%%\ns: MARK {} NUM { $$ = at($2, @2, @1); /* $2 */ } ;",
            "%type <n> s\n%%\ns: MARK {} NUM { $$ = at($3, @3, @1); /* $2 */ } ;",
        ),
        ("insert-bar", "%%\ns: %empty\n   s NUM\n ;", "%%\ns: %empty\n | s NUM\n ;"),
        ("remove-repetition", "%type <n> s\n%type <n> s;\n%%\ns: NUM ;", "%type <n> s\n%%\ns: NUM ;"),
        ("correct-name", "%type <n> summ\n%%\nsum: NUM { $$ = $1; } ;", "%type <n> sum\n%%\nsum: NUM { $$ = $1; } ;"),
        ("correct-word", "%%\ns: NUM[count] { f($coutn); } ;", "%%\ns: NUM[count] { f($count); } ;"),
        ("correct-word", "%tokn B\n%%\ns: B ;", "%token B\n%%\ns: B ;"),
        ("mark-empty", "%%\ns: %empty | u NUM ;\nu: /* empty */ ;", "%%\ns: %empty | u NUM ;\nu: %empty ;"),
        (
            "update-directive",
            '%name-prefix="a"\n%no_lines\n%%\ns: NUM ;',
            "%define api.prefix {a}\n%no-lines\n%%\ns: NUM ;",
        ),
    ],
)
def test_bison_has_nothing_to_say_after_a_fix(fix, before, after):
    assert messages_of(TYPES + before)
    assert fixed(fix, TYPES + before, "g.y") == TYPES + after
    assert messages_of(TYPES + after) == []


def test_a_repetition_that_adds_an_alias_is_not_removed():
    text = '%token A\n%token A "a"\n%%\ns: "a" ;\n'
    assert fixed("remove-repetition", text, "g.y") == text


def test_a_key_reads_the_actions_of_one_rule(monkeypatch):
    rules = "".join(f"r{n}: WORD r{n + 1} {{ keep($1); }} ;\n" for n in range(30))
    before = document(typed(f"%token <t> WORD\n%destructor {{ drop($$); }} <t>\n%%\n{rules}r30: MARK ;\n"), "g.y")
    assert "unused-value" not in [each.code for each in before.diagnostics()]
    read, bindings = [], rule_values.bindings
    monkeypatch.setattr(
        rule_values, "bindings", lambda text, head, *rest: read.append(head.name) or bindings(text, head, *rest)
    )
    after = before.with_text(before.text.replace("r8 { keep($1); }", "r8 { keep(); }"))
    assert [each.code for each in after.diagnostics() if each.severity != "hint"] == ["unused-value"]
    assert set(read) <= {"r6", "r7"}


def test_a_changed_declaration_reaches_the_rules_that_were_not_reread():
    before = document(typed("%type <n> sum\n%%\nsum: NUM ;\n"), "g.y")
    assert [each.code for each in before.diagnostics() if each.severity != "hint"] == []
    after = before.with_text(before.text.replace("<n> sum", "<t> sum"))
    assert [each.code for each in after.diagnostics() if each.severity != "hint"] == ["default-action"]
