"""Random grammars and inputs give, for each decision, every count of ANTLR's own profiler.

`ANTLR_CASES=2000` in the environment tries more of them.
"""

import os
import re
from collections import Counter
from random import Random

from support.antlr_cases import RandomParser
from support.antlr_profiles import our_profile, profiled
from support.antlr_runs import Trial
from support.screens import document

CASES, INPUTS = int(os.environ.get("ANTLR_CASES", "150")), 10


def decorated(text, random):
    """Adds what changes a profile and no tree: labels, predicates, actions and a hidden channel."""
    head, *lines = text.split("\n")

    def token(found):
        forms = [" %s", " x=%s", " %s {p}?", " {p}? %s", " %s ({p}? | {$ctx}? | D)", " %s {}"]
        return random.choices(forms, [12, 2, 1, 1, 1, 1])[0] % found[1]

    rules = [
        re.sub(r" ([A-D])(?= )", token, line) if line[0].islower() and "~(" not in line else line for line in lines
    ]
    return "\n".join([head, *rules, "GAP : ' ' -> channel(HIDDEN) ;", "DOT : '.' -> skip ;"])


def trial_of(seed, folder):
    random = Random(seed)
    case, grammar = RandomParser(random), folder / f"G{seed}.g4"
    text = case.text(grammar.stem)
    grammar.write_text(decorated(text, random) if seed % 2 else text, "utf-8")
    inputs = [folder / f"{seed}-{number}.txt" for number in range(INPUTS)]
    for path in inputs:
        gaps = ["", "", " ", "  ", "."] if seed % 2 else [""]
        path.write_text("".join(random.choice(gaps) + letter for letter in case.input()), "utf-8")
    return Trial(None, grammar, case.start, inputs)


def test_every_count_of_every_decision_is_the_profilers(tmp_path):
    seen, differences = Counter(), []
    for trial in (trial_of(seed, tmp_path) for seed in range(CASES)):
        answers = profiled(trial)
        ours = document(trial.grammar.read_text("utf-8"), trial.grammar.name).starting_at(trial.start)
        for path, (verdict, counts) in zip(trial.inputs, answers, strict=True):
            if verdict not in ("accepted", "rejected"):
                continue
            seen.update(["inputs", *("decisions" for _ in counts)])
            seen.update(name for row in counts for name in row._fields[7:10] if getattr(row, name))
            if (found := our_profile(ours, text := path.read_text("utf-8"))) != (verdict, counts):
                unlike = [row for row in counts if row not in found[1]], [row for row in found[1] if row not in counts]
                differences.append(f"{ours.text}\n{text!r}: ANTLR {verdict} {unlike[0]}\nours {found[0]} {unlike[1]}")
    assert not differences, "\n\n".join([f"{len(differences)} of {seen}", *sorted(differences, key=len)[:6]])
    assert min(seen["fallbacks"], seen["ambiguities"]) > CASES, seen
    assert seen["context_sensitivities"] > CASES // 10, seen
