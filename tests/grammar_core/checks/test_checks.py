"""Each diagnostic tells the cause, once, in the author's terms."""

import pytest

from grammar_core.checks.check import GrammarCheck, Stage
from grammar_core.dialects.catalogue import checks_of
from grammar_core.project.settings import Settings
from support.screens import check, document, fixed


def test_left_recursion_is_one_finding_and_not_one_for_each_cell():
    check(
        """
        E → E + T | E - T | T
            ^^^^^ left-recursion
        T → ( E ) | id
        """
    )


def test_indirect_left_recursion_has_its_path():
    check(
        """
        S → A a | b
            ^^^ left-recursion: S ⇒ A ⇒ S
        A → S d | c
            ^^^ left-recursion: A ⇒ S ⇒ A
        """
    )


def test_hidden_left_recursion_names_what_hides_it():
    check("S → N S x | y\n    ^^^^^ left-recursion: `N` can be empty\nN → ε", method="ll1")


def test_left_recursion_through_brackets():
    check('e ::= ( e "+" )? "x"\n      ^^^^^^^^^^^^^^ left-recursion', method="ll1")


def test_left_recursion_and_prefixes_are_no_findings_for_lr():
    check("%token A B\n%%\ns: s A | A B | A A B ;", "g.y")


def test_the_two_kinds_of_ll1_conflict():
    check(
        """
        S → A x | B
                  ^ ll1-conflict: FIRST/FIRST
        A → x | ε
                ^ ll1-conflict: FIRST/FOLLOW
        B → x y
        """,
        method="ll1",
    )


def test_a_conflict_in_a_repetition_is_told_in_its_brackets():
    check('l = "x", { ",", "x" }, [ "," ] ;\n         ^^^^^^^^^^^^ ll1-conflict: `{ "," "x" }`', method="ll1")


def test_one_squiggle_for_each_pair_of_items_however_many_states():
    checked = check(
        """
        E → E + E | E * E | ( E ) | id
            ^^^^^ shift-reduce: `E → E • + E`
            ^^^^^ shift-reduce: `E → E • * E`
                    ^^^^^ shift-reduce: with `+` next
                    ^^^^^ shift-reduce: with `*` next
        """,
        method="lr1",
    )
    assert checked.counts()["lr1"]["shift_reduce"] == 8
    ((span, note),) = checked.diagnostics()[1].related
    assert (checked.text[slice(*span)], note) == ("E * E", "Competes with E → E • * E")


def test_a_crowd_on_one_alternative_is_cut_short():
    words = " | ".join(f"w{number}" for number in range(50))
    found = document(f"S → S S | {words}", method="lalr").diagnostics()
    assert len(found) == 21
    assert "45 more" in found[-1].message


def test_conflicts_that_expect_covers_are_hints():
    check("%expect 1\n%%\ne: 'x' | e e ;\n         ^^^ shift-reduce: hint", "g.y")


def test_expect_holds_only_for_the_files_own_method():
    check("%expect 0\n%%\ne: 'x' | 'x' 'y' ;\n   ^^^ shift-reduce: warning", "g.y", method="lr0")


def test_a_misspelt_name_does_not_upset_expect():
    check("%expect 1\n%%\ne: 'x' | e ee ;\n           ^^ undefined-symbol", "g.y")


def test_an_empty_alternative_is_underlined_at_its_bar():
    check("%%\ns: a 'x' ;\na: 'x' | ;\n       ^ shift-reduce\n       ^ never-reduced", "g.y")


def test_only_the_cause_of_useless_rules_is_a_warning():
    check(
        """
        S → a | U V
        U → W
        ^ unproductive-rule: hint
        W → W w
        ^ unproductive-rule: warning
        V → v
        ^ unreachable-rule: hint
        X → Y
        ^ unreachable-rule: warning
        Y → y
        ^ unreachable-rule: hint
        """,
        method="lalr",
    )


def test_canonical_lr1_past_its_budget_gives_way_and_says_so():
    text = "E → E + T | T\n^ limit-reached: `limits.states`\nT → T * F | F\nF → ( E ) | id\n"
    assert check(text, method="lr1", limits={"states": 15}).counts() == {
        "ielr": {"states": 12, "shift_reduce": 0, "reduce_reduce": 0}
    }


def test_the_flag_beats_a_comment_which_beats_a_setting():
    commented = "# gramlens: method=slr\nS → a"
    assert document("S → a").methods == ("ll1", "lr1")
    assert document("%define lr.type canonical-lr\n%%\ns: 'a';", "g.y").methods == ("lr1",)
    assert document("S → a", method="lr0").methods == ("lr0",)
    checked = document(commented, method="lr0")
    assert checked.methods == ("slr",)
    assert type(checked)(commented, "g.grammar", Settings(forced_method=("lalr",))).methods == ("lalr",)


def test_comments_and_settings_silence_findings():
    check("E → E + x | x # gramlens: ignore[left-recursion]")
    check("# gramlens: ignore[left-recursion]\nE → E + T | T\nT → T x | x\n    ^^^ left-recursion")
    check("E → E + x | x", severity={"left-recursion": "off"})
    check("E → E + x | x\n    ^^^^^ left-recursion: error", severity={"left-recursion": "error"})
    check("A → a\nB → b\nC → c\n^ unreachable-rule", start=["B", "A"])
    check("# gramlens: metod=slr\n            ^^^^^^^^^ bad-setting: `method`\nS → a")


def test_ignoring_two_codes_on_one_line_silences_both():
    text = fixed("ignore", "%token N\n%%\ne: N\n | e '+' e\n | '-' e %prec NEG\n ;\n", "g.y")
    assert text.count("gramlens: ignore") == 3
    check(text, "g.y")


@pytest.mark.parametrize(
    ("table", "complaint"),
    [
        ({"methd": "slr"}, "`methd` is not a setting. Did you mean `method`?"),
        ({"method": "glr"}, "`method` cannot be `glr`"),
        ({"limits": {"states": "many"}}, "`limits.states` must be a whole number"),
        ({"severity": {"cycle": "loud"}}, "`severity.cycle` cannot be `loud`"),
    ],
)
def test_a_wrong_setting_is_named(table, complaint):
    settings, (said,) = Settings().updated({**table, "start": "S"})
    assert complaint in said
    assert settings == Settings(start=("S",))


def test_a_fault_in_one_check_costs_only_that_check(monkeypatch, caplog):
    faulty = GrammarCheck("cycle", Stage.NAMES, lambda analysis: 1 / 0)
    monkeypatch.setattr("grammar_core.project.reporter.checks_of", lambda *whose: [faulty, *checks_of(*whose)])
    check("E → E + x | x\n    ^^^^^ left-recursion\n^ check-failed: `cycle`")
    assert "ZeroDivisionError" in caplog.text
    caplog.clear()
