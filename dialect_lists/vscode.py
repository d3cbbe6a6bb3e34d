"""The extension's manifest, its languages' configurations, and the lists that its code imports."""

import json
import re
from pathlib import Path
from typing import Any

from dialect_lists.languages import ByText, Language
from dialect_lists.splicing import NOTICE
from grammar_core.dialects.registry import DIALECTS, GENERATORS

_NO_PRESELECTION = {"editor.suggest.selectionMode": "never"}
_TEXT_STAYS_AS_TYPED = _NO_PRESELECTION | {
    "editor.autoClosingBrackets": "never",
    "editor.autoClosingQuotes": "never",
    "editor.autoClosingComments": "never",
    "editor.autoIndent": "none",
}


def files(root: Path, languages: list[Language]) -> dict[str, str]:
    folder = root / "vscode-extension"
    manifest = json.loads((folder / "package.json").read_text("utf-8"))
    coloured = [language for language in languages if (folder / f"syntaxes/{language.id}.json").exists()]
    _update_activation(manifest, languages)
    _update_languages(manifest["contributes"], languages, coloured)
    _update_settings(manifest["contributes"], languages, coloured)
    texts = {f"languages/{language.id}.json": _json(_configuration(language)) for language in languages}
    texts |= {"package.json": _json(manifest), "src/language-lists.ts": _module(languages)}
    return {f"vscode-extension/{path}": text for path, text in texts.items()}


def _json(value: object) -> str:
    return json.dumps(value, indent=2, ensure_ascii=False) + "\n"


def _served(languages: list[Language]) -> list[str]:
    return [language.id for language in languages] + _other_ids(languages)


def _other_ids(languages: list[Language]) -> list[str]:
    return [name for language in languages for name in language.vscode.other_ids]


def _by_text(language: Language) -> list[ByText]:
    return [files for files in (language.by_text, language.vscode.by_text) if files]


def _update_activation(manifest: dict[str, Any], languages: list[Language]) -> None:
    by_text = [files for language in languages for files in _by_text(language)]
    waking = [*_served(languages), *(name for files in by_text for name in files.taken_from), "plaintext"]
    events = [f"onLanguage:{name}" for name in waking]
    if any(language.by_text for language in languages):
        events.append("onLanguage")  # a file with a shared extension may open in any language
    manifest["activationEvents"] = events + [
        event for event in manifest["activationEvents"] if not event.startswith("onLanguage")
    ]
    condition = f"LangId =~ /^({'|'.join(_served(languages))})$/"
    for menu in manifest["contributes"]["menus"].values():
        for entry in menu:
            entry["when"] = re.sub(r"LangId =~ /\S*/", condition, entry["when"])


def _update_languages(contributes: dict[str, Any], languages: list[Language], coloured: list[Language]) -> None:
    contributes["languages"] = [_entry(language) for language in languages]
    contributes["grammars"] = [_grammar(language) for language in coloured]
    contributes["semanticTokenScopes"] = [
        {"language": language.id, "scopes": {"regexp": ["string.regexp"]}}
        for language in languages
        if language.vscode.has_patterns
    ]


def _update_settings(contributes: dict[str, Any], languages: list[Language], coloured: list[Language]) -> None:
    settings = contributes["configuration"]["properties"]
    settings["gramlens.dialect"]["enum"] = ["", *DIALECTS]
    settings["gramlens.generator"]["enum"] = ["", *GENERATORS]
    defaults = {key: value for key, value in contributes["configurationDefaults"].items() if key[0] != "["}
    for language in languages:
        server_colours = {} if language in coloured else {"editor.semanticHighlighting.enabled": True}
        defaults[f"[{language.id}]"] = {**_TEXT_STAYS_AS_TYPED, **server_colours, **language.vscode.settings}
    contributes["configurationDefaults"] = defaults | {f"[{name}]": _NO_PRESELECTION for name in _other_ids(languages)}


def _entry(language: Language) -> dict[str, object]:
    unclaimed = language.vscode.by_text.extensions if language.vscode.by_text else ()
    return {
        "id": language.id,
        "aliases": language.titles,
        "extensions": [extension for extension in language.extensions if extension not in unclaimed],
        **({"filenames": language.file_names} if language.file_names else {}),
        "configuration": f"./languages/{language.id}.json",
        "icon": {"light": "./icon.png", "dark": "./icon.png"},
    }


def _grammar(language: Language) -> dict[str, object]:
    grammar: dict[str, object] = {
        "language": language.id,
        "scopeName": f"source.{language.id}",
        "path": f"./syntaxes/{language.id}.json",
    }
    if language.vscode.embeds:
        grammar["embeddedLanguages"] = {f"meta.embedded.block.{name}": name for name in language.vscode.embeds}
    if language.vscode.balances_brackets:
        return grammar | {"unbalancedBracketScopes": ["string", "comment"]}
    return grammar | {"balancedBracketScopes": []}


def _configuration(language: Language) -> dict[str, object]:
    block_comment = language.block_comment or language.vscode.block_comment
    comments = {"lineComment": language.line_comment, "blockComment": block_comment}
    brackets = [list(pair) for pair in language.brackets]
    return {
        "comments": {kind: delimiters for kind, delimiters in comments.items() if delimiters},
        "colorizedBracketPairs": brackets,
        "autoClosingPairs": [
            *({"open": opener, "close": closer} for opener, closer in brackets),
            *({"open": quote, "close": quote, "notIn": ["string", "comment"]} for quote in language.quotes),
        ],
        "surroundingPairs": brackets + [[quote, quote] for quote in language.quotes],
        **({"wordPattern": language.vscode.word_pattern} if language.vscode.word_pattern else {}),
    }


def _module(languages: list[Language]) -> str:
    by_text = [
        {"language": language.id, "extensions": files.extensions, "signature": files.signature}
        for language in languages
        for files in _by_text(language)
    ]
    return f"""// {NOTICE}
// biome-ignore-all format: the lists are written as JSON

/** Our own languages, and then the ids that other extensions have for them. */
export const SERVED = {json.dumps(_served(languages))};

/** A file with one of these extensions gets the language if one of its lines starts with the signature. */
export const BY_TEXT = {json.dumps(by_text)};
"""
