"""A new dialect is one folder and one registration."""

import json
import re
import tomllib
from pathlib import Path

import pytest
import yaml
from lsprotocol import types

from dialect_lists import stale_files
from dialect_lists.languages import all_languages
from gramlens.cli.main import run
from gramlens.lsp.configuration import watched_globs
from gramlens.lsp.synchronisation import name_to_read_by
from gramlens.views.hover import hover_at
from grammar_core.dialects.registry import DIALECTS
from support.git import commit
from support.screens import check, check_fix, document
from support.tiny import RULE, register_tiny
from support.tools import ROOT


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    register_tiny(monkeypatch)


def test_it_has_the_shared_checks_and_its_own():
    check(
        """
        sum = sum plus Number | zero
              ^^^^^^^^^^^^^^^ left-recursion
                       ^^^^^^ capital-letters
        """,
        "g.tiny",
    )


def test_a_broken_rule_costs_only_that_rule():
    broken = check(
        """
        list = item rest
        item : word
        ^^^^ syntax-error
        rest = comma list |
        """,
        "g.tiny",
    )
    assert [rule.name for rule in broken.grammar.rules] == ["list", "rest"]


def test_it_has_a_hover():
    hover = hover_at(document("list = item list |\nitem = word | number\n", "g.tiny"), len("list = i"))
    assert "**FIRST**: `word` `number`" in hover.sections[0]
    assert "**FOLLOW**: `word` `number` `$`" in hover.sections[0]


def test_it_has_the_shared_fixes_and_its_own():
    check_fix("use-small-letters", "pair = Key value\n", "pair = key value\n", "g.tiny")
    check_fix("left-factor", "s = a b | a c\n", "s = a s_rest\ns_rest = b | c\n", "g.tiny")


def test_the_command_finds_its_files_and_explains_its_check(tmp_path, capsys):
    (tmp_path / "g.tiny").write_text("pair = Key value\n")
    assert run(["check", str(tmp_path)]) == 1
    assert "capital-letters" in capsys.readouterr().out
    assert run(["help", "capital-letters"]) == 0
    assert "A name has a capital letter." in capsys.readouterr().out


def test_another_dialect_has_none_of_its_checks():
    check("pair → Key value\nKey → k\n")


def test_it_declines_a_shared_check():
    text = "first = a\nsecond = b\n"
    assert "unreachable-rule" in [found.code for found in document(text, "g.grammar").diagnostics()]
    check(text, "g.tiny")


@pytest.mark.parametrize(
    ("name", "text", "dialect"),
    [
        ("Tinyfile", "", "tiny"),
        ("src/Tinyfile", "", "tiny"),
        ("HEAD:Tinyfile", "", "tiny"),
        ("MyTinyfile", "", "bnf"),
        ("rules.y", "%%", "tiny"),
        ("more_rules.y", RULE, "yacc"),
        ("notes.TXT", f"Notes\n{RULE}", "tiny"),
        ("notes.txt", "S -> a", "bnf"),
        ("-", RULE, "tiny"),
    ],
)
def test_it_is_known_by_a_whole_name_or_by_its_text(name, text, dialect):
    assert document(text, name).dialect.name == dialect


def test_the_walk_takes_its_files_and_no_others(tmp_path, capsys):
    folder = tmp_path / "project"
    folder.mkdir()
    for name in ("Tinyfile", "MyTinyfile", "rules.txt", "rules.md", "../outside.txt"):
        (folder / name).write_text(RULE)
    (folder / "prose.txt").write_text("No rule is here.\n")
    (folder / "link.txt").symlink_to("../outside.txt")
    run(["check", "--format", "json", str(folder)])
    files = json.loads(capsys.readouterr().out)["files"]
    assert [(Path(file["path"]).name, file["dialect"]) for file in files] == [
        ("Tinyfile", "tiny"),
        ("rules.txt", "tiny"),
    ]


def test_the_walk_takes_its_tracked_files_though_git_would_ignore_them(tmp_path, capsys):
    commit(tmp_path, {"Tinyfile": RULE, "rules.txt": RULE, ".hidden/prose.txt": "No rule is here.\n"})
    (tmp_path / ".gitignore").write_text("*\n")
    run(["check", "--format", "json", str(tmp_path)])
    output = capsys.readouterr()
    assert [Path(file["path"]).name for file in json.loads(output.out)["files"]] == ["Tinyfile", "rules.txt"]
    assert "passed over" not in output.err


def test_a_report_does_not_replace_a_file_that_is_known_by_its_text(tmp_path):
    for name in ("g.tiny", "rules.txt"):
        (tmp_path / name).write_text(RULE)
    assert run(["report", str(tmp_path / "g.tiny"), "-o", str(tmp_path / "rules.txt")]) == 2
    assert (tmp_path / "rules.txt").read_text() == RULE


def test_a_scanner_finds_a_grammar_that_is_known_by_its_text(monkeypatch):
    monkeypatch.setitem(DIALECTS, "lexspec", DIALECTS["lexspec"]._replace(scanner_for="tiny"))
    assert document("A = 'a'", "g.lexspec", {"g.txt": RULE}).partner.dialect.name == "tiny"
    assert document("A = 'a'", "g.lexspec", {"g.txt": "No rule is here."}).partner is None


@pytest.mark.parametrize(
    ("uri", "language", "text"),
    [("file:///p/Tinyfile", "", ""), ("file:///p/rules.txt", "bnf2", RULE), ("untitled:Untitled-1", "tiny", "")],
)
@pytest.mark.parametrize("has_extensions", [True, False])
def test_the_server_reads_its_files(uri, language, text, has_extensions, monkeypatch):
    if not has_extensions:
        monkeypatch.setitem(DIALECTS, "tiny", DIALECTS["tiny"]._replace(extensions=()))
    name = name_to_read_by(types.TextDocumentItem(uri, language, 1, text), is_in_vscode=True)
    assert document(text, name).dialect.name == "tiny"


def test_the_server_watches_its_files():
    _, by_extension, *by_name = watched_globs()
    assert {"tiny", "txt", "y", "tokens"} <= set(by_extension.removeprefix("**/*.{").removesuffix("}").split(","))
    assert by_name[-2:] == ["**/Tinyfile", "**/rules.y"]


def test_each_generated_list_takes_it_in():
    written = stale_files(ROOT)
    assert sorted(written) == [
        ".pre-commit-hooks.yaml",
        "docs/dialects.md",
        "docs/editors.md",
        "neovim-plugin/ftplugin/tiny.lua",
        "neovim-plugin/indent/tiny.lua",
        "neovim-plugin/lua/gramlens/languages.lua",
        "pyproject.toml",
        "vscode-extension/languages/tiny.json",
        "vscode-extension/package.json",
        "vscode-extension/src/language-lists.ts",
    ]
    language = json.loads(written["vscode-extension/package.json"])["contributes"]["languages"][-1]
    assert (language["extensions"], language["filenames"]) == ([".tiny"], ["Tinyfile", "rules.y"])
    by_text = json.loads(re.search(r"BY_TEXT = (.*);", written["vscode-extension/src/language-lists.ts"])[1])
    assert by_text[-1] == {"language": "tiny", "extensions": [".txt"], "signature": DIALECTS["tiny"].signature}
    helix = tomllib.loads(re.search(r"```toml\n(.*?)```", written["docs/editors.md"], re.S)[1])
    assert helix["language"][-1]["file-types"] == ["tiny", {"glob": "Tinyfile"}, {"glob": "rules.y"}]
    hook = re.compile(yaml.safe_load(written[".pre-commit-hooks.yaml"])[0]["files"])
    names = ["g.tiny", "src/Tinyfile", "MyTinyfile", "tinyfile", "rules.txt"]
    assert list(filter(hook.search, names)) == ["g.tiny", "src/Tinyfile"]
    assert written["pyproject.toml"].count('"tiny_dialect"') == 2


def test_the_files_of_a_removed_language_are_stale(monkeypatch):
    others = [language for language in all_languages() if language.id != "ebnf"]
    monkeypatch.setattr("dialect_lists.all_languages", lambda: others)
    assert stale_files(ROOT)["neovim-plugin/ftplugin/ebnf.lua"] is None
