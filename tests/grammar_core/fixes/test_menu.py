import pytest

from grammar_core.fixes.engine.application import apply_fix
from grammar_core.fixes.engine.menu import label_of, menu_of
from grammar_core.fixes.engine.offers import offers_for, targets_of
from grammar_core.fixes.engine.proposal import Target
from support.screens import document
from support.tools import EXAMPLES


def menus(checked):
    for squiggle in checked.reporter.grouped(checked.diagnostics()):
        targets = [*targets_of(squiggle.members), Target(squiggle.shown.subject)]
        yield menu_of(offer.tried(checked) for offer in offers_for(checked, targets))


def test_one_squiggle_has_one_short_menu_whose_first_entry_repairs_all():
    (menu,) = menus(document("%%\ne: 'x' | e '+' e | e '-' e | e '*' e ;\n", "g.y"))
    assert [offer.fix.name for offer in menu.shown] == [
        "declare-precedence",
        "declare-precedence",
        "layer-precedence",
        "set-expect",
        "ignore",
    ]
    assert label_of(menu.shown[0]) == "`%left '+' '-'`, then `%left '*'`: a - b * c is a - (b * c)"
    assert menu.shown[0].outcome.effect == "removes 9 conflicts"


def test_a_refactoring_that_adds_conflicts_is_only_spare():
    (menu,) = menus(document("%%\ns: e 'a' | 'b' e | 'c' e 'c' ;\ne: t | t '-' e | e '*' e ;\nt: 'x' ;\n", "g.y"))
    assert any(offer.outcome.gain < 0 for offer in menu.spare)
    assert all(offer.outcome.gain >= 0 for offer in menu.shown)


def test_a_long_label_keeps_its_warning():
    name = "an_expression_with_a_name_that_takes_up_most_of_a_line"
    (menu,) = menus(document(f"%%\n{name}: 'x' | {name} '+' {name} ;\n", "g.y"))
    (label,) = [label_of(offer) for offer in menu.shown if offer.fix.name == "layer-precedence"]
    assert len(label) < 80
    assert label.endswith("a rule for each level of precedence (picks a parse)")


def test_a_caution_is_kept_whole_before_the_title_is():
    (menu,) = menus(document("%%\ns: o 'a' 'b' | 'a' 'c' ;\no: %empty | 'c' ;\n", "g.y"))
    offer, caution = menu.shown[0], "its actions take the items in the opposite order"
    label = label_of(offer._replace(outcome=offer.outcome._replace(caution=caution)))
    assert label.endswith(f"… ({caution})") and len(label) < 80


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda each: each.name)
def test_every_menu_is_short(example):
    for menu in menus(document(example.read_text("utf-8"), example.name)):
        assert len(menu.shown) <= 5
        assert all(len(label_of(offer)) < 80 for offer in menu.shown)


def test_an_unmet_expect_offers_the_cure_of_the_surplus_first():
    rules = "s: e | IF s | IF s ELSE s ;\ne: 'x' | e '*' e | e '+' e ;\n"
    menu = next(menus(document(f"%expect 1\n%token IF ELSE\n%left '*'\n%%\n{rules}", "g.y")))
    assert menu.shown[0].target.diagnostic.code == "expect-mismatch"
    assert label_of(menu.shown[0]).startswith("`%left '+'` looser than `'*'`")
    assert not any("ELSE" in offer.title for offer in menu.shown)
    assert "set-expect" in [offer.fix.name for offer in menu.shown]


def test_lowering_an_expect_hides_nothing():
    (menu,) = menus(document("%expect 2\n%%\ns: 'x' ;\n", "g.y"))
    assert label_of(menu.shown[0]) == "Lower the count to `%expect 0`"


@pytest.mark.parametrize("expect", ["", "%expect 0\n"])
def test_a_conflict_from_a_misspelt_name_offers_to_correct_it_first(expect):
    text = f"{expect}%left '-'\n%right NEGATE\n%%\ne: 'x' | e '-' e | '-' e %prec NEGAET ;\n"
    firsts = [menu.shown[0] for menu in menus(document(text, "g.y"))]
    loud = [offer for offer in firsts if offer.target.diagnostic.severity != "hint"]
    assert len(loud) > 1
    assert {label_of(offer) for offer in loud} == {"Change `NEGAET` to `NEGATE`"}


def test_a_fault_in_an_action_is_not_met_by_making_the_grammar_ll1():
    checked = document("%%\ne: 'x' | e '+' 'x' { $$ = $5; } ;\n", "g.y")
    assert [offer.fix.name for offer in offers_for(checked, targets_of(checked.diagnostics()))] == ["ignore"]


def test_the_accepted_conflicts_stay_quiet_and_untouched_beside_a_lost_precedence():
    rules = "%%\ns: e | IF s | IF s ELSE s ;\ne: 'x' | e '*' e | e '+' e ;\n"
    checked = document(f"%expect 1\n%token IF ELSE\n%left '*'\n{rules}", "g.y")
    shown = [each.shown for each in checked.reporter.grouped(checked.diagnostics())]
    assert [each.severity for each in shown] == ["error", "hint", "warning"]
    after = apply_fix(checked, "declare-precedence").document.text
    assert after == f"%expect 1\n%token IF ELSE\n%left '+'\n%left '*'\n{rules}"
