"""`numbering = "book"`, against the tables that the books print."""

import json
import re

import pytest

from gramlens.views import parse_tables
from grammar_core.model.method import Method
from grammar_core.project.document import Document

BOOK = "/* gramlens: numbering=book */\n"
EXPRESSIONS = "E → E + T | T\nT → T * F | F\nF → ( E ) | id\n"
DRAGON_SLR = """
0 (:s4 id:s5 E:1 T:2 F:3
1 +:s6 $:acc
2 +:r2 *:s7 ):r2 $:r2
3 +:r4 *:r4 ):r4 $:r4
4 (:s4 id:s5 E:8 T:2 F:3
5 +:r6 *:r6 ):r6 $:r6
6 (:s4 id:s5 T:9 F:3
7 (:s4 id:s5 F:10
8 +:s6 ):s11
9 +:r1 *:s7 ):r1 $:r1
10 +:r3 *:r3 ):r3 $:r3
11 +:r5 *:r5 ):r5 $:r5
"""
DRAGON_LR1 = """
0 c:s3 d:s4 S:1 C:2
1 $:acc
2 c:s6 d:s7 C:5
3 c:s3 d:s4 C:8
4 c:r3 d:r3
5 $:r1
6 c:s6 d:s7 C:9
7 $:r3
8 c:r2 d:r2
9 $:r2
"""
PARENTHESES = "1 Goal → List\n2 List → List Pair\n3      | Pair\n4 Pair → ( List )\n5      | ( )\n"
COOPER = """
0 (:s3 List:1 Pair:2
1 (:s3 $:acc Pair:4
2 (:r3 $:r3
3 (:s7 ):s8 List:5 Pair:6
4 (:r2 $:r2
5 (:s7 ):s10 Pair:9
6 (:r3 ):r3
7 (:s7 ):s12 List:11 Pair:6
8 (:r5 $:r5
9 (:r2 ):r2
10 (:r4 $:r4
11 (:s7 ):s13 Pair:9
12 (:r5 ):r5
13 (:r4 ):r4
"""


def grids(text, method, name="a.grammar"):
    return parse_tables.grids_of(Document(BOOK + text, name).analysis, method)


def written(grid):
    rows = [
        [row[0], *(f"{on}:{cell}" for on, cell in zip(grid.header[1:], row[1:], strict=True) if cell)]
        for row in grid.rows
    ]
    return "\n" + "".join(" ".join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("text", "method", "table"),
    [
        (EXPRESSIONS, Method.SLR, DRAGON_SLR),
        (EXPRESSIONS, Method.LALR, DRAGON_SLR),
        (EXPRESSIONS, Method.IELR, DRAGON_SLR),
        ("S → C C\nC → c C | d\n", Method.LR1, DRAGON_LR1),
        (PARENTHESES, Method.LR1, COOPER),
    ],
)
def test_the_table_is_the_books(text, method, table):
    assert written(grids(text, method)[1]) == table


def test_a_yacc_file_gives_the_books_table_too():
    text = "%token id\n%%\nS: C C;\nC: 'c' C | 'd';\n"
    assert written(grids(text, Method.LR1, "a.y")[1]).replace("'", "") == DRAGON_LR1


def test_nonterminals_come_in_the_order_of_the_items():
    table = written(grids("S → L = R | R\nL → * R | id\nR → L\n", Method.SLR)[1])
    assert "\n4 *:s4 id:s5 L:8 R:7\n" in table


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        (PARENTHESES, "1 2 3 4 5"),
        ("(5) S → a S\n(7) S → b\n", "0 5 7"),
        ("S → a S    (5)\nS → b      (7)\n", "0 5 7"),
        ("0. S → a S\n1. S → b\n", "– 0 1"),
        ("1. S → a S\n2. U → U\n3. S → b\n", "0 1 3"),
        ("4. S → a S | T\n5. T → b\n", "0 1 2 3"),
        ("4. S → a S\n4. S → b\n", "0 1 2"),
    ],
)
def test_productions_keep_their_numbers_if_each_has_its_own(text, numbers):
    assert [row[0] for row in grids(text, Method.SLR)[0].rows] == numbers.split()


def test_the_flag_wins_over_a_comment_and_that_over_the_setting(gramlens, tmp_path):
    def shift_of_id(comment, *flags):
        (tmp_path / "e.grammar").write_text(comment + EXPRESSIONS, "utf-8")
        answer = json.loads(gramlens("table", "e.grammar", "--method=slr", "--format=json", *flags).stdout)
        return answer["states"][0]["actions"]["id"]

    (tmp_path / "gramlens.toml").write_text('numbering = "book"')
    assert shift_of_id("") == ["s5"]
    assert shift_of_id("# gramlens: numbering=bison\n") == ["s2"]
    assert shift_of_id("# gramlens: numbering=bison\n", "--numbering=book") == ["s5"]


def test_traces_and_messages_use_it(gramlens, tmp_path):
    (tmp_path / "e.grammar").write_text(EXPRESSIONS, "utf-8")
    steps = gramlens("parse", "e.grammar", "id * id + id", "--method=slr", "--numbering=book").stdout
    assert re.findall(r", to (\d+)", steps) == ["5", "7", "5", "6", "5"]
    (tmp_path / "if.grammar").write_text("S → i S e S | i S | a\n", "utf-8")
    said = gramlens("check", "if.grammar", "--method=slr", "--numbering=book", "--format=json", status=1).stdout
    assert "state 4" in said


def test_a_wrong_value_in_a_comment_is_named():
    (problem,) = Document("# gramlens: numbering=dragon\nS → a\n", "a.grammar").diagnostics()
    assert problem.message == "`numbering` cannot be `dragon`: it is `bison` or `book`."
