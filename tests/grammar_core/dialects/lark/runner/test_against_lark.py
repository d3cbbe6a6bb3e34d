"""The same tokens, verdict and tree as Lark."""

import random
from collections import Counter
from importlib.resources import files

import pytest
from lark.exceptions import GrammarError
from lark.indenter import PythonIndenter

from grammar_core.model.inputs import CannotRun
from support.lark_runs import RealLark, document_of, ours

_TERMINALS = ['"a"', '"ab"', "/a+/", "/[ab]/", "/b(?!a)/", "/(?<=a)c/", '"c"i', "/a|ab/", '"a".."c"', "/b+?c/"]
_RULES = ["x", "y", "_z"]


def random_grammar(chance):
    def term(depth):
        kind = chance.random()
        if kind < 0.2 and depth:
            return chance.choice(["({})", "[{}]", "({})*", "({})+"]).format(row(depth - 1))
        if kind < 0.27:
            return f"pair{{{chance.choice(['A', 'x', 'B'])}}}"
        return chance.choice([*_RULES, "A", "B", "_C", '"a"', '"b"', "/c/"]) + chance.choice([*[""] * 6, "?", "~1..2"])

    def row(depth):
        return " ".join(term(depth) for _ in range(chance.choice([1, 1, 2, 2, 3])))

    lines = ['pair{t}: t "b" t?']
    for name in ["start", *_RULES]:
        is_inlined = name.startswith("_")
        mark = "" if is_inlined else chance.choice(["", "?", "?", "!"])
        rows = [row(1), chance.choice(["A", "B", '"a"', "_C"])]
        aliases = [chance.choice(["", "", "" if is_inlined else " -> other"]) for _ in rows]
        body = " | ".join(map(str.__add__, rows, aliases))
        lines.append(f"{mark}{name}{chance.choice(['', '', '.2'])}: {body}")
    for name, pattern in zip(["A", "B", "_C"], chance.sample(_TERMINALS, 3), strict=True):
        lines.append(f"{name}{chance.choice(['', '', '.2'])}: {pattern}")
    return "\n".join([*lines, '%ignore " "', ""])


@pytest.mark.parametrize(
    ("parser", "lexer"), [("lalr", "auto"), ("lalr", "basic"), ("earley", "auto"), ("earley", "dynamic-complete")]
)
def test_random_grammars(parser, lexer):
    seen = Counter()
    for seed in range(30):
        chance = random.Random(f"{parser} {lexer} {seed}")
        grammar = random_grammar(chance)
        document = document_of(grammar, parser, lexer=lexer)
        try:
            real = RealLark(grammar, parser=parser, lexer=lexer.replace("-", "_"))
        except GrammarError:
            with pytest.raises(CannotRun, match="Lark fails on this grammar"):
                ours(document, "a")
            continue
        for _ in range(20):
            text = "".join(chance.choices("aaabbc ", k=chance.randint(1, 5)))
            expected = real.run(text)
            assert ours(document, text) == expected, f"{text!r} in\n{grammar}"
            seen[expected is not None] += 1
    assert min(seen[True], seen[False]) > 15


def test_python_with_the_indenter():
    grammar = files("lark").joinpath("grammars/python.lark").read_text("utf-8")
    real = RealLark(grammar, parser="lalr", start="file_input", postlex=PythonIndenter())
    document = document_of(grammar, "lalr", indenter=True, start=("file_input",))
    good = "def f(a,\n  b=[1,\n2]):\n    if a:  # why\n\treturn {a: b}\n    match = 'x'\n"
    assert real.run(good)
    for text in (good, "if a:\nb\n", "if a:\n    b\n  c\n", "a\n  b\n"):
        assert ours(document, text) == real.run(text)
