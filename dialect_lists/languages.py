"""What editors must know of each type of file. A dialect says it in `languages.toml`, in its folder.

The file has a table for each language, and most dialects are one language. The table's name is the language's id: the
name of the dialect, or one of its extensions. Its keys are the fields of `Language`, spelled with hyphens. Every key is
optional, and so is the file.
"""

import tomllib
from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any, NamedTuple

from grammar_core.dialects.registry import DIALECTS, Registration


class ByText(NamedTuple):
    """Files that an editor gives the language only if one of their lines starts with the signature."""

    extensions: Sequence[str]
    signature: str
    taken_from: Sequence[str] = ()
    """The languages that VS Code may have given such a file. They must wake the extension, as plain text does."""


class InVsCode(NamedTuple):
    other_ids: Sequence[str] = ()
    """The ids that other extensions have for the language. Their files are served too."""
    by_text: ByText | None = None
    """Extensions of the dialect that are too often another language's for the manifest to claim them."""
    block_comment: Sequence[str] = ()
    """A block comment that only VS Code is told of."""
    word_pattern: str = ""
    embeds: Sequence[str] = ()
    """The languages of the code that its TextMate grammar embeds."""
    balances_brackets: bool = True
    has_patterns: bool = False
    """Whether the server colours regular expressions in it."""
    settings: Mapping[str, object] = {}
    """Defaults for the editor's settings, beyond those that all our languages have."""


class InNeovim(NamedTuple):
    """By default the first is the language's id, and the other two follow from its comments."""

    filetype: str = ""
    commentstring: str = ""
    comments: str = ""


class Language(NamedTuple):
    dialect: str
    id: str
    titles: Sequence[str]
    """The first is shown. By default it is the id."""
    extensions: Sequence[str]
    """By default these are the dialect's. The next two come from its registration, and go to its first language."""
    file_names: Sequence[str] = ()
    by_text: ByText | None = None
    line_comment: str = ""
    block_comment: Sequence[str] = ()
    brackets: Sequence[str] = ("{}", "[]", "()")
    quotes: str = ""
    vscode: InVsCode = InVsCode()
    neovim: InNeovim = InNeovim()


def all_languages() -> list[Language]:
    return [language for dialect, entry in DIALECTS.items() for language in _languages_of(dialect, entry)]


def _languages_of(dialect: str, entry: Registration) -> list[Language]:
    file = files(entry.package) / "languages.toml"
    tables = tomllib.loads(file.read_text("utf-8")) if file.is_file() else {dialect: {}}
    first, *others = (_language(dialect, name, table) for name, table in tables.items())
    by_text = ByText(entry.shared_extensions, entry.signature) if entry.shared_extensions else None
    return [first._replace(file_names=entry.file_names, by_text=by_text), *others]


def _language(dialect: str, name: str, table: dict[str, Any]) -> Language:
    fields: dict[str, Any] = {"titles": [name], "extensions": DIALECTS[dialect].extensions} | _fields(table)
    vscode = _fields(table.get("vscode", {}))
    if "by_text" in vscode:
        vscode["by_text"] = ByText(**_fields(vscode["by_text"]))
    fields |= {"vscode": InVsCode(**vscode), "neovim": InNeovim(**table.get("neovim", {}))}
    return Language(dialect, name, **fields)


def _fields(table: dict[str, Any]) -> dict[str, Any]:
    return {key.replace("-", "_"): value for key, value in table.items()}
