"""Random grammars and inputs give the tokens, the verdict and the tree of ANTLR's own interpreter.

`ANTLR_CASES=2000` in the environment tries more of them.
"""

import os
from collections import Counter
from random import Random

from grammar_core.dialects.antlr.unicode_properties import of_property
from support import antlr_properties
from support.antlr_cases import RandomLexer, RandomParser
from support.antlr_runs import Trial, interpreted, our_answer
from support.screens import document

CASES, INPUTS = int(os.environ.get("ANTLR_CASES", "200")), 12


def trial_of(seed, folder):
    case = (RandomParser if seed % 2 else RandomLexer)(Random(seed))
    lexer, grammar = None, folder / f"G{seed}.g4"
    if isinstance(case, RandomLexer):
        lexer = folder / f"L{seed}.g4"
        lexer.write_text(case.text(lexer.stem), "utf-8")
        grammar.write_text(f"parser grammar G{seed}; options {{ tokenVocab = L{seed}; }} top : .*? EOF ;")
    else:
        grammar.write_text(case.text(grammar.stem), "utf-8")
    inputs = [folder / f"{seed}-{number}.txt" for number in range(INPUTS)]
    for path in inputs:
        path.write_text(case.input(), "utf-8")
    return Trial(lexer, grammar, case.start, inputs)


def test_tokens_verdicts_and_trees_are_the_interpreters(tmp_path):
    trials = [trial_of(seed, tmp_path) for seed in range(CASES)]
    verdicts, differences = Counter(), []
    for (lexer, grammar, start, inputs), answers in zip(trials, interpreted(trials), strict=True):
        if answers[0].verdict == "refused":
            continue
        beside = {lexer.name: lexer.read_text("utf-8")} if lexer else {}
        ours = document(grammar.read_text("utf-8"), grammar.name, beside).starting_at(start)
        for path, answer in zip(inputs, answers, strict=True):
            verdicts[answer.verdict] += 1
            text = path.read_text("utf-8")
            if answer.verdict != "unparsed" and (found := our_answer(ours, text)) != answer:
                differences.append((str(lexer or grammar), text, answer, found))
    assert not differences, "\n".join(map(str, [len(differences), *differences[:20]]))
    assert min(verdicts["accepted"], verdicts["rejected"], verdicts["misspelt"]) > CASES // 4, verdicts


def test_every_unicode_property_is_antlrs():
    theirs = antlr_properties.properties()
    assert len(theirs) > 1000
    assert [name for name, bounds in theirs.items() if of_property(name).bounds != bounds] == []
