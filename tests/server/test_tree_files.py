"""The `.tree` files beside the inputs, under `check`, `parse` and in an editor; and the inputs under `diff`."""

import codecs
import json
import os

import pytest
from lsprotocol import types

from support.client import until
from support.git import commit, put
from support.sharing import share_at_once

GRAMMARS = {
    "G.g4": "// gramlens: start=e\ngrammar G;\ns : e EOF ;\ne : e '*' e # Mul | e '-' e # Sub | N # Num ;\n"
    "N : [0-9]+ ;\nWS : [ \\n] -> skip ;\n",
    "g.lark": '// gramlens: start=e\ne: e "-" N | e "*" N | N\nN: /[0-9]+/\n%ignore /\\s/\n',
    "g.y": "%token N\n%left '-'\n%left '*'\n%%\ne : e '*' e | e '-' e | N ;\n",
}
SCANNER = "%option nodefault\n%%\n[0-9]+ return N;\n[-*] return *yytext;\n[ \\n] ;\n"
RIGHT, WRONG = "(e (e 1) - (e (e 2) * (e 3)))", "(e (e (e 1) - (e 2)) * (e 3))"
STRICT = '[severity]\ntree-mismatch = "warning"\n'


def project(folder, files, grammar="G.g4", more="", accepts='"in/*"'):
    toml = f'[[inputs]]\ngrammar = "{grammar}"\naccepts = {accepts}\n{more}'
    put(folder, {grammar: GRAMMARS[grammar], "g.l": SCANNER, "gramlens.toml": toml, "in/a": "1 - 2 * 3\n", **files})


def edit(path, old, new):
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


@pytest.mark.parametrize("grammar", GRAMMARS)
def test_added_trees_are_what_parse_prints_and_then_pass(gramlens, tmp_path, grammar):
    project(tmp_path, {}, grammar, STRICT)
    assert "--add-trees" in gramlens("check", grammar, "--update-trees").stdout
    assert not (tmp_path / "in/a.tree").exists()
    answer = json.loads(gramlens("check", grammar, "--add-trees", "--format", "json").stdout)
    assert answer["trees"] == [{"path": os.path.normpath("in/a.tree"), "change": "created", "reason": ""}]
    printed = gramlens("parse", grammar, "--input", "in/a", "--format", "lisp").stdout
    assert (tmp_path / "in/a.tree").read_text() + "\n" == printed
    assert "1 of 1 input file passed" in gramlens("check", grammar).stdout


def test_parse_keeps_errors_out_of_the_tree(gramlens, tmp_path):
    project(tmp_path, {})
    assert (
        gramlens("parse", "G.g4", "1 - 2", "--format", "lisp", "--labels").stdout == "(e:Sub (e:Num 1) - (e:Num 2))\n"
    )
    assert "e:2" in gramlens("parse", "G.g4", "1 - 2", "--show", "tree", "--alt-numbers").stdout
    refused = gramlens("parse", "G.g4", "* 2", "--format", "lisp", status=1)
    assert (refused.stdout, "Unexpected" in refused.stderr) == ("", True)


@pytest.mark.parametrize(
    ("saved", "said"),
    [
        (WRONG.encode(), f"Expected: ‘{WRONG}’"),
        (RIGHT[:-1].encode(), "cannot be read as one tree"),
        (f"<<<<<<< HEAD\n{RIGHT}\n=======\n{WRONG}\n>>>>>>> other\n".encode(), "cannot be read as one tree"),
        (b"nonsense", "cannot be read as one tree"),
        (b"", "is empty"),
        (b"\0\1\0\0\2", "not a text file"),
    ],
)
def test_a_wrong_tree_is_a_note_until_the_project_says_otherwise(gramlens, tmp_path, saved, said):
    project(tmp_path, {})
    (tmp_path / "in/a.tree").write_bytes(saved)
    output = gramlens("check", "G.g4").stdout
    assert all(words in output for words in (said, "0 of 1 input file passed", 'tree-mismatch = "warning"'))
    project(tmp_path, {}, more=STRICT)
    assert said in gramlens("check", "G.g4", status=1).stdout
    project(tmp_path, {}, more="trees = false\n" + STRICT)
    assert "1 of 1 input file passed" in gramlens("check", "G.g4", "--update-trees").stdout
    assert (tmp_path / "in/a.tree").read_bytes() == saved


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (WRONG.encode(), RIGHT.encode()),
        (codecs.BOM_UTF8 + WRONG.encode() + b"\r\n", codecs.BOM_UTF8 + RIGHT.encode() + b"\r\n"),
        ((WRONG + "\n").encode("utf-16"), (RIGHT + "\n").encode("utf-16")),
        (b"(e:Num 1)\n", b"(e:Sub (e:Num 1) - (e:Mul (e:Num 2) * (e:Num 3)))\n"),
        (b"(e:3 1)", b"(e:2 (e:3 1) - (e:1 (e:3 2) * (e:3 3)))"),
        (b"(e\r\n 1)", b"(e\r\n  (e 1) -\r\n  (e\r\n    (e 2) *\r\n    (e 3)))"),
        (b"\n(e\n\t(e 1)  -\n\t(e (e 2) * (e 3))\n)\n\n",) * 2,
    ],
)
def test_an_update_keeps_the_files_form_and_leaves_a_right_tree_alone(gramlens, tmp_path, old, new):
    project(tmp_path, {}, more=STRICT)
    (tree := tmp_path / "in/a.tree").write_bytes(old)
    assert ("a.tree: updated" in gramlens("check", "G.g4", "--update-trees").stdout) == (old != new)
    assert tree.read_bytes() == new
    gramlens("check", "G.g4")


def test_other_line_ends_in_the_input_are_named(gramlens, tmp_path):
    project(tmp_path, {"G.g4": "grammar G;\ns : L+ ;\nL : 'x' '\\r'? '\\n' ;\n", "in/a.tree": r"(s x\r\n x\r\n)"})
    (tmp_path / "in/a").write_bytes(b"x\nx\n")
    assert "expects other line ends" in gramlens("check", "G.g4").stdout


def test_no_tree_is_written_or_fails_for_a_rejected_or_doubtful_input(gramlens, tmp_path):
    grammar = "grammar G;\ns : {p()}? a EOF | b EOF ;\na : 'x' ;\nb : 'x' ;\n"
    files = {"G.g4": grammar, "in/a": "x", "in/a.tree": "(s (b x) <EOF>)", "in/b": "x", "no/c": "y", "no/c.tree": "?"}
    project(tmp_path, files, more='rejects = "no/*"\n' + STRICT)
    output = gramlens("check", "G.g4").stdout
    assert ("expects another tree" in output, "--update-trees" in output, "[severity]" in output) == (
        True,
        False,
        False,
    )
    output = gramlens("check", "G.g4", "--update-trees", "--add-trees").stdout
    assert output.count("not written, because gramlens is not sure") == 2
    project(tmp_path, {"in/a.tree": RIGHT, "in/b": "* 1", "in/c": "* 2", "in/c.tree": "kept"})
    assert gramlens("check", "G.g4", "--update-trees", "--add-trees", status=1).stdout.count("not accepted") == 2
    assert {path.name: path.read_text() for path in tmp_path.glob("in/*.tree")} == {"a.tree": RIGHT, "c.tree": "kept"}


def test_nothing_is_written_through_a_link_or_outside_the_project(gramlens, tmp_path):
    clone = tmp_path / "clone"
    names = '["in/*", "../out/*", "door/*", ".git/x"]'
    project(clone, {"in/b": "1", "in/c": "1", "own": "(e 7)", "real/d": "1"}, accepts=names)
    commit(clone)
    put(
        tmp_path,
        {"secret": "(e 31337)", "out/e": "31337", "out/f": "31337", "out/f.tree": "(e 1)", "clone/.git/x": "1"},
    )
    links = {
        "in/a.tree": "../../secret",
        "in/b.tree": "../own",
        "in/c.tree": "../../new",
        "door": "real",
        "in/g": "../../out/e",
    }
    for name, target in links.items():
        (clone / name).symlink_to(target)

    def contents():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    before = contents()
    done = gramlens("check", "clone/G.g4", "--update-trees", "--add-trees", status=2)
    assert contents() == before
    assert done.stderr.count("not written") == 8
    assert "31337" not in (done.stdout + done.stderr).replace(str(tmp_path), "")


def test_a_language_whose_files_are_called_tree(gramlens, tmp_path):
    project(tmp_path, {"in/a.tree": "1", "in/b.tree": "2"}, more=STRICT, accepts='["in/*.tree", "in/a"]')
    for _ in range(2):
        assert "3 of 3 input files" in gramlens("check", "G.g4", "--update-trees", "--add-trees").stdout
    found = {path.name: path.read_text() for path in tmp_path.glob("in/*.tree")}
    assert found == {"a.tree": "1", "b.tree": "2", "a.tree.tree": "(e 1)", "b.tree.tree": "(e 2)"}


def test_another_process_gives_the_same_results(gramlens, tmp_path, monkeypatch):
    files = {f"in/b{number}": "1 - 2 * 3" + " *" * (number == 3) for number in range(8)}
    project(tmp_path, files | {f"{name}.tree": WRONG for name in files})
    put(tmp_path, {"H.g4": GRAMMARS["G.g4"].replace("e '*' e # Mul | e '-' e # Sub", "e ('*' | '-') e # Two")})
    calls = (("check", "G.g4", "--hints"), ("diff", "H.g4", "G.g4"))
    alone = [gramlens(*call, status=1).stdout for call in calls]
    share_at_once(monkeypatch)
    assert [gramlens(*call, status=1).stdout for call in calls] == alone


async def test_an_editor_runs_an_input_again_when_its_tree_changes(editor, tmp_path):
    project(tmp_path, {"in/a.tree": WRONG})
    uri = (tmp_path / "in/a").as_uri()

    def shown():
        return [[found.code for found in its.diagnostics] for its in editor.published if its.uri == uri][-1:]

    editor.open("G.g4", GRAMMARS["G.g4"], saved=True)
    await until(lambda: shown() == [["tree-mismatch"]])
    (tmp_path / "in/a.tree").write_text(RIGHT + "\n")
    await until(lambda: shown() == [[]])


def changes(gramlens, name, status):
    answer = json.loads(gramlens("diff", name, "--against", "HEAD", "--format", "json", status=status).stdout)
    return answer["verdict"], [(found["kind"], found["path"], found["column"]) for found in answer["inputs"]]


def test_diff_names_the_inputs_that_are_lost_gained_and_regrouped(gramlens, tmp_path):
    project(tmp_path, {"in/b": "1 - 77", "no/c": "1 - x", "in/a.tree": RIGHT}, "g.y", 'rejects = "no/*"')
    commit(tmp_path)
    assert changes(gramlens, "g.y", 0) == ("same", [])
    edit(tmp_path / "g.l", "[0-9]+", "[0-9x]")
    of_scanner = [("lost", "in/b", 6), ("gained", "no/c", 5)]
    assert changes(gramlens, "g.l", 1) == ("different", of_scanner)
    edit(tmp_path / "g.y", "%left '*'", "  '*'")
    assert changes(gramlens, "g.y", 1) == ("different", [*of_scanner, ("regrouped", "in/a", 1)])
    for form in ("text", "markdown"):
        output = gramlens("diff", "g.y", "--against", "HEAD", "--format", form, status=1).stdout
        assert f"old  {RIGHT}" in output
        assert f"new  {WRONG}" in output


def test_a_renamed_rule_gives_another_tree_and_is_no_difference(gramlens, tmp_path):
    project(tmp_path, {}, "g.y")
    commit(tmp_path)
    edit(tmp_path / "g.y", "e ", "sum ")
    assert changes(gramlens, "g.y", 0) == ("same", [("reshaped", "in/a", 1)])


def test_an_input_that_an_action_loses_outranks_a_proof(gramlens, tmp_path):
    project(tmp_path, {}, "g.y")
    commit(tmp_path)
    edit(tmp_path / "g.y", "e '*' e", "e '*' e { YYABORT; }")
    verdict, [(kind, _, _)] = changes(gramlens, "g.y", 1)
    assert (verdict, kind) == ("different", "lost")


def test_diff_keeps_to_its_budget_and_shows_no_private_text(gramlens, tmp_path):
    clone = tmp_path / "clone"
    project(clone, {"in/long": "1 - " * 20_000 + "1"}, "g.y", "[limits]\ndiff-steps = 20_000", '["in/*", "../key"]')
    commit(clone)
    put(tmp_path, {"key": "31337 - 31337 * 31337"})
    edit(clone / "g.y", "%left '*'", "  '*'")
    output = gramlens("diff", "clone/g.y", "--against", "HEAD", status=1).stdout
    assert "1 input file did not fit the budget" in output
    assert "is not shown" in output
    assert "31337" not in output


async def test_an_editors_comparison_has_the_inputs(editor, tmp_path):
    project(tmp_path, {})
    buffer = editor.open("G.g4", GRAMMARS["G.g4"], saved=True)
    buffer.replace("e '*' e # Mul | ", "")

    async def ask(command, argument):
        call = types.ExecuteCommandParams(f"gramlens.server.{command}", [buffer.uri, argument])
        return await buffer.client.workspace_execute_command_async(call)

    (entry,) = (await ask("diff", "saved"))["inputs"]
    assert entry["text"].startswith("now rejected: in/a:1:7")
    assert "Now rejected" in (await ask("view", "changes"))["html"]
    (tmp_path / "in/a.tree").write_text(WRONG)
    assert await ask("diffOutdated", "") == ""
    (tmp_path / "in/new").write_text("1")
    assert await ask("diffOutdated", "") == "An input file has changed since this comparison."


def test_diff_says_how_many_inputs_neither_version_accepts(gramlens, tmp_path):
    project(tmp_path, {"in/b": "* 1", "in/c": "* 2"}, "g.y")
    commit(tmp_path)
    assert "3 input files. Both reject 2 files." in gramlens("diff", "g.y", "--against", "HEAD").stdout


def test_diff_names_only_the_first_inputs_that_it_cannot_read(gramlens, tmp_path):
    project(tmp_path, {f"in/{number}.gif": "\0" for number in range(9)}, "g.y")
    commit(tmp_path)
    output = gramlens("diff", "g.y", "--against", "HEAD").stdout
    assert (output.count("not a text file"), "6 more" in output) == (3, True)
