"""The real tools accept each input that `generate` gives, and refuse each one that `generate --rejected` gives."""

import json
import re
from contextlib import suppress
from random import Random

import pytest
from lark import GrammarError, Lark, UnexpectedInput
from lark.indenter import DedentError, Indenter

from support.antlr_cases import RandomParser
from support.antlr_runs import verdicts
from support.c_builds import built_pair
from support.command import run_in_process
from support.fuzzed_grammars import ANTLR, INDENTED_LARK, LARK, PAIRS, pair
from support.grammars import as_yacc, productive_rules
from support.tools import run

RANDOM = ("--most", 12, "--size", 30)
SHORT = ("--most", 6, "--size", 10)
"""For ambiguous grammars, on which the parsers are slow."""


def generated(folder, files, *flags, sizes=RANDOM):
    """The texts to accept, and those to refuse. The first file is the grammar."""
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")

    def inputs(*more):
        done = run_in_process("generate", next(iter(files)), "--format=json", *flags, *more, cwd=folder)
        assert done.returncode in (0, 1), done.stderr
        return json.loads(done.stdout)["inputs"]

    return inputs() + inputs(*sizes), inputs("--rejected") + inputs("--rejected", *sizes)


def assert_antlr_agrees(folder, files, least=0):
    good, bad = generated(folder, files, "--start=s", sizes=RANDOM if least else SHORT)
    assert verdicts(folder, files, "G.g4", good + bad) == ["accepted"] * len(good) + ["rejected"] * len(bad)
    assert min(len(good), len(bad)) >= least
    return len(good), len(bad)


@pytest.mark.parametrize("name", ANTLR)
def test_antlr(name, tmp_path):
    assert_antlr_agrees(tmp_path, ANTLR[name], least=13)


def with_start_s(text):
    return re.sub(r"\bs\b", "u", text).replace("top :", "s :") if "top :" in text else text


def test_antlr_on_random_grammars(tmp_path):
    texts = [with_start_s(RandomParser(Random(seed)).text("G")) for seed in (2, 3, 4, 7, 10)]
    counts = [assert_antlr_agrees(tmp_path / str(number), {"G.g4": text}) for number, text in enumerate(texts)]
    assert min(map(sum, zip(*counts, strict=True))) > 25


class Blocks(Indenter):
    NL_type, INDENT_type, DEDENT_type, tab_len = "_NL", "_INDENT", "_DEDENT", 8
    OPEN_PAREN_types, CLOSE_PAREN_types = ("LPAR",), ("RPAR",)


def assert_lark_agrees(folder, grammar, parser, least=0, postlex=None):
    comment = "// gramlens: method=lalr\n" * (parser == "lalr")
    files = {"g.lark": comment + grammar, "gramlens.toml": "indenter = true\n" * bool(postlex)}
    real = Lark(grammar, parser=parser, postlex=postlex)

    def accepts(text):
        try:
            return real.parse(text) is not None
        except (UnexpectedInput, DedentError):
            return False

    good, bad = generated(folder, files, sizes=RANDOM if least and parser == "lalr" else SHORT)
    assert [text for text in good if not accepts(text)] + [text for text in bad if accepts(text)] == []
    assert min(len(good), len(bad)) >= least
    return len(good), len(bad)


@pytest.mark.parametrize("parser", ["lalr", "earley"])
@pytest.mark.parametrize("name", LARK)
def test_lark(name, parser, tmp_path):
    assert_lark_agrees(tmp_path, LARK[name], parser, least=7)


@pytest.mark.parametrize("parser", ["lalr", "earley"])
def test_lark_with_an_indenter(parser, tmp_path):
    assert_lark_agrees(tmp_path, INDENTED_LARK, parser, least=7, postlex=Blocks())


@pytest.mark.parametrize("parser", ["lalr", "earley"])
def test_lark_on_random_grammars(parser, tmp_path):
    counts = []
    for seed in range(4):
        rules = productive_rules(Random(seed), terminals="wxyz", empty=0.05)
        lines = [f"{name}: {' | '.join(map(' '.join, bodies))}".swapcase() for name, bodies in rules.items()]
        grammar = "\n".join(["start: s", *lines, 'W: "if"', "X: /[a-i]+/", 'Y: "="', 'Z: "=="', '%ignore " "', ""])
        with suppress(GrammarError):  # Lark builds no LALR parser that has a reduce/reduce conflict
            counts.append(assert_lark_agrees(tmp_path / str(seed), grammar, parser))
    assert min(map(sum, zip(*counts, strict=True))) > 15


def assert_built_pair_agrees(folder, files, least=0, sizes=RANDOM):
    good, bad = generated(folder, files, sizes=sizes)
    program = built_pair(files["g.y"], files["g.l"], folder)
    assert [run(program, input=text, check=False).returncode for text in good + bad] == [0] * len(good) + [1] * len(bad)
    assert min(len(good), len(bad)) >= least
    return len(good), len(bad)


@pytest.mark.parametrize("name", PAIRS)
def test_flex_with_bison(name, tmp_path):
    assert_built_pair_agrees(tmp_path, PAIRS[name], least=13)


def test_flex_with_bison_on_random_grammars(tmp_path):
    scanner, counts = '%%\nif return a;\n[a-i]+ return b;\n"=" return c;\n"==" return d;\n" " ;\n', []
    for seed in range(4):
        random = Random(seed)
        grammar = as_yacc(productive_rules(random, empty=0.05), random).replace("act();", "")
        counts.append(assert_built_pair_agrees(tmp_path / str(seed), pair(grammar, scanner), sizes=SHORT))
    assert min(map(sum, zip(*counts, strict=True))) > 15


@pytest.mark.parametrize("rule", ["'x' | '(' s ')' | 'x' ',' s", "'x' | 'y' | s '+' s"])
def test_nesting_stays_within_a_small_stack(rule, tmp_path):
    grammar = "%{\n#define YYMAXDEPTH 200\n%}\n%%\n" + f"s: {rule} ;\n"
    files = pair(grammar, "%%\n. return yytext[0];\n")
    assert_built_pair_agrees(tmp_path, files, least=3, sizes=("--most", 3, "--size", 3000))
