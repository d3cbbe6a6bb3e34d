"""Lark grammars, against Lark in its strict mode."""

import re
from random import Random

import pytest
from lark import Lark
from lark.exceptions import LarkError

from grammar_core.automata.direct import direct
from grammar_core.automata.followpos import Positions
from grammar_core.dialects.lark.literals import atom_of
from grammar_core.model.chars import UNICODE
from support.flex import random_pattern
from support.grammars import productive_rules
from support.screens import check, check_fix, check_refused, document, fixed

REFUSALS = {
    "Rules defined twice": "duplicate-alternative",
    "Reduce/Reduce": "reduce-reduce",
    "Shift/Reduce": "shift-reduce",
    "Collision between": "overlapping-tokens",
    "zero-width": "empty-match",
}


def refusal(text, **options):
    try:
        Lark(text, **options)
    except (LarkError, re.error, OSError) as error:
        return next((code for sign, code in REFUSALS.items() if sign in str(error)), "other")
    return None


def random_grammar(random):
    rules = productive_rules(random, nonterminals=3, terminals="abcdef", longest=3, empty=0.05)

    def spelled(symbol):
        name = {"S": "start"}.get(symbol, f"r{symbol.lower()}") if symbol in rules else random.choice(['"{}"', "{}"])
        name = name.format(symbol if '"' in name else symbol.upper())
        return random.choice(["{}"] * 12 + ["{}?", "[{}]", "{}*", "{}+", "{}~1..2", '({} | "x" "y")']).format(name)

    lines = [
        f"{'start' if name == 'S' else 'r' + name.lower()}{random.choice([''] * 4 + ['.2'])}: "
        + "\n  | ".join(" ".join(map(spelled, body)) for body in bodies)
        for name, bodies in rules.items()
    ]
    return "\n".join(lines + [f'{each.upper()}: "{each}"' for each in "abcdef"]) + "\n"


@pytest.mark.parametrize("seed", range(300))
def test_the_same_conflicts_as_lark(seed):
    text = random_grammar(Random(seed))
    found = document(text, "g.lark", method="lalr").diagnostics()
    codes = {each.code for each in found if each.code in ("shift-reduce", "reduce-reduce") or each.severity == "error"}
    wanted = refusal(text, parser="lalr", strict=True)
    assert wanted in codes if wanted else not codes, text
    assert any(each.severity == "error" for each in found) == bool(refusal(text, parser="lalr")), text
    assert not any("__" in each.message for each in found)


@pytest.mark.parametrize("seed", range(60))
def test_the_same_overlapping_terminals_as_lark(seed):
    random = Random(seed)
    text = f"start: {random.choice(['A | B', 'A | B', 'A B', 'B+ A'])}\nA{random.choice(['', '', '.2'])}: "
    text += f"/a{random_pattern(random, 2)}/\nB: /{random_pattern(random, 2)}[ab]/\n"
    found = [each for each in document(text, "g.lark", method="lalr").diagnostics() if each.severity != "hint"]
    assert [each.code for each in found] == [*filter(None, [refusal(text, parser="lalr", strict=True)])], text


@pytest.mark.parametrize(
    "text",
    [
        '?start.2: _x{A, "b"} -> y\n  // why\n  | "a".."z" ~ 2 /x\\/y/i\n_x{p, q}: p (q p)*\nA.-1: "a"i # why\n',
        "!start: A \\\n  B\n%declare A B\n%ignore /\\s+/ | C\nC: /\n  a # why\n/x\n",
        '%import common (INT, WS)\n%import common.CNAME -> N\n%extend INT: "x"\n%override N: "n"\n'
        "start: INT N\n%ignore WS\n",
        "%import python.test\nstart: test\n",
        "start: /(?=a)\\w(b)\\1/\n",
        "start: missing\n",
        "start: A\nA: B\n",
        'start: _x\n?_x: "a"\n',
        "start: A\nA: start\n",
        'start: A\nA: "a" A?\n',
        "start: A\nA: /a*/\n",
        'start: "a"\nstart: "b"\n',
        'start: ("a"\n',
        'start: "a\n',
        'start: ""\n',
        "start: /(a/\n",
        'start: "ab".."z"\n',
        'Start: "a"\n',
        'start: [A] [A]\nA: "a"\n',
        'start: A? A?\nA: "a"\n',
        'start: "a" -> x | "a" -> y\n',
        'start: _x\n_x: "a" -> y\n',
        'start: t{"a"}\nt{p, q}: p q\n',
        'start: t{"a"}\n',
        'start: "a"\nt{p}: p q\n',
        'start: "a"\n%extend x: "b"\n',
        'start: "a"\n%ignore X\n',
        "%import common.NOPE\nstart: NOPE\n",
    ],
)
def test_an_error_is_just_what_lark_refuses(text):
    errors = [each.message for each in document(text, "g.lark").diagnostics() if each.severity == "error"]
    assert len(errors) == bool(refusal(text)), errors


@pytest.mark.parametrize("pattern", [r"\w\d?", r"[^\W\d]\s", r"(?i:é)[a-c]{1,2}", r".\S", r"(?a)\w|\D", r"(?s).\n"])
def test_regular_expressions_match_what_re_matches(pattern):
    dfa = direct(Positions(atom_of(f"/{pattern}/")), UNICODE, 100)
    texts = [a + b + c for a in "aéÉ٣_ \n" for b in ("", *"b٣ \n") for c in ("", "c")]
    assert [*filter(dfa.matches, texts)] == [text for text in texts if re.fullmatch(pattern, text)]


def test_earley_has_no_conflicts_and_lalr_tells_them_in_the_authors_rules():
    text = 'start: solo | choir\nsolo: "la"\nchoir: "la"+\n'
    assert [found.code for found in document(text, "g.lark").diagnostics()] == ["ambiguity"]
    check(text + '       ^^^^ reduce-reduce: finish this `"la"+`\n', "g.lark", method="lalr")


def test_a_conflict_in_a_template_is_shown_on_it():
    check('start: many{"a"} "a"\nmany{x}: x | x x\n         ^ shift-reduce: `many{"a"}`', "g.lark", method="lalr")


def test_start_rules_can_be_set():
    text = 'start: "a"\nother: "b"\n'
    check(text + "^^^^^ unreachable-rule", "g.lark")
    check(text, "g.lark", start=["start", "other"])


def test_imports_from_other_files():
    text = "%import .parts.pair -> two\nstart: two\n"
    check(text, "g.lark", beside={"parts.lark": 'pair: item item\nitem: "x"\n'})
    (circle,) = document(text, "g.lark", {"parts.lark": "%import .g.start\npair: start\n"}).diagnostics()
    assert (circle.code, circle.severity) == ("bad-import", "error")


def test_each_import_guesses_among_its_own_names():
    text = "%import .parts.NUMBE\n%import common.NUMBE -> N\nstart: NUMBE N\n"
    own, common = document(text, "g.lark", {"parts.lark": 'NUMBR: "1"\n'}).diagnostics()
    assert own.message.endswith("Did you mean `NUMBR`?")
    assert common.message.endswith("Did you mean `NUMBER`?")


def test_a_template_without_end_is_stopped():
    (note,) = document('start: t{"a"}\nt{x}: x | t{t{x}}\n', "g.lark").diagnostics()[:1]
    assert note.code == "limit-reached"


def test_rewrites_give_what_lark_accepts():
    before = '?start.2: start "+" N\n    | N  // one\nN: /\\d/\n'
    assert Lark(fixed("remove-left-recursion", before, "g.lark"), parser="lalr").parse("1+2+3").children == [*"123"]
    check_fix("left-factor", 'start: "a" "b" | "a" "c"\n', 'start: "a" ("b" | "c")\n', "g.lark")
    check_refused("remove-left-recursion", 'start: start "+" -> add | "x"\n', "add", "g.lark")
