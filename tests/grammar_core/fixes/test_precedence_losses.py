"""What an offer of precedence says that it loses, beside Bison's tables before and after it."""

import re
from random import Random

import pytest

from grammar_core.fixes.engine.application import apply_offer, choices_of
from grammar_core.fixes.engine.menu import label_of
from support.forking_table import BisonForks
from support.grammars import as_yacc, productive_rules, sentences
from support.screens import document, fixed

FIX = "declare-precedence"


def test_each_sentence_that_an_offer_shows_is_lost_in_bisons_table_and_none_is_left_out():
    random, shown, silent = Random(3), 0, 0
    while shown < 25 or silent < 5:
        rules = productive_rules(random, nonterminals=3)
        file = document(as_yacc(rules), "g.y")
        if file.analysis.lr_cycles or not (offers := choices_of(file, FIX)[:2]):
            continue
        before = BisonForks(file.text)
        for offer in offers:
            after = BisonForks(apply_offer(file, offer).document.text)
            if said := re.match(r"the parser (still|then) rejects (?:`(.*)`|the empty input)", offer.caution):
                tokens = (said[2] or "").split()
                assert not after.accepts(tokens) and before.accepts(tokens, before.dropped) is not False, file.text
                assert bool(before.accepts(tokens)) == (said[1] == "then"), file.text
                shown += 1
            elif "loops" not in offer.caution:
                accepted = (tokens for tokens in sentences(rules, 4)["S"] if before.accepts(tokens))
                assert all(after.accepts(tokens, after.dropped) is not False for tokens in accepted), file.text
                silent += 1


def test_an_offer_that_only_silences_a_loss_says_so():
    text = "%token WORD NUM\n%%\nline: label WORD NUM | NUM label NUM ;\nlabel: %empty | WORD ':' ;\n"
    offer = choices_of(document(text, "g.y"), FIX)[0]
    assert offer.title.endswith("removes 1 conflict (the parser still rejects `WORD NUM`)")
    assert label_of(offer).endswith(" (loses input)")


def test_an_offer_that_loses_nothing_comes_before_the_one_that_keeps_todays_loss():
    text = "%token W N\n%%\ns: a rest | N a N ;\na: %empty | W ':' ;\nrest: W N | W ':' rest ;\n"
    cautions = [offer.caution for offer in choices_of(document(text, "g.y"), FIX)]
    assert cautions == ["picks a parse", "the parser still rejects `W N`"]


def test_a_nonassoc_level_shows_the_chain_that_it_forbids_and_keeps_its_place():
    text = "%token N\n%nonassoc '<'\n%left '+'\n%%\ne: N | e '<' e | e '>' e | e '+' e ;\n"
    offer = choices_of(document(text, "g.y"), FIX)[0]
    assert "%nonassoc '<' '>'" in apply_offer(document(text, "g.y"), offer).document.text
    assert re.fullmatch("the parser then rejects `N '[<>]' N '[<>]' N`", offer.caution)


def test_a_chain_that_an_old_nonassoc_level_comes_to_forbid_is_a_loss():
    text = "%token N D\n%right '|'\n%nonassoc '='\n%left '+'\n%%\ne: N | e '|' e | e '=' e | e '+' e | d e ;\nd: D ;\n"
    offers = choices_of(document(text.replace("d e ;", "d e %prec D ;"), "g.y"), FIX)
    rejecting = ["rejects" in offer.caution for offer in offers]
    assert rejecting == [offer.loses_sentence for offer in offers] == sorted(rejecting)
    assert any(rejecting)


def test_layers_that_make_a_loss_say_so():
    text = "%token N\n%%\ns: e | '[' e '*' ']' ;\ne: N | e '+' e | e '*' e ;\n"
    (offer,) = choices_of(document(text, "g.y"), "layer-precedence")
    assert offer.caution == "the parser then rejects `'[' N '*' ']'`"


@pytest.mark.parametrize(
    ("declarations", "alternative", "mark"),
    [
        ("%left '+'\n%left SUBSTR", "e e", "E_PREC"),
        ("%left '+'\n%left CONCAT", "e e", "CONCAT"),
        ("%left '+'\n%right '!'", "'!' e | '(' ')' e", "CAST_PREC"),
        ("%left '+'\n%right UPLUS", "'(' ')' e", "UPLUS"),
    ],
)
def test_a_mark_never_has_an_unrelated_name(declarations, alternative, mark):
    operator = declarations.split()[1]
    file = document(f"%token N\n{declarations}\n%%\ne: N | e {operator} e | {alternative} ;\n", "g.y")
    texts = [apply_offer(file, offer).document.text for offer in choices_of(file, FIX)]
    assert {name for text in texts for name in re.findall(r"%prec (\S+)", text)} <= {mark, "E_PREC", "CAST_PREC"}
    assert f"%prec {mark}" in fixed(FIX, file.text, "g.y")


def test_precedence_takes_from_a_glr_parser_what_it_accepted():
    text = "%glr-parser\n%token W N\n%%\nline: label W N | N label N ;\nlabel: %empty | W ':' ;\n"
    assert choices_of(document(text, "g.y"), FIX)[0].caution == "the parser then rejects `W N`"
