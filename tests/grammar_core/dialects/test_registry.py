"""The lists that are written from the registry. Neovim's is also tested in the editor itself."""

import json
import re
import tomllib

import pytest
import yaml

from dialect_lists import stale_files
from dialect_lists.signatures import for_emacs, for_vim
from grammar_core.dialects.registry import DIALECTS, dialect_of_file, ending_of_language
from support.tools import ROOT

MANIFEST = json.loads((ROOT / "vscode-extension/package.json").read_text("utf-8"))
OWN_EXTENSIONS = sorted(extension for entry in DIALECTS.values() for extension in entry.extensions)


def test_no_generated_list_is_stale():
    assert list(stale_files(ROOT)) == [], "run `python3 tasks.py docs`"


@pytest.mark.parametrize("translate", [for_vim, for_emacs])
@pytest.mark.parametrize("signature", [r"(?=a)", r"a\b", r"a{2}", r"[\w-]", r"a+?", "^a"])
def test_a_signature_that_an_editor_would_misread_is_refused(translate, signature):
    with pytest.raises(ValueError, match="cannot be translated"):
        translate(signature)


def test_the_extension_has_a_language_for_each_file_type():
    languages = MANIFEST["contributes"]["languages"]
    claimed = {ending: language["id"] for language in languages for ending in language["extensions"]}
    assert sorted([*claimed, ".ll"]) == OWN_EXTENSIONS  # which LLVM has too, so its text decides
    for ending, language in claimed.items():
        assert dialect_of_file(ending_of_language(language)) == dialect_of_file(ending)


def test_each_language_that_the_extension_serves_wakes_it_and_has_its_menus():
    source = (ROOT / "vscode-extension/src/language-lists.ts").read_text("utf-8")
    served = json.loads(re.search(r"SERVED = (.*);", source)[1])
    contributed = MANIFEST["contributes"]
    own = [language["id"] for language in contributed["languages"]]
    assert served[: len(own)] == own
    for language in served:
        assert f"onLanguage:{language}" in MANIFEST["activationEvents"]
        assert contributed["configurationDefaults"][f"[{language}]"]["editor.suggest.selectionMode"] == "never"
    for entry in (entry for menu in contributed["menus"].values() for entry in menu):
        if "LangId" in entry["when"]:
            assert "|".join(served) in entry["when"]


def test_the_pre_commit_hooks_take_just_the_dialects_files():
    for hook in yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text("utf-8")):
        endings = re.match(r"\(\?i\)\\\.\((.*?)\)\$", hook["files"])[1].replace("\\", "").split("|")
        assert sorted(f".{ending}" for ending in endings) == OWN_EXTENSIONS


def test_the_import_contracts_name_every_dialect():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["importlinter"]["contracts"]
    lists = [each.get("protected_modules") or each.get("modules") or [] for each in contracts]
    of_dialects = [sorted(modules) for modules in lists if DIALECTS["yacc"].package in modules]
    assert of_dialects == [sorted(each.package for each in DIALECTS.values())] * 2
