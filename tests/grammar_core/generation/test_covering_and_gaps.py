"""Covering sets and the examples of gaps, beside a run of every short sentence."""

import os
from random import Random

import pytest

from grammar_core.coverage.measuring import measure
from grammar_core.coverage.parts import PartKind, parts_of
from grammar_core.generation.covering import covering_set
from grammar_core.generation.gaps import gap_example
from grammar_core.project.document import Document
from grammar_core.project.running import run_text
from grammar_core.project.samples import Sample, Standing
from support.fuzzed_grammars import pair
from support.grammars import as_bnf, as_yacc, productive_rules, rules_of, sentences
from support.marked_grammars import MarkedGrammar
from support.screens import document

_TIMES = int(os.environ.get("COVERAGE_ROUNDS", "1"))
_BOUND = 5


def _random_document(kind, random):
    if kind == "antlr":
        candidates = (MarkedGrammar(random, ("", "?", "*", "+", "*?")).written(";") for _ in range(1000))
        rules = next(rules for rules in candidates if 30 < len(rules) < 90)
        return Document(f"parser grammar G;\ntokens {{ A, B, C, D, E }}\ns: r0 EOF;\n{rules}", "G.g4")
    rules = productive_rules(random, longest=3)
    return Document(as_yacc(rules, random), "g.y") if kind == "yacc" else Document(as_bnf(rules), "g.grammar")


def _fewest_tokens(grammar):
    """For each part, the length of the shortest input whose run uses it, up to the bound."""
    start, fewest = grammar.grammar.starts[0], {}
    shortest = sorted(sentences(rules_of(grammar.grammar) | {"EOF": [()]}, _BOUND)[start], key=lambda it: (len(it), it))
    for tokens in shortest[: 100 * _TIMES]:
        for part in measure(grammar, Sample("", " ".join(tokens)), False).used:
            fewest.setdefault(part, len(tokens))
    return fewest


@pytest.mark.parametrize("kind", ["yacc", "antlr", "textbook"])
def test_each_example_is_as_short_as_any_input_that_uses_its_part(kind):
    compared = 0
    for seed in (*range(4 * _TIMES), 16, 27):  # the last two have cycles of empty rules
        grammar = _random_document(kind, Random(seed))
        fewest = _fewest_tokens(grammar)
        for part, length in fewest.items():
            found = gap_example(grammar, part).input
            assert found and len(found.text.split()) == length, (seed, grammar.text, part, found)
            assert part in measure(grammar, Sample("", found.text), False).used
        compared += len(fewest)
    assert compared > 10


@pytest.mark.parametrize("kind", ["yacc", "antlr", "textbook"])
def test_the_set_covers_all_that_short_inputs_do_and_has_no_input_to_spare(kind):
    for seed in range(100, 100 + 4 * _TIMES):
        grammar = _random_document(kind, Random(seed))
        inputs, report = covering_set(grammar, seed)
        runs = [measure(grammar, Sample("", found.text), False) for found in inputs]
        assert all(run.standing is Standing.COUNTED for run in runs)
        used = set().union(*(run.used for run in runs))
        assert used >= _fewest_tokens(grammar).keys(), (seed, grammar.text)
        assert used == {part for entry in report.entries if entry.uses for part in entry.parts}
        assert all(gap.reason for gap in report.gaps)
        for run in runs:
            assert run.used.keys() - set().union(*(other.used for other in runs if other is not run))


def _results(text, name="G.g4", **options):
    """The example or the reason for each alternative, by its rule and number."""
    grammar = document(text, name, **options)
    parts = [part for part in parts_of(grammar) if part.kind is PartKind.ALTERNATIVE]
    results = {
        (grammar.grammar.rules[part.site.rule].name, *part.site.path): gap_example(grammar, part) for part in parts
    }
    return {key: result.input.text if result.input else result.reason for key, result in results.items()}


def test_no_token_follows_an_end_of_input_within_a_rule():
    found = _results(
        "grammar G; s: a 'z' | 'x' 'y' a | 'w' end 'w'; a: 'a' end; end: ';' | EOF; WS: ' ' -> skip;", start="s"
    )
    assert (found["s", 0], found["s", 2], found["end", 1]) == ("a; z", "w; w", "x y a")


def test_an_alternative_that_loses_on_its_shortest_sentence_gets_a_longer_one():
    assert _results("grammar G; s: (a | b) EOF; a: 'x'; b: 'x' 'y'?;")["b", 0] == "xy"


def test_a_reason_names_the_alternative_that_the_parser_takes():
    found = _results("grammar G; s: t EOF; t: a | b; a: 'x'+; b: 'x' 'x'+;")
    assert found["b", 0].endswith("For `xx`, the parser takes `a` in `t`.")


def test_reasons_for_what_cannot_be_written():
    found = _results("grammar G; tokens { T } s: (a | b) EOF; a: 'x' | T | 'y'; b: N N | 'z'; N: [0-9]+;")
    assert "No text is known for `T`" in found["a", 1]
    assert "keeps `N` and `N` apart" in found["b", 0]
    assert "syntax error" in _results("%%\ns: 'a' | error ';' ;", "g.y")["s", 1]


def test_a_sentence_that_doubles_at_each_rule_is_not_made():
    rules = "".join(f"r{level}: r{level + 1} r{level + 1} ;\n" for level in range(60))
    assert "more than 2,000 tokens" in _results(f"%%\ns: 'a' | r0 ;\n{rules}r60: 'b' ;", "g.y")["s", 1]


def test_a_predicate_is_passed_only_for_what_is_behind_it():
    text = "grammar G; s: t+ EOF; t: {p()}? e | 'l' 'o' 'n' 'g' e; e: 'a' | 'b' | 'c';"
    assert _results(text)["e", 1] == "longb"
    inputs, report = covering_set(document(text, "G.g4"))
    assert [found.text for found in inputs if found.doubts] == ["a"] and not report.gaps


def test_a_rule_of_another_mode_is_used_where_the_scanner_is_in_that_mode():
    lexer = """lexer grammar L; OPEN: '(' -> pushMode(IN); A: 'a'; B: 'b';
        mode IN; CLOSE: ')' -> popMode; INNER_A: 'A' -> type(A); NOTE: '#' -> skip;"""
    text = "parser grammar G; options { tokenVocab = L; } s: (e | OPEN e CLOSE) EOF; e: B | A A;"
    inputs, report = covering_set(document(text, "G.g4", {"L.g4": lexer}))
    assert not report.gaps and any("#" in found.text for found in inputs)


def test_a_list_holds_many_alternatives_in_one_input():
    words = [f"K{number}" for number in range(200)]
    text = f"%token {' '.join(words)}\n%%\nlist: item | list ';' item ;\nitem: {' | '.join(words)} ;"
    assert len(covering_set(document(text, "g.y")).inputs) < 12


def test_no_repair_is_sought_for_a_sentence_that_antlr_refuses():
    grammar = document("grammar G; s: 'a' 'b' 'c' EOF;", "G.g4")
    told, counted = run_text(grammar, "ac").rejections[0].message, measure(grammar, Sample("", "ac"), True).message
    assert told.startswith(counted) and told != counted


def test_the_inputs_for_many_scanner_rules_are_joined():
    rules = "".join(f"K{number}: 'k{number}' -> type(A);" for number in range(60))
    lexer = f"lexer grammar L; A: 'a'; {rules} NL: '\\n' -> skip;"
    inputs, report = covering_set(
        document("parser grammar G; options { tokenVocab = L; } s: A+ EOF;", "G.g4", {"L.g4": lexer})
    )
    assert not report.gaps and len(inputs) <= 20


def test_reasons_for_a_scanners_rules():
    rules = ["a return A;", "b return B;", "; return ';';", "@ return f();", "# BEGIN(NOTE);"]
    rules += ["<NOTE># BEGIN(INITIAL);", "<NOTE>b return B;"]
    files = pair("%token A B\n%%\ns: A ;", "\n".join(["%x NOTE", "%%", *rules, ""]))
    grammar = document(files["g.y"], "g.y", files)
    results = [gap_example(grammar, part) for part in parts_of(grammar) if part.kind is PartKind.SCANNER_RULE]
    assert results[1].reason == "It gives `B`, which no sentence of the grammar has."
    assert results[2].reason.startswith("No sentence tried can be written as a text that")
    assert results[4].input.text.count("#") == 2
