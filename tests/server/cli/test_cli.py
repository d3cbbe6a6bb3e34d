"""`check`, `sets`, `explain` and `fix`, as installed."""

import json
import shutil

import pytest

from benchmarks.generated import chain, sql_like
from support.tools import EXAMPLES


@pytest.fixture(autouse=True)
def examples(tmp_path):
    for example in EXAMPLES:
        shutil.copy(example, tmp_path)


def test_check_prints_like_a_compiler(gramlens, tmp_path):
    (tmp_path / "g.y").write_text("%token NUM\n%%\nsum:\tNUM | sum '+' NUMM ;\n")
    assert gramlens("check", "g.y", status=1).stdout.splitlines()[:3] == [
        "g.y:3:20: error: ‘NUMM’ has no rule and is not a token. Did you mean ‘NUM’? [undefined-symbol]",
        "    3 | sum:    NUM | sum '+' NUMM ;",
        "      |                       ^~~~",
    ]


def test_check_as_json(gramlens):
    (file,) = json.loads(gramlens("check", "expression.grammar", "--format", "json", status=1).stdout)["files"]
    assert (file["path"], file["dialect"]) == ("expression.grammar", "bnf")
    assert file["methods"] == {"ll1": {"conflicts": 4}, "lr1": {"states": 22, "shift_reduce": 0, "reduce_reduce": 0}}
    place = {"code": "left-recursion", "severity": "warning", "line": 2, "column": 5, "end_line": 2, "end_column": 10}
    assert place.items() <= file["diagnostics"][0].items()


def test_a_clean_file_gets_its_verdict(gramlens):
    said = gramlens("check", "expression.grammar", "--method", "slr").stdout
    assert said == "expression.grammar: SLR(1), 12 states, no conflicts\n"


def test_check_takes_folders_and_keeps_their_order_on_many_cores(gramlens, tmp_path):
    (tmp_path / "many/.hidden").mkdir(parents=True)
    for name in ("a.y", "b.y", "c.y", ".hidden/d.y"):
        (tmp_path / "many" / name).write_text(sql_like(0.6))
    files = json.loads(gramlens("check", "many", "--format", "json").stdout)["files"]
    assert [file["path"] for file in files] == ["many/a.y", "many/b.y", "many/c.y"]


def test_one_unusable_file_does_not_stop_the_others(gramlens):
    done = gramlens("check", "missing.y", "calculator.y", status=2)
    assert done.stderr == "gramlens: missing.y: No such file or directory\n"
    assert "calculator.y: LALR(1)" in done.stdout


def test_a_chain_of_ten_thousand_rules(gramlens, tmp_path):
    (tmp_path / "g.y").write_text(chain(10_000))
    assert "20,004 states, no conflicts" in gramlens("check", "g.y").stdout
    assert json.loads(gramlens("sets", "g.y", "--format", "json").stdout)["first"]["r0"] == ["X"]


def test_sets(gramlens):
    assert gramlens("sets", "expression.grammar").stdout.splitlines() == [
        "Rule  Nullable  FIRST  FOLLOW",
        "E     no        ( id   + ) $",
        "T     no        ( id   + * ) $",
        "F     no        ( id   + * ) $",
    ]


def test_explain(gramlens):
    answer = json.loads(gramlens("explain", "statements.y", "--format", "json", status=1).stdout)
    assert [(each["tokens"], each["cause"]) for each in answer["conflicts"]][:2] == [
        (["ELSE"], "ambiguous"),
        (["'+'"], "ambiguous"),
    ]
    assert answer["classification"]["ambiguous"] is True
    assert "This is a dangling else" in gramlens("explain", "statements.y", status=1).stdout


def test_fix_lists_prints_and_diffs_without_touching_the_file(gramlens, tmp_path):
    before = (tmp_path / "expression.grammar").read_bytes()
    assert ":2: remove-left-recursion: Remove left recursion from `E`" in gramlens("fix", "expression.grammar").stdout
    apply = ("fix", "expression.grammar", "--apply", "remove-left-recursion")
    assert "T → T * F | F\n" in gramlens(*apply, "--rule", "E").stdout
    assert "-T → T * F | F\n" in gramlens(*apply, "--diff").stdout
    assert (tmp_path / "expression.grammar").read_bytes() == before


def test_fix_writes_a_new_file_in_the_place_of_the_old(gramlens, tmp_path):
    file = tmp_path / "expression.grammar"
    with file.open(encoding="utf-8") as reader:
        gramlens("fix", file.name, "--apply", "make-ll1", "--write")
        assert "E → E + T" in reader.read()  # a reader that was there first never sees half a file
    gramlens("check", file.name)
    assert not list(tmp_path.glob(".gramlens*"))


def test_a_refused_fix_says_why_and_changes_nothing(gramlens, tmp_path):
    text = "%token <n> N\n%type <n> e\n%destructor { } e\n%%\ne: N | e '-' N { $$ = $1 - $3; } ;\n"
    (tmp_path / "g.y").write_text(text)
    assert "%destructor" in gramlens("fix", "g.y", "--apply", "remove-left-recursion", "--write", status=1).stderr
    assert (tmp_path / "g.y").read_text() == text


def test_the_nearest_configuration_counts_and_a_wrong_one_is_named(gramlens, tmp_path):
    (tmp_path / "gramlens.toml").write_text('method = "slr"')
    assert "SLR(1)" in gramlens("check", "expression.grammar").stdout
    (tmp_path / "gramlens.toml").write_text('metod = "slr"')
    assert "gramlens.toml: `metod` is not a setting" in gramlens("check", "expression.grammar", status=2).stderr


def test_explain_blames_no_merging_of_states_under_slr(gramlens, tmp_path):
    (tmp_path / "g.grammar").write_text("S -> L = R | R\nL -> * R | id\nR -> L\n")
    printed = gramlens("explain", "g.grammar", "--method=slr", status=1).stdout
    assert "  shift-reduce on ‘=’, in SLR(1)\n" in printed


def test_explain_gives_the_usual_way_out_of_a_dangling_else_in_ll1(gramlens, tmp_path):
    (tmp_path / "g.grammar").write_text("S -> if b then S X | a\nX -> ε | else S\n")
    assert "always choose ‘X → else S’" in gramlens("explain", "g.grammar", "--method=ll1", status=1).stdout


@pytest.mark.parametrize(("macro", "status"), [("", 1), ("%{\n#define SPACSHIP SPACESHIP\n%}\n", 0)])
def test_parse_does_not_pass_over_a_misspelt_token_in_the_scanner(gramlens, tmp_path, macro, status):
    (tmp_path / "g.y").write_text('%token N SPACESHIP "<=>"\n%%\ne: N "<=>" N ;\n')
    (tmp_path / "g.l").write_text(macro + '%%\n[0-9] { return N; }\n"<=>" { return SPACSHIP; }\n')
    done = gramlens("parse", "g.y", "1<=>2", status=status)
    assert ("Did you mean `SPACESHIP`?" in done.stderr) == bool(status)
