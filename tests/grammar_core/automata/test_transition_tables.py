"""The ways to write one table, the tables that are refused, and random automata against brute force."""

from itertools import product
from random import Random

import pytest

from gramlens.views.table_automata import TableAutomata
from grammar_core.automata.transition_table import character_of
from grammar_core.project.transition_tables.reader import BadTable, read_table, symbols_of

SPELLINGS = [
    "     a        b     ε\n→ p  {p, q}   ∅     {r}\n  q  ∅        {r}   ∅\n* r  ∅        ∅     ∅",
    "δ a b eps\n->p p,q - r\nq - r -\nr* - - -",
    "Present state  a  b  λ\n--> p  p, q  Ø  r\nq  {}  r  { }\n*r  —  φ  –",
    "State / Input a b ε\r\n>p [p q] - *r\r\nq - *r -\r\n<-r - - -\r\n",
    "state,a,b,ε\n->p,{p,q},,r\nq,,r,\n*r,,,",
    ',a,b,ε\n→ p,"p,q",-,r\nq,-,r,-\n*r,-,-,-',
    ",state,a,b,ε\n->,p,p q,,r\n,q,,r,\n*,r,,,",
    "Q; a; b; ε\n→p; p, q; ; r\nq; ; r; \n*r; ; ; ",
    "\ta\tb\tε\n→p\tp q\t\tr\nq\t\tr\t\n*r\t\t\t",
    "\t\ta\tb\tε\n→p\t\t{p,q}\t-\tr\nq\t-\t\tr\t-\n*r\t-\t-\t-",
    "| | `a` | `b` | ε |\n|---|:-:|---|---|\n| → **p** | {p, q} | | r |\n| q | | r | |\n| \\*r | | | |",
    "    || a | b | ε\n====++===+===+==\n→ p || p,q | - | r\n  q || - | r | -\n* r || - | - | -",
    "    | a | b | ε\n→ p | p,q | | r\n  q | | r |\n* r | | |",
    "| | a | b | ε |\n|:-:|-|:-|-:|\n| → p | {p, q} | | r |\n| q | | r | |\n| *r | | | |",
    "    | a     b  ε\n----+-----------\n→ p | {p,q} -  r\n  q | -     r  -\n* r | -     -  -",
    "┌──┬──┐\n│ │ a │ b │ ε │\n├──┼──┤\n│→p│p,q│ │r│\n│q│ │r│ │\n│*r│ │ │ │\n└──┴──┘",
    "> | State | Input 'a' | Input `b` | ε-moves |\n> |---|---|---|---|\n> | p (start) | { p, q } | – | r |\n"
    "> | q | – | r | – |\n> | r (Accept) | – | – | – |",
    r"""| $\delta$ | $a$ | $b$ | $\varepsilon$ |
    | $\rightarrow p$ | $\{p, q\}$ | $\emptyset$ | $\{r\}$ |
    | $q$ | $\varnothing$ | $r$ | - |
    | $* r$ | - | - | - |""",
    r"""\begin{tabular}{r||c|c|c}
    & a & b & \epsilon \\ \hline
    \to p & \{p,q\} & \emptyset & r \\
    q & - & r & - \\
    \ast r & - & - & -
    \end{tabular}""",
    "# An exercise\n\n```\nε a b\n→p r {p,q} -\nq - - r\n*r - - -\n```",
]


@pytest.mark.parametrize("text", SPELLINGS)
def test_every_spelling_gives_the_same_table(text):
    table, doubts = read_table(text, 100)
    assert (table.states, table.columns, doubts) == (["p", "q", "r"], ["a", "b"], [])
    assert table.cells == [[0b011, 0], [0, 0b100], [0, 0]]
    assert (table.empty, table.start, table.final) == ([0b100, 0, 0], 0b001, 0b100)


def test_states_may_be_named_by_sets_or_have_subscripts():
    table, _ = read_table("a b\n→{q₀} {q1, q0} ∅\n*{q0,q1} {q_0} {q<sub>0</sub>,q1}\n∅ {} ∅", 100)
    assert table.cells == [[0b010, 0b100], [0b001, 0b010], [0b100, 0b100]]


def test_a_column_may_be_a_word_a_range_or_a_sign():
    table, _ = read_table("letter 0-9 - * & /\n→*s s s s s s s", 100)
    assert [table.symbols[each] for each in symbols_of("letter 42-*&/", table)] == [0, 1, 1, 2, 3, 4, 5]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "needs a line of input symbols"),
        ("\na b", 2, "needs a line of input symbols"),
        ("a b\n→p p p\n\n*q p", 4, "`*q` has 1 cell, but line 1 has 2 symbols"),
        ("a b\n→p q\n*q p", 2, "has 1 cell"),
        ("δ a b\n→p p q q\n*q p p\nr p p", 2, "Put several states in braces"),
        ("a\n→start strat", 2, "Did you mean `start`?"),
        ("a\n→p p\n*p p", 3, "has a row already, in line 2"),
        ("S → a A\nA → b", 2, "This line is a rule"),
        ("δ(p,a) = q\nδ(q,a) = p", 2, "This line is a rule"),
        ("a a\n→p p p", 1, "`a` has two columns"),
        ("0-9 5\n→p p p", 1, "`5` has two columns"),
        ("ε λ\n→p p p", 1, "Two columns are for ε"),
        ("δ | a,ε | b\n→p | p | p", 1, "a column of its own"),
        ("a b\n→p {p p", 2, "braces of `{p` do not match"),
        (",a,\n→p,p,p", 1, "no input symbol above it"),
        (",a\n→p,p\n,p", 3, "does not begin with the name of a state"),
    ],
)
def test_a_bad_table_is_refused_with_its_line(text, line, cause):
    with pytest.raises(BadTable) as refusal:
        read_table(text, 100)
    assert refusal.value.line == line
    assert cause in str(refusal.value)


def test_any_text_is_read_or_refused():
    random = Random(0)
    for _ in range(3000):
        text = list(random.choice(SPELLINGS))
        for _ in range(random.randint(1, 4)):
            place = random.randrange(len(text))
            text[place : place + random.randrange(6)] = random.choice(["", *'|,;\t\n{}"*→ -δ'])
        try:
            table, _ = read_table("".join(text), 100)
        except BadTable:
            continue
        assert TableAutomata(table, 100).grids("minimal")


def has_path(moves, final, state, word, seen=()):
    """Tries every way through the automaton, and no ε-cycle twice."""
    return (
        (not word and state in final)
        or (word and any(has_path(moves, final, each, word[1:]) for each in moves[state, word[0]]))
        or any(has_path(moves, final, each, word, (*seen, state)) for each in moves[state, "ε"] if each not in seen)
    )


@pytest.mark.parametrize("seed", range(60))
def test_the_dfas_accept_what_the_table_does_and_the_minimal_one_has_a_state_for_each_future(seed):
    random, states = Random(seed), "pqr"
    sizes = {"a": (1,), "b": (1,), "ε": (0,)} if seed % 3 == 0 else {"a": (0, 1, 2), "b": (0, 1), "ε": (0, 0, 1)}
    moves = {(state, sign): random.sample(states, random.choice(sizes[sign])) for state in states for sign in sizes}
    final = random.sample(states, random.randint(0, 2))
    rows = [
        " ".join([f"*{state}" if state in final else state, *(",".join(moves[state, sign]) or "-" for sign in sizes)])
        for state in states
    ]
    table, _ = read_table("a b ε\n→" + "\n".join(rows), 100)
    words = ["".join(signs) for length in range(8) for signs in product("ab", repeat=length)]
    language = {word for word in words if has_path(moves, final, "p", word)}
    partial, complete = TableAutomata(table, 100), TableAutomata(table, 100, complete=True)
    for automaton in (partial.nfa, partial.dfa.dfa, partial.minimal.dfa, complete.dfa.dfa, complete.minimal.dfa):
        assert {
            word for word in words if automaton.matches("".join(character_of("ab".index(s)) for s in word))
        } == language
    futures = {tuple(word + rest in language for rest in words[:15]) for word in words[:31]}
    assert len(complete.minimal.names) == len(futures)
