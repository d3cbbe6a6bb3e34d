"""A rule that is in no sentence can still decide how Lark cuts a text."""

import pytest

from support.fix_claims import rewrites
from support.lark_runs import RealLark

CUTS, LOSES = "may cut a text differently", "the scanner loses"


@pytest.mark.parametrize(
    ("rules", "lexer", "caution"),
    [
        ('start: NAME+ | never\nnever: "if" never', "contextual", f'{CUTS}; {LOSES} `"if"`'),
        ('start: NAME+ | never\nnever: IF never\nIF: "if"', "contextual", f"{CUTS}; {LOSES} `IF`"),
        ('start: NAME+ | never | "(" "if"\nnever: "if" never', "contextual", CUTS),
        ('start: NAME+\na: "if" b | NAME\nb: a NAME', "basic", f'{LOSES} `"if"`'),
        ('start: NAME+\na: b\nb: "if" b | NAME', "basic", ""),
    ],
)
def test_there_is_a_caution_just_where_lark_accepts_more(rules, lexer, caution):
    old = f"{rules}\nNAME: /[a-z]+/\n"
    offer, new = next(each for each in rewrites(old, "g.lark") if each[0].title.startswith("Remove the rule"))
    before, after = (RealLark(each, parser="lalr", lexer=lexer).run("if") for each in (old, new))
    assert (before != after) == bool(caution)
    assert offer.outcome.caution == caution
