"""Each changed rule is searched on its own too, and one that gave no result is named."""

import pytest

from gramlens.views.differences import DiffReport
from grammar_core.comparison.claims import claims_for
from support.antlr_runs import Trial, interpreted
from support.comparisons import compared, found

NAMES = " | ".join(f"'k{each}'" for each in range(300))
SCRIPT = f"""\
grammar G;
script : statement* EOF ;
statement : 'select' e ';' ;
e : name | 'not' e | e '=' e ;
name : ID | {NAMES} ;
ID : [a-z]+ ;
WS : ' ' -> skip ;
"""
EDITED = SCRIPT.replace("statement* EOF", "statement+ EOF").replace("'not' e | e '=' e", "e '=' e | 'not' e")
HIDDEN = "grammar G;\ns : (b | a) EOF ;\nb : 'y' ;\na : 'x' | 'y' ;\n"


def test_a_change_of_the_start_rule_does_not_hide_one_below_it():
    result = compared(SCRIPT, EDITED, "G.g4", steps=400_000)
    assert found(result) == ["lost: ", "regrouped: 'select' 'not' ID '=' ID ';'"]
    assert result.differences[1].new.cause.label.startswith("e → ")
    assert not result.differences[1].alone
    assert not result.notes


def test_antlr_groups_that_sentence_in_two_ways(tmp_path):
    (sentence := tmp_path / "input").write_text("select not a = a ;")
    for age, text in (("old", SCRIPT), ("new", EDITED)):
        (tmp_path / age).mkdir()
        (tmp_path / age / "G.g4").write_text(text)
    (old,), (new,) = interpreted([Trial(None, tmp_path / age / "G.g4", "script", [sentence]) for age in ("old", "new")])
    assert old.verdict == new.verdict == "accepted"
    assert old.tree != new.tree


def test_the_same_holds_for_lark():
    old = 'start: item*\nitem: "(" (a | b) ")"\na.2: "x"\nb.1: "x"\n'
    result = compared(old, old.replace("item*", "item+").replace("b.1", "b.3"), "g.lark")
    assert "lost: " in found(result)
    assert any(each.kind == "regrouped" for each in result.differences)


def test_a_difference_that_no_whole_sentence_shows_is_said_to_be_of_its_rule():
    old = HIDDEN.replace("'x' | 'y' ;", "p | q ;\np : 'y' ;\nq : 'y' | 'x' ;")
    new = old.replace("p | q", "q | p")
    (difference,) = (result := compared(old, new, "G.g4")).differences
    assert (difference.kind, difference.tokens, difference.start, difference.alone) == (
        "regrouped",
        ("'y'",),
        "a",
        True,
    )
    assert result.notes == ("`a` differs on its own, but no whole sentence was found that shows it.",)
    assert claims_for(difference) == {}
    report = DiffReport(result, ("old", old), ("new", new))
    assert report.as_text().startswith("regrouped (in a alone): 'y'")
    assert "**Regrouped** in `a` alone" in report.as_markdown()
    assert report.headline == "different: 1 regrouped (1 in a rule alone)"
    assert report.as_json()["differences"][0]["alone"] is True


def test_a_sentence_that_only_moved_to_another_rule_is_no_difference_of_the_file():
    result = compared(HIDDEN, HIDDEN.replace("'x' | 'y'", "'x'"), "G.g4")
    assert result.verdict == "unknown"
    assert "`a` differs on its own" in result.notes[0]


def test_a_textbook_grammar_has_no_start_but_its_own():
    old = "S → A | B | c\nA → a | b\nB → b"
    result = compared(old, "S → A | B | d\nA → a\nB → b", "g.grammar")
    assert found(result) == ["lost: c", "gained: d"]
    assert "`A` differs on its own" in result.notes[0]


@pytest.mark.parametrize(
    ("name", "old", "edits"),
    [
        ("G.g4", "grammar G;\ns : t 'a' EOF ;\nt : 'b' 'b'* ;\n", [("'a'", "'a'+"), ("'b' 'b'*", "'b'+")]),
        ("g.y", "%%\ns: t 'a' | 'y' ;\nt: 'b' 'c' | 'b' ;\n", [("'y'", "'z'"), ("'b' 'c' | 'b'", "'b' u ;\nu: | 'c'")]),
    ],
)
def test_a_changed_rule_without_a_result_is_named(name, old, edits):
    result = compared(old, old.replace(*edits[0]).replace(*edits[1]), name)
    assert result.verdict == "different"
    assert "No difference was traced to the changes in `t`, and they are not proved harmless." in result.notes


def test_a_set_that_the_other_version_has_as_a_rule_is_no_start(tmp_path):
    tokens = "X : 'x' ;\nC : ',' ;\nP : '(' ;\nQ : ')' ;\n"
    old = "grammar G;\ns : 'using' a EOF ;\na : (~('(' | ')'))+ ;\n" + tokens
    new = "grammar G;\ns : 'using' a EOF ;\na : b+ ;\nb : ~('(' | ')' | ',') ;\n" + tokens
    assert found(compared(old, new, "G.g4")) == ["lost: 'using' C"]
    assert found(compared(new, old, "G.g4")) == ["gained: 'using' C"]
    (sentence := tmp_path / "input").write_text("using,")
    for age, text in (("old", old), ("new", new)):
        (tmp_path / age).mkdir()
        (tmp_path / age / "G.g4").write_text(text)
    answers = interpreted([Trial(None, tmp_path / age / "G.g4", "s", [sentence]) for age in ("old", "new")])
    assert [answer.verdict for (answer,) in answers] == ["accepted", "rejected"]
