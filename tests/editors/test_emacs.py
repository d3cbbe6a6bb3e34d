"""The manual's `init.el`, in a bare Emacs."""

from pathlib import Path

from support.set_ups import SAMPLES, bare_home, snippet
from support.tools import run, tool


def test_each_file_type_is_checked_and_takes_its_own_comments_and_a_fix_lands(tmp_path):
    (tmp_path / "init.el").write_text(snippet("Emacs"))
    (tmp_path / "sum.grammar").write_text("E -> E + a | a\n")
    scripts = ("--load", tmp_path / "init.el", "--load", Path(__file__).with_name("emacs_user.el"))
    run(tool("emacs"), "--quick", "--batch", *scripts, *SAMPLES, cwd=tmp_path, env=bare_home(tmp_path), timeout=120)
    assert {name: (tmp_path / name).read_text() for name in SAMPLES} == {
        name: sample.after for name, sample in SAMPLES.items()
    }
    assert (tmp_path / "sum.grammar").read_text("utf-8") == "E -> a E'\nE' -> + a E' | ε\n"
