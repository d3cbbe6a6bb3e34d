"""An error is what Lark refuses. It has no warnings."""

import re

import pytest
from lark import Lark
from lark.exceptions import LexError

from support.screens import check, check_fix, document
from support.slips import slips
from support.tools import ROOT

EXAMPLE = (ROOT / "examples/settings.lark").read_text("utf-8")


def agreed(text):
    """The errors, once they are seen to come to Lark's own verdict."""
    found = document(text, "g.lark").diagnostics()
    starts = document(text, "g.lark").grammar.starts
    try:
        Lark(text, lexer="basic", start=list(starts) or "start")
        refusal = None
    except Exception as error:  # Lark lets errors of many kinds through
        refusal = error
    shown = [each for each in found if each.severity in ("error", "warning")]
    assert {each.severity for each in shown} == ({"error"} if refusal else set()), (text, refusal, shown)
    return shown


def test_random_slips_in_the_example():
    counts = [len(agreed(text)) for text in slips(EXAMPLE, 1, 150)]
    assert counts.count(1) > 60
    assert sum(count > 1 for count in counts) < 15


@pytest.mark.parametrize(
    "text",
    [
        'start: "a"??',
        'start: a?b\na: "a"\nb: "b"',
        '? start: "a"',
        'start: A\n!A: "a"',
        'start: "a".2',
        'start: "a" ~ +2',
        'start: "a"~-1',
        'start: "a"~-0..1',
        'start: "a"~-1..2',
        'start: "a"~1..-2',
        'start: A\nA: "a"~-1..2',
        'start: "a"~0..65535',
        'start: A\nA: "a"~100000',
        'start: "a"~\\\n 2 ..\\\n 3',
        'start: "a" .. \\\n "c"',
        'start: "a"\n%importcommon.WS\n%ignoreWS',
        "start: A\n%declareA",
        'start: "a"\n%extendstart: "b"\n%overridestart : "c"',
        'start: "a"\n%ignored " "',
        'start: "a"\n%imports common.WS',
        'start:\f"a"',
        'start: "a"\xa0"b"',
        'start: "a"\xa0// c\n\xa0\f| "b"',
        'start: A\nA: /a #c/x "b"',
        'start: "a"\nA: /a #c/x "b"',
        'start: A\nA: /(/ "b"',
        'start: A\nA: B "c"\nB: /(/ "b"',
        'start: ([A] [A])+\nA: "a"',
        'start: "b" ("c" (A | [A] [A])*)?\nA: "a"',
        'start: ([A] "b" [A])+ (A? A?)*\nA: "a"',
        'start: [A?]*\nA: "a"',
        "start: /a #c/x",
        "start: /a #c\n [#] \\# (?#d)/x",
        'start: a-b\na_b: "a"',
        'start: "\\x1"',
        'start: "\\U00110000"',
        "start: /\\x2a/",
        "start: /a/l",
        "start: /(?<=a+)b/",
        "start: /(?=a)/",
        "start: A\nA: B /b*/\nB: /\\b/",
        'start: "a"\nA:',
        'start: "a"\nA: /(/',
        'start: "a"\nA: B',
        'start: "a"\nA: "x" A',
        'start: "a"\n%declare x',
        "start: A\nA: B\n%declare B",
        'start: A\n%declare A\n%extend A: "a"',
        'start: "a"\n%ignore B\n%declare B',
        'start: "a"\nws: " "\n%ignore ws',
        'start: "a"\n%ignore',
        'start: t{"a", "b"}\nt{x, x}: x',
        'start: t{"a"}\nt{start}: start',
        'start: t{"a"}\nt{x}: x y',
        'start: t{"a"}\nt{x}: x\n%extend t{y}: y y',
        'start: t{A}\nt{x}: [x] [x]\nA: "a"',
        'start: t{u}\nt{x}: x{"a"}\nu: "b"',
        'start: t{u}\nt{x}: x{"a"}\nu{y}: y',
        "start: i\n%import common.INT -> i",
        'start: "a"\n%import common.NOPE',
        'start: "a"\n%import common.WS\n%import unicode.WS',
        "start: INT\n%import comon.INT",
        "start: INT INT\n%imprt common.INT",
        'start: nameList\nname_list: "a"',
        'start: aB\na: "a"\nB: "b"',
        'start: a a\na "a"\n  "b"',
        'start: a\na: a "x"',
    ],
)
def test_one_mistake_is_one_squiggle(text):
    assert len(agreed(text + "\n")) <= 1


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('start: "a"\n%ignored " "', "Did you mean `%ignore`?"),
        ('start: "a"\n%extends start: "b"', "Did you mean `%extend`?"),
        ('start: "a"-"z"', "`..` in a range"),
    ],
)
def test_the_message_names_the_cause(text, words):
    [error] = agreed(text + "\n")
    assert words in error.message


@pytest.mark.parametrize(
    "parts",
    [
        "/b|c/",
        "B\nB: /b|c/",
        "/(b)|c/",
        "/(b|c)/",
        "/b|c/i",
        "/b|c/+",
        '("b" | "c")',
        "/[|bc]/",
        r"/\|?[bc]/",
        'B\nB: "b" | "c"',
    ],
)
def test_a_bar_gets_a_note_just_where_it_splits_the_terminal(parts):
    text = f'start: A\nA: "a" {parts}\n'
    is_split = re.fullmatch(Lark(text).get_terminal("A").pattern.to_regexp(), "c") is not None
    assert any("also splits" in each.message for each in document(text, "g.lark").diagnostics()) == is_split


@pytest.mark.parametrize("parts", ['"x" /(?i)a/', "/(?P<n>a)/ /(?P<n>b)/"])
def test_parts_that_clash_get_a_note(parts):
    text = f"start: A\nA: {parts}\n"
    with pytest.raises(LexError):
        Lark(text, lexer="basic")
    [note] = document(text, "g.lark").diagnostics()
    assert "joined its parts" in note.message


def test_forms_that_lark_merges_get_no_note():
    check('start: A? A? | A? "b"?\nA: "a"\n', "g.lark")


def test_fixes():
    check_fix("mend-notation", "start: '\"' \"'\" /';/; // it's;\n", 'start: "\\"" "\'" /\';/ // it\'s;\n', "g.lark")
    check_fix("mend-notation", "start: INT\n%import comon.INT\n", "start: INT\n%import common.INT\n", "g.lark")
    check_fix("require-one", "start: /[*a]*/ /b*c/\n", "start: /[*a]+/ /b*c/\n", "g.lark")
