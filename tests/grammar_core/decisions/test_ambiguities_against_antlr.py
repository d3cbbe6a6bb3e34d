"""On random grammars, ANTLR confirms every note, and trying all short inputs finds no ambiguity that is not told.

`ANTLR_CASES=2000` in the environment tries more of them.
"""

import os
import re
from collections import Counter
from itertools import product
from random import Random

from grammar_core.decisions.notes import TwoParses
from grammar_core.project.running import run_text
from support.antlr_cases import LETTERS, RandomParser
from support.antlr_profiles import profiled
from support.antlr_runs import Trial
from support.screens import document

CASES = int(os.environ.get("ANTLR_CASES", "120"))
LONG = 5
SHORT_INPUTS = ["".join(letters) for length in range(LONG) for letters in product(LETTERS, repeat=length)]


def surveyed_grammars(count, with_lazy_loops=True):
    for seed in range(count):
        case = RandomParser(Random(seed))
        text = case.text(f"G{seed}") if with_lazy_loops else re.sub(r"(?<=[*+?])\?", "", case.text(f"G{seed}"))
        grammar = document(text, f"G{seed}.g4", start=case.start, limits={"search-steps": 2000})
        if survey := grammar.reporter.survey:
            causes = [finding.cause for finding in survey.findings if isinstance(finding.cause, TwoParses)]
            yield grammar, survey, [told for cause in causes for told in (cause.ambiguity, *cause.echoes)]


def test_antlr_reports_each_ambiguity_on_its_input_in_its_rule(tmp_path):
    kinds = Counter()
    for grammar, _, ambiguities in surveyed_grammars(CASES):
        path, inputs = tmp_path / grammar.file_name, [tmp_path / f"{number}.txt" for number in range(len(ambiguities))]
        path.write_text(grammar.text)
        for file, ambiguity in zip(inputs, ambiguities, strict=True):
            file.write_text(ambiguity.example.text)
        answers = profiled(Trial(None, path, grammar.grammar.starts[0], inputs))
        for ambiguity, (verdict, counts) in zip(ambiguities, answers, strict=True):
            if verdict not in ("refused", "unparsed"):
                rule = grammar.grammar.rules[ambiguity.decision.rule].name
                assert rule in {row.rule for row in counts if row.ambiguities}, (grammar.text, ambiguity.example)
                kinds[ambiguity.kind] += 1
    assert len(kinds) == 5, kinds
    assert kinds.total() > CASES, kinds


def has_second_parse(grammar, text):
    outcome = run_text(grammar, text, scan=True)
    return outcome.is_sentence and any(fork.other_tree() for fork in outcome.forks)


def test_the_shortest_input_with_a_second_parse_is_as_long_as_the_shortest_that_is_told():
    seen = Counter()
    for grammar, survey, ambiguities in surveyed_grammars(CASES, with_lazy_loops=False):
        has_end = grammar.grammar.starts == ("top",)  # without `EOF`, ANTLR itself misses ambiguities at the end
        if not has_end or grammar.reporter.with_codes("dead-alternative", "duplicate-alternative"):
            continue
        shortest = next((len(text) for text in SHORT_INPUTS if has_second_parse(grammar, text)), LONG)
        told = min([LONG, *(ambiguity.example.length for ambiguity in ambiguities)])
        assert told == shortest or (survey.unfinished and told > shortest), grammar.text
        seen["ambiguous" if ambiguities else "open" if survey.unfinished else "proved"] += 1
    assert min(seen["ambiguous"], seen["proved"]) > CASES // 40, seen
