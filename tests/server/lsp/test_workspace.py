"""The server among the user's folders and files."""

import pytest
from lsprotocol import types

from grammar_core.project.settings import Settings
from support.client import running, until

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


def workspace_folder(path):
    (path / "lib").mkdir(parents=True)
    return types.WorkspaceFolder(path.as_uri(), path.name)


async def test_relative_paths_start_at_the_folder_of_each_file(tmp_path):
    first, second, third = (workspace_folder(tmp_path / name) for name in ("a", "ab", "c"))
    for name in ("ab", "c"):
        (tmp_path / name / "lib/Words.g4").write_text(WORDS)
    options = {"workspace_folders": [first, second], "initialization_options": {"importPaths": ["lib"]}}
    async with running(tmp_path / "a", **options) as editor:
        await editor.open("G.g4", IMPORTER).diagnostics("bad-import")
        await editor.open((tmp_path / "ab/G.g4").as_uri(), IMPORTER).diagnostics()
        outside = editor.open((tmp_path / "c/G.g4").as_uri(), IMPORTER)
        await outside.diagnostics("bad-import")
        event = types.WorkspaceFoldersChangeEvent(added=[third], removed=[])
        editor.client.workspace_did_change_workspace_folders(types.DidChangeWorkspaceFoldersParams(event))
        await outside.diagnostics()


@pytest.mark.parametrize(
    ("folder", "written", "meant"),
    [
        ("C:/project", "D:/grammars", "D:/grammars"),
        ("C:/project", "d:\\grammars\\", "D:/grammars"),
        ("c:/project", "C:/project/lib", "c:/project/lib"),
        ("C:/project", "D:/", "D:/"),
        ("C:/project", "lib", "C:/project/lib"),
    ],
)
def test_a_path_with_a_drive_is_absolute(folder, written, meant):
    settings, _ = Settings().updated({"import-paths": written, "scanners": {written: written}}, folder)
    assert (settings.import_paths, settings.pairs) == ((meant,), ((meant, meant),))


async def test_each_folder_has_its_own_editor_settings(tmp_path):
    folders = [workspace_folder(tmp_path / name) for name in ("a", "b")]
    async with running(tmp_path, workspace_folders=folders) as editor:
        editor.client.set_configuration({"method": "lr0"}, section="gramlens", scope_uri=folders[1].uri)
        editor.configure(method="ll1")
        text = "E → E + T | T\nT → a | a b\n"
        await editor.open("b/g.grammar", text).diagnostics("shift-reduce")
        assert (await editor.open("a/g.grammar", text).verdict()).startswith("LL(1)")


@pytest.fixture
async def neovim(shared_editors, tmp_path):
    """It tells the server of no change on disk."""
    async with shared_editors.lent(tmp_path, "neovim") as editor:
        yield editor


async def test_a_saved_configuration_is_noticed(neovim):
    buffer, config = neovim.open("g.grammar", "E → E + a | a\n"), neovim.folder / "gramlens.toml"
    await buffer.diagnostics("left-recursion")
    config.write_text('method = "slr"')
    await buffer.diagnostics()
    config.write_text('method = "slr"\nmethd = 1')
    await until(lambda: any("‘methd’ is not a setting" in each for each in neovim.messages))
    config.unlink()
    await buffer.diagnostics("left-recursion")


async def test_an_import_that_comes_and_changes_is_noticed(neovim):
    buffer, words = neovim.open("g.lark", "%import .words.WORD\nstart: WORD\n"), neovim.folder / "words.lark"
    await buffer.diagnostics("bad-import")
    words.write_text("WORD: /[a-z]+/\n")
    await buffer.diagnostics()
    words.write_text("NAME: /[a-z]+/\n")
    await buffer.diagnostics(where=lambda found: any(each.severity == 1 for each in found))


async def test_a_scanner_that_comes_and_changes_is_noticed(neovim):
    buffer, scanner = neovim.open("g.y", "%token A B\n%%\ns: A B ;\n", saved=True), neovim.folder / "g.l"
    await buffer.diagnostics()
    scanner.write_text("%%\na return A;\n")
    await buffer.diagnostics(where=lambda found: any("‘B’" in each.message for each in found))
    scanner.write_text("%%\na return A;\nb return B;\n")
    await buffer.diagnostics()


async def symbols(editor, query):
    return [each.name for each in await editor.client.workspace_symbol_async(types.WorkspaceSymbolParams(query))]


async def test_symbols_are_found_in_every_file_as_it_now_is(editor):
    for number in range(600):
        (editor.folder / f"g{number:03}.y").write_text(f"%%\nrule{number:03}: 'x' ;\n")
    assert await symbols(editor, "rule599") == ["rule599"]
    (editor.folder / "g599.y").write_text("%%\nrenamed: 'x' ;\n")
    (editor.folder / "g598.y").unlink()
    assert [await symbols(editor, name) for name in ("rule598", "rule599", "renamed")] == [[], [], ["renamed"]]
    assert not editor.messages
    assert len(await symbols(editor, "rule")) == 500
    assert "best 500 matches" in editor.messages[0]


async def test_a_file_that_the_search_leaves_out_is_named(editor):
    editor.configure(limits={"file-size": 20})
    (editor.folder / "large.y").write_text("%%\nrule: 'x' | 'y' | 'z' ;\n")
    assert await symbols(editor, "rule") == []
    assert "large.y: it is over 20 bytes" in editor.messages[0]
