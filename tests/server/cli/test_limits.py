"""A file past a limit gets a clear refusal, and one within it gets its answer."""

import pytest

from support.screens import document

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


MANY = {
    "g.y": "%%\n" + "".join(f"r{n}: r{n + 1};\n" for n in range(60)),
    "one.y": "%%\ns: " + " | ".join(f"'a' r{n}" for n in range(60)),
    "g.grammar": "".join(f"r{n} → r{n + 1}\n" for n in range(60)),
    "G.g4": "grammar G;\n" + "".join(f"r{n}: r{n + 1};\n" for n in range(60)),
    "g.lark": "".join(f"r{n}: r{n + 1}\n" for n in range(60)),
    "s.l": "%%\n" + "".join(f"r{n} ;\n" for n in range(60)),
    "s.lexspec": "".join(f"R{n} = 'a'\n" for n in range(60)),
}


@pytest.mark.parametrize("name", MANY)
def test_a_file_with_too_many_rules_gets_one_warning_and_keeps_its_text(name):
    refused = document(MANY[name], name, limits={"rules": 50})
    (only,) = refused.diagnostics()
    assert (only.code, only.severity) == ("limit-reached", "warning")
    assert "`limits.rules`" in only.message
    assert "".join(block.text for block in refused.source.tree.blocks) == MANY[name]


@pytest.mark.parametrize("name", MANY)
def test_edits_across_the_limit_on_rules_read_as_fresh_texts_do(name):
    edited = document("", name, limits={"rules": 50})
    for share in (0.5, 1, 0.95, 0.3, 1, 0.5):
        edited = edited.with_text(MANY[name][: int(len(MANY[name]) * share)])
        fresh = document(edited.text, name, limits={"rules": 50})
        assert edited.source.tree.blocks == fresh.source.tree.blocks
        assert edited.source.tree.is_complete == (share <= 0.5)


def test_no_command_works_on_part_of_a_file(gramlens, tmp_path):
    (tmp_path / "gramlens.toml").write_text("[limits]\nrules = 50\n")
    (tmp_path / "g.y").write_text(MANY["g.y"])
    gramlens("check", "g.y", status=1)
    for command in ("sets", "format"):
        assert "`limits.rules`" in gramlens(command, "g.y", status=2).stderr


def test_ielr_gives_way_where_its_states_fit_and_its_conflicts_are_too_entangled():
    operators = [f"OP{number}" for number in range(30)]
    levels = "".join(f"%left {each}\n" for each in operators)
    text = f"{levels}%%\ne: 'x' | {' | '.join(f'e {each} e' for each in operators)} ;\n"
    assert document(text, "g.y", method="ielr").counts()["ielr"]["states"] < 70
    refused = document(text, "g.y", method="ielr", limits={"states": 70})
    assert list(refused.counts()) == ["lalr"]
    (only,) = refused.diagnostics()
    assert only.code == "limit-reached"
    assert "`limits.states`" in only.message
