"""ANTLR's modes, channels and labels. `§` marks each place of one name, and `OLD` the same word where it must stay."""

import pytest

from grammar_core.base.edits import apply_edits
from grammar_core.editing.terms import Refused
from grammar_core.navigation.names import name_at
from grammar_core.navigation.references import definitions, references
from grammar_core.navigation.rename import rename
from support.antlr import judge
from support.screens import document

TOKENS = "\nID: [a-z]+;"
CASES = {
    "a mode": {
        "L.g4": "lexer grammar L;\n@members { boolean f() { return _mode == § && other.OLD; } }\n"
        "A: 'OLD' -> pushMode(§);\nB: 'b' { pushMode(L.§); say(\"OLD\"); /* OLD */ };\n"
        "mode §;\nC: 'c' { self.mode(self.§) } -> mode(§);"
    },
    "a mode that an import adds to": {
        "L.g4": "lexer grammar L; import M;\nA: 'a' -> pushMode(§);\nmode §;\nB: 'b';",
        "M.g4": "lexer grammar M;\nC: 'c' -> mode(§);\nmode §;\nD: 'd';",
        "N.g4": "lexer grammar N;\nC: 'c' -> mode(OLD);\nmode OLD;\nD: 'd';",
    },
    "a channel, which a parser's code names": {
        "P.g4": "parser grammar P; options { tokenVocab=L; }\ns: A { hidden(L.§, L::§, L§, OLD); };",
        "L.g4": "lexer grammar L; import M;\nchannels { OTHER, § }\nA: 'a';\nB: 'b' -> channel(§);\n"
        "C: 'c' { setChannel(§); };",
        "M.g4": "lexer grammar M;\nD: 'd' -> channel(§);",
    },
    "a label": {
        "G.g4": 'grammar G;\ns @after { f($§.text); }\n: §=ID {$§.int > 0}? t[$§.line] { "$§"; \\$OLD; OLD; }\n'
        "| §='x' { f($ctx.§, _localctx.§, $OLDER); } OLDER=ID;\nfinally { f($§); }\n"
        "t[int n]: OLD=ID { f($OLD); };" + TOKENS
    },
    "a list, and a label on a set": {"G.g4": "grammar G;\ns: §+=ID (',' §+=('a'|'b'))* { f($§); } §+=~ID;" + TOKENS},
    "a label of the alternatives with one name": {
        "G.g4": "grammar G;\ne: §=e '*' e { f($§.text); } # Binary\n| §=e '/' e # Binary\n"
        "| OLD=e '!' { f($OLD.text); } # Unary\n| ID # Name;" + TOKENS
    },
    "a label that code outside the alternatives joins": {
        "G.g4": "grammar G;\ns @after { f($§); } : §=ID 'a' # One | §=ID 'b' # Two;" + TOKENS
    },
    "an alternative's name": {"G.g4": "grammar G;\ns: ID 'a' # §\n| ID 'b' #§\n| OLD=ID # Other;" + TOKENS},
}


def spelled(files, word):
    return {name: text.replace("§", word) for name, text in files.items()}


def marks(files):
    return [
        (name, len(text[:at].replace("§", "OLD")))
        for name, text in files.items()
        for at, each in enumerate(text)
        if each == "§"
    ]


def renamed(files, name, offset, new):
    checked = document(files[name], name, files)
    edits = rename(checked, name_at(checked, offset)[0], new)
    return files | {each.base_name: apply_edits(each.text, own) for each, own in edits.items()}


@pytest.mark.parametrize("case", CASES)
def test_from_any_place_all_are_found_and_renamed(case):
    before, places = spelled(CASES[case], "OLD"), marks(CASES[case])
    for name, offset in places:
        if before[name][offset - 1] == "L":
            continue  # Go's spelling is one word with the lexer's name
        checked = document(before[name], name, before)
        found = references(checked, name_at(checked, offset + 1)[0])
        assert sorted((each.document.base_name, each.span.start) for each in found) == sorted(places)
        assert renamed(before, name, offset, "fresh") == spelled(CASES[case], "fresh")


def test_antlr_builds_each_case_before_and_after():
    verdicts = judge([spelled(files, word) for files in CASES.values() for word in ("OLD", "fresh")])
    assert [verdict.errors for verdict in verdicts] == [[]] * 2 * len(CASES)


@pytest.mark.parametrize(
    "files",
    [
        {"L.g4": "lexer grammar L; import M; A: 'a' -> mode(‸X);", "M.g4": "lexer grammar M; B: 'b'; mode §X; C: 'c';"},
        {"L.g4": "lexer grammar L; channels { §X } A: 'a' -> channel(‸X);"},
        {"G.g4": "grammar G; s: x='a' | §x='b' { f($‸x); } | x='c';"},
    ],
)
def test_a_use_leads_to_its_definition(files):
    plain = {name: text.replace("‸", "").replace("§", "") for name, text in files.items()}
    name = next(iter(files))
    checked, offset = document(plain[name], name, plain), files[name].replace("§", "").index("‸")
    found = definitions(checked, name_at(checked, offset)[0], offset)
    expected = [(each, text.index("§")) for each, text in files.items() if "§" in text]
    assert [(each.document.base_name, each.span.start) for each in found] == expected


@pytest.mark.parametrize(
    ("text", "new", "reason"),
    [
        ("lexer grammar G; A: 'a' -> channel(‸HIDDEN);", "X", "built in"),
        ("lexer grammar G; A: 'a' -> mode(‸DEFAULT_MODE);", "X", "built in"),
        ("lexer grammar G; A: 'a' -> mode(‸GONE);", "X", "not declared"),
        ("lexer grammar G; A: 'a'; mode ‸M; B: 'b';", "A", "a token has it"),
        ("lexer grammar G; A: 'a'; mode ‸M; B: 'b';", "SKIP", "keeps that word"),
        ("lexer grammar G; import I; A: 'a'; mode ‸M; B: 'b';", "THEIRS", "a mode has it"),
        ("lexer grammar G; channels { ‸C } A: 'a'; mode M; B: 'b';", "M", "a mode has it"),
        ("lexer grammar G; A: 'a' { f(M, LIMIT); }; mode ‸M; B: 'b';", "LIMIT", "already has"),
        ("grammar G; s: ‸x='a' y='b';", "y", "already has"),
        ("grammar G; s: ‸x='a' t; t: 'b';", "t", "read differently"),
        ("grammar G; s returns [int n]: ‸x='a';", "n", "read differently"),
        ("grammar G; s: ‸x='a' { f($x); };", "text", "keeps that word"),
        ("grammar G; s: 'a' # ‸A | 'b' # B;", "B", "already has"),
        ("grammar G; s: 'a' # ‸A | 'b' # B;", "S", "read differently"),
    ],
)
def test_refusals(text, new, reason):
    files = {"G.g4": text.replace("‸", ""), "I.g4": "lexer grammar I; Y: 'y'; mode THEIRS; Z: 'z';"}
    with pytest.raises(Refused, match=reason):
        renamed(files, "G.g4", text.index("‸"), new)
