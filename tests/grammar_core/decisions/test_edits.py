"""The searches keep what an edit left alone, and give what fresh ones give."""

from random import Random

from grammar_core.decisions import decisions
from support.antlr_cases import RandomParser
from support.screens import document

LIMITS = {"search-steps": 400}


def told(grammar):
    survey = grammar.reporter.survey
    return survey and ([(found.place, found.message, found.related) for found in survey.findings], survey[1:])


def test_a_survey_after_edits_is_that_of_a_fresh_document():
    surveyed = 0
    for seed in range(25):
        random = Random(seed)
        case = RandomParser(random)
        edited = document(case.text("G"), "G.g4", limits=LIMITS)
        for _ in range(4):
            told(edited)
            name = random.choice(case.names)
            case.rules[name] = random.choice([case._rule(name), [*case.rules[name], ["'x'"]], case.rules[name][::-1]])
            edited = edited.with_text(case.text("G"))
            assert told(edited) == told(document(edited.text, "G.g4", limits=LIMITS)), edited.text
            surveyed += told(edited) is not None
    assert surveyed > 40


def test_an_edit_repeats_only_the_searches_that_consulted_what_it_changed(monkeypatch):
    text = """grammar G;
    s : ('<' left '>' | '[' right ']') EOF ;
    left : list ';' | list '!' ;  list : 'a' (',' 'a')* ;
    right : 'b' 'c' 'd' | 'b' 'c' 'e' ;
    """
    before, searched, search = document(text, "G.g4"), [], decisions.lookahead_of
    assert told(before)
    monkeypatch.setattr(decisions, "lookahead_of", lambda *arguments: searched.append(1) or search(*arguments))
    after = before.with_text(text.replace("'b' 'c' 'e'", "'b' 'd' 'c' | 'b' 'c' 'e'"))
    assert [found.code for found in after.diagnostics()] == ["unbounded-lookahead"]
    assert len(searched) == 2  # the two later alternatives of `right`
    searched.clear()
    assert after.with_text(after.text.replace("left :", "/* a remark */ left : {act();}")).diagnostics()
    assert not searched
