"""Files that the editor is sent links to: the page of each diagnostic, and reports. They last as long as the server."""

import shutil
import tempfile
from pathlib import Path

from gramlens.views.manual import page_of_code


class Pages:
    def __init__(self) -> None:
        self._folder: Path | None = None
        self._uris: dict[str, str | None] = {}

    def write(self, name: str, text: str) -> Path:
        """Raises `OSError`."""
        if self._folder is None or not self._folder.exists():
            self._folder = Path(tempfile.mkdtemp(prefix="gramlens-"))
        (self._folder / name).write_text(text, "utf-8", "replace")
        return self._folder / name

    def uri_of(self, code: str) -> str | None:
        if code not in self._uris:
            try:
                self._uris[code] = self.write(f"{code}.md", page_of_code(code)).as_uri()
            except OSError:
                self._uris[code] = None
        return self._uris[code]

    def remove(self) -> None:
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)
