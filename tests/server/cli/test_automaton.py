"""`gramlens automaton` against the worked examples of Hopcroft and Ullman, Sipser and the Dragon Book."""

import json

import pytest

ENDS_IN_01 = """\
       0         1
→ q0   {q0, q1}  {q0}
  q1   ∅         {q2}
 *q2   ∅         ∅
"""
DECIMALS = """\
     | ε    | +,-  | .    | 0,1,...,9
-----+------+------+------+----------
->q0 | {q1} | {q1} | ∅    | ∅
  q1 | ∅    | ∅    | {q2} | {q1,q4}
  q2 | ∅    | ∅    | ∅    | {q3}
  q3 | {q5} | ∅    | ∅    | {q3}
  q4 | ∅    | ∅    | {q3} | ∅
 *q5 | ∅    | ∅    | ∅    | ∅
"""
EIGHT_STATES = "state,0,1\n->A,B,F\nB,G,C\n*C,A,C\nD,C,G\nE,H,F\nF,C,G\nG,G,E\nH,G,C\n"
SIPSER = "δ a b ε\n→*1 - 2 3\n2 {2,3} 3 -\n3 1 - -\n"
THOMPSON = (
    "a b ε\n→0 - - 1,7\n1 - - 2,4\n2 3 - -\n3 - - 6\n4 - 5 -\n5 - - 6\n6 - - 1,7\n7 8 - -\n8 - 9 -\n9 - 10 -\n*10 - - -"
)


@pytest.fixture
def worked(gramlens):
    def call(table, *words, status=0):
        return json.loads(gramlens("automaton", "-", *words, "--format=json", input=table, status=status).stdout)

    return call


def sets(answer, kind, of):
    return [" ".join(answer[of]["names"][state] for state in each) for each in answer[kind]["sets"]]


def test_subsets_with_epsilon_moves_as_in_hopcroft_and_ullman(worked):
    answer = worked(DECIMALS)
    assert set(sets(answer, "dfa", "table")) == {"q0 q1", "q1", "q1 q4", "q2", "q2 q3 q5", "q3 q5"}
    assert answer["table"]["closures"] == [[0, 1], [1], [2], [3, 5], [4], [5]]
    (run,) = worked(DECIMALS, "5.6")["tests"]
    assert run["path"] == [["q0", "q1"], ["q1", "q4"], ["q2", "q3", "q5"], ["q3", "q5"]]


def test_the_empty_set_is_a_state_on_request_as_in_sipser(worked):
    assert set(sets(worked(SIPSER, "--complete"), "dfa", "table")) == {"1 3", "2", "2 3", "3", "1 2 3", ""}
    assert worked(SIPSER)["dfa"]["states"] == 5
    tests = worked(SIPSER, "ε", "a", "baba", "baa", "b", "bb", "babba", status=1)["tests"]
    assert [each["matches"] for each in tests] == [True] * 4 + [False] * 3


def test_minimisation_keeps_the_names_of_a_dfa_and_drops_what_is_unreachable(worked, gramlens):
    assert set(sets(worked(EIGHT_STATES), "minimal", "dfa")) == {"A E", "B H", "C", "F", "G"}
    assert "no input reaches D\n" in gramlens("automaton", "-", input=EIGHT_STATES).stdout


def test_each_step_of_the_dragon_books_example(gramlens):
    lines = [" ".join(line.split()) for line in gramlens("automaton", "-", input=THOMPSON).stdout.splitlines()]
    assert lines[lines.index("Subset construction") + 2 :][:4] == [
        "start {0} {0, 1, 2, 4, 7} A (new)",
        "A a {3, 8} {1, 2, 3, 4, 6, 7, 8} B (new)",
        "A b {5} {1, 2, 4, 5, 6, 7} C (new)",
        "B a {3, 8} {1, 2, 3, 4, 6, 7, 8} B",
    ]
    assert lines[lines.index("Partitions") + 2 :] == [
        "0 {A, B, C, D} {E} whether a state accepts",
        "1 {A, B, C} {D} {E} on b, A goes into {A, B, C, D} and D into {E}",
        "2 {A, C} {B} {D} {E} on b, A goes into {A, B, C} and B into {D}",
        "",
        "Minimal DFA: 4 states",
        "State Group a b",
        "→A {A, C} B A",
        "B {B} B D",
        "D {D} B E",
        "*E {E} B A",
    ]


def test_a_run_shows_the_states_after_each_symbol(gramlens):
    lines = gramlens("automaton", "-", "00101", input=ENDS_IN_01).stdout.splitlines()
    assert lines[0] == "‘00101’ is accepted"
    states = [line[line.index("{") + 1 : line.index("}")] for line in lines[2:]]
    assert states == ["q0", "q0, q1", "q0, q1", "q0, q2", "q0, q1", "q0, q2"]
    assert "∅ (stuck)" in gramlens("automaton", "-", "1..2", input=DECIMALS, status=1).stdout


def test_a_graph_has_each_state_and_move(gramlens):
    dot = gramlens("automaton", "-", "--show=table", "--format=dot", input=ENDS_IN_01).stdout
    assert '"2" [label="q2" shape="doublecircle"]' in dot
    assert '"0" -> "0" [label="0, 1"]' in dot


def test_errors_and_guesses_name_their_line(gramlens, tmp_path):
    (tmp_path / "m.txt").write_text("# mine\n  a  e\np  p  p\n", "utf-8")
    said = gramlens("automaton", "m.txt").stderr
    assert "m.txt:2: `e` is read as an input symbol" in said
    assert "m.txt:3: No state has `→`" in said
    assert "at column 2: `x` is no symbol" in gramlens("automaton", "m.txt", "ax", status=2).stderr
    assert "-:2: `r` is no state" in gramlens("automaton", "-", input="a\n→p r", status=2).stderr


def test_a_dfa_past_the_limit_is_refused_but_its_nfa_still_runs(gramlens):
    table = "a b\n→0 0,1 0\n" + "".join(f"{n} {n + 1} {n + 1}\n" for n in range(1, 20)) + "*20 - -"
    assert "limits.scanner-states" in gramlens("automaton", "-", input=table, status=2).stderr
    gramlens("automaton", "-", "a" + "b" * 19, input=table)
