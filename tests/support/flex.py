"""flex as an oracle, and seeded random patterns that flex and Python's `re` read alike."""

import re

from support.tools import run, tool


def flex(text, folder):
    (folder / "s.l").write_text(text, "utf-8", newline="")
    return run(tool("flex"), "-o", "s.c", "s.l", check=False, cwd=folder, errors="replace")


def unmatchable_lines(done):
    return [int(line) for line in re.findall(r"s\.l:(\d+): warning, rule cannot be matched", done.stderr)]


def build(text, folder):
    assert flex(text, folder).returncode == 0
    run(tool("gcc"), "-o", "s", "s.c", cwd=folder)
    return folder / "s"


def random_pattern(random, depth=3):
    if depth == 0 or random.random() < 0.2:
        return random.choice(["a", "b", "c", "a", "[ab]", "[^a]", ".", "[a-c]"])
    inner, other = random_pattern(random, depth - 1), random_pattern(random, depth - 1)
    sign = random.choice(["*", "+", "?", "{2}", "{1,2}", "{0,2}", "{2,}"])
    return random.choice([inner + other, inner + other, f"({inner}|{other})", f"({inner}){sign}"])
