import json
import re

import pytest

SUM = "%token N\n%left '+'\n%%\ne: N | e '+' e ;\n"


@pytest.fixture
def pair(tmp_path):
    (tmp_path / "old.y").write_text(SUM, "utf-8")
    (tmp_path / "new.y").write_text(SUM.replace("%left", "%right"), "utf-8")
    return "old.y", "new.y"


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


def test_wrong_calls(gramlens, pair):
    assert "either two files" in gramlens("diff", "old.y", status=2).stderr
    assert gramlens("diff", "old.y", "-", input="%%\ne: f ;", status=2).stderr.startswith("gramlens: -:2:4: ")


def test_a_byte_order_mark_is_no_reason_to_refuse(gramlens, pair, tmp_path):
    (tmp_path / "marked.y").write_text(SUM, "utf-8-sig")
    assert gramlens("diff", "marked.y", "old.y").stdout.startswith("same")


def test_the_conflicts_that_came_or_went(gramlens, tmp_path):
    (tmp_path / "old.y").write_text("%token N\n%%\ne: N | e '+' e ;\n", "utf-8")
    (tmp_path / "new.y").write_text(SUM.replace("N |", "N\n | '?' x | '?' N\n |") + "x: N ;", "utf-8")
    text = gramlens("diff", "old.y", "new.y", status=1).stdout
    assert re.search(r"\n\nconflicts? came: .+\n  new  new.y:\d:\d+\n", text)
    assert re.search(r"\n\nconflict went: .*'\+'.*\n  old  old.y:3:8\n$", text)
    assert (
        "- **conflict went**, `old.y:3:8`: " in gramlens("diff", "old.y", "new.y", "--format=markdown", status=1).stdout
    )
    went = json.loads(gramlens("diff", "old.y", "new.y", "--format=json", status=1).stdout)["conflicts"][0]
    assert (went["change"], went["method"], went["new"]) == ("went", "lalr", None)
    assert (went["old"]["count"], went["old"]["path"], went["old"]["line"]) == (1, "old.y", 3)
