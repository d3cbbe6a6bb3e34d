"""What was not checked is never called fine."""

import pytest

from gramlens.views.verdict import verdict_line
from support.screens import document

AMBIGUOUS = "%%\ne: e '+' e | '(' e ')' | 'x' ;\n"


@pytest.fixture
def limited(tmp_path):
    (tmp_path / "g.y").write_text(AMBIGUOUS)
    (tmp_path / "gramlens.toml").write_text("[limits]\nstates = 3\n")


def test_check_fails_when_a_limit_leaves_conflicts_unchecked(gramlens, limited):
    assert "g.y: LALR(1), conflicts not checked" in gramlens("check", "g.y", status=1).stdout


def test_a_report_says_that_conflicts_are_unchecked(gramlens, limited, tmp_path):
    gramlens("report", "g.y", "--output", "g.html")
    assert "Conflicts in LALR(1) are not checked." in (tmp_path / "g.html").read_text("utf-8")


def test_a_scanners_verdict_counts_the_rules_that_were_left_out():
    scanner = document("%%\n[ab]*a[ab]{12} ;\nx ;\n", "s.l", limits={"scanner-states": 500})
    assert verdict_line(scanner.analysis).endswith("1 rule not checked")


def test_unchecked_conflicts_fail_even_where_warnings_pass(gramlens, limited):
    gramlens("check", "g.y", "--fail-on", "error", status=1)
    gramlens("check", "g.y", "--fail-on", "never")


def test_explain_claims_no_conflicts_only_where_it_looked(gramlens, limited, tmp_path):
    done = gramlens("explain", "g.y", status=1)
    assert "no conflicts" not in done.stdout
    assert "Conflicts are not checked" in done.stderr
    (tmp_path / "gramlens.toml").unlink()
    assert "no conflicts" not in gramlens("explain", "g.y", "--most", "0", status=1).stdout
