"""What is counted where, and what no input can reach."""

import pickle

import pytest

from grammar_core.base.file_resolver import FileResolver
from grammar_core.coverage.measuring import measure, measured
from grammar_core.coverage.report import empty_report
from grammar_core.model.method import Method
from grammar_core.project.document import Document
from grammar_core.project.samples import Sample, Standing
from grammar_core.project.settings import Settings
from support.sharing import share_at_once

_LALR = "// gramlens: method=lalr\n"


def _document(files, **settings):
    """Of the first file."""
    texts = {f"/p/{name}": text for name, text in files.items()}
    name, text = next(iter(files.items()))
    resolver = FileResolver(f"/p/{name}", (texts | {"/p/": tuple(files)}).get)
    return Document(text, name, Settings(**settings), None, resolver)


def _report(files, *texts, **settings):
    document = _document(files, **settings)
    report = empty_report(document).with_runs(measured(document, [Sample("in", text, path="in") for text in texts]))
    assert [run.message for run in report.inputs] == [""] * len(texts)
    return report


def _uses(report, *kinds):
    return [(entry.text, entry.uses) for entry in report.entries if entry.kind in kinds]


def _unreachable(files, *texts):
    return {f"{it.rule}: {it.text}": it.obstacle for it in _report(files, *texts).entries if it.obstacle}


def test_antlr_counts_what_its_decisions_took_where_the_tree_is_the_same():
    grammar = {"G.g4": "grammar G; s: A?? A? (B | B C?) (C | D | C)* EOF; A: 'a'; B: 'b'; C: 'c'; D: 'd';"}
    report = _report(grammar, "abcd")
    assert _uses(report, "present")[:3] == [("A??", 0), ("A?", 1), ("C?", 0)]
    assert _uses(report, "choice") == [("B", 1), ("B C?", 0), ("C", 1), ("D", 1), ("C", 0)]


def test_the_rounds_of_a_loop_are_kept_apart_from_those_of_its_recursive_calls():
    report = _report({"G.g4": "grammar G; s: l EOF; l: '(' l* ')';"}, "((()))")
    assert [entry.uses for entry in report.entries if entry.family == "loops"] == [2, 1, 0]


@pytest.mark.parametrize("method", ["", _LALR])
def test_lark_counts_a_shared_repetition_where_it_stands(method):
    report = _report({"g.lark": method + 'start: A* "," A* ";" A+\nA: "a"'}, ",a;aa")
    assert _uses(report, "present", "repeated") == [("A*", 0), ("A*", 0), ("A*", 1), ("A*", 0), ("A+", 1)]


def test_lark_counts_by_its_moves_where_a_loop_and_an_option_both_fit():
    """Its LALR parser prefers to shift, so the last `a` does not go into the repetition."""
    report = _report({"g.lark": _LALR + 'start: (A B?)+ B? C\nA: "a"\nB: "b"\nC: "c"'}, "abc")
    assert _uses(report, "present") == [("B?", 1), ("B?", 0)]


@pytest.mark.parametrize("method", ["", _LALR])
def test_lark_counts_inside_a_large_count_and_by_either_spelling_of_a_terminal(method):
    grammar = method + 'start: ("a" | "b" C?)~1..70 | "x" "\\x78" ("y"+ "z")~60\nC: "c"\nD: "b"'
    report = _report({"g.lark": grammar}, "a" * 55 + "bcb", "xx" + "yz" * 60)
    assert _uses(report, "choice") == [('"a"', 55), ('"b" C?', 2)]
    assert [uses for _, uses in _uses(report, "alternative")] == [1, 1]
    assert _uses(report, "present") == [("C?", 1)]


def test_the_instances_of_a_template_count_on_the_template():
    report = _report({"g.lark": 'start: some{"a"} some{"b"}\nsome{x}: x | x "," x'}, "ab,b", "ab")
    assert [(it.rule, it.text, it.uses) for it in report.entries[1:]] == [("some", "x", 3), ("some", 'x "," x', 1)]


@pytest.mark.parametrize("method", ["", _LALR])
def test_lark_counts_what_it_ignores_and_leaves_its_library_out(method):
    lines = ["start: INT+ WORD?", "WORD: PART+", "PART: /[a-z]/", "%import common (INT, WS)", "%ignore WS"]
    report = _report({"g.lark": method + "\n".join([*lines, "%ignore /#.*/", '%ignore "_"'])}, " 1 #a b\n#\n2")
    assert _uses(report, "scanner-rule") == [("WORD", 0), ("WS", 4), ("/#.*/", 2), ('"_"', 0)]


def test_an_indenter_drops_line_ends_between_brackets():
    grammar = 'start: "(" A* ")" _NL [_INDENT _DEDENT]\nA: "a"\n_NL: /\\n */\n%declare _INDENT _DEDENT\n%ignore "_"'
    report = _report({"g.lark": grammar}, "(a_\n_a)\n", indenter=True, method=(Method.LALR,))
    assert _uses(report, "scanner-rule") == [("A", 2), ("_NL", 2), ('"_"', 2)]


def _places(report):
    return [(entry.path.removeprefix("/p/"), entry.range[0], entry.rule, entry.uses) for entry in report.entries]


def test_imported_lark_rules_are_placed_in_their_own_files():
    files = {
        "g.lark": 'start: thing\n%import .lib.item -> thing\n%extend thing: "z"',
        "lib.lark": "\nitem: inner\n  | X\nX: /x/\n%import .deep.inner",
        "deep.lark": 'inner: "i"',
    }
    assert _places(_report(files, "x", "i", "i")) == [
        ("g.lark", 1, "start", 3),
        ("g.lark", 3, "thing", 0),
        ("deep.lark", 1, "lib.inner", 2),
        ("lib.lark", 2, "thing", 2),
        ("lib.lark", 3, "thing", 1),
        ("lib.lark", 4, "lib.X", 1),
    ]


_LEXER = """lexer grammar L;
A: 'a';
OPEN: '"' -> more, pushMode(IN);
WS: ' ' -> skip;
NOTE: '#' -> channel(HIDDEN);
fragment F: 'f';
mode IN;
TEXT: '"' -> popMode;
CHAR: . -> more;
"""


def test_antlr_places_imports_and_its_lexer_and_counts_every_match():
    files = {
        "P.g4": "parser grammar P;\noptions { tokenVocab = L; }\nimport I;\ns: x y EOF;\ny: TEXT;",
        "I.g4": "parser grammar I;\ny: A A;\nx: A\n | TEXT;",
        "L.g4": _LEXER,
    }
    rules = [("P.g4", 4, "s", 1), ("P.g4", 5, "y", 1), ("I.g4", 3, "x", 1), ("I.g4", 4, "x", 0)]
    lexer = [(2, "A", 1), (3, "OPEN", 1), (4, "WS", 2), (5, "NOTE", 1), (8, "TEXT", 1), (9, "CHAR", 3)]
    lexer = [("L.g4", *row) for row in lexer]
    assert _places(_report(files, 'a # "xyz"')) == rules + lexer
    assert _places(_report({"L.g4": _LEXER}, 'a # "xyz"')) == lexer


def test_a_scanner_alone_rejects_what_it_cannot_split():
    measurement = measure(_document({"L.g4": _LEXER}), Sample("in", "a?"))
    assert (measurement.standing, measurement.offset, measurement.used) == (Standing.REJECTED, 1, {})


def test_what_antlr_cannot_reach_has_its_reason():
    grammar = """grammar G;
    s: (A | WS | SHADOW | NONE | endless | behind WS) value EOF;
    value: A B? | A | B | B;
    endless: B endless;
    behind: B;
    stray: C;
    A: 'a'; B: 'b'; C: 'c'; SHADOW: [a]; WS: ' ' -> channel(HIDDEN);"""
    assert _unreachable({"G.g4": grammar}) == {
        "s: WS": "It needs `WS`, and the scanner keeps it from the parser.",
        "s: SHADOW": "It needs `SHADOW`, and its rule can never match.",
        "s: NONE": "It needs `NONE`, and no rule of the scanner gives it.",
        "s: endless": "It needs `endless`, which no input can complete.",
        "s: behind WS": "It needs `WS`, and the scanner keeps it from the parser.",
        "value: A": "Earlier alternatives, such as `A B?`, match all that it does.",
        "value: B": "It repeats an earlier alternative.",
        "endless: B endless": "It needs `endless`, which no input can complete.",
        "behind: B": "Only what no input can reach leads to `behind`.",
        "stray: C": "`s` does not lead to `stray`.",
        "C: C": "No alternative that an input can reach has `C`.",
        "SHADOW: SHADOW": "All that it matches goes to `A`.",
    }


@pytest.mark.parametrize(
    "files",
    [
        {"G.g4": "grammar G; tokens { X } s: (A | X) EOF; A: 'a' { setType(lookUp()); };"},
        {"G.g4": "grammar G; import Missing; s: (A | X) EOF; A: 'a';"},
        {"G.g4": "grammar G; s: ({ok()}? A | A) EOF; A: 'a';"},
        {
            "P.g4": "parser grammar P; options { tokenVocab = L; } s: (A | X) EOF;",
            "L.g4": "lexer grammar L; options { superClass = Base; } tokens { X } A: 'a'; B: 'b';",
        },
        {"g.lark": 'start: "a" | X\n%declare X'},
        {"g.y": "%token A X\n%%\ns: A | X;", "g.l": "%%\na return A;\n[b-z]+ return keyword(yytext);"},
        {"g.y": "%token A X\n%%\ns: A | X;", "g.l": '%{\n#include "more.h"\n%}\n%%\na return A;\nb RETURN_WORD;'},
        {"g.y": "%token A\n%%\ns: A | '+';", "g.l": "%%\na return A;\n. return yytext[0];"},
        {"g.y": "%token A X\n%%\ns: A | X;", "g.l": "%%\na return A;\n<<EOF>> return X;"},
        {"g.y": "%token A X\n%%\ns: A | X;\n%%\nint filter(void) { return X; }", "g.l": "%%\na return A;"},
        {"g.y": "%%\ns: '+';", "g.l": "%%\na return '\\053';"},
        {"g.y": "%%\ns: 'a' | 'b';", "g.l": "%x B\n%%\na { BEGIN(1); return 'a'; }\n<B>b return 'b';"},
        {"g.y": "%token A X\n%%\ns: A;", "g.l": '%{\n#include "filter.h"\n%}\n%%\na return A;\nb return X;'},
        {"g.y": "%glr-parser\n%token A\n%%\ns: x | y;\nx: A;\ny: A;"},
        {"g.grammar": "S → X | Y\nX → a\nY → a"},
    ],
)
def test_nothing_is_unreachable_on_a_guess(files):
    assert _unreachable(files) == {}


_BISON = {
    "g.y": "%token A B X\n%%\ns: x | y | error B | X | A {} A A | A A A A;\nx: B;\ny: B;",
    "g.l": '%{\n#include <stdio.h>\n#include "g.h"\n%}\n%x OTHER\n%%\na return A;\nb return B;\n<OTHER>c return A;',
}


def test_what_a_built_parser_cannot_reach_has_its_reason():
    never = "The parser never reduces it: conflicts or precedence cut off every way to it."
    assert _unreachable(_BISON) == {
        "s: y": "It needs `y`, which no input can complete.",
        "s: error B": "It needs `error`, and only the recovery from an error gives it.",
        "s: X": "It needs `X`, and no rule of the scanner gives it.",
        "s: A {…} A A": never,
        "y: B": never,
        "c: c": "Nothing switches the scanner to `OTHER`.",
    }


def test_a_part_that_an_input_has_used_is_not_unreachable():
    document = _document(_BISON)
    report = empty_report(document).with_runs(measured(document, [Sample("comment", "X")]))
    assert [(entry.uses, entry.obstacle) for entry in report.entries if entry.text == "X"] == [(1, "")]


def test_the_start_rule_of_an_input_counts_beside_the_grammars():
    document = _document({"g.y": "%token A\n%%\ns: A;\nother: A A | A;"})
    samples = [Sample("in", "A A", start="other")]
    report = empty_report(document, ["other"]).with_runs(measured(document, samples))
    assert [(entry.uses, entry.obstacle) for entry in report.entries] == [(0, ""), (1, ""), (0, "")]


def test_a_child_process_measures_the_same(monkeypatch):
    files, texts = {"G.g4": "grammar G; s: ('a' | 'b')* EOF;"}, ["a" * count + "b" for count in range(8)]
    alone = _report(files, *texts)
    share_at_once(monkeypatch)
    assert pickle.loads(pickle.dumps(_report(files, *texts))) == alone


@pytest.mark.parametrize(
    ("head", "action", "lost"),
    [
        ("", "", {"s: NOTE", "s: WS", "s: NONE"}),
        ("", "{enable(HIDDEN);}", {"s: WS", "s: NONE"}),
        ("", "{ready()}?", {"s: WS", "s: NONE"}),
        ("@members { void enable() {} }", "", {"s: WS", "s: NONE"}),
        ("import I;", "inner", {"s: WS", "s: NONE"}),
        ("options { superClass = Base; }", "", set()),
    ],
)
@pytest.mark.parametrize("is_split", [False, True])
def test_a_parsers_code_may_read_a_hidden_token(head, action, lost, is_split):
    lexer = "A: 'a'; NOTE: '#' -> channel(HIDDEN); WS: ' ' -> skip;"
    rules = f"{head} s: A {action} | NOTE | WS | NONE;"
    files = {"G.g4": f"grammar G; {rules} {lexer}", "I.g4": "parser grammar I; inner: {enable(HIDDEN);};"}
    if is_split:
        files["G.g4"] = f"parser grammar G; options {{ tokenVocab = L; }} {rules}"
        files["L.g4"] = f"lexer grammar L; {lexer}"
    assert _unreachable(files).keys() == lost
