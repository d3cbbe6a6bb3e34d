"""To Bison and flex a carriage return without a line feed ends nothing."""

import pytest

from fuzz import compare
from grammar_core.base.lines import newline_of
from support import bison
from support.flex import flex, unmatchable_lines
from support.screens import document


def has_error(text, name):
    checked = document(text, name, generator="bison")
    assert "".join(block.text for block in checked.source.tree.blocks) == text
    return any(each.severity == "error" for each in checked.diagnostics())


@pytest.mark.parametrize(
    "text",
    [
        "// a\rb\n%%\ns: ;\n",
        "// a\rb\r\n%%\r\ns: ;\r\n",
        "%%\ns: 'a' { // a\r it's $5 }\n } ;\n",
        '%token A "a\rb"\n%%\ns:\rA { f("\r"); } ;\n%%\n// a\rit\'s\n',
        "%%\ns: t ; // a\rt: ;\n",
        "// a\r%%\ns: ;\n",
    ],
)
def test_bison(text):
    assert has_error(text, "g.y") != bison.report(text).accepted


@pytest.mark.parametrize(
    "text",
    [
        " // a\rb\n%%\na ;\n",
        " /* a\rb */\n%%\na ;\n",
        "%%\na ; // b\r(c\n",
        '%%\n"a\rb" ;\n[\r] ;\n',
        "%option noyywrap\r%x S\n%%\na ;\n",
        "D a\n\rE b\n%%\na ;\n",
    ],
)
def test_flex(text, tmp_path):
    assert has_error(text, "s.l") == bool(flex(text, tmp_path).returncode)


def test_a_return_in_a_pattern_matches_a_return(tmp_path):
    text = '%%\n"\r" ;\n\\v ;\n\\r ;\n'
    assert unmatchable_lines(flex(text, tmp_path)) == [4]
    found = [each for each in document(text, "s.l").diagnostics() if each.code == "shadowed-token"]
    assert [text[slice(*each.place)] for each in found] == ["\\r"]


def test_the_first_line_feed_rereads_the_text():
    before = document("%%\rs: t ; // a\rt: ;\ru: ;\rv: 'a' 'b' 'c' 'd' ;", "g.y")
    compare(before.with_text(before.text + "\n"), document(before.text + "\n", "g.y"))


def test_new_lines_do_not_end_as_a_stray_return_does():
    assert [newline_of(text) for text in ("a\rb\n", "a\rb\r\n", "a\rb", "\n\r", "")] == ["\n", "\r\n", "\r", "\n", "\n"]
