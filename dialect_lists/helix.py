"""The languages in the manual's set-up for Helix. It gets no shared extension, since it cannot look at a text."""

import json

from dialect_lists.languages import Language
from dialect_lists.splicing import spliced


def with_languages(page: str, languages: list[Language]) -> str:
    return spliced(page, r"^\[\[language\]\]\n(?s:.*?)(?=^```)", "\n".join(map(_table, languages)))


def _table(language: Language) -> str:
    file_types = [json.dumps(extension[1:]) for extension in language.extensions]
    file_types += [f"{{ glob = {json.dumps(name)} }}" for name in language.file_names]
    lines = [f'name = "{language.id}"', f'scope = "source.{language.id}"', f"file-types = [{', '.join(file_types)}]"]
    if language.line_comment:
        lines.append(f"comment-token = {json.dumps(language.line_comment)}")
    elif language.block_comment:
        opener, closer = map(json.dumps, language.block_comment)
        lines.append(f"block-comment-tokens = {{ start = {opener}, end = {closer} }}")
    return "\n".join(["[[language]]", *lines, 'language-servers = ["gramlens"]', ""])
