"""The plugin's list of file types, and each type's files in `ftplugin` and `indent`."""

import json

from dialect_lists.languages import Language
from dialect_lists.signatures import for_vim
from dialect_lists.splicing import NOTICE


def files(languages: list[Language]) -> dict[str, str]:
    texts = {"lua/gramlens/languages.lua": f"return {{\n{''.join(map(_entry, languages))}}}"}
    for language in languages:
        arguments = f"{_lua(_commentstring(language))}, {_lua(_comments(language))}"
        texts[f"ftplugin/{_filetype(language)}.lua"] = f'require("gramlens.options").set_comments({arguments})'
        texts[f"indent/{_filetype(language)}.lua"] = 'require("gramlens.options").set_indent()'
    return {f"neovim-plugin/{path}": f"-- {NOTICE}\n{text}\n" for path, text in texts.items()}


def _filetype(language: Language) -> str:
    return language.neovim.filetype or language.id


def _entry(language: Language) -> str:
    fields: dict[str, str | list[str]] = {
        "filetype": _filetype(language),
        "extensions": [extension[1:] for extension in language.extensions],
        "file_names": list(language.file_names),
    }
    if language.by_text:
        fields["shared_extensions"] = [extension[1:] for extension in language.by_text.extensions]
        fields["signature"] = for_vim(language.by_text.signature)
    return f"  {{ {', '.join(f'{key} = {_lua(value)}' for key, value in fields.items() if value)} }},\n"


def _commentstring(language: Language) -> str:
    usual = f"{language.line_comment} %s" if language.line_comment else " %s ".join(language.block_comment)
    return language.neovim.commentstring or usual


def _comments(language: Language) -> str:
    leaders = [f":{language.line_comment}"] if language.line_comment else []
    if language.block_comment:
        opener, closer = language.block_comment
        leaders.insert(0, f"s1:{opener},mb:{opener[-1]},ex:{closer}")
    return language.neovim.comments or ",".join(leaders)


def _lua(value: str | list[str]) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else f"{{ {', '.join(map(_lua, value))} }}"
