"""The formatter changes layout, and nothing else."""

import re
from random import Random
from textwrap import dedent

import pytest

from grammar_core.document import Document
from grammar_core.editing.parts import Refused
from grammar_core.navigation.formatting import formatted
from grammar_core.text.edits import apply_edits
from support import bison
from support.screens import document
from support.tools import EXAMPLES


def format_(text, name):
    return apply_edits(text, formatted(Document(text, name)))


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        (
            "g.y",
            """
            %token A   B\t
            %%
              s:   A   t   { one( ) ; }  /* first */
            /* second */
            | B {
                two();
              } |
              t ;




            t:A|B;""",
            """
            %token A   B
            %%
            s
              : A t   { one( ) ; }  /* first */
            /* second */
              | B {
                two();
              } |
                t
              ;


            t: A | B ;
            """,
        ),
        ("g.grammar", "E→E  +  T\n|T\nTerm -> id   # why\n", "E    → E + T\n     | T\nTerm -> id   # why\n"),
        ("g.grammar", "S→aSb|c  \n", "S→aSb|c\n"),
        ("g.ebnf", 'a="x" ,b;\n\nbb={ "y" };', 'a = "x", b ;\n\nbb = { "y" } ;\n'),
        (
            "s.l",
            'D\t[0-9]\nAB a\n%%\n{D} one( );\n"if"\t|\nx {\n }\n',
            'D   [0-9]\nAB  a\n%%\n{D}   one( );\n"if"  |\nx {\n }\n',
        ),
        ("s.lexspec", "d=[0-9]\nNUM  =  d+  + 'x'  -> skip\n", "d   = [0-9]\nNUM = d+ + 'x'  -> skip\n"),
        ("G.g4", "grammar G;\ns:A  # One\n|B* # Two;", "grammar G;\ns\n    : A  # One\n    | B* # Two\n    ;\n"),
        ("g.lark", '?start :  "a"  B\n|B -> b\nB:"b"\r\n', '?start: "a" B\n      | B -> b\nB: "b"\n'),
    ],
)
def test_layouts(name, before, after):
    before, after = (dedent(each).lstrip("\n") for each in (before, after))
    assert format_(before, name) == after == format_(after, name)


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


@pytest.mark.parametrize("path", bison.EXAMPLES[::3], ids=lambda path: path.parent.name)
def test_bison_reads_the_same_grammar(path):
    text = path.read_text("utf-8")
    assert bison.report(format_(text, path.name)).kernels == bison.report(text).kernels != []


def test_a_broken_file_is_left_alone():
    with pytest.raises(Refused):
        formatted(document("%%\ns:   'a ;", "g.y"))
