"""Two parses of one text, drawn within a width."""

import pytest

from gramlens.views.plain import width
from gramlens.views.rival_trees import side_by_side
from grammar_core.project.running import run_text
from support.screens import document

DANGLING = """grammar G; top : st+ EOF ; st : 'if' e st ('else' st)? | 'go' ; e : N+ ;
N : [0-9漢]+ ; WS : ' ' -> skip ;"""


def drawn(text, room, titles=("Taken", "Lost"), grammar=DANGLING):
    run = run_text(document(grammar, "G.g4"), text)
    return side_by_side(run.trees[0], run.forks[0].other_tree(), titles, room)


def test_only_what_differs_is_drawn_and_what_both_have_is_its_text():
    assert drawn("go if 1 2 if 漢 go else go go", 80) == [
        "Taken           Lost",
        "st              st",
        "├─ 'if'         ├─ 'if'",
        "├─ e 1 2        ├─ e 1 2",
        "└─ st           ├─ st",
        "   ├─ 'if'      │  ├─ 'if'",
        "   ├─ e 漢      │  ├─ e 漢",
        "   ├─ st go     │  └─ st go",
        "   ├─ 'else'    ├─ 'else'",
        "   └─ st go     └─ st go",
    ]


def test_in_a_narrow_place_one_is_above_the_other():
    rows = drawn("if 1 if 2 go else go", 20)
    assert (rows[:2], rows[10:13]) == (["Taken", "st"], ["", "Lost", "st"])


@pytest.mark.parametrize("room", [8, 25, 40, 60, 80])
def test_no_row_is_wider_than_the_room(room):
    rows = drawn(f"if {'漢' * 40} if 2 go else go", room, ("a long title " * 9, "x" * 90))
    assert max(map(width, rows)) <= room


def test_a_long_run_of_common_siblings_is_counted():
    grammar = "grammar G; s : 'x'* (a | b) EOF ; a : 'y' ; b : 'y' ;"
    assert drawn("x" * 1000 + "y", 80, grammar=grammar)[4].split() == ["├─", "…", "996", "more"] * 2
