"""A grammar is compared together with its scanner, on text."""

import pytest

from grammar_core.comparison.claims import claims_for
from grammar_core.model.method import Method
from grammar_core.project.example_comments import example_comment
from support.paired_versions import compared_pairs, version

GRAMMAR = """\
%token SHOW TABLES ID NUM STR
%%
p: s ';' | p s ';' ;
s: SHOW name | SHOW TABLES NUM | ID '=' e | '!' type ;
type: name | name '<' type '>' ;
e: t | e '-' t ;
t: NUM | STR | name | '-' t ;
name: ID | unreserved ;
unreserved: TABLES ;
"""
SCANNER = """\
%x REMARK
%%
"show" return SHOW;
"tables" return TABLES;
[a-z]+ return ID;
[0-9]+ return NUM;
'[^']*' return STR;
"(*" BEGIN(REMARK);
<REMARK>"*)" BEGIN(INITIAL);
<REMARK>.|\\n ;
[ \\t\\n]+ ;
. return yytext[0];
"""
PAIR = {"g.y": GRAMMAR, "g.l": SCANNER}
DROP = (("%token ", "%token DROP "), ('"show"', '"drop" return DROP;\n"show"'))
STATEMENT = ("\ns: ", "\ns: DROP name | ")


def edit(files, *changes):
    for old, new in changes:
        assert any(old in text for text in files.values()), old
        files = {name: text.replace(old, new) for name, text in files.items()}
    return files


def shown(comparison):
    texts = ((each.kind, each.spelled if each.text is None else each.text) for each in comparison.differences)
    return [f"{kind}: {text}" for kind, text in texts]


@pytest.mark.parametrize(
    ("changes", "differences"),
    [
        ((*DROP, STATEMENT), ["lost: show drop;", "gained: drop a;"]),
        ((*DROP, ("unreserved: ", "unreserved: DROP | ")), ["lost: drop = 1;"]),
        ((*DROP, ("\nt: ", "\nt: DROP | ")), ["lost: show drop;", "regrouped: a = drop;"]),
        ((('"show"', '"list"'),), ["lost: show list;", "lost: show a;", "gained: list show;", "gained: list a;"]),
        ((("%token ", "%token SHR "), ('"show"', '">>" return SHR;\n"show"')), ["lost: ! a < b < c >>;"]),
        ((("%token ", "%token DEC "), ('"show"', '"--" return DEC;\n"show"')), ["lost: a = -- 1;"]),
        ((("[0-9]+", "-?[0-9]+"),), ["lost: a = 1 -0;", "regrouped: a = -0;"]),
        ((("[a-z]+", "[a-z][a-z0-9]*"),), ["regrouped: show tables0;", "gained: show a0;"]),
        ((("'[^']*'", "'[^'\\n]*'"),), ["lost: a = '\n';"]),
        ((("[ \\t\\n]+", "[ \\n]+"),), ["lost: \ta = 1;"]),
        ((('"show"', '"--".* ;\n"show"'),), ["lost: a = -- 1;", "gained: show --\na;"]),
        ((("<REMARK>.|\\n ;", "<REMARK>. ;\n<REMARK>\\n return NUM;"),), ["lost: show (*\n*)a;"]),
    ],
)
def test_what_an_edit_of_the_scanner_does_to_texts(changes, differences):
    comparison = compared_pairs(PAIR, edit(PAIR, *changes))
    assert set(differences) <= set(shown(comparison)) and comparison.verdict == "different"
    assert not comparison.ruled_out and "It is proved" not in comparison.reason


def test_the_cause_is_the_rule_of_each_scanner():
    lost = compared_pairs(PAIR, edit(PAIR, *DROP)).differences[0]
    causes = [response.cause for response in (lost.old, lost.new)]
    assert [(it.file.path, it.file.text[slice(*it.span)]) for it in causes] == [("g.l", "[a-z]+"), ("g.l", '"drop"')]
    assert (lost.old.tree.symbol, lost.new.tree, lost.tokens) == ("p", None, ("SHOW", "ID", "';'"))


def test_an_unreserved_keyword_loses_nothing_where_every_place_takes_a_name():
    old = edit(PAIR, ("ID '=' e", "'@' name '=' e"))
    new = edit(old, *DROP, STATEMENT, ("unreserved: ", "unreserved: DROP | "))
    assert shown(compared_pairs(old, new)) == ["gained: drop a;"]
    assert shown(compared_pairs(new, old)) == ["lost: drop a;"]


@pytest.mark.parametrize(
    "changes",
    [
        [("NUM", "NUMBER")],
        [("ID", "WORD"), ("SHOW", "LIST")],
        [("%token ", "%token SEMI "), ("';'", "SEMI"), ('"show"', '";" return SEMI;\n"show"')],
    ],
)
def test_a_renamed_token_changes_nothing(changes):
    comparison = compared_pairs(PAIR, edit(PAIR, *changes))
    assert comparison.verdict == "same" and "under their new names" in comparison.notes[-1]


def test_a_renamed_token_may_have_an_alias():
    old = edit(PAIR, ("ID NUM STR", 'ID NUM "number" STR'))
    assert compared_pairs(old, edit(old, ("NUM", "NUMBER"))).verdict == "same"


def test_a_renamed_token_is_still_compared_by_its_texts():
    new = edit(PAIR, ("NUM", "NUMBER"), ("[0-9]+", "[0-9]"))
    assert [each.kind for each in compared_pairs(PAIR, new).differences] == ["lost"]


def test_same_needs_a_proof_for_the_scanners_too():
    assert compared_pairs(PAIR, edit(PAIR, ("[0-9]+", "[0-9][0-9]*"))).verdict == "same"
    for change, reason in [
        (("return NUM;", "return number();"), "Code that is not followed has changed"),
        (("[0-9]+", "[0-9+"), "No scanner was used"),
        (("[0-9]+", "{digit}+"), "The new version's scanner has an error. g.l:6"),
    ]:
        comparison = compared_pairs(PAIR, edit(PAIR, change))
        assert comparison.verdict == "unknown" and reason in comparison.reason
    assert "No scanner was found for the old version" in compared_pairs({"g.y": GRAMMAR}, PAIR).notes[0]


def test_a_difference_of_the_scanners_that_no_text_shows_is_named():
    old = edit(PAIR, ("%token ", "%token AT "))
    comparison = compared_pairs(old, edit(old, ('"show"', '"@" return AT;\n"show"')))
    assert comparison.verdict == "unknown" and '`"@"` (`g.l`, line 3)' in comparison.reason


def test_a_text_does_not_count_if_new_code_may_undo_it():
    new = edit(PAIR, DROP[0], ('"show"', '"drop" { if (!strict) REJECT; return DROP; }\n"show"'))
    comparison = compared_pairs(PAIR, new)
    assert comparison.verdict == "unknown" and '`"show drop;"` would be lost' in comparison.notes[0]


def test_a_keyword_that_code_looks_up_is_not_spelled_on_a_guess():
    old = edit(PAIR, ("return ID;", "{ int word = lookup(yytext); if (word) return word; return ID; }"))
    comparison = compared_pairs(old, edit(old, DROP[0], STATEMENT))
    assert shown(comparison) == ["gained: None"] and not comparison.ruled_out
    assert any("No rule of the scanner returns `DROP`" in note for note in comparison.notes)


def test_tokens_may_be_returned_by_a_macro():
    old = edit(PAIR, ("%x", "%{\n#define TOKEN(name) return name\n%}\n%x"), ("return ID;", "TOKEN(ID);"))
    old = edit(old, ("return SHOW;", "TOKEN(SHOW);"))
    assert shown(compared_pairs(old, edit(old, DROP[0], ('"show"', '"drop" TOKEN(DROP);\n"show"')))) == [
        "lost: show drop;"
    ]


def test_a_predicate_that_the_text_does_not_reach_is_no_doubt():
    old = {"G.g4": "grammar G;\ns: ID EOF;\nID: ([a-z] | [\\u0080-\\uffff] {isLetter()}?)+;\n"}
    assert "lost: drop" in shown(compared_pairs(old, edit(old, ("\nID:", "\nDROP: 'drop';\nID:")), "G.g4"))


def test_a_token_at_the_end_of_the_input_needs_no_text():
    ending = ("[ \\t", "<INITIAL><<EOF>> { BEGIN(REMARK); return END; }\n[ \\t")
    old = edit(PAIR, ("%token ", "%token END "), ("\np: ", "\ntop: p END ;\np: "), ending)
    assert shown(compared_pairs(old, edit(old, *DROP, STATEMENT))) == ["lost: show drop;", "gained: drop a;"]


def test_a_scanner_is_compared_with_its_grammars():
    comparison = compared_pairs(PAIR, edit(PAIR, *DROP, STATEMENT), "g.l")
    assert shown(comparison) == ["lost: show drop;", "gained: drop a;", "renamed: drop"]
    assert comparison.differences[0].new.cause.file is None and "`g.y` has changed too" in comparison.notes[-1]


def test_a_parser_grammar_is_compared_with_its_lexer_grammar():
    lexer = "lexer grammar L;\nSHOW: 'show';\nID: [a-z]+;\nWS: ' ' -> skip;\n"
    parser = "parser grammar P;\noptions { tokenVocab=L; }\none: SHOW EOF;\ntwo: SHOW ID EOF;\n"
    old = {"P.g4": parser, "L.g4": lexer}
    lost = compared_pairs(old, edit(old, ("\nID:", "\nDROP: 'drop';\nID:")), "P.g4").differences[0]
    assert (lost.kind, lost.text, lost.start, lost.new.cause.file.path) == ("lost", "show drop", "two", "L.g4")
    assert compared_pairs(old, edit(old, ("ID", "NAME"), ("SHOW", "LIST")), "P.g4").verdict == "same"


LARK = {"g.lark": 'start: "show" ID | ID "=" ID | "!" "all"\nID: /[a-z]+/\n%ignore " "\n'}


def test_only_lark_s_own_lexer_says_whether_a_word_is_lost():
    new = edit(LARK, ("start: ", 'start: "drop" "!" | '))

    def lost(new, **settings):
        return [each for each in shown(compared_pairs(LARK, new, "g.lark", **settings)) if each.startswith("lost")]

    assert lost(new) == []
    assert lost(new, method=(Method.LALR,)) == ["lost: drop = a"]
    assert lost(new, method=(Method.LALR,), lexer="basic") == ["lost: show drop"]
    assert lost(edit(LARK, ("start: ", 'start: "all" "!" | ')), method=(Method.LALR,)) == ["lost: all = a"]


def test_a_text_is_kept_as_a_comment():
    new = edit(PAIR, *DROP)
    lost = compared_pairs(PAIR, new).differences[0]
    assert claims_for(lost) == {"accepts": False, "rejects": True}
    assert example_comment(version(new, "g.y"), "accepts", lost.text, False, is_text=True).failure
    assert not example_comment(version(new, "g.y"), "rejects", lost.text, True, is_text=True).failure
    assert not claims_for(lost._replace(text="show\ndrop;"))
