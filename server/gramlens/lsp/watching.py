"""Notices changes on disk to what the open files depend on: `gramlens.toml`, imports, and paired files.

Neovim on Linux watches no files for a server, and no editor watches outside its workspace. The files that matter are
few and known, so polling them costs little and needs no compiled package.
"""

import asyncio
import logging

from gramlens.files import Stamp, look_on_disk, stamp_of
from gramlens.lsp.configuration import configure, present_settings
from gramlens.lsp.input_runs import InputRuns
from gramlens.lsp.server import Server
from grammar_core.base.file_resolver import Answer, Question, path_of

_SECONDS_BETWEEN_POLLS = 1


async def watch(server: Server) -> None:
    disk, inputs = _Disk(), InputRuns(server)
    while True:
        await asyncio.sleep(_SECONDS_BETWEEN_POLLS)
        if server.files:
            await _poll(server, disk)
        await inputs.poll()


async def _poll(server: Server, disk: "_Disk") -> None:
    files = list(server.files.values())
    open_paths = {file.full_path for file in files}
    read = {file: file.dependencies() for file in files}
    paths = {path for answers in read.values() for path in answers} - open_paths
    on_disk = await asyncio.to_thread(disk.contents, paths)
    configured = await asyncio.to_thread(lambda: {file: present_settings(server, file) for file in files})
    for file in files:
        if server.files.get(file.uri) is not file:
            continue
        settings, complaints = configured[file]
        for complaint in complaints:
            server.tell_once(complaint)
        changed = [path for path, answer in read[file].items() if path in on_disk and on_disk[path] != answer]
        if changed:
            logging.getLogger("gramlens").info("%s is read again, since %s has changed", file.name, path_of(changed[0]))
            file.reread()
        if changed or settings != file.settings:
            configure(server, file)


class _Disk:
    """Reads a file again only if its status has changed since the last poll."""

    def __init__(self) -> None:
        self._known: dict[Question, tuple[Stamp | None, Answer]] = {}

    def contents(self, questions: set[Question]) -> dict[Question, Answer]:
        self._known = {question: self._look(question) for question in questions}
        return {question: answer for question, (_, answer) in self._known.items()}

    def _look(self, question: Question) -> tuple[Stamp | None, Answer]:
        stamp, known = stamp_of(path_of(question)), self._known.get(question)
        return known if stamp and known and known[0] == stamp else (stamp, look_on_disk(question))
