"""A program written against any release keeps working, and what users stored with it keeps its meaning."""

import json
import tomllib
from pathlib import Path

import pytest

from grammar_core.project.settings import Settings
from released.interface import STORED, gramlens, interface

RELEASES = {path.stem: json.loads(path.read_text("utf-8")) for path in Path(__file__).parent.glob("format-*.json")}


def test_nothing_released_is_gone_or_changed():
    present = interface()
    for name, released in RELEASES.items():
        gone = [(part, fact) for part, facts in released.items() for fact in facts if fact not in present[part]]
        assert not gone, name


@pytest.mark.parametrize("name", sorted(RELEASES))
def test_every_released_setting_is_taken(name):
    table = tomllib.loads((STORED / name / "gramlens.toml").read_text("utf-8"))
    assert Settings().updated({**table, "dialect": "bnf"})[1] == []


def test_stored_inputs_are_still_run():
    assert "2 of 2 input files passed" in gramlens("check", "numbered.grammar", cwd=STORED / "format-2")
