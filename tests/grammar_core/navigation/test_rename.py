"""Renaming, in one file and across files. `‸` is the cursor."""

import pytest

from grammar_core.base.edits import apply_edits
from grammar_core.editing.terms import Refused
from grammar_core.navigation.names import name_at
from grammar_core.navigation.rename import rename
from support.screens import document


def renamed(files, new):
    name = next(name for name in files if "‸" in files[name])
    plain = {each: text.replace("‸", "") for each, text in files.items()}
    checked = document(plain[name], name, plain)
    edits = rename(checked, name_at(checked, files[name].index("‸"))[0], new)
    return plain | {each.base_name: apply_edits(each.text, own) for each, own in edits.items()}


@pytest.mark.parametrize(
    ("new", "files"),
    [
        (
            "total",
            {"g.y": "%type <n> §\n%%\n‸§: 'x' { $§ = 1; /* $OLD */ } | §[l] t { $l; } ;\nt: § { $§ + @§.first; } ;"},
        ),
        (
            "NUMBER",
            {"g.y": '%token § "number"\n%%\ns: ‸"number" § { f(§, x.OLD, "OLD"); } ;\n%%\nint f() { return §; }'},
        ),
        (
            "SUM",
            {
                "g.y": "%define api.token.prefix {T_}\n%token §\n%%\ns: § ;",
                "g.l": "%%\nOLD { int OLD; return T_‸§; }\n",
            },
        ),
        ("NUM", {"g.y": "%union { int OLD; }\n%token ‸§\n%%\ns: § { f(§); } ;"}),
        ("SUM", {"g.yy": "%token ‸§\n%%\ns: § ;", "g.ll": "%%\nx return yy::parser::make_§(); /* OLD */\n"}),
        ("left", {"g.y": "%%\ns: t[§] t { $‸§.x; @§; $<n>§; OLD; } | t[OLD] { $OLD; } ;\nt: ;"}),
        ("result", {"g.y": "%%\ns[‸§]: t { $§ = 1; } | s t { $§ = 2; } ;\nt[OLD]: { $OLD; } ;"}),
        ("mid", {"g.y": "%%\ns: { $<n>$ = 1; }[ ‸§ ] 'a' { f($<n>§); } ;"}),
        ("QUOTE", {"s.l": "%x §\n%%\na BEGIN(‸§);\n<§>{\n<§,INITIAL>OLD ;\n}\n"}),
        ("digit", {"s.l": "§ [0-9]\nN {§}+\n%%\n{‸§}OLD{N} OLD();\n"}),
        ("Sum", {"g.grammar": "# gramlens: start=§\nS → § a\n‸§ → § + a | OLD'\n"}),
        ("NUM", {"g.grammar": "# gramlens: accepts § + §\nS → ‸§ + §\n"}),
        (
            "B",
            {
                "L.g4": "lexer grammar L; § : 'a' ; C : § -> type(§) ;",
                "P.g4": "parser grammar P; options { tokenVocab=L; } s : x=‸§ ~§ 'a' {$§.text} ;",
            },
        ),
        (
            "B",
            {
                "L.g4": "lexer grammar L; ‸§ : 'a' ;",
                "P.g4": "parser grammar P; options { tokenVocab=L; } s : § ;",
                "Q.g4": "grammar Q; s : OLD ;",
            },
        ),
        (
            "TWO",
            {
                "a.lark": '‸§: "x"\n',
                "b.lark": "%import .a.§\nstart: §\n",
                "c.lark": '%import .a.§ -> Z\nstart: Z OLD\nOLD: "y"\n',
            },
        ),
    ],
)
def test_each_use_changes_and_nothing_else(new, files):
    """`§` is the name that changes. `OLD` is the same word where it must stay."""
    before = {name: text.replace("§", "OLD") for name, text in files.items()}
    assert renamed(before, new) == {name: text.replace("§", new).replace("‸", "") for name, text in files.items()}


def test_a_name_with_a_dash_gets_brackets_in_code():
    assert renamed({"g.y": "%%\ns: ‸t { f($t); } ;\nt: ;"}, "a-b")["g.y"] == "%%\ns: a-b { f($[a-b]); } ;\na-b: ;"
    assert renamed({"g.y": "%%\ns: 'x'[a] { f($a); } | 'y'[c-d] { $[c‸-d]; } ;"}, "e")["g.y"].endswith("[e] { $e; } ;")


@pytest.mark.parametrize(
    ("files", "new", "reason"),
    [
        ({"g.y": "%token A\n%%\n‸s: A ;"}, "A", "already has"),
        ({"g.y": "%%\n‸s: 'a' ;"}, "1x", "not a name"),
        ({"g.y": "%%\ns: ‸'a' ;"}, "A", "literal"),
        ({"g.y": "%%\ns: ‸error ;"}, "oops", "built in"),
        ({"g.y": "%%\n‸s: 'a' ;"}, "error", "read differently"),
        ({"g.y": "%%\ns: ‸t 'a'[u] { f($t, $u); } ;\nt: ;"}, "u", "read differently"),
        ({"g.y": "%token ‸A\n%%\ns: A ;", "g.l": "%%\na { int B; return A; }\n"}, "B", "`g.l` already .* line 2"),
        ({"g.y": "%token ‸A\n%%\ns: A ;", "g.l": "%%\na( return A;\n"}, "B", "syntax error"),
        ({"g.y": "%%\ns: t 'a'[‸u] { f($t, $u); } ;\nt: ;"}, "t", "read differently"),
        ({"g.y": "%%\ns: 'b'[v] 'a'[‸u] { f($u); } ;"}, "v", "already has"),
        ({"g.grammar": "S→a‸Sb|c"}, "epsilon", "read differently"),
        ({"G.g4": "grammar G; ‸s : 'a' ;"}, "S", "capital"),
        ({"g.lark": "%import common.INT\nstart: ‸INT\n"}, "NUM", "cannot change"),
    ],
)
def test_refusals(files, new, reason):
    with pytest.raises(Refused, match=reason):
        renamed(files, new)
