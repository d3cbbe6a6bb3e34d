"""The fixes that add a token, a rule or a setting. Each file's own tool judges the result."""

import lark
import pytest

from grammar_core.analysis.lr.table import Table
from grammar_core.fixes.engine.application import apply_fix
from grammar_core.fixes.engine.effect import effect_of
from support import antlr, bison
from support.screens import check_fix, check_refused, document, fixed

DEAL = """%%
deal: 'b' weight 'k' | 'b' price 'e' | 's' weight 'e' | 's' price 'k' ;
weight: 'n' ;
price: 'n' ;
"""


def token_numbers(text, folder):
    (folder / "g.y").write_text(text)
    bison.bison("--header=g.h", "-o", "g.c", "g.y", cwd=folder)
    lines = (folder / "g.h").read_text().splitlines()
    return {words[0]: int(words[2].rstrip(",")) for words in map(str.split, lines) if words[1:2] == ["="]}


def test_a_declared_token_leaves_the_numbers_of_the_others(tmp_path):
    declarations = "%token NUM\n%left PLUS\n%token NAME\n%right POWER\n%%\n"
    rule = "e: NUM | NAME | e PLUS e | e POWER e"
    before = token_numbers(f"{declarations}{rule} ;\n", tmp_path)
    after = token_numbers(fixed("declare-token", f"{declarations}{rule} | STRING ;\n", "g.y"), tmp_path)
    assert after == before | {"STRING": before["POWER"] + 1}


@pytest.mark.parametrize(
    "prologue", ["", "%{\n#include <stdio.h>\n%}\n", "%union { int n; }\r\n", "/* no line end */ "]
)
def test_a_first_token_is_declared_where_bison_takes_it(prologue):
    text = f"{prologue}%%\ns: WORD ;\n"
    assert not bison.report(text).accepted
    assert bison.report(fixed("declare-token", text, "g.y")).accepted


def test_a_declared_token_is_said_to_leave_the_conflicts_that_bison_then_finds():
    result = apply_fix(document("%%\ne: NUM | e PLUS e | e TIMES e ;\n", "g.y"), "declare-token")
    conflicts = bison.report(result.document.text).counts["shift_reduce"]
    assert [offer.outcome.effect for offer in result.applied] == [f"{conflicts} conflicts remain"] * 3


def test_a_declared_terminal_is_one_that_lark_takes():
    text = 'start: INDENT "a"\n'
    with pytest.raises(lark.GrammarError):
        lark.Lark(text, parser="lalr")
    lark.Lark(fixed("declare-token", text, "g.lark"), parser="lalr")


def test_a_name_that_must_be_a_rule_is_not_declared_as_a_token():
    check_refused("declare-token", 'start: item "a"\n', "small letters", "g.lark")
    assert fixed("declare-token", '<s> ::= <item> "a"\n', "g.bnf") == '<s> ::= <item> "a"\n'


def test_a_created_rule_follows_its_first_user_in_the_style_of_the_file():
    after = """
        %%
        program
          : block
          ;

        block
          : '{' items '}'
          ;

        items
          : /* empty */
          ;

        spare
          : items
          ;
        """
    before = after.replace("items\n          : /* empty */\n          ;\n\n        ", "")
    check_fix("create-rule", before, after, "g.y")
    assert bison.report(fixed("create-rule", before, "g.y")).accepted


def test_a_created_rule_is_one_that_antlr_takes():
    text = "grammar G;\ns : 'a' item EOF ;\n"
    before, after = antlr.judge([text, fixed("create-rule", text, "G.g4")])
    assert not before.builds
    assert after.builds


def test_a_created_rule_is_one_that_lark_takes():
    assert lark.Lark(fixed("create-rule", 'start: "a" item\n', "g.lark")).parse("a").children == [lark.Tree("item", [])]


def test_no_rule_is_created_for_a_name_that_must_be_a_token():
    assert fixed("create-rule", 'start: "a" ITEM\n', "g.lark") == 'start: "a" ITEM\n'


@pytest.mark.parametrize("setting", ["", "%define lr.type lalr\n", "%define lr.type {lalr}\n", "%locations\n"])
def test_with_ielr_bison_has_no_conflict(setting):
    assert bison.report(setting + DEAL).counts["reduce_reduce"] == 2
    after = fixed("use-ielr", setting + DEAL, "g.y")
    assert after.count("lr.type") == 1
    assert bison.report(after).counts["reduce_reduce"] == 0
    assert document(after, "g.y").diagnostics() == []


def test_ielr_is_not_used_where_the_conflict_would_stay():
    text = "%%\ns: a | b ;\na: 'n' ;\nb: 'n' ;\n"
    assert bison.report("%define lr.type ielr\n" + text).counts["reduce_reduce"] == 1
    assert fixed("use-ielr", text, "g.y") == text


def test_goyacc_has_no_ielr():
    text = "%{\npackage main\n%}\n" + DEAL
    assert fixed("use-ielr", text, "g.y") == text


def test_declaring_a_token_builds_no_second_table(monkeypatch):
    tables = []
    monkeypatch.setattr("grammar_core.analysis.analysis.Table", lambda lr: tables.append(lr) or Table(lr))
    [offer] = apply_fix(document("%%\ne: e '+' e | NUM ;\n", "g.y"), "declare-token").applied
    assert (offer.outcome.effect, len(tables)) == ("1 conflict remains", 1)


@pytest.mark.parametrize(
    ("declared", "effect"),
    [("%token SPARE", "1 conflict remains"), ("%left '+'", "removes 1 conflict"), ("%token t", "1 conflict remains")],
)
def test_the_effect_of_a_declaration_is_that_of_a_fresh_table(declared, effect):
    before, after = (document(f"{line}\n%%\ne: e '+' e | t ;\n", "g.y").analysis for line in ("", declared))
    assert effect_of(before, after)[1] == effect
