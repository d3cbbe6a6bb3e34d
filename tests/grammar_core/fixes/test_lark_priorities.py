"""A fix says when it moves terms into or out of a rule with a priority."""

import pytest
from lark import Lark

from support.fix_claims import rewrites

RANKED = 'start: expr ";" | decl ";"\nexpr: N | N "*" N\ndecl.2: N "*" N\nN: "n"\n'


def offered(text, title):
    offers = rewrites(text, "g.lark")
    return next((offer.outcome.caution, new) for offer, new in offers if offer.title.startswith(title))


def test_inlining_drops_it():
    caution, new = offered(RANKED, "Inline `decl`")
    assert [len([*Lark(each).parse("n*n;").find_data("expr")]) for each in (RANKED, new)] == [0, 1]
    assert caution.startswith("drops the priority of `decl`")


@pytest.mark.parametrize(
    ("rule", "title"),
    [
        ('x.2: "a" "b" "c" | "d" "a" "b"', "Extract"),
        ('x.2: "a" "b" | "a" "c"', "Left-factor `x`"),
        ('x.2: "a" | "a" "b" x', "Make `x` left-recursive"),
        ('x.2: y "b"\ny: "a"', "Inline `y`"),
    ],
)
def test_other_rewrites_keep_it_and_name_it(rule, title):
    caution, new = offered(f"start: x\n{rule}\n", title)
    assert {each.options.priority for each in Lark(new).rules if each.origin.name == "x"} == {2}
    assert "the priority of `x` may decide otherwise" in caution


def test_a_priority_elsewhere_is_no_reason():
    assert offered('start: x | z\nx: y "b"\ny: "a"\nz.2: "c"\n', "Inline `y`")[0] == ""
