"""The server among the user's folders and files."""

import pytest

IMPORTER = "grammar G;\nimport Words;\ns : WORD EOF ;\n"
WORDS = "lexer grammar Words;\nWORD : [a-z]+ ;\n"


@pytest.mark.parametrize(
    ("uri", "language", "text"),
    [
        ("git:/project/G.g4?%7B%22ref%22%3A%22HEAD%22%7D", "antlr", IMPORTER),
        ("vscode-vfs://repository/G.g4", "antlr", "parser grammar G;\noptions { tokenVocab = L; }\ns : WORD EOF ;\n"),
        ("untitled:Untitled-1", "lark", "%import .words.WORD\nstart: WORD\n"),
    ],
)
async def test_a_text_that_is_no_file_has_no_missing_import(editor, uri, language, text):
    buffer = editor.open(uri, text, language)
    verdict = await buffer.verdict()
    assert not buffer.publications[-1].diagnostics
    assert "imports not read" in verdict


async def test_an_import_that_is_wrong_in_any_folder_is_still_flagged(editor):
    buffer = editor.open("git:/project/g.lark", "%import common.NO_SUCH\nstart: NO_SUCH\n")
    await buffer.diagnostics(where=lambda found: any(each.severity == 1 for each in found))
