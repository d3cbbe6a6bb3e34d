"""Notices that the old version of a comparison has changed: the file was saved, or the revision has moved."""

import asyncio

from gramlens.files import Unusable, look_on_disk
from gramlens.live.open_file import OpenFile
from gramlens.revisions import Revision
from gramlens.views.compared import SAVED, Footing
from gramlens.views.other_files import paths_read_with
from grammar_core.project.document import Document


def footing_of(file: OpenFile, document: Document, base: str) -> Footing:
    """It reads files or runs git, so it belongs on a thread."""
    read_with = paths_read_with(document)
    return Footing(document.settings, read_with, _identity(file, base, read_with))


async def check_base(file: OpenFile) -> None:
    """Marks the file's finished comparison if its old version has changed. A marked one is not checked again."""
    compared = file.compared
    if compared and not file.comparing and not compared.has_base_changed:
        footing = compared.footing
        identity = await asyncio.to_thread(_identity, file, compared.base, footing.read_with)
        if identity != footing.base_identity and file.compared and file.compared.footing is footing:
            file.compared = file.compared._replace(has_base_changed=True)


def _identity(file: OpenFile, base: str, read_with: tuple[str, ...]) -> object:
    if not file.full_path:
        return None
    if base == SAVED:
        return [look_on_disk(path) for path in (file.full_path, *read_with)]
    try:
        return Revision(base, file.full_path, file.settings.limits).tree
    except Unusable:
        return None
