"""Which Yacc a file is for, and the files that are for none."""

import pytest

from gramlens.views.verdict import with_refusal
from grammar_core.dialects.registry import GENERATORS
from grammar_core.dialects.yacc.generators import Generator
from support.screens import check, document
from support.tools import run, tool

TWO_PRECEDENCES = "%left '+'\n%right '+'\n%%\ns: 'a' | s '+' s ;\n"
TYPED = "%union { int n; }\n%token <n> A\n%token B\n%type <n> s\n"


def loud(text, name="g.y", **settings):
    return [each for each in document(text, name, **settings).diagnostics() if each.severity != "hint"]


def test_the_setting_has_each_generator():
    assert tuple(Generator) == GENERATORS


@pytest.mark.parametrize(
    ("start", "settings", "severity"),
    [
        ("", {}, "information"),
        ("%defines\n", {}, "error"),
        ("", {"generator": "bison"}, "error"),
        ("", {"generator": "byacc"}, "warning"),
        ("", {"generator": "goyacc"}, "error"),
    ],
)
def test_the_generator_decides_the_severity(start, settings, severity):
    (found,) = loud(start + TWO_PRECEDENCES, **settings)
    is_open = severity == "information"
    assert (found.severity, "Bison refuses" in found.message) == (severity, is_open)
    assert with_refusal("no conflicts", [found]) == "no conflicts" + ("; Bison would refuse it" if is_open else "")


@pytest.mark.parametrize(
    "text",
    [
        "%%\ns: A { $$ = 1; } A ;",
        "%%\ns: B { $$ = $1; } ;",
        "%%\ns: B ;",
        "%%\ns: A | ;",
        "%%\ns: A %prec C ;",
        "%%\ns: A[a] ;",
        "%%\ns: A <n>{} A ;",
        "%%\ns: A '==' '\\d' ;",
        "%%\ns: A ;\n%token C ;",
        "%type <n> s gone\n%%\ns: A ;",
        "%token C, D <n>\n%%\ns: A ;",
        "%token C 300 D 300\n%pure_parser\n%%\ns: A ;",
        "%define api.pure\n%%\ns: A ;",
        "%precedence B\n%%\ns: A ;",
    ],
)
def test_byaccs_verdict(text, tmp_path):
    (tmp_path / "g.y").write_text(f"{TYPED}{text}\n", "utf-8")
    done = run(tool("byacc"), "g.y", check=False, cwd=tmp_path)
    severities = {each.severity for each in loud(f"{TYPED}{text}\n", generator="byacc")} - {"information"}
    assert severities == ({"error"} if done.returncode else {"warning"} if done.stderr else set())


def test_a_file_in_go_is_not_held_to_bisons_rules():
    text = "%{\npackage p\n%}\n%token A, B\n%pure-parser\n%%\ns: A B '→' ;\n"
    assert loud(text) == []
    assert [each.message for each in loud(text, generator="goyacc")] == ["goyacc does not have `%pure-parser`."]


def test_a_cxx_extension_leaves_open_that_the_command_line_names_the_language():
    text = "%define api.namespace {calc}\n%%\ns: 'a' ;\n"
    assert [[each.severity for each in loud(text, name)] for name in ("g.y", "g.yy")] == [["error"], ["information"]]


@pytest.mark.parametrize(
    ("text", "beside"),
    [
        ("Quiet(' the orders ')\nOrder: BUY Item | SELL Item ;\n", {}),
        ("Order: BUY Item | SELL Item ;\n", {"main.y": "%%\ntop: Order ;\ninclude(`g.y')\n"}),
        ("%token BUY SELL\n", {"main.m4": "include(g.y)\n"}),
        ("".join(f"order{n}: BUY item{n} ;\n" for n in range(20)), {}),
        ("%start Expr\n%%\nExpr -> Result<u64, ()>: 'INT' { parse($span) } ;\n", {}),
        ("%%\nExpr -> ast::Expr<'input>\n  : 'INT' { Expr::Int($1?) }\n  ;\n", {}),
    ],
)
def test_an_m4_fragment_or_a_grmtools_file_gets_one_note(text, beside):
    assert [(each.code, each.severity) for each in loud(text, beside=beside)] == [("other-tool", "information")]


@pytest.mark.parametrize(
    "text",
    [
        "Order: 'b' | 's' ;\n",
        "%%\nexpr -> expr ':' term ;\n",
        "define parse.error verbose\n%%\ns: 'a' ;\n",
        "{%\nint depth;\n%}\n%%\ns: 'a' ;\n",
        "%%\ns: 'a'\n#ifdef EXTRA\n | 'b' ;\n",
    ],
)
def test_a_slip_is_not_taken_for_another_tool(text):
    assert [(each.code, each.severity) for each in loud(text)] == [("syntax-error", "error")]


def test_a_stray_conditional_is_not_passed_in_silence():
    screen = """
        %token A
        %%
        s: A
        #ifdef EXTRA
        ^^^^^^^^^^^^ other-tool: warning Bison refuses
         | A A
        #endif
        ;
        """
    text = check(screen, "g.y").text
    assert [each.severity for each in loud(text, generator="bison")] == ["error"]


@pytest.mark.parametrize(
    "code",
    [
        "\n  node->kind = wide ? 2 : 1;\n",
        "\n  p->next\n  : 0;\n",
        "/*\nsum ::= sum PLUS term.\n*/",
        " $$ = list($1); ",
        "\nclass Driver\n{\n  rule *first;\n};\n",
        "/*\n---- header\n*/",
    ],
)
def test_code_is_no_sign_of_another_tool(code):
    for text in (f"%{{{code}%}}\n%%\ns: 'a' ;\nt 'b' ;\n", f"%%\ns: 'a' {{{code}}}}} ;\n"):
        assert [(each.code, each.severity) for each in loud(text)] == [("syntax-error", "error")]
