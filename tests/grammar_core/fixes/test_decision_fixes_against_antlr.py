"""On seeded grammars, ANTLR builds the result of each fix at a decision, and bears out what its title says."""

from collections import Counter
from itertools import product
from random import Random

from grammar_core.base.edits import apply_edits
from grammar_core.fixes.engine.offers import listed_targets, offers_for
from support.antlr_runs import Trial, interpreted
from support.screens import document

FIXES = {
    "remove-dead-alternative",
    "move-alternative-up",
    "remove-overlap",
    "flatten-loop",
    "factor-prefix",
    "inline-operand",
}
INPUTS = ["".join(letters) for length in range(6) for letters in product("ABC", repeat=length)]
SEEDS = range(42)


def random_grammar(random):
    """Each has a shape that one of the fixes looks for, among random terms."""

    def term(names, depth=0):
        if not depth and random.random() < 0.2:
            inner = f"({' | '.join(sequence(names, 1) for _ in range(random.randint(1, 2)))})"
        else:
            inner = random.choice([*"ABC", *names])
        return inner + ("" if depth else random.choice(["", "", "", "", "?", "*", "+"]))

    def sequence(names, depth=0):
        return " ".join(term(names, depth) for _ in range(random.randint(1, 2)))

    a, b, c = random.sample("ABC", 3)
    lower = f"{random.choice('ABC')} {term([])}"
    s, t = random.choice(
        [
            ([sequence("t"), sequence("t")], [lower, random.choice("ABC")]),
            ([f"t* {sequence('t')}"], [a, lower]),
            ([f"({term('t')} | {a}+){random.choice('*+')} {term('')}"], [lower]),
            ([f"t{random.choice('*+')} {term('')}"], [f"{term('')} {a}+"]),
            ([f"t {sequence('')}", f"t {random.choice(['', sequence('')])}", term("")], [f"{a} {b}* {c}"]),
            ([f"(t {term('')}){random.choice('*?')} t {term('')}"], [f"{a} {b}+"]),
            (["t", f"s {b} s", c, *random.choice([[], [f"s ({a} | {b})"]])], [f"{a} {random.choice(['s', 's?'])}"]),
        ]
    )
    random.shuffle(s)
    rules = f"top : s EOF ;\ns : {' | '.join(s)} ;\nt : {' | '.join(t)} ;\n"
    return f"grammar G;\n{rules}A : 'A' ;\nB : 'B' ;\nC : 'C' ;\n"


def answers(text, folder, inputs):
    (folder / "G.g4").write_text(text, "utf-8")
    return interpreted([Trial(None, folder / "G.g4", "top", inputs)])[0]


def test_antlr_accepts_the_same_and_builds_the_trees_that_a_title_promises(tmp_path):
    inputs = [tmp_path / f"{text}.txt" for text in INPUTS]
    for path, text in zip(inputs, INPUTS, strict=True):
        path.write_text(text, "utf-8")
    seen = Counter()
    for seed in SEEDS:
        before = document(random_grammar(Random(seed)), "G.g4")
        proposed = offers_for(before, listed_targets(before, hints=True))
        tried = (offer.tried(before) for offer in proposed if offer.fix.name in FIXES)
        old = None
        for offer in tried:
            assert "gramlens failed" not in offer.outcome.refusal, before.text
            if offer.is_refused or before.reporter.with_codes("cycle"):
                continue
            text = apply_edits(before.text, offer.outcome.edits)
            old, new = old or answers(before.text, tmp_path, inputs), answers(text, tmp_path, inputs)
            case = f"{offer.title}\n{before.text}\n{text}"
            assert [answer.verdict for answer in new] == [answer.verdict for answer in old], case
            assert new[0].verdict != "refused", case
            if "trees stay" in offer.title:
                assert new == old, case
            else:
                assert offer.caution, case
            seen.update([offer.fix.name, "same" if "trees stay" in offer.title else "other" if new != old else ""])
    assert seen.keys() >= FIXES | {"same", "other"}, seen
