"""The formatter brings what departs from a file's own style into it, and changes nothing but layout."""

import re
from itertools import product
from random import Random
from textwrap import dedent

import pytest

from grammar_core.base.edits import apply_edits
from grammar_core.editing.terms import Refused
from grammar_core.navigation.formatting import formatted
from grammar_core.navigation.formatting.rules import Restyler
from grammar_core.project.document import Document
from support import bison
from support.screens import document
from support.tools import EXAMPLES


def format_(text, name):
    return apply_edits(text, formatted(Document(text, name)))


def screen(text):
    return dedent(text).lstrip("\n").replace("⇥", "\t")


def check(name, before, after):
    assert format_(before, name) == after
    assert format_(after, name) == after


STYLES = {
    "tabs": "{0}\t: X\n\t\t{{\n\t\t  f();\n\t\t}}\n\t| Y Z\n\t;\n",
    "awk": "{0}:\n\t  X\n\t\t{{\n\t\t  f();\n\t\t}}\n\t| Y Z\n\t;\n",
    "bison": "{0}:\n  X\n    {{\n      f();\n    }}\n| Y Z\n;\n",
    "stacked": "{0}\n    : X\n      {{\n        f();\n      }}\n    | Y Z\n    ;\n",
    "hanging": "{0} : X\n    {{\n      f();\n    }}\n  | Y Z ;\n",
    "bars at the ends": "{0}:\n    X\n    {{\n      f();\n    }} |\n    Y Z;\n",
}


def rules_in(style, names):
    return "".join(STYLES[style].format(name) for name in names)


@pytest.mark.parametrize(("house", "other"), list(product(STYLES, repeat=2)))
def test_a_rule_in_any_style_is_brought_into_the_style_of_its_file(house, other):
    check("g.y", f"%%\n{rules_in(house, 'ab')}{rules_in(other, 'c')}", f"%%\n{rules_in(house, 'abc')}")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.y", "%%\nlist\t: ITEM\n\t\t{\n\t\t  first();\n\t\t}\n\t| list ITEM {\n\t\tnext();\n\t}\n\t;\n"),
        ("g.y", f"%%\n{rules_in('tabs', 'abcde')}{rules_in('bison', 'fgh')}"),
        ("g.y", "%%\nsum: A       { a(); }\n   | sum '+' A { b(); }\n   | B       { c(); }\n   ;\n"),
        ("g.y", "%%\na    : X\n     | Y;\nbb   : X\n     | Y;\nccc  : X\n     | Y;\ntoo_long  : X\n          | Y;\n"),
        ("g.y", "%%\r\na: X  \n | Y;\t\r\n\n\n\n\nb: X;"),
        ("s.l", 'D\t[0-9]\nAB\ta\n%%\n{D}\t\tone();\n"if"\t\t|\nx\t\ttwo();\n'),
        ("G.g4", "grammar G;\ns: A\n | B;\nA      : 'a';\nLONGER : 'b';\n"),
        ("g.lark", 'start : a\n  | B\na : B\n  | "c"\nB : "b"\n'),
        ("g.grammar", "Expr -> Expr + T\n  | T\nT -> id\n  | ( Expr )\n"),
        ("s.lexspec", "d = [0-9]\nNUMBER = d+\n"),
    ],
)
def test_a_file_that_keeps_to_its_own_style_is_not_touched(name, text):
    assert formatted(Document(text, name)) == []


@pytest.mark.parametrize(
    ("name", "kept", "before", "after"),
    [
        (
            "g.y",
            "%%\na\t: X\n\t| Y\n\t;\nb\t: X\n\t| Y\n\t;\n",
            """
            c:
              /* empty */
            /* why,
               at length */
            | X   Y
                Z {
                f();
              }
            | Z;
            """,
            """
            c⇥: /* empty */
            ⇥/* why,
            ⇥   at length */
            ⇥| X Y
            ⇥    Z {
            ⇥    f();
            ⇥  }
            ⇥| Z
            ⇥;
            """,
        ),
        (
            "g.y",
            "%%\na\n  : X\n  | Y\n  ;\nb\n  : X\n  | Y\n  ;\n",
            """
            long: X      { x(); }
                | X Y Z  { y();
                           z(); }
                ;
            """,
            """
            long
              : X      { x(); }
              | X Y Z  { y();
                         z(); }
              ;
            """,
        ),
        (
            "g.grammar",
            "Expr   -> Expr + T\n        | T\nT      -> F\n        | ( T )\n",
            "F->a  b\n|c\n",
            "F      -> a b\n        | c\n",
        ),
        ("g.ebnf", 'a = "x", b ;\nb = "y", c ;\n', 'c="x" ,b;\n', 'c = "x", b ;\n'),
        ("s.l", '%%\n[0-9]+\t\tone();\n"if"\t\ttwo();\nelse\t\tthree();\n', "x four();\n", "x\t\tfour();\n"),
        ("s.l", "%%\nab    {\n      }\ncde   {\n      }\n", "f {\n    g();\n  }\n", "f     {\n        g();\n      }\n"),
        ("s.lexspec", "d   = [0-9]\nNUM = d+\n", "ID=  'x'  'y'\n", "ID  = 'x' 'y'\n"),
        (
            "G.g4",
            "grammar G;\na:\n\tA\n\t| B;\nb:\n\tA\n\t| B;\n",
            "c\n    : A\n    | (\n        A B\n      )*\n    ;\n",
            "c:\n\tA\n\t| (\n\t    A B\n\t  )*;\n",
        ),
        ("g.lark", "start: a\n     | b\nitem: a\n    | b\n", "longer :  a\n  |b -> c\n", "longer: a\n      | b -> c\n"),
    ],
)
def test_only_the_rule_that_departs_is_changed(name, kept, before, after):
    check(name, kept + screen(before), kept + screen(after))


def test_each_line_keeps_its_end_and_a_new_line_takes_that_of_the_line_that_it_splits():
    kept = "%%\na\n  : X\n  | Y\n  ;\nb\n  : X\r\n  | Y\n  ;\n"
    check("g.y", kept + "c: X \r\n| Y\t\n;", kept + "c\r\n  : X \r\n  | Y\t\n  ;")


def with_code(indent, lines, prologue="%%\n"):
    """A grammar whose last bar is at `indent`, with an action of some lines. A `>` stands for that indentation."""
    action = "\n".join(["{", *lines, ">}"]).replace(">", indent)
    return f"{prologue}a: X\n    | Y;\nbb: X\n    | Y;\nccccc: X\n    | Y;\nd: X\n{indent}| Y {action};\n"


@pytest.mark.parametrize(
    ("name", "prologue", "lines"),
    [
        ("g.y", "%%\n", ['>  f("a\\', '  b");']),
        ("g.y", "%%\n", ["#if A", ">  f('\"'); /* don't", ">  stop */", "", "#endif"]),
        ("g.y", "%%\n", [">  pre\\", "fix();"]),
        ("g.y", "%{\npackage main\n%}\n%%\n", [">  f(`a", "  b`)"]),
        ("G.g4", "grammar G;\n", ['>  f(R"x(a', "  b", '  )x");']),
        ("G.g4", "grammar G;\n", ['>  f("""', '  b""");']),
    ],
)
def test_an_action_moves_with_its_alternative_but_its_strings_do_not(name, prologue, lines):
    check(name, with_code(" ", lines, prologue), with_code("    ", lines, prologue))


@pytest.mark.parametrize(
    ("name", "prologue", "code"),
    [("G.g4", "grammar G;\n", " if x:\n   y()"), ("g.y", "%%\n", " f(<<<END\n a\n END);")],
    ids=["Python", "here document"],
)
def test_code_whose_margins_may_have_a_meaning_stays_where_it_is(name, prologue, code):
    before = with_code(" ", [code], prologue)
    check(name, before, before.replace("\n | Y {", "\n    | Y {"))


@pytest.mark.parametrize("path", [*EXAMPLES, *bison.EXAMPLES], ids=lambda path: f"{path.parent.name}/{path.name}")
def test_it_is_stable_and_changes_only_white_space_however_that_is_disturbed(path):
    random, original = Random(1), path.read_text("utf-8")
    for round_ in range(15):
        text = (
            re.sub(" ", lambda _: random.choice([" "] * 30 + ["  ", "\t", "\n  ", " \n"]), original)
            if round_
            else original
        )
        if Document(text, path.name).source.readable:
            try:
                once = format_(text, path.name)
            except Refused:
                assert round_
                continue
            assert "".join(once.split()) == "".join(text.split())
            assert format_(once, path.name) == once


@pytest.mark.parametrize("name", ["g.y", "g.grammar"])
def test_a_pass_that_takes_over_rules_finds_the_gaps_that_a_fresh_one_finds(name):
    random = Random(name)
    text = "%%\n" * (name == "g.y") + "".join(f"r{'x' * each}{' ' * (9 - each)}: a\n\t| b ;\n" for each in range(9))
    current = Document(text, name)
    restyler, taken_over = Restyler(current), 0
    for _ in range(100):
        start, end = random.choice([each.span() for each in re.finditer(r"(?<!%%)\s+", current.text)])
        blanks = random.choice([" ", "   ", "\t", "\n", "\n\n", "\n  "])
        current = current.with_text(current.text[:start] + blanks + current.text[end:])
        earlier, restyler = restyler.rules, Restyler(current, restyler)
        assert [rule.gaps for rule in restyler.rules] == [rule.gaps for rule in Restyler(current).rules]
        taken_over += len(set(earlier) & set(restyler.rules))
    assert taken_over > 100


def parser_of(text, path, folder):
    """What Bison generates, without the margins that move with an action."""
    folder.mkdir()
    (folder / path.name).write_text(text, "utf-8")
    header = ["--header"] if "api.header.include" in text else []
    bison.bison("--no-lines", *header, path.name, cwd=folder)
    files = [file for file in sorted(folder.iterdir()) if file.name != path.name]
    return [line.strip() for file in files for line in file.read_text("utf-8").splitlines()]


@pytest.mark.parametrize("path", bison.EXAMPLES[::3], ids=lambda path: path.parent.name)
def test_bison_generates_the_same_parser(path, tmp_path):
    before = re.sub(r"\n *\| ", "\n       |  ", path.read_text("utf-8"), count=1)
    after = format_(before, path.name)
    assert after != before
    assert parser_of(after, path, tmp_path / "after") == parser_of(before, path, tmp_path / "before") != []


def test_a_broken_file_is_left_alone():
    with pytest.raises(Refused):
        formatted(document("%%\ns:   'a ;", "g.y"))
