"""Finds what a document was at a revision: under which name, and with which settings for its imports."""

import os
import tomllib
from collections import Counter
from pathlib import Path

from gramlens.config import FILE_NAME
from gramlens.revisions import Revision
from grammar_core.base.file_resolver import FileResolver
from grammar_core.base.wording import code
from grammar_core.comparison.results import Comparison
from grammar_core.dialects.registry import dialect_of_file
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings

_LEAST_LIKENESS = 0.5
"""As in git, a file that has gone counts as renamed if it shares this much of its text."""


def former_version(revision: Revision, document: Document, name: str) -> Document | None:
    """Returns None if the file is new. `name` is its path as messages show it. Raises `Unusable`."""
    path = _former_path(revision, document.resolver.path, document.text)
    if path is None:
        return None
    if path != document.resolver.path:
        name = os.path.normpath(Path(name).parent / os.path.relpath(path, Path(document.resolver.path).parent))
        note = f"The file is not at {code(revision.name)}, so {code(name, 200)} is taken as its old name."
        revision.notes[path] = note
    settings = _with_former_paths(revision, document.settings, path)._replace(dialect=document.dialect.name)
    resolver = FileResolver(path, revision.look_or_refuse)
    old = Document(revision.read(path).text, f"{revision.name}:{name}", settings, document, resolver)
    resolver.look = revision.look  # the imports have been read, and a comparison can do without the other files
    return old


def with_notes_of(revision: Revision, comparison: Comparison) -> Comparison:
    return comparison._replace(notes=(*revision.notes.values(), *comparison.notes))


def _with_former_paths(revision: Revision, present: Settings, path: str) -> Settings:
    """The `gramlens.toml` of the revision says where its imports and scanners were. The present one may add paths."""
    config = next(filter(revision.has, ((folder / FILE_NAME).as_posix() for folder in Path(path).parents)), None)
    if config is None:
        return present
    try:
        table = tomllib.loads(revision.read(config).text)
    except tomllib.TOMLDecodeError:
        revision.notes[config] = f"The {code(FILE_NAME)} of {code(revision.name)} is no valid TOML, so today's is used."
        return present
    former, _ = Settings().updated(table, Path(config).parent.as_posix())
    import_paths = tuple(dict.fromkeys((*former.import_paths, *present.import_paths)))
    return present._replace(import_paths=import_paths, pairs=(*former.pairs, *present.pairs))


def _former_path(revision: Revision, path: str, text: str) -> str | None:
    """The file's path at the revision: its own, the target of a link made since, or that of a similar deleted file.

    Git's own search for renames cannot be used, because it would run the repository's filters on the files on disk.
    """
    if known := next(filter(revision.has, (path, Path(path).resolve().as_posix())), None):
        return known
    gone_files = revision.gone_files(lambda name: _kind(name) == _kind(path))
    texts = {gone: revision.look_or_refuse(gone) for gone in gone_files}
    likeness = {gone: _likeness(old, text) for gone, old in texts.items() if isinstance(old, str)}
    namesakes = [gone for gone in likeness if Path(gone).name == Path(path).name and likeness[gone] > 0]
    candidates = [*namesakes, *(gone for gone in likeness if likeness[gone] >= _LEAST_LIKENESS)]
    return max(candidates, key=likeness.__getitem__, default=None)


def _kind(name: str) -> str:
    return dialect_of_file(name) or Path(name).suffix


def _likeness(old: str, new: str) -> float:
    """The share of the longer text that is in lines which both have."""
    lines = [Counter(line.strip() for line in text.splitlines()) for text in (old, new)]
    common, *sizes = (sum(map(len, counts.elements())) for counts in (lines[0] & lines[1], *lines))
    return common / max(*sizes, 1)
