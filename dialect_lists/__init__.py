"""Writes every list of dialects outside the engine, from the registry and each dialect's `languages.toml`."""

from pathlib import Path

from dialect_lists import emacs, helix, neovim, repository, vscode
from dialect_lists.languages import all_languages

GENERATED_FOLDERS = ("vscode-extension/languages", "neovim-plugin/ftplugin", "neovim-plugin/indent")
"""Every file in these folders is generated."""


def generated_files(root: Path) -> dict[str, str]:
    """The text that each file should have, by its path from `root`."""
    languages = all_languages()
    editors = (root / "docs/editors.md").read_text("utf-8")
    return {
        **vscode.files(root, languages),
        **neovim.files(languages),
        **repository.files(root, languages),
        "docs/editors.md": emacs.with_modes(helix.with_languages(editors, languages), languages),
    }


def stale_files(root: Path) -> dict[str, str | None]:
    """The new text of each file that is out of date. None stands for a file that is left from a removed language."""
    wanted: dict[str, str | None] = {
        f"{folder}/{file.name}": None for folder in GENERATED_FOLDERS for file in (root / folder).iterdir()
    }
    wanted |= generated_files(root)
    return {
        path: text
        for path, text in wanted.items()
        if not (root / path).exists() or (root / path).read_text("utf-8") != text
    }


def write(root: Path) -> None:
    for path, text in stale_files(root).items():
        if text is None:
            (root / path).unlink()
        else:
            (root / path).write_text(text, "utf-8", newline="\n")
