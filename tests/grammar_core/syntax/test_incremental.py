"""An incremental reading equals a fresh one, and the tree holds every character."""

import gc
import sys
from random import Random

import pytest

from fuzz import fuzz
from grammar_core.base.edits import Edit, Span, apply_edits, difference
from grammar_core.base.lines import Encoding, Lines
from grammar_core.checks.check import Stage
from grammar_core.project.document import Document
from support import bison
from support.screens import document
from support.tools import EXAMPLES

TEXTS = [(path.name, path.read_text("utf-8")) for path in [*EXAMPLES, *bison.EXAMPLES[::4]]] + [
    ("letters.grammar", "Grammar 1: a title\nS→aABe\nA→Abc|b\nB→d|ε\n"),
    ("numbered.bnf", "1 <a b> ::= <c> x\n2   | y # why\n3 <c>\n   ::= z\n%left x\n"),
    ("w3c.ebnf", "[1] a ::= b* '\\' | [^<&] - c /* d */\n[2] b ::= ( #x20 | \"x\" )+\n"),
    ("go.y", "%{\npackage main\n%}\n%%\na: 'x' { s := `}\n` }\n | 'y'\nb: a\n"),
]


@pytest.mark.parametrize(("name", "original"), TEXTS, ids=[name for name, _ in TEXTS])
def test_random_edits(name, original):
    fuzz(name, original, 300, use_every=3)


@pytest.mark.parametrize(
    ("name", "rule"), [("g.y", "r{0}: r{1} 'x' {{ act(); }} ;\n"), ("g.grammar", "r{0} → r{1} x\n")]
)
def test_an_edit_rereads_only_the_rules_it_touches(name, rule):
    text = "%%\n" * name.endswith(".y") + "".join(rule.format(number, number + 1) for number in range(200))
    before = Document(text, name)
    after = before.with_text(text.replace("r101 ", "r101 r7 ", 1))
    old = set(map(id, before.source.tree.blocks))
    assert 1 <= sum(id(block) not in old for block in after.source.tree.blocks) <= 3
    renamed = before.with_text(text.replace("r11 ", "r11 r7 ").replace("r190 ", "r190 r7 "))
    assert sum(id(block) not in old for block in renamed.source.tree.blocks) <= 12


@pytest.mark.parametrize("change", [("act", "react($1)"), ("/* c", "/* cc"), (" | ", "\n\n  |  "), ("%%", "// x\n%%")])
def test_code_comments_and_layout_rerun_no_analysis(change):
    before = document("%token A\n%%\ns: A { act; } | s s /* c */ ;", "g.y")
    assert before.with_text(before.text.replace(*change)).analysis is before.analysis
    assert before.with_text(before.text.replace("s s", "s A")).analysis is not before.analysis


@pytest.mark.parametrize(
    ("encoding", "codec", "unit"), [("utf-8", "utf-8", 1), ("utf-16", "utf-16-le", 2), ("utf-32", "utf-32-le", 4)]
)
def test_the_line_index_under_random_edits(encoding, codec, unit):
    random, lines = Random(3), Lines("")
    for _ in range(1500):
        start = random.randint(0, len(lines.text))
        edit = Edit(
            start, min(len(lines.text), start + random.randrange(5)), "".join(random.choices("a\r\n\f\u2028é😀", k=2))
        )
        lines = lines.edited(edit)
        rows = lines.text.encode().splitlines(keepends=True)
        starts = [lines.start(number) for number in range(len(rows))]
        assert starts == [len(b"".join(rows[:count]).decode()) for count in range(len(rows))]
        assert lines.count == len(rows) + lines.text.endswith(("\r", "\n"))
        number = random.randrange(len(rows))
        before = rows[number].decode().rstrip("\r\n")[: random.randrange(4)]
        position = (number, len(before.encode(codec)) // unit)
        assert lines.position(starts[number] + len(before), Encoding(encoding)) == position
        assert lines.offset(*position, Encoding(encoding)) == starts[number] + len(before)


def test_a_position_past_the_end_means_the_end():
    assert [Lines("ab\r\nc").offset(*position) for position in [(0, 9), (1, 9), (7, 0)]] == [2, 5, 5]
    assert Lines("").offset(0, 3) == 0


def test_the_difference_of_two_texts():
    random = Random(4)
    for _ in range(300):
        old, new = ("".join(random.choices("ab", k=random.randrange(7))) for _ in range(2))
        assert apply_edits(old, [difference(old, new)]) == new
    assert difference("one two three", "one 2 three") == (4, 7, "2")


@pytest.mark.parametrize(
    ("edit", "moved"),
    [
        ((0, 0, "xx"), (7, 12)),
        ((5, 5, "x"), (6, 11)),
        ((10, 10, "x"), (5, 10)),
        ((6, 8, ""), (5, 8)),
        ((4, 11, ""), None),
    ],
)
def test_a_span_moves_with_the_text(edit, moved):
    assert Edit(*edit).move(Span(5, 10)) == moved


@pytest.mark.parametrize(("name", "original"), TEXTS[::2], ids=[name for name, _ in TEXTS[::2]])
def test_edits_in_several_places_at_once(name, original):
    random, before = Random(5), Document(original, name)
    for _ in range(25):
        text = original
        for _ in range(3):
            start = random.randrange(len(text))
            text = (
                text[:start] + random.choice(["", "x", "{", "'", "/*", ";", "\n"]) + text[start + random.randrange(3) :]
            )
        assert before.with_text(text).source.tree.blocks == Document(text, name).source.tree.blocks, text


@pytest.mark.parametrize("name", ["calculator.y", "statements.l", "Paths.g4", "json.ebnf"])
def test_an_old_text_is_freed_without_the_collector(name):
    text = dict(TEXTS)[name] + "\n"
    users = sys.getrefcount(text)
    gc.disable()
    try:
        Document(text, name).diagnostics([Stage.NAMES])
        Document(dict(TEXTS)[name], name).diagnostics([Stage.NAMES])  # it takes the place of the first in any cache
        assert sys.getrefcount(text) == users
    finally:
        gc.enable()
