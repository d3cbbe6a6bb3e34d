"""Finds the `gramlens.toml` nearest to a file."""

import os
from functools import lru_cache
from pathlib import Path
from typing import Any

from gramlens import access
from gramlens.files import Unusable, full_path, read_file
from grammar_core.base.budget import Limits
from grammar_core.base.wording import code
from grammar_core.project.settings import Settings

FILE_NAME = "gramlens.toml"


def settings_for(path: Path, base: Settings) -> tuple[Settings, list[str]]:
    """`base` overridden by the nearest configuration file, and the complaints about that file."""
    for folder in Path(full_path(path)).parents:
        config = folder / FILE_NAME
        try:
            if access.barrier(config) or not config.is_file():
                continue
            status = config.stat()
            settings, complaints = base.updated(_table(config, status.st_mtime_ns, status.st_size), folder.as_posix())
        except (Unusable, OSError) as fault:
            return base, [str(fault)]
        grammars = [files.grammar for files in settings.inputs[len(base.inputs) :]]
        missing = [grammar for grammar in grammars if not access.barrier(grammar) and not os.path.exists(grammar)]  # noqa: PTH110
        complaints += [f"`inputs` names the grammar {code(grammar, 200)}, which is not there." for grammar in missing]
        return settings, [f"{config}: {complaint}" for complaint in complaints]
    return base, []


def settings_here(path: str = FILE_NAME) -> Settings:
    """Raises `Unusable` at any complaint, since a command must not go on with settings that are partly wrong."""
    access.admit_share_of(full_path(path))
    settings, complaints = settings_for(Path(path), Settings())
    if complaints:
        raise Unusable(complaints[0])
    return settings


@lru_cache(maxsize=32)
def _table(config: Path, *version: int) -> dict[str, Any]:
    import tomllib

    try:
        return tomllib.loads(read_file(str(config), Limits()).text)
    except tomllib.TOMLDecodeError as error:
        raise Unusable(f"{config}: {error}") from None
