"""`generate --most --size` and `generate --rejected`, on grammars whose inputs are token names."""

import json
from random import Random
from subprocess import PIPE, Popen

import pytest

from support.fuzzed_grammars import ANTLR, PAIRS
from support.grammars import as_bnf, productive_rules, sentences
from support.tools import tool

COMPARISONS = "%token N\n%nonassoc '<'\n%left '+'\n%%\nlist: e | list ';' e ;\ne: e '<' e | e '+' e | N ;\n"


@pytest.fixture
def generate(gramlens, tmp_path):
    def generate(name, text, *flags, status=0):
        (tmp_path / name).write_text(text, "utf-8")
        return json.loads(gramlens("generate", name, "--format=json", *flags, status=status).stdout)

    return generate


def lengths(answer):
    return [len(text.split()) for text in answer["inputs"]]


@pytest.mark.parametrize("seed", range(10, 24))
def test_inputs_are_distinct_sentences_and_all_of_them_if_they_are_few(seed, generate):
    rules = productive_rules(Random(seed))
    known = {" ".join(sentence) for sentence in sentences(rules, 5)["S"]}
    if known:
        found = generate("g.grammar", as_bnf(rules), "--most=30", "--size=5")
        assert len({*found["inputs"]}) == len(found["inputs"]) == min(len(known), 30)
        assert {*found["inputs"]} <= known
        assert any("Only" in note for note in found["notes"]) == (len(known) < 30)


@pytest.mark.parametrize("seed", range(10, 24))
def test_near_misses_are_no_sentences_and_undoing_the_change_gives_one(seed, generate):
    rules = productive_rules(Random(seed))
    known = sentences(rules, 7)["S"]
    if any(0 < len(sentence) < 4 for sentence in known) and len(known) < 100:
        found = generate("g.grammar", as_bnf(rules), "--rejected", "--most=10", "--size=6")
        for text, change in zip(found["inputs"], found["changes"], strict=True):
            before, after = text[: change["offset"]], text[change["offset"] :]
            assert tuple(text.split()) not in known and len(text.split()) <= 6 and after.startswith(change["new"])
            assert tuple((before + change["old"] + after.removeprefix(change["new"])).split()) in known


@pytest.mark.parametrize(
    "rules", ["S → S a | a", "S → a S | ε", "S → ( S ) S | ε", "S → S + T | T\nT → T * F | F\nF → ( S ) | n"]
)
@pytest.mark.parametrize("size", [20, 1500])
def test_an_input_has_about_the_size(rules, size, generate):
    assert 0.8 * size <= lengths(generate("g.grammar", rules, "--most=1", f"--size={size}"))[0] <= size


def test_a_large_input_keeps_the_operator_that_cannot_be_chained(generate):
    (text,) = generate("g.y", COMPARISONS, "--most=1", "--size=5000")["inputs"]
    assert len(text.split()) > 4500 and text.count("<") > 100
    assert all(comparison.count("<") <= 1 for comparison in text.split(";"))


def test_a_parser_that_takes_only_short_inputs_ends_the_search(generate):
    found = generate("g.y", "%nonassoc '<'\n%%\ne: e '<' e | 'n' ;\n", "--most=5", "--size=1000000")
    assert sorted(lengths(found)) == [1, 3]


def test_a_near_miss_chains_that_operator(generate):
    assert "chained" in {change["kind"] for change in generate("g.y", COMPARISONS, "--rejected")["changes"]}


def test_every_token_comes_up_beside_a_long_list(generate):
    words = [f"k{number}" for number in range(30)]
    rules = f"S → S T | ε\nT → [ L ] | do K\nL → x | L x\nK → {' | '.join(words)}"
    assert {*words} < {*" ".join(generate("g.grammar", rules, "--most=10", "--size=300")["inputs"]).split()}


def test_what_could_not_be_done_is_said(generate):
    assert "finite: the rules derive 2 sentences" in generate("g.grammar", "S → a | b", "--most=5")["notes"][-1]
    found = generate("g.grammar", "S → a b c | S d", "--most=1", "--size=2")
    assert found["inputs"] == ["a b c"] and "shortest input has 3 tokens" in found["notes"][0]
    found = generate("g.grammar", "S → a S | ε", "--rejected", "--most=5", status=1)
    assert found["inputs"] == [] and "refuses none" in found["notes"][-1]


@pytest.mark.parametrize("flag", ["--most=0", "--most=-1", "--most=99999999999", "--size=0", "--size=99999999999"])
def test_a_silly_number_is_refused(flag, gramlens, tmp_path):
    (tmp_path / "g.y").write_text(COMPARISONS)
    assert "from 1 to 1,000,000" in gramlens("generate", "g.y", flag, status=2).stderr


def test_a_grammar_of_only_huge_sentences_is_refused(gramlens, tmp_path):
    (tmp_path / "g.y").write_text("%%\n" + "".join(f"r{n}: r{n + 1} r{n + 1};\n" for n in range(60)) + "r60: 'a';\n")
    assert "shortest sentence has more than" in gramlens("generate", "g.y", "--most=1", status=2).stderr


def test_each_start_rule_gets_inputs(generate):
    found = generate("g.y", "%token A B\n%start a b\n%%\na: A | a A;\nb: B | b B;\n", "--most=8", "--size=4")
    assert {*found["inputs"]} == {" ".join(token * count) for token in "AB" for count in range(1, 5)}


def test_the_seed_alone_decides_the_set(gramlens, gramlens_process, tmp_path):
    (tmp_path / "G.g4").write_text(ANTLR["keywords"]["G.g4"])
    words = ("generate", "G.g4", "--most=8", "--size=30", "--rejected")
    here = gramlens(*words).stdout
    assert gramlens_process(*words, env={"PYTHONHASHSEED": "7"}).stdout == here != gramlens(*words, "--seed=1").stdout


def test_it_stops_when_its_reader_leaves(tmp_path):
    (tmp_path / "g.y").write_text(COMPARISONS)
    words = [tool("gramlens"), "generate", "g.y", "--most=1000000", "--size=500"]
    with Popen(words, cwd=tmp_path, stdout=PIPE) as process:
        try:
            assert process.stdout.readline().startswith(b"--- input 1")
            process.stdout.close()
            assert process.wait(60) == 0
        finally:
            process.kill()


def test_recovery_is_mentioned(generate, tmp_path):
    files = PAIRS["conditions-and-recovery"]
    (tmp_path / "g.l").write_text(files["g.l"])
    assert any("recover" in note for note in generate("g.y", files["g.y"], "--rejected")["notes"])
