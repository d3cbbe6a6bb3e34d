import json

import pytest

from support.tools import run, tool

SUM = "%token N\n%left '+'\n%%\ne: N | e '+' e ;\n"


@pytest.fixture
def pair(tmp_path):
    (tmp_path / "old.y").write_text(SUM, "utf-8")
    (tmp_path / "new.y").write_text(SUM.replace("%left", "%right"), "utf-8")
    return "old.y", "new.y"


@pytest.fixture
def commit(tmp_path):
    def call(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")
        identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
        for words in (("init", "-q"), ("add", "."), (*identity, "commit", "-qm", "Edit")):
            run(tool("git"), *words, cwd=tmp_path)

    return call


def test_text(gramlens, pair):
    assert gramlens("diff", *pair, status=1).stdout.startswith(
        """\
regrouped: N '+' N '+' N
  old  old.y:2:7  %left '+'
  new  new.y:2:8  %right '+'

  old:                   new:
   N  '+'  N  '+'  N      N  '+'  N  '+'  N
  └e┘     └e┘     └e┘    └e┘     └e┘     └e┘
  └─── e ───┘                    └─── e ───┘
  └─────── e ───────┘    └─────── e ───────┘

different: 1 regrouped."""
    )
    assert gramlens("diff", "old.y", "-", input=SUM + "// a comment").stdout.startswith("same. ")


def test_the_tokens_in_json_are_what_parse_takes(gramlens, pair):
    (difference,) = json.loads(gramlens("diff", *pair, "--format=json", status=1).stdout)["differences"]
    for age, name in zip(("old", "new"), pair, strict=True):
        parsed = gramlens("parse", name, " ".join(difference["tokens"]), "--as=names", "--format=json")
        assert json.loads(parsed.stdout)["tree"] == difference[age]["tree"]
        assert (difference[age]["cause"]["path"], difference[age]["cause"]["line"]) == (name, 2)


def test_markdown_keeps_a_grammar_s_text_as_text(gramlens, pair, tmp_path):
    (tmp_path / "new.y").write_text(SUM.replace("N |", "N | '`' \"<b>\" |"), "utf-8")
    assert "**Gained**: `` '`' \"<b>\" ``" in gramlens("diff", *pair, "--format=markdown", status=1).stdout


def test_start(gramlens, tmp_path):
    (tmp_path / "a.grammar").write_text("S → a T\nT → b\n", "utf-8")
    (tmp_path / "b.grammar").write_text("S → c T\nT → b\n", "utf-8")
    gramlens("diff", "a.grammar", "b.grammar", status=1)
    gramlens("diff", "a.grammar", "b.grammar", "--start", "T")
    assert "no rule `U`" in gramlens("diff", "a.grammar", "b.grammar", "--start", "U", status=2).stderr


def test_imports_are_read_at_the_revision(gramlens, commit):
    commit({"g/Main.g4": "grammar Main;\nimport Part;\ns: item EOF ;\n", "g/Part.g4": "grammar Part;\nitem: 'a' ;\n"})
    commit({"g/Part.g4": "grammar Part;\nitem: 'a' 'a'? ;\n"})
    gramlens("diff", "g/Main.g4", "--against", "HEAD")
    assert gramlens("diff", "g/Main.g4", "--against", "HEAD~", status=1).stdout.startswith("gained: 'a' 'a'\n")


def test_what_git_lacks_is_named(gramlens, commit, tmp_path):
    commit({"g.y": SUM})
    (tmp_path / "later.y").write_text(SUM, "utf-8")
    assert "no revision `nowhere`" in gramlens("diff", "g.y", "--against", "nowhere", status=2).stderr
    assert "no such file at `HEAD`" in gramlens("diff", "later.y", "--against", "HEAD", status=2).stderr


def test_wrong_calls(gramlens, pair, tmp_path):
    outside = {"GIT_CEILING_DIRECTORIES": str(tmp_path.parent), "LC_ALL": "C"}
    assert "in no git repository" in gramlens("diff", "old.y", "--against=HEAD", status=2, env=outside).stderr
    assert "either two files" in gramlens("diff", "old.y", status=2).stderr
    assert gramlens("diff", "old.y", "-", input="%%\ne: f ;", status=2).stderr.startswith("gramlens: -:2:4: ")
