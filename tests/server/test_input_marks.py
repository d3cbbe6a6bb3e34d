"""What the input files show about their grammar: its hints, and its profile in an editor."""

import html
import json
import re

import pytest
from lsprotocol import types

from support.client import until
from support.git import put
from support.statements import GRAMMAR, INPUT, SETTINGS

CODES = ("ambiguous-input", "long-lookahead")
FAR = "grammar St;\ns : call '=' ID EOF | call EOF ;\ncall : ID '(' ID (',' ID)* ')' ;\nID : [a-z]+ ;\n"


@pytest.fixture(autouse=True)
def files(tmp_path):
    put(tmp_path, {"St.g4": GRAMMAR, "in/a.txt": INPUT, "gramlens.toml": SETTINGS})


def marks(gramlens):
    (report,) = json.loads(gramlens("check", "St.g4", "--format", "json").stdout)["files"]
    return [found for found in report["diagnostics"] if found["code"] in CODES]


async def command(buffer, name, *arguments):
    call = types.ExecuteCommandParams(f"gramlens.server.{name}", [buffer.uri, *arguments])
    return await buffer.client.workspace_execute_command_async(call)


def test_check_has_one_hint_for_each_ambiguous_decision(gramlens, tmp_path):
    put(tmp_path, {"in/b.txt": "h(); h();"})
    dangling, call = marks(gramlens)
    assert (dangling["line"], dangling["severity"], call["line"], call["related"][0]["line"]) == (3, "hint", 6, 5)
    assert dangling["message"].startswith("in/a.txt:1:14 has a second parse")
    assert "1 more input file" in call["message"]
    assert "[ambiguous-input]" in gramlens("check", "St.g4", "--hints").stdout


def test_a_long_look_is_marked_and_a_short_one_is_not(gramlens, tmp_path):
    put(tmp_path, {"St.g4": FAR, "in/a.txt": "f(a,b,c)"})
    assert marks(gramlens) == []
    put(tmp_path, {"in/b.txt": "f(a,b,c,d,e)"})
    (far,) = marks(gramlens)
    assert (far["code"], far["line"]) == ("long-lookahead", 2)
    assert "looks 13 tokens ahead to decide here, at in/b.txt:1:1" in far["message"]


def test_a_comment_or_a_setting_turns_a_hint_off(gramlens, tmp_path):
    put(tmp_path, {"St.g4": GRAMMAR.replace("st)?", "st)? // gramlens: ignore[ambiguous-input]")})
    assert [found["line"] for found in marks(gramlens)] == [6]
    put(tmp_path, {"gramlens.toml": 'severity = { ambiguous-input = "off" }\n' + SETTINGS})
    assert marks(gramlens) == []


async def test_in_an_editor_the_hints_move_with_the_text_and_follow_a_save(editor, tmp_path):
    buffer = editor.open("St.g4", GRAMMAR, saved=True)

    def lines():
        lists = [its.diagnostics for its in editor.published if its.uri == buffer.uri]
        return [found.range.start.line for found in (lists or [[]])[-1] if found.code in CODES]

    await until(lambda: sorted(lines()) == [2, 5])
    buffer.replace("top :", "\ntop :")
    await until(lambda: sorted(lines()) == [3, 6])
    put(tmp_path, {"in/a.txt": "g(a);"})
    await until(lambda: lines() == [6])


async def test_the_text_of_a_profile_takes_files_or_the_setting(editor, tmp_path):
    buffer = editor.open("St.g4", GRAMMAR, saved=True)
    put(tmp_path, {"other.txt": "a; h();"})
    assert "  at in/a.txt:3:1: g(a);" in await command(buffer, "text", "profile", "")
    named = await command(buffer, "text", "profile", f"{tmp_path / 'other.txt'}\n{tmp_path / 'missing'}")
    assert ("  at other.txt:1:4: h();" in named, "missing: " in named, "a.txt" in named) == (True, True, False)
    assert "nothing to profile" in await command(editor.open("g.y", "%%\ns : 'a' ;\n"), "text", "profile", "")


async def test_a_tried_input_shows_both_subtrees(editor):
    tried = await command(editor.open("St.g4", GRAMMAR), "run", "g(a);", "")
    assert re.search(r"Won: .*line 5.*Lost: .*line 6", tried["text"])


async def test_the_tab_links_to_the_grammar_and_to_the_input_whose_text_stays_text(editor, tmp_path):
    put(tmp_path, {"in/a.txt": "g(<b>);"})
    buffer = editor.open("St.g4", GRAMMAR.replace("[a-z]", "[a-z<>]"), saved=True)
    page = (await command(buffer, "view", "profile"))["html"]
    assert "g(<b>);" in html.unescape(page)
    assert "<b>" not in page
    assert re.search(r'href="#input/[^"/]*in%2Fa.txt/0,0,0,7">in/a.txt:1:1<', page)
    assert 'href="#source/3"' in page
    assert ">Profile<" in (await command(buffer, "view", "menu"))["html"]
    assert ">Profile<" not in (await command(editor.open("g.y", "%%\ns : 'a' ;\n"), "view", "menu"))["html"]


async def test_without_the_setting_the_tab_says_how_to_name_files(editor):
    page = await command(editor.open("Other.g4", GRAMMAR.replace("St;", "Other;")), "view", "profile")
    assert 'grammar = "Other.g4"' in page["html"]
