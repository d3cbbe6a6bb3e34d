"""The settings that the editor has sent, for the whole workspace and for each of its folders."""

import re
from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import Any

from grammar_core.project.settings import Settings

SECTION = "gramlens"
_FOR_THE_CLIENT = ("python", "executable", "trace")


class EditorSettings:
    def __init__(self) -> None:
        self.folders: dict[str, str] = {}
        """The URI of each workspace folder by its path, in the editor's order."""
        self.shared: dict[str, Any] = {}
        self.by_folder: dict[str, dict[str, Any]] = {}

    def for_file(self, path: str) -> tuple[Settings, list[str]]:
        """The settings of the innermost folder around a file, or else of the first folder, with any complaints."""
        around = [folder for folder in self.folders if PurePosixPath(path).is_relative_to(folder)]
        folder = max(around, key=len, default=next(iter(self.folders), ""))
        settings, complaints = Settings().updated(self.shared | self.by_folder.get(folder, {}), folder)
        return settings, [f"In the editor's settings for gramlens: {complaint}" for complaint in complaints]


def own_entries(table: Mapping[str, Any]) -> dict[str, Any]:
    """The server's part of a table that the editor has sent, spelled as in `gramlens.toml`."""
    return {_dashed(key): value for key, value in table.get(SECTION, table).items() if key not in _FOR_THE_CLIENT}


def _dashed(key: object) -> str:
    """Editors spell `import-paths` as `importPaths` or `import_paths`."""
    return re.sub(r"_|(?<=[a-z])(?=[A-Z])", "-", str(key)).lower()
