"""A new dialect is one folder and one registration."""

from pathlib import Path

import pytest

from gramlens.cli.main import run
from gramlens.views.hover import hover_at
from grammar_core.dialects.registry import DIALECTS, Registration
from support.screens import check, check_fix, document


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent)
    monkeypatch.setitem(DIALECTS, "tiny", Registration("tiny_dialect", (".tiny",)))


def test_it_has_the_shared_checks_and_its_own():
    check(
        """
        sum = sum plus Number | zero
              ^^^^^^^^^^^^^^^ left-recursion
                       ^^^^^^ capital-letters
        """,
        "g.tiny",
    )


def test_a_broken_rule_costs_only_that_rule():
    broken = check(
        """
        list = item rest
        item : word
        ^^^^ syntax-error
        rest = comma list |
        """,
        "g.tiny",
    )
    assert [rule.name for rule in broken.grammar.rules] == ["list", "rest"]


def test_it_has_a_hover():
    hover = hover_at(document("list = item list |\nitem = word | number\n", "g.tiny"), len("list = i"))
    assert "**FIRST**: `word` `number`" in hover.sections[0]
    assert "**FOLLOW**: `word` `number` `$`" in hover.sections[0]


def test_it_has_the_shared_fixes_and_its_own():
    check_fix("use-small-letters", "pair = Key value\n", "pair = key value\n", "g.tiny")
    check_fix("left-factor", "s = a b | a c\n", "s = a s_rest\ns_rest = b | c\n", "g.tiny")


def test_the_command_finds_its_files_and_explains_its_check(tmp_path, capsys):
    (tmp_path / "g.tiny").write_text("pair = Key value\n")
    assert run(["check", str(tmp_path)]) == 1
    assert "capital-letters" in capsys.readouterr().out
    assert run(["help", "capital-letters"]) == 0
    assert "A name has a capital letter." in capsys.readouterr().out


def test_another_dialect_has_none_of_its_checks():
    check("pair → Key value\nKey → k\n")
