"""Which groups of conflicts came or went."""

import pytest

from support.comparisons import compared

OLD = """\
%token IF ELSE N A
%%
stmt: e ';' | IF stmt | IF stmt ELSE stmt | '{' items '}' ;
e: N | e '+' e ;
items: %empty | A | items A ;
"""


def changes(old, new, name="g.y"):
    """Each change, with the rule and the number of its conflicts in each version."""

    def placed(text, side):
        return side and (text[text.rfind("\n", 0, side.span.start) + 1 :].split()[0].strip(":"), side.number)

    found = compared(old, new, name, steps=20_000).conflicts
    return [(each.kind, placed(old, each.old), placed(new, each.new)) for each in found]


def test_only_the_group_that_was_cured_is_told():
    new = OLD.replace("| A | items", "| items")
    assert changes(OLD, new) == [("went", ("items", 1), None)]
    assert changes(new, OLD) == [("came", None, ("items", 1))]


def test_one_conflict_may_take_the_place_of_another():
    new = OLD.replace("| A | items", "| items").replace("e ';' |", "e ';' | N ';' |")
    assert [kind for kind, _, _ in changes(OLD, new)] == ["went", "came"]


def test_a_group_may_grow_or_shrink():
    new = OLD.replace("e '+' e", "e '+' e | e '-' e")
    assert changes(OLD, new) == [("grew", ("e", 1), ("e", 4))]
    assert changes(new, OLD) == [("shrank", ("e", 4), ("e", 1))]


@pytest.mark.parametrize(
    "new",
    [
        OLD.replace("stmt", "statement").replace("items", "list"),
        OLD.replace("IF stmt", "head stmt") + "head: IF ;",
        OLD.replace("IF stmt | IF stmt ELSE stmt", "choice") + "choice: IF stmt | IF stmt ELSE stmt ;",
    ],
)
def test_a_conflict_that_was_only_renamed_or_moved_stays(new):
    assert changes(OLD, new) == []


def test_a_stronger_method_removes_a_conflict():
    old = "%%\ns: 'a' x 'c' | 'a' y 'd' | 'b' y 'c' | 'b' x 'd' ;\nx: 'e' ;\ny: 'e' ;"
    assert [kind for kind, _, _ in changes(old, "%define lr.type ielr\n" + old)] == ["went"]


def test_ll1_conflicts():
    method = "# gramlens: method=ll1\n"
    old, new = "S → a b | a c | T\nT → T d | e", "S → a R | T\nR → b | c\nT → T d | e"
    assert changes(method + old, method + new, "g.grammar") == [("went", ("S", 1), None)]
