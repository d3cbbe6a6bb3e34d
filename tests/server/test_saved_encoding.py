"""What only a file's bytes show: a byte order mark, and one byte to each character."""

import codecs
import json

import lark
import pytest

from support import antlr
from support.bison import bison
from support.client import running
from support.flex import unmatchable_lines
from support.tools import run, tool

TEXTS = {"g.y": "%%\r\ns: 'a' ;\r\n", "s.l": "%%\n.|\\n ;\n", "g.lark": 'start: "a"\n'}


def is_built(path):
    if path.suffix == ".y":
        return bison("-fsyntax-only", path, check=False).returncode == 0
    if path.suffix == ".l":
        return run(tool("flex"), "-t", path, check=False, errors="replace").returncode == 0
    try:
        lark.Lark.open(str(path))
    except lark.LarkError:
        return False
    return True


def found_in(gramlens, name, status=0):
    (answer,) = json.loads(gramlens("check", name, "--format=json", status=status).stdout)["files"]
    return [(each["code"], each["message"]) for each in answer["diagnostics"] if each["severity"] != "hint"]


@pytest.mark.parametrize("name", TEXTS)
def test_a_refused_mark_is_reported_and_the_fix_removes_only_it(gramlens, tmp_path, name):
    (path := tmp_path / name).write_bytes(codecs.BOM_UTF8 + TEXTS[name].encode())
    assert not is_built(path)
    ((code, message),) = found_in(gramlens, name, status=1)
    assert code == "invisible-character"
    assert "U+FEFF" in message
    assert "replace-invisible: Remove the byte order mark" in gramlens("fix", name).stdout
    gramlens("fix", name, "--apply", "replace-invisible", "--write")
    assert path.read_bytes() == TEXTS[name].encode()
    assert is_built(path)


def test_antlr_takes_the_mark_so_it_stays(gramlens, tmp_path):
    text = "\ufeffgrammar G;\ns:\xa0'a' EOF;\n"
    (path := tmp_path / "G.g4").write_bytes(text.encode())
    gramlens("fix", "G.g4", "--apply", "replace-invisible", "--write")
    assert path.read_bytes() == text.replace("\xa0", " ").encode()
    assert found_in(gramlens, "G.g4") == []
    assert antlr.judge_files([[path]])[0].builds


def test_a_mark_in_a_lark_import(gramlens, tmp_path):
    (tmp_path / "words.lark").write_text('A: "a"\n', "utf-8-sig")
    (path := tmp_path / "g.lark").write_text("start: A\n%import .words.A\n")
    assert not is_built(path)
    assert [code for code, _ in found_in(gramlens, "g.lark", status=1)] == ["bad-import"]


def test_a_latin_1_scanner_repeats_whole_characters(gramlens, tmp_path):
    (path := tmp_path / "s.l").write_text("%%\né+ return 1;\néé return 2;\n", "latin-1")
    assert unmatchable_lines(run(tool("flex"), "-t", path, errors="replace")) == [3]
    assert [code for code, _ in found_in(gramlens, "s.l", status=1)] == ["shadowed-token"]


async def test_the_server_follows_the_mark_on_disk(tmp_path):
    async with running(tmp_path, "neovim") as editor:
        buffer, path = editor.open("g.y", TEXTS["g.y"]), editor.folder / "g.y"
        path.write_bytes(codecs.BOM_UTF8 + TEXTS["g.y"].encode())
        await buffer.diagnostics("invisible-character")
        path.write_bytes(TEXTS["g.y"].encode())
        await buffer.diagnostics()
