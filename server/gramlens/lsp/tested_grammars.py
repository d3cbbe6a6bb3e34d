"""Finds the workspace's grammars that have tests, and tells the editor when an open file or a setting changes that."""

import asyncio
import re
from pathlib import Path
from typing import Any

from gramlens.config import settings_for
from gramlens.files import full_path, grammar_files
from gramlens.input_files import entries_for
from gramlens.lsp.server import Server
from grammar_core.project.settings import Settings

_SECONDS_BETWEEN_POLLS = 1


def register(server: Server) -> None:
    watcher: asyncio.Task[None] | None = None

    @server.command("gramlens.server.testedGrammars")
    async def tested_grammars(*_: Any) -> list[str]:
        nonlocal watcher
        basis, found = _basis(server), await asyncio.to_thread(_tested, server)
        if watcher:
            watcher.cancel()
        if server.supports_experimental("gramlensTests"):
            watcher = server.spawn(_watch(server, basis, set(found)))
        return list(found.values())


def has_tests(path: str, settings: Settings, text: object) -> bool:
    """A search of the text is enough, since a grammar that turns out to have no test does no harm."""
    has_example = isinstance(text, str) and re.search(r"gramlens:[ \t]*(?:accepts|rejects)\b", text)
    return bool(has_example or entries_for(path, settings))


def _tested(server: Server) -> dict[str, str]:
    """The URI of each by its path."""
    found = {path: uri for path, uri, is_tested in _open_files(server) if is_tested}
    for folder in list(server.editor_settings.folders):
        for path in map(full_path, grammar_files(folder)):
            settings, _ = settings_for(Path(path), server.editor_settings.for_file(path)[0])
            if path not in found and has_tests(path, settings, server.look(path)):
                found[path] = Path(path).as_uri()
    return dict(sorted(found.items()))


def _open_files(server: Server) -> list[tuple[str, str, bool]]:
    """A text that is not saved yet has its URI for a path. One from Git is only another version of a file."""
    files = [file for file in list(server.files.values()) if file.path or file.uri.startswith("untitled:")]
    return [
        (file.full_path or file.uri, file.uri, has_tests(file.full_path, file.settings, file.lines.text))
        for file in files
    ]


def _basis(server: Server) -> object:
    settings = server.editor_settings
    return settings.folders, settings.shared, settings.by_folder


async def _watch(server: Server, basis: object, told: set[str]) -> None:
    while basis == _basis(server) and all(path in server.files for path in told if path.startswith("untitled:")):
        if any(is_tested != (path in told) for path, _, is_tested in await asyncio.to_thread(_open_files, server)):
            break
        await asyncio.sleep(_SECONDS_BETWEEN_POLLS)
    server.protocol.notify_plainly("gramlens/testsChanged", {"uri": None})
