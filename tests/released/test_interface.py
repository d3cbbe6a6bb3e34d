"""A program written against the last release keeps working, and what users stored with it keeps its meaning."""

import json
import tomllib
from pathlib import Path

from grammar_core.project.settings import Settings
from released.interface import STORED, interface

RELEASED = json.loads(Path(__file__).with_name("interface.json").read_text("utf-8"))


def test_nothing_released_is_gone_or_changed():
    present = interface()
    assert {part: [fact for fact in facts if fact not in present[part]] for part, facts in RELEASED.items()} == {
        part: [] for part in RELEASED
    }


def test_every_released_setting_is_taken():
    table = tomllib.loads((STORED / "gramlens.toml").read_text("utf-8"))
    assert Settings().updated({**table, "dialect": "bnf"})[1] == []
