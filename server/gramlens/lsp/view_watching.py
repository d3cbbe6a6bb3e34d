"""Tells an editor that its views of a file are out of date, when the cause is one that the editor cannot see.

An editor follows the edits to its open texts by itself. It does not know that an import has changed on disk, that
`gramlens.toml` has, or that a save or a commit has changed the version with which the file was compared.
"""

import asyncio

from gramlens.live.open_file import OpenFile, Snapshot
from gramlens.lsp.compared_bases import check_base
from gramlens.lsp.server import Server

_SECONDS_BETWEEN_LOOKS = 1


async def snapshot_for_view(server: Server, file: OpenFile) -> Snapshot:
    """Takes a snapshot for a view. From now until the file is closed, the editor is told when a view is outdated."""
    snapshot = await file.snapshot()
    await asyncio.to_thread(lambda: snapshot.document.partner_file)  # the worker sees only what has been read here
    if not file.has_watched_views and server.supports_experimental("gramlensOutdated"):
        file.has_watched_views = True
        server.spawn(_watch(server, file))
    return snapshot


async def _watch(server: Server, file: OpenFile) -> None:
    settings, answers, told = file.settings, file.dependencies(), None
    while server.files.get(file.uri) is file:
        await asyncio.sleep(_SECONDS_BETWEEN_LOOKS)
        await check_base(file)
        # Each comparison has a footing of its own, so a second one that is outdated between two looks is told too.
        outdated = file.compared.footing if file.compared and file.compared.change_on_disk else told
        present = file.dependencies()
        changed = [path for path, answer in present.items() if answers.get(path, answer) != answer]
        has_unseen_change = any(server.file_at(path) is None for path in changed)
        if has_unseen_change or settings != file.settings or outdated is not told:
            server.protocol.notify_plainly("gramlens/outdated", {"uri": file.uri})
        settings, answers, told = file.settings, answers | present, outdated
