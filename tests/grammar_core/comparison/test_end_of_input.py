"""Without `EOF`, an ANTLR rule stops where it can and reports no error, so adding it rejects inputs."""

import pytest

from grammar_core.comparison.claims import claims_for
from support.antlr_runs import Trial, interpreted
from support.comparisons import compared, found

HEAD, TOKENS = "grammar G;\n", "\nWS : ' ' -> skip ;\nN : 'N' ;\nM : 'M' ;\n"
EDITS = [
    ("s : N ;", "s : N EOF ;", "N N"),
    ("s : N* ;", "s : N* EOF ;", "M"),
    ("s : N | M ;", "s : N | M EOF ;", "M N"),
    ("s : t ;\nt : N ;", "s : t ;\nt : N EOF ;", "N N"),
    ("s : N ;\nt : M EOF ;", "s : N EOF ;\nt : M EOF ;", "N N"),
]


@pytest.mark.parametrize(("without", "with_end", "sentence"), EDITS)
def test_adding_it_loses_an_input_and_dropping_it_gains_one(without, with_end, sentence):
    lax, strict = HEAD + without + TOKENS, HEAD + with_end + TOKENS
    added, dropped = compared(lax, strict, "G.g4"), compared(strict, lax, "G.g4")
    assert (found(added), found(dropped)) == ([f"lost: {sentence}"], [f"gained: {sentence}"])
    assert added.differences[0].unread == 1
    assert added.differences[0].new.cause.label.endswith("EOF")
    assert added.notes[0].startswith("The old version does not ask for `EOF`")
    assert dropped.notes[0].startswith("The new version does not ask for `EOF`")
    assert (claims_for(added.differences[0]), claims_for(dropped.differences[0])) == ({"rejects": True}, {})


def test_antlr_agrees(tmp_path):
    trials = []
    for number, (*versions, sentence) in enumerate(EDITS):
        for age, rules in enumerate(versions):
            (folder := tmp_path / f"{number}-{age}").mkdir()
            (folder / "G.g4").write_text(HEAD + rules + TOKENS)
            (folder / "input").write_text(sentence)
            trials.append(Trial(None, folder / "G.g4", "s", [folder / "input"]))
    assert [answer.verdict for (answer,) in interpreted(trials)] == ["accepted", "rejected"] * len(EDITS)


def test_it_is_shown_beside_another_edit_of_its_alternative():
    result = compared(HEAD + "s : N ;" + TOKENS, HEAD + "s : M? N EOF ;" + TOKENS, "G.g4")
    assert sorted(found(result)) == ["gained: M N", "lost: N N"]


def test_moving_it_into_another_rule_is_no_difference():
    old, new = "s : t EOF ;\nt : N ;", "s : t ;\nt : N EOF ;"
    assert compared(HEAD + old + TOKENS, HEAD + new + TOKENS, "G.g4").verdict != "different"


def test_it_is_never_the_same_where_only_the_languages_are_compared():
    old, new = "s : e ;\ne : f | N ;\nf : e M ;", "s : e EOF ;\ne : e M | N ;"
    assert compared(HEAD + old + TOKENS, HEAD + new + TOKENS, "G.g4").verdict != "same"


def test_the_note_has_words_for_an_empty_match():
    result = compared(HEAD + "s : N* ;" + TOKENS, HEAD + "s : N* EOF ;" + TOKENS, "G.g4")
    assert "does not ask for `EOF` when it has matched nothing," in result.notes[0]
