"""Abstract syntax trees against the Dragon Book's, and against Python's own parser."""

import ast
from random import Random

import pytest

from grammar_core.parsing.abstract_tree import abstract_tree
from grammar_core.parsing.trees import nested
from grammar_core.project.inputs import BadInput
from grammar_core.project.running import run_text
from support.screens import document

FACTOR = "F → ( E ) | - F | id\n"
ARITHMETIC = {
    "left-recursive": "E → E + T | E - T | T\nT → T * F | T / F | F\n" + FACTOR,
    "tails": "E → T E'\nE' → + T E' | - T E' | ε\nT → F T'\nT' → * F T' | / F T' | ε\n" + FACTOR,
    "tails by any name": "E → T R\nR → + T R | - T R | ε\nT → F Q\nQ → * F Q | / F Q | ε\n" + FACTOR,
    "tails without ε": "E → T | T X\nX → + T | - T | + T X | - T X\nT → F | F Y\nY → M F | M F Y\nM → * | /\n" + FACTOR,
    "factored tails": "E → T X\nX → A X | ε\nA → + T | - T\nT → F Y\nY → B Y | ε\nB → * F | / F\n" + FACTOR,
    "operator rules": "E → T X\nX → addop T X | ε\nT → T mulop F | F\naddop → + | -\nmulop → * | /\n" + FACTOR,
    "precedence": "%left + -\n%left * /\nE → E + E | E - E | E * E | E / E | F\n" + FACTOR,
    "repetitions": 'E = T, { ("+" | "-"), T } ;\nT = F, { M, F } ;\nM = "*" | "/" ;\nF = "(", E, ")" | "-", F | "id" ;',
}
TOOLS = {
    "G.g4": "grammar G;\ns: e EOF;\ne: '-' e | e ('*'|'/') e | e (PLUS|'-') e | '(' e ')' | V;\n"
    "PLUS: '+';\nV: [a-z0-9]+;\nW: ' ' -> skip;",
    "g.lark": 'start: t (("+"|"-") t)*\nt: f (("*"|"/") f)*\nf: "(" start ")" | "-" f | V\nV: /[a-z0-9]+/\n%ignore " "',
}
SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.USub: "-"}


def tree_of(file, text):
    file = document(file) if isinstance(file, str) else file
    return nested(abstract_tree(run_text(file, text).trees[0], file.grammar))


def expression(random, depth):
    if not depth or random.random() < 0.2:
        return f"id{random.randrange(100)}"
    one, other = expression(random, depth - 1), expression(random, depth - 1)
    return random.choice([f"( {one} )", f"- {one}", *(f"{one} {sign} {other}" for sign in "+-*/")])


def pythons(node):
    if isinstance(node, ast.BinOp):
        return [SIGNS[type(node.op)], pythons(node.left), pythons(node.right)]
    return ["-", pythons(node.operand)] if isinstance(node, ast.UnaryOp) else node.id


@pytest.mark.parametrize("name", [*ARITHMETIC, *TOOLS])
def test_every_grammar_of_arithmetic_gives_pythons_tree(name):
    file, random = document(TOOLS[name], name) if name in TOOLS else document(ARITHMETIC[name]), Random(name)
    for _ in range(4 if name in TOOLS else 40):
        text = expression(random, 4)
        assert tree_of(file, text) == pythons(ast.parse(text, mode="eval").body), text


STATEMENTS = "S → if ( E ) S X | while E do S | id = E ; | { L }\nX → else S | ε\nL → S L | ε\nE → id | num"


@pytest.mark.parametrize(
    ("grammar", "text", "tree"),
    [
        (ARITHMETIC["tails"], "id₁ + id₂ * id₃", ["+", "id₁", ["*", "id₂", "id₃"]]),
        ("E → T X\nX → ^ E | ε\nT → id", "id1 ^ id2 ^ id3", ["^", "id1", ["^", "id2", "id3"]]),
        ("E → a | b | E ? E : E", "a ? b : a", ["? :", "a", "b", "a"]),
        ("B → T B'\nB' → or T B' | ε\nT → not T | p | q", "not p or q or p", ["or", ["or", ["not", "p"], "q"], "p"]),
        ("B → T B'\nB' → union T B' | ε\nT → p | q", "p union q union p", ["union", ["union", "p", "q"], "p"]),
        ("E → E ∧ A | A\nA → ⊤ | ⊥ | ( E )", "⊤ ∧ ⊥", ["∧", "⊤", "⊥"]),
        ("R → a R'\nR' → * R' | ? R' | ε\nX → a", "a * ?", ["?", ["*", "a"]]),
        ("S → id = id R\nR → - id R | ε", "id1 = id2 - id3 - id4", ["=", "id1", ["-", ["-", "id2", "id3"], "id4"]]),
        ('E = [ "-" ], T, { "+", T } ;\nT = "a" ;', "- a + a", ["+", ["-", "a"], "a"]),
        ("P → id P'\nP' → [ P ] P' | . id P' | ε", "id1 [ id2 ] . id3", [".", ["[ ]", "id1", "id2"], "id3"]),
        ("C → id ( A )\nA → A , id | id", "id1 ( id2 , id3 , id4 )", ["( )", "id1", ["A", "id2", "id3", "id4"]]),
        (STATEMENTS, "if ( id ) id = num ; else { }", ["if else", "id", ["=", "id", "num"], "{ }"]),
        (STATEMENTS, "while id do { { } { } { } }", ["while do", "id", ["{ }", ["L", "{ }", "{ }", "{ }"]]]),
        ("S → a S | ε", "ε", "ε"),
    ],
)
def test_other_constructs(grammar, text, tree):
    assert tree_of(grammar, text) == tree


def test_a_long_chain_needs_no_recursion():
    file = document(ARITHMETIC["tails"])
    tree = abstract_tree(run_text(file, "id - " * 3000 + "id").trees[0], file.grammar)
    assert max(depth for depth, _ in tree.walk()) == 3000
    assert tree.children[1].symbol == "id"


def test_an_index_never_changes_what_an_input_meant_without_it():
    assert [each.token for each in run_text(document("S → a 1 | a"), "a1").lexemes] == ["a", "1"]
    assert [each.token for each in run_text(document("S → id id1"), "id_2 id1").lexemes] == ["id", "id1"]
    for grammar, text in [("S → a 1 | a", "a2"), ("S → id", "id1x"), ("S → id", "idd1"), ("S → + id", "+1 id")]:
        with pytest.raises(BadInput):
            run_text(document(grammar), text)
