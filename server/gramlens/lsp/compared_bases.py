"""Notices a change on disk under a comparison: the file was saved, the revision has moved, or an input has changed."""

import asyncio

from gramlens.files import Unusable, look_on_disk
from gramlens.input_files import TREE, input_stamps
from gramlens.live.open_file import OpenFile
from gramlens.revisions import Revision
from gramlens.views.compared import SAVED, Compared, Footing
from gramlens.views.other_files import paths_read_with
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings


def footing_of(file: OpenFile, document: Document, base: str) -> Footing:
    """It reads files or runs git, so it belongs on a thread."""
    settings, read_with = document.settings, paths_read_with(document)
    grammar = document.partner_file.path if document.partner_file and not document.grammar.rules else file.full_path
    return Footing(settings, read_with, _identity(file, base, read_with), grammar, _inputs(grammar, settings))


async def check_base(file: OpenFile) -> None:
    """Marks the file's finished comparison if the disk has changed under it. A marked one is not checked again."""
    compared = file.compared
    if compared and not file.comparing and not compared.change_on_disk:
        change = await asyncio.to_thread(_change_on_disk, file, compared)
        if change and file.compared and file.compared.footing is compared.footing:
            file.compared = file.compared._replace(change_on_disk=change)


def _change_on_disk(file: OpenFile, compared: Compared) -> str:
    settings, read_with, identity, grammar, inputs = compared.footing
    if _identity(file, compared.base, read_with) != identity:
        return "The saved file has changed" if compared.base == SAVED else f"{compared.base_words} has moved"
    return "An input file has changed" if settings and _inputs(grammar, settings) != inputs else ""


def _inputs(grammar: str, settings: Settings) -> object:
    """A comparison reads no tree files."""
    stamps = input_stamps(grammar, settings)
    return {path: stamp for path, stamp in stamps.items() if not (path.endswith(TREE) and path[: -len(TREE)] in stamps)}


def _identity(file: OpenFile, base: str, read_with: tuple[str, ...]) -> object:
    if not file.full_path:
        return None
    if base == SAVED:
        return [look_on_disk(path) for path in (file.full_path, *read_with)]
    try:
        return Revision(base, file.full_path, file.settings.limits).tree
    except Unusable:
        return None
