"""ANTLR grammars, against the ANTLR tool."""

from random import Random

import pytest

from grammar_core.automata.munch import scan
from grammar_core.fixes.engine.application import apply_fix
from support import antlr
from support.grammars import productive_rules, rules_of, sentences
from support.screens import check, check_fix, check_refused, document, fixed
from support.tools import ROOT

PATHS = (ROOT / "examples/Paths.g4").read_text()
BODIES = [
    "e : <assoc=right> l=e '^' r=e # Pow | e op=('+'|'-') e # Add | ID # Name ;",
    "s[int n] returns [int v] locals [int i] options { a = b; } @init { x = '}'; }"
    ' : s2[1] {$v = 1;} {p()}?<fail={"x"}> ; '
    "catch [E e] { } finally { } s2[int k] : xs+=ID*? ~(ID|'x') . ( options {greedy=false;} : ID )? ;",
    "options { caseInsensitive = true; } tokens { A, B } @parser::members { /* } */ } s : A B ;",
    "s : ID ; S : ~[\\]\\u0041-\\u{1F600}\\p{Lu}] 'a'..'z' -> channel(HIDDEN), type(ID) ; N : '(' (N | .)*? ')' ;",
    "s : ;",
    "s : MISSING ;",
    "a : a b | ; b : ID ;",
    "a : b ID | ID ; b : a ID ;",
    "a : ID? a ID | ID ;",
    "a : (a ID | ID) ;",
    "a : a ID ;",
    "a : a ID? | ID ;",
    "a : (ID?)* ;",
    "a : b+ ; b : ID | ;",
    "a : missing ;",
    "a : ID ; X : MISSING ;",
    "a : ID # A1 | ID ID ;",
    "a : ID # B ; b : ID ;",
    "a : ID # C ; b : ID # C ;",
    "a : ID ; a : ID ;",
    "a : ( ID ;",
    "a : ID b : ID ;",
    "a : 'x ;",
    "a : '' ;",
    "a : ID ; X : 'x' -> pushMode(NOWHERE) ;",
]


def has_error(text):
    grammar = document(text, antlr.file_name(text), limits={"search-steps": 500})
    return any(each.severity == "error" for each in grammar.diagnostics())


def check_with_antlr(grammars):
    verdicts = antlr.judge(grammars)
    assert [text for text, verdict in zip(grammars, verdicts, strict=True) if has_error(text) == verdict.builds] == []


def test_an_error_is_just_what_antlr_refuses():
    check_with_antlr([f"grammar G;\n{body}\nID : [a-z]+ ;\n" for body in BODIES])


def random_grammar(seed):
    random = Random(seed)
    rules = productive_rules(random, nonterminals=3, longest=3, empty=0.08)
    lines = [f"grammar G{seed};", "top : s EOF ;"]
    for name, bodies in rules.items():
        labelled = random.random() < 0.3
        rows = [
            " ".join(each.lower() if each in rules else f"'{each}'" for each in body) + f" # {name}{place}x" * labelled
            for place, body in enumerate(bodies)
        ]
        lines.append(f"{name.lower()} : {' | '.join(rows)} ;")
    return "\n".join(lines) + "\n"


def test_random_grammars_and_their_rewrites():
    grammars, rewritten = {}, []
    for seed in range(80):
        grammars[f"G{seed}"] = text = random_grammar(seed)
        before = document(text, f"G{seed}.g4")
        for fix in ("remove-left-recursion", "left-factor"):
            result = apply_fix(before, fix)
            is_cured = not result.refused and not has_error(result.document.text)
            if result.applied and (is_cured or not has_error(text)):
                name = f"G{seed}{fix[0]}"
                grammars[name] = result.document.text.replace(f"G{seed};", f"{name};")
                rewritten.append(name)
                old, new = (sentences(rules_of(each.grammar), 5)["top"] for each in (before, result.document))
                assert old == new, result.document.text
    grammars["Paths"] = fixed("remove-left-recursion", PATHS, "Paths.g4")
    assert len(rewritten) > 25
    assert [name for name in (*rewritten, "Paths") if has_error(grammars[name])] == []
    check_with_antlr(list(grammars.values()))


def test_indirect_recursion_becomes_direct_with_its_labels_and_order():
    after = PATHS.replace("member   #", "path '.' NAME #").replace("element  #", "path '[' NUMBER ']' #")
    check_fix(
        "remove-left-recursion", PATHS, after[: after.index("member :")] + after[after.index("NAME   :") :], "Paths.g4"
    )


def test_a_rewrite_that_would_lose_a_label_or_code_is_refused():
    check_refused("remove-left-recursion", "grammar G; a : x=b '.' | 'x' ; b : y=a '+' ;", "label", "G.g4")
    check_refused("left-factor", "grammar G; a : 'x' 'y' # One | 'x' # Two ;", "inside brackets", "G.g4")
    check_refused(
        "remove-left-recursion", "grammar G; a : b {f($b.text);} | 'x' ; b : a {g($text);} '+' ;", "refer", "G.g4"
    )


def test_a_keyword_behind_a_name_but_not_behind_a_predicate_or_in_another_mode():
    check(
        """
        lexer grammar L;
        WORD : {soft()}? [a-z]+ ;
        IF : 'if' -> pushMode(M) ;
        NAME : [a-z]+ ;
        ELSE : 'else' ;
        ^^^^ shadowed-token: `NAME`
        FI : {late()}? 'fi' ;
        COMMENT : '/*' .*? '*/' ;
        DOC : '/*a*/*/' ;
        mode M;
        OD : 'od' ;
        """,
        "L.g4",
    )


def test_entry_rules_are_not_called_unused():
    check("grammar G;\nfile : 'a' EOF ;\nline : 'b' EOF ;\nold : 'c' ;\n^^^ unreachable-rule: hint", "G.g4")
    check("grammar G;\nfile : 'a' ;\nline : 'b' ;", "G.g4")


def test_conflicts_only_when_a_method_is_asked_for():
    check("grammar G; e : e e | 'x' ;", "G.g4")
    check("grammar G; e : e e | 'x' ;\n               ^^^ shift-reduce", "G.g4", method="lalr")


LEXER = "lexer grammar L; PAY : 'pay' ; SUM : [0-9]+ ;"


def test_a_vocabulary_gives_its_tokens_and_their_strings():
    check(
        """
        parser grammar P; options { tokenVocab = L; }
        s : 'pay' SUM SUMM 'owe' ;
                      ^^^^ undefined-symbol: Did you mean `SUM`
                           ^^^^^ undefined-symbol: error
        """,
        "P.g4",
        beside={"L.g4": LEXER},
    )
    check(
        "parser grammar P; options { tokenVocab = L; } s : 'pay' PAY ;", "P.g4", beside={"L.tokens": "PAY=1\n'pay'=1\n"}
    )


def test_an_imported_file_is_judged_in_its_importers_context():
    files = {"L.g4": LEXER, "P.g4": "parser grammar P; options { tokenVocab = L; } import Q; s : q EOF ; back : SUM ;"}
    check("parser grammar Q; q : 'pay' back ;", "Q.g4", beside=files)


@pytest.mark.parametrize(
    ("beside", "settings", "said"),
    [
        ({}, {}, "is not found"),
        ({"Q.g4": ("a folder",)}, {}, "is not a regular file"),
        ({"Q.g4": "parser grammar Q; import P; q : ;"}, {}, "P.g4 → Q.g4 → P.g4"),
        ({"lib/Q.g4": "parser grammar Q; q : ;"}, {"import-paths": ["lib"]}, None),
    ],
)
def test_an_import_that_fails_gets_one_diagnostic(beside, settings, said):
    found = document("parser grammar P; import Q; s : q q ;", "P.g4", beside, **settings).diagnostics()
    assert [(each.code, said in each.message) for each in found] == [("bad-import", True)] * bool(said)


def test_scanning_follows_modes_commands_and_lazy_loops():
    text = """lexer grammar L; options { caseInsensitive = true; }
        OPEN : '"' -> more, pushMode(S) ; C : '/*' .*? '*/' -> skip ; ID : [a-z\\p{Lo}]+ ;
        mode S; TEXT : '"' -> popMode ; ANY : . -> more ;"""
    checked = document(text, "L.g4")
    matches = scan(checked.analysis.patterns, checked.source.effects, '/*a*/Ab字"x y"/*b*/')
    assert [match.text for match in matches] == ["/*a*/", "Ab字", '"x y"', "/*b*/"]
