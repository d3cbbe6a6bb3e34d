"""A precedence is taken from a grammar, and the fix must give back the parser that Bison built with it."""

import random
import re
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import dedent
from typing import NamedTuple
from xml.etree import ElementTree

import pytest

from grammar_core.fixes.engine.application import apply_fix, apply_offer, choices_of
from support.bison import bison
from support.screens import check_fix, document, fixed

FIX = "declare-precedence"

C_LIKE = """\
%token ID TYPE IF ELSE T_OROR T_ANDAND T_EQ T_NE T_LE T_SHL "<<" T_PLUS_ASSIGN T_INC
%right '=' T_PLUS_ASSIGN
%right '?' ':'
%left T_OROR
%left T_ANDAND
%left '|'
%left '^'
%left '&'
%left T_EQ T_NE
%left '<' T_LE
%left "<<"
%left '+' '-'
%left '*' '/'
%right UNARY
%left '[' '.' T_INC
%nonassoc NO_ELSE
%nonassoc ELSE
%%
s: e ';' | IF '(' e ')' s %prec NO_ELSE | IF '(' e ')' s ELSE s ;
e: ID | e '*' e | e T_EQ e | e '+' e | e '=' e | e '&' e | e T_OROR e | e '-' e | e '<' e | e '/' e | e '^' e
 | e T_NE e | e "<<" e | e T_ANDAND e | e T_LE e | e '|' e | e T_PLUS_ASSIGN e | e '?' e ':' e
 | '-' e %prec UNARY | '!' e %prec UNARY | '(' TYPE ')' e %prec UNARY | e '[' e ']' | e '.' ID | e T_INC ;
"""
SQL_LIKE = """\
%token NAME OR AND NOT LIKE NEQ
%left OR
%left AND
%right NOT
%left '=' NEQ '<' LIKE
%left '+' '-'
%left '*'
%right UMINUS
%right '^'
%%
e: NAME | e OR e | e AND e | NOT e | e '=' e | e NEQ e | e '<' e | e LIKE e | e '+' e | e '-' e | e '*' e
 | '-' e %prec UMINUS | e '^' e ;
"""
REGEX = """\
%token CHAR
%left '|'
%left CHAR '(' SEQ
%left '*' '?'
%%
r: CHAR | '(' r ')' | r '|' r | r r %prec SEQ | r '*' | r '?' ;
"""


def losses(text):
    for line in re.finditer(r"^%(?:left|right)(.*\n)", text, re.M):
        declared = "".join(f"%token {name}\n" for name in line[1].split() if name[0] != '"')
        yield pytest.param(text, declared + text[: line.start()] + text[line.end() :], id=line[0].strip())
    for mark in re.finditer(r"(?<!'-' e )%prec \w+", text):
        yield pytest.param(text, text[: mark.start()] + text[mark.end() :], id=text[mark.start() - 6 : mark.end()])


class Choices(NamedTuple):
    resolutions: set
    shift_reduce: int


def choices_made(text):
    """What Bison's precedence decides, and how many conflicts it leaves."""
    with TemporaryDirectory() as folder:
        Path(folder, "g.y").write_text(text)
        bison("-Wnone", "-S/dev/null", "--report=solved", "--xml=g.xml", "g.y", cwd=folder)
        root = ElementTree.parse(Path(folder, "g.xml")).getroot()
    resolutions = {(each.get("rule"), each.get("symbol"), each.get("type")) for each in root.iter("resolution")}
    return Choices(resolutions, sum(each.get("enabled") == "false" for each in root.iter("reduction")))


def titles(text, name="g.y"):
    return [offer.proposal.title for offer in choices_of(document(text, name), FIX)]


@pytest.mark.parametrize(("whole", "damaged"), [*losses(C_LIKE), *losses(SQL_LIKE), *losses(REGEX)])
def test_the_authors_parser_comes_back(whole, damaged):
    offers = choices_of(document(damaged, "g.y"), FIX)
    assert all(len(offer.proposal.title) < 80 for offer in offers)
    wanted = choices_made(whole)
    assert choices_made(damaged) != wanted
    assert choices_made(apply_offer(document(damaged, "g.y"), offers[0]).document.text) == wanted


def test_all_levels_at_once():
    bare = re.sub(r"^%(left|right|nonassoc).*\n| %prec \w+", "", C_LIKE, flags=re.M)
    assert choices_made(fixed(FIX, bare, "g.y")) == choices_made(C_LIKE)


def test_the_title_shows_the_place_and_a_parse():
    text = "%left '<'\n%left '*' '/'\n%%\ne: 'x' | e '*' e | e '/' e | e '+' e | e '-' e | e '<' e ;\n"
    assert titles(text)[0] == "`%left '+' '-'` between `'<'` and `'*'`: a - b * c is a - (b * c)"


def test_an_operator_joins_its_like():
    rules = "%%\ne: 'x' | e '+' e | e '*' e | e '%' e ;\n"
    check_fix(
        FIX, "%left '+'\n%left '*' /* tight */\n" + rules, "%left '+'\n%left '*' '%' /* tight */\n" + rules, "g.y"
    )


def test_a_token_that_joins_a_line_does_not_get_its_type():
    text = "%union { int a; char b; }\n%token <b> MOD\n%left <a> '*'\n%%\ne: 'x' | e '*' e | e MOD e ;\n"
    result = fixed(FIX, text, "g.y")
    assert "%left MOD <a> '*'\n" in result
    assert choices_made(result).shift_reduce == 0


def test_an_unused_name_is_taken_for_the_mark():
    check_fix(
        FIX,
        """
        %token NEGATE
        %%
        e: 'x' | e '-' e | '-' e { negate(); } ;
        """,
        """
        %token NEGATE
        %left '-'
        %precedence NEGATE
        %%
        e: 'x' | e '-' e | '-' e %prec NEGATE { negate(); } ;
        """,
        "g.y",
    )


def test_a_postfix_operator_binds_tighter_than_every_other():
    text = "%left '+'\n%left '*'\n%%\ne: 'x' | e '+' e | e '*' e | e '!' ;\n"
    assert titles(text)[0] == "`%left '!'` tighter than `'*'`: a * b ! is a * (b !)"


@pytest.mark.parametrize("order", [1, -1])
def test_an_unknown_operator_goes_by_the_order_of_the_alternatives(order):
    alternatives = " | ".join(f"e {name} e" for name in "ABCDE"[::order])
    text = f"%token C\n%left A\n%left B\n%left D\n%left E\n%%\ne: 'x' | {alternatives} ;\n"
    first, *rivals = titles(text)
    assert first.startswith("`%left C` between `B` and `D`")
    assert len(rivals) == 4


def test_comparisons_follow_the_files_habit():
    text = "%token EQ\n%nonassoc '<'\n%left '+'\n%%\ne: 'x' | e '+' e | e '<' e | e EQ e ;\n"
    assert "%nonassoc EQ\n%nonassoc '<'" in fixed(FIX, text, "g.y")


def test_examples_decide():
    rules = "%%\ne: 'x' | e '<' e ;\n"
    assert "%left '<'" in fixed(FIX, rules, "g.y")
    assert "%nonassoc '<'" in fixed(FIX, "/* gramlens: rejects 'x' '<' 'x' '<' 'x' */\n" + rules, "g.y")
    assert "%nonassoc" in " ".join(titles(rules))
    assert "%nonassoc" not in " ".join(titles("/* gramlens: accepts 'x' '<' 'x' '<' 'x' */\n" + rules))


def test_a_level_without_associativity_gets_one():
    rules = "%%\ne: 'x' | e '-' e | e '^' e ;\n"
    check_fix(FIX, "%precedence '-'\n%precedence '^'\n" + rules, "%left '-'\n%right '^'\n" + rules, "g.y")


def test_one_mark_is_not_offered_for_operators_of_several_levels():
    assert titles("%left '+'\n%left '*'\n%%\ne: 'x' | e op e ;\nop: '+' | '*' ;\n") == []


def test_the_accepted_conflicts_are_left_alone():
    text = dedent("""\
        %expect 1
        %token IF ELSE
        %%
        s: e ';' | IF s | IF s ELSE s ;
        e: 'x' | e '+' e | e '*' e ;
        """)
    assert fixed(FIX, text, "g.y") == text.replace("%%", "%left '+'\n%left '*'\n%%")


@pytest.mark.parametrize("seed", range(12))
def test_no_offer_changes_a_choice_that_precedence_made(seed):
    rng = random.Random(seed)
    signs = rng.sample(["'+'", "'-'", "'*'", "'<'", "'='", "'!'", "'@'", "'~'"], 5)
    shapes = ["e {} e", "e {} e", "{} e", "e {}"]
    alternatives = dict.fromkeys(rng.choice(shapes).format(sign) for sign in signs + signs[:2])
    lines = "".join(f"%{rng.choice(['left', 'right', 'precedence'])} {sign}\n" for sign in rng.sample(signs, 3))
    text = f"{lines}%%\ne: 'x' | {' | '.join(alternatives)} ;\n"
    before = choices_made(text)
    for offer in choices_of(document(text, "g.y"), FIX)[:2]:
        after = choices_made(apply_offer(document(text, "g.y"), offer).document.text)
        assert before.resolutions <= after.resolutions
        assert after.shift_reduce < before.shift_reduce
    assert choices_made(apply_fix(document(text, "g.y"), FIX).document.text).shift_reduce == 0


def test_a_not_that_lends_its_precedence_to_a_sign_binds_tightly():
    levels = "%left AND\n%left '<'\n%left '|'\n%left '&'\n%left '*'\n%right NOT\n%right '^'\n"
    rules = "%%\ne: 'x' | NOT e | '-' e %prec NOT | e AND e | e '<' e | e '|' e | e '&' e | e '*' e | e '^' e ;\n"
    damaged = "%token NOT\n" + levels.replace("%right NOT\n", "") + rules
    assert choices_made(fixed(FIX, damaged, "g.y")) == choices_made(levels + rules)


@pytest.mark.parametrize("name", ["POWOP", "Lpower"])
def test_a_name_is_known_without_its_affix(name):
    text = f"%token {name}\n%left '+'\n%left '*'\n%%\ne: 'x' | e {name} e | e '+' e | e '*' e ;\n"
    assert titles(text)[0].startswith(f"`%right {name}` tighter than `'*'`")


def test_an_unknown_prefix_operator_binds_tightly():
    text = "%token HEAD\n%left '+'\n%left '*'\n%%\ne: 'x' | HEAD e | e '+' e | e '*' e ;\n"
    assert "tighter than `'*'`" in titles(text)[0]


def test_comparisons_do_not_learn_to_group_to_the_right():
    text = "%token EQ\n%left AND\n%right IN\n%%\ne: 'x' | e AND e | e IN '[' e ']' | e EQ e ;\n"
    assert titles(text)[0].startswith("`%left EQ`")


def test_a_rule_of_operators_gets_the_level_that_nearly_all_of_them_have():
    head = "%token LE GE AS\n%left LOWEST\n%left '<' '>' LE GE\n%left '+'\n%%\n"
    rules = "e: 'x' | e '+' e | e op e ;\nop: '<' | '>' | LE | GE | AS ;\n"
    assert "e op e %prec LE" in fixed(FIX, head + rules, "g.y")


def test_an_unused_level_named_not_is_taken_for_the_negation():
    levels = "%left AND\n%left '<'\n%left NOT\n%left '+'\n%left '*'\n%%\n"
    rules = "e: 'x' | '!' e | e AND e | e '<' e | e '+' e | e '*' e ;\n"
    assert "'!' e %prec NOT" in fixed(FIX, levels + rules, "g.y")


def test_the_operators_alone_are_an_offer_where_another_conflict_is_tied_to_them():
    text = "%left '+'\n%%\ne: 'x' | e '+' e | e '*' e | '(' e ')' | e '*' e ')' 'y' ;\n"
    results = [
        apply_offer(document(text, "g.y"), offer).document.text for offer in choices_of(document(text, "g.y"), FIX)
    ]
    assert text.replace("%%", "%left '*'\n%%") in results
