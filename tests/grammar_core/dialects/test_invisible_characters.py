"""Each invisible character at each kind of place: we refuse what the tool refuses, once, and one fix mends it."""

import lark
import pytest

from fuzz import compare
from grammar_core.fixes.engine.application import apply_fix
from support import antlr
from support.bison import bison
from support.flex import flex
from support.screens import document, fixed

CHARACTERS = "\xa0\u3000\ufeff\u200b\u200d\u2028\f\v\x1a"
PLACES = {
    "g.y": '§%{\nint x;§\n%}§\n%token§ A <t§> B "b§"\n%%§\n// c§\ns§: A[§n] B {§ f(); }§ | A ;§\n%%§\nint y;§\n',
    "s.l": "§%{\nint x;§\n%}§\n%option§ noyywrap§\n%x§ S\n§\n/* c§ */§\nD§ [0-9]\n§E a§\n%%§\n{D}§ { f(§); }\n"
    '<S>§a ;\n"c§" |§\n[d§] ;\n /* c§ */\n%%\nint y;§\n',
    "G.g4": "§grammar§ G;\noptions§ {§ language = Java; }\ntokens { X§, Y }\n// c§\n"
    "s§: <assoc§=right> A §A {§ f(); } | 'x§' ;\nA: [a§] § 'b' -> §skip;\n§",
    "g.lark": '§start§: a§ B §// c§\n§\n§ | "x§" | /y§/ §\n§a: B ~§ 2 §\n// c\nB: "b"§ .. "c"\n%import§ common.WS\n§',
}
"""Each `§` is a place to try."""


def variants(name):
    parts = PLACES[name].split("§")
    return ["".join(parts[:cut]) + each + "".join(parts[cut:]) for cut in range(1, len(parts)) for each in CHARACTERS]


def errors_in(text, name, **options):
    return [each for each in document(text, name, **options).diagnostics() if each.severity == "error"]


def is_built(name, text, folder):
    if name == "s.l":
        return flex(text, folder).returncode == 0
    if name == "g.y":
        (folder / name).write_bytes(text.encode())
        return bison("-fsyntax-only", name, check=False, cwd=folder).returncode == 0
    try:
        lark.Lark(text)
    except lark.LarkError:
        return False
    return True


@pytest.mark.parametrize("name", PLACES)
def test_against_the_tool(name, tmp_path):
    texts = variants(name)
    if name == "G.g4":
        builds = [verdict.builds for verdict in antlr.judge([{name: text} for text in texts])]
    else:
        builds = [is_built(name, text, tmp_path) for text in texts]
    assert 0.2 < sum(builds) / len(builds) < 0.8
    last = document("", name)
    for text, is_sound in zip(texts, builds, strict=True):
        fresh, last = document(text, name), last.with_text(text)
        compare(last, fresh)
        errors = [diagnostic for diagnostic in fresh.diagnostics() if diagnostic.severity == "error"]
        assert bool(errors) != is_sound, ascii(text)
        if errors and not (name == "G.g4" and "\u200d" in text):  # to ANTLR that is a letter
            (character,) = set(text).intersection(CHARACTERS)
            (error,) = errors
            assert text[slice(*error.place)] == character, ascii(text)
            assert f"U+{ord(character):04X}" in error.message
            assert character not in apply_fix(fresh, "replace-invisible").document.text


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.y", "%token NUM\n%left '+'\n%%\nsum: sum '+' sum | NUM ;\n"),
        ("G.g4", "grammar G;\nsum: sum '+' NUM | NUM ;\nNUM: 'n'+ -> mode(DEFAULT_MODE) ;\n"),
        ("g.lark", 'start: sum\nsum: sum "+" INT -> add\n  | INT\n%import common.INT\n'),
    ],
)
def test_one_without_width_inside_any_word_is_one_error(name, text):
    for offset in range(len(text)):
        if errors := errors_in(spoilt := f"{text[:offset]}\u200b{text[offset:]}", name):
            is_in_literal = text[:offset].count("'") % 2
            assert [each.place for each in errors] == [(offset, offset + 1)] or is_in_literal, ascii(spoilt)
            assert is_in_literal or fixed("replace-invisible", spoilt, name) == text


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.y", '%token A "a§b"\n%%\ns: A /*§*/ { f("§"); }\n   | s A ;\n'),
        ("G.g4", "grammar G;\ns: 'a§b' /*§*/\n   | s 'c' ;\n"),
        ("g.lark", 'start: "a§b" | /c§/ a\na: "d" "e"\n'),
        ("s.l", "%option noyywrap nounput\n%x A B\n%%\n[§] ;\n".replace(" ;", "\t;")),
    ],
)
def test_one_fix_mends_a_whole_pasted_file_and_spares_its_strings(name, text):
    pasted = document(text.replace("f(", "\tf(").replace(" ", "\xa0").replace("§", "\xa0"), name)
    assert len(pasted.reporter.grouped(each for each in pasted.diagnostics() if each.severity == "error")) == 1
    result = apply_fix(pasted, "replace-invisible")
    assert len(result.applied) == 1
    expected = text.replace('{ f("§"); }', '{§\tf("§");§}').replace("§", "\xa0")
    assert result.document.text == expected


def test_the_rest_of_the_file_is_still_checked():
    found = errors_in("%%\ns:\xa0'a' oops ;\n", "g.y", generator="bison")
    assert [each.code for each in found] == ["invisible-character", "undefined-symbol"]


def test_the_fix_is_not_held_back_by_another_error():
    assert fixed("replace-invisible", "%%\ns\u200bum: 'a' ) ;\n", "g.y") == "%%\nsum: 'a' ) ;\n"


@pytest.mark.parametrize(
    ("name", "text", "is_noted"),
    [
        ("s.l", "%%\nif\xa0return 1;\n", True),
        ("s.l", "D [0-9]\xa0\n%%\n{D} ;\n", True),
        ("s.l", "%%\n([ \\t]|\xa0)+ ;\n\ufeff ;\n", False),
        ("G.g4", "grammar G;\ns\u200d: 'a' ;\n", True),
    ],
)
def test_one_that_the_tool_takes_into_a_name_or_a_pattern_is_a_note(name, text, is_noted):
    found = [each.severity for each in document(text, name).diagnostics() if each.code == "invisible-character"]
    assert found == ["information"] * is_noted


def test_a_flex_action_after_one_gives_no_echoes():
    text = "%%\nif\xa0{\n  f(a, (b));\n  }\n"
    assert [each.place for each in errors_in(text, "s.l")] == [(5, 6)]
    assert fixed("replace-invisible", text, "s.l") == text.replace("\xa0", " ")


def test_one_in_an_imported_file_is_told_at_the_import():
    (error,) = errors_in("start: a\n%import .b.a\n", "g.lark", beside={"b.lark": 'a:\xa0"a"\n'})
    assert error.code == "bad-import"
