"""A file past a limit gets a clear refusal, and one within it gets its answer."""

import pytest

NESTED = {
    "g.ebnf": lambda depth: "s = " + '( "a" ' * depth + " )*" * depth + " ;\n",
    "G.g4": lambda depth: "grammar G;\ns : " + "( 'a' " * depth + " )?" * depth + " EOF ;\n",
    "g.lark": lambda depth: "start: " + '( "a" ' * depth + " )" * depth + "\n",
    "s.l": lambda depth: "%%\n" + "(a" * depth + ")?" * depth + "b ;\n",
    "s.lexspec": lambda depth: "A = " + "(a " * depth + ")?" * depth + " b\n",
}


@pytest.mark.parametrize("name", NESTED)
def test_nesting_deeper_than_the_stack_allows_is_refused(gramlens, tmp_path, name):
    (tmp_path / "gramlens.toml").write_text("[limits]\nnesting = 1000\n")
    (tmp_path / name).write_text(NESTED[name](400))
    assert "the most that gramlens can follow" in gramlens("check", name, status=1).stdout


@pytest.mark.parametrize("name", NESTED)
def test_the_deepest_nesting_is_followed(gramlens, tmp_path, name):
    (tmp_path / "gramlens.toml").write_text("[limits]\nnesting = 1000\n")
    (tmp_path / name).write_text(NESTED[name](248))
    gramlens("check", name, "--fail-on", "error")
    gramlens("format", name)
