"""The lists that must follow the registry. Neovim's is tested in the editor itself."""

import json
import re
import tomllib

import yaml

from grammar_core.dialects.registry import DIALECTS, all_extensions, dialect_of_file, ending_of_language
from support.tools import ROOT

MANIFEST = json.loads((ROOT / "vscode-extension/package.json").read_text("utf-8"))


def test_the_extension_has_a_language_for_each_file_type():
    languages = MANIFEST["contributes"]["languages"]
    claimed = {ending: language["id"] for language in languages for ending in language["extensions"]}
    assert sorted([*claimed, ".ll"]) == sorted(all_extensions())  # which LLVM has too, so its text decides
    for ending, language in claimed.items():
        assert dialect_of_file(ending_of_language(language)) == dialect_of_file(ending)


def test_each_language_that_the_extension_serves_wakes_it_and_has_its_menus():
    source = (ROOT / "vscode-extension/src/languages.ts").read_text("utf-8")
    own, others = map(json.loads, re.findall(r'= (\[".*\]);', source))
    contributed = MANIFEST["contributes"]
    assert own == [language["id"] for language in contributed["languages"]]
    for language in own + others:
        assert f"onLanguage:{language}" in MANIFEST["activationEvents"]
        assert contributed["configurationDefaults"][f"[{language}]"]["editor.suggest.selectionMode"] == "never"
    for entry in (entry for menu in contributed["menus"].values() for entry in menu):
        if "LangId" in entry["when"]:
            assert "|".join(own + others) in entry["when"]


def test_the_pre_commit_hooks_take_just_the_dialects_files():
    for hook in yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text("utf-8")):
        endings = re.fullmatch(r"\(\?i\)\\\.\((.*)\)\$", hook["files"])[1].replace("\\", "").split("|")
        assert sorted(f".{ending}" for ending in endings) == sorted(all_extensions())


def test_the_import_contracts_name_every_dialect():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["importlinter"]["contracts"]
    lists = [each.get("protected_modules") or each.get("modules") or [] for each in contracts]
    of_dialects = [sorted(modules) for modules in lists if DIALECTS["yacc"].package in modules]
    assert of_dialects == [sorted(each.package for each in DIALECTS.values())] * 2
