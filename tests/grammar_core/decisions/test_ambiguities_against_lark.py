"""Lark confirms every note on random grammars, and brute force finds no ambiguity that the search rules out."""

import random
from collections import Counter
from itertools import product

import pytest
from lark import Lark, Token, UnexpectedInput
from lark.exceptions import GrammarError

from gramlens.views.verdict import survey_line
from grammar_core.decisions.ambiguity import AmbiguityKind
from support.lark_runs import document_of

CASES = 60
APART = ['"a"', '"b"', '"c"']
OVERLAPPING = ['"a"', '"b"', '"ab"', '"aa"', '"bc"', '"c"', "/[ab]/", "/a+/", "/b[bc]*/"]


def random_grammar(chance, terminals):
    def term(depth):
        kind = chance.random()
        if kind < 0.2 and depth:
            return chance.choice(["({})", "[{}]", "({})*", "({})+", "({})~1..2"]).format(row(depth - 1))
        if kind < 0.25:
            return f"pair{{{chance.choice('ABx')}}}"
        return chance.choice(["x", "_y", *"AABBCC"]) + chance.choice([*[""] * 8, "?"])

    def row(depth):
        return " ".join(term(depth) for _ in range(chance.choice([1, 2, 2, 3])))

    lines = ["pair{t}: t C t"]
    for name in ["start", chance.choice(["x", "?x"]), "_y"]:
        lines.append(f"{name}: {' | '.join(chance.sample([row(1), row(0), chance.choice('ABC')], 2))}")
    lines += (f"{name}: {pattern}" for name, pattern in zip("ABC", chance.sample(terminals, 3), strict=True))
    return "\n".join([*lines, chance.choice(["", '%ignore " "']), ""])


class Oracle:
    def __init__(self, grammar, lexer):
        self.explicit = Lark(grammar, ambiguity="explicit", lexer=lexer)
        self.default = Lark(grammar, lexer=lexer)
        # Shaping can hide an ambiguity, or a node. These nodes keep every child.
        for lark in (self.explicit, self.default):
            lark.parser.parser_conf.callbacks.update({rule: self._maker(rule) for rule in lark.rules})

    @staticmethod
    def _maker(rule):
        return lambda children: (str(rule.origin.name), children)

    def is_ambiguous(self, text):
        try:
            pending = [self.explicit.parse(text)]
        except UnexpectedInput:
            return False
        for node in pending:
            if hasattr(node, "data"):
                return True
            pending += node[1] if isinstance(node, tuple) else ()
        return False

    def nodes(self, text):
        """Each written node of the default tree, as its name and its leaves."""
        found = set()

        def leaves(node):
            if isinstance(node, Token):
                return ((node.type, node.start_pos, node.start_pos + len(node)),)
            own = tuple(leaf for child in node[1] for leaf in leaves(child))
            found.add((node[0], own))
            return own

        leaves(self.default.parse(text))
        return found


def our_nodes(tree):
    def leaves(root):
        return tuple((node.symbol, node.start, node.end) for _, node in root.walk() if node.children is None)

    return {(node.symbol, leaves(node)) for _, node in tree.walk() if node.children is not None}


def surveyed(lexer, terminals):
    for seed in range(CASES):
        grammar = random_grammar(random.Random(f"{lexer} {len(terminals)} {seed}"), terminals)
        try:
            oracle = Oracle(grammar, lexer.replace("auto", "dynamic").replace("-", "_"))
        except GrammarError:
            continue
        if survey := document_of(grammar, lexer=lexer).reporter.survey:
            assert survey.is_searched, grammar
            yield grammar, oracle, survey


@pytest.mark.parametrize(
    ("lexer", "terminals"),
    [("basic", APART), ("auto", APART), ("auto", OVERLAPPING), ("dynamic-complete", OVERLAPPING)],
)
def test_the_notes_and_the_verdict_agree_with_lark(lexer, terminals):
    seen, texts = Counter(), ["".join(letters) for count in range(5) for letters in product("abc", repeat=count)]
    for grammar, oracle, survey in surveyed(lexer, terminals):
        for note in survey.findings:
            for ambiguity in (note.cause.ambiguity, *note.cause.echoes):
                text = ambiguity.example.text
                assert oracle.is_ambiguous(text), (grammar, text)
                assert our_nodes(ambiguity.trees[0]) <= oracle.nodes(text), (grammar, text)
                seen[ambiguity.kind] += 1
        if not survey.findings and not survey.unfinished:
            assert survey_line(survey).startswith("unambiguous")
            assert not [text for text in texts if oracle.is_ambiguous(text)], grammar
            seen["unambiguous"] += 1
    assert seen["unambiguous"] >= 5 and seen[AmbiguityKind.OVERLAP] and seen[AmbiguityKind.BOUNDARY], seen
    assert bool(seen[AmbiguityKind.CUT]) == (terminals is OVERLAPPING), seen
