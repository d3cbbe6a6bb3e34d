"""What a user can set, in the editor or in `gramlens.toml`."""

import posixpath
import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from grammar_core.base.budget import DEEPEST_NESTING, Limits
from grammar_core.base.wording import code, did_you_mean, listed
from grammar_core.dialects.catalogue import all_codes, is_code
from grammar_core.dialects.registry import DIALECTS, GENERATORS
from grammar_core.model.codes import Severity
from grammar_core.model.grammar import Numbering
from grammar_core.model.inputs import Indenter
from grammar_core.model.method import Method

OFF = "off"
_ON_INPUTS = "`inputs` is a list of tables, each under `[[inputs]]`, with `grammar` and `accepts` or `rejects`."
_DRIVE = re.compile(r"[A-Za-z]:/")


class InputFiles(NamedTuple):
    """Globs of the files that a grammar must accept, and of those that it must reject."""

    grammar: str
    folder: str
    """The folder that the globs are relative to."""
    accepts: tuple[str, ...] = ()
    rejects: tuple[str, ...] = ()
    start: str = ""
    trees: bool = True
    """Whether a `.tree` file beside an input is its expected tree."""


class Settings(NamedTuple):
    method: tuple[Method, ...] = ()
    """The methods for a file whose comments name none. If empty, its dialect decides."""
    forced_method: tuple[Method, ...] = ()
    """Methods that win even over a comment in the file."""
    dialect: str | None = None
    start: tuple[str, ...] = ()
    """Rules that count as in use although no other uses them. The first that the file has is its start."""
    severity: tuple[tuple[str, Severity | None], ...] = ()
    """A severity for some codes; None turns a code off."""
    limits: Limits = Limits()
    pairs: tuple[tuple[str, str], ...] = ()
    """The path of a grammar, with that of its scanner."""
    import_paths: tuple[str, ...] = ()
    generator: str = ""
    """Which of a dialect's tools reads the file. If empty, it is guessed from the text."""
    indenter: Indenter | bool = False
    lexer: str = ""
    numbering: Numbering = Numbering.BISON
    forced_numbering: Numbering | None = None
    """A numbering that wins even over a comment in the file."""
    epsilon_in_first: bool = False
    inputs: tuple[InputFiles, ...] = ()

    def updated(self, table: Mapping[str, Any], folder: str = "") -> "tuple[Settings, list[str]]":
        """These settings overridden by `table`, and a complaint for each entry of it that had to be left out.

        Paths in `table` count from `folder`.
        """
        settings, complaints = self, []
        for key, value in _flattened(table):
            try:
                settings = settings._with(key, value, folder)
            except ValueError as complaint:
                complaints.append(str(complaint))
        return settings, complaints

    def _with(self, key: str, value: Any, folder: str) -> "Settings":
        section, _, name = key.partition(".")
        if key in _READERS:
            return self._replace(**{key.replace("-", "_"): _READERS[key](key, value)})
        if key == "import-paths":
            return self._replace(import_paths=tuple(_path(folder, path) for path in _words(key, value)))
        if key == "inputs":
            if not isinstance(value, list) or not all(isinstance(entry, Mapping) for entry in value):
                raise ValueError(_ON_INPUTS)
            return self._replace(inputs=(*self.inputs, *(_input_files(entry, folder) for entry in value)))
        if section == "inputs":
            raise ValueError(_ON_INPUTS)
        if section == "scanners" and name:
            return self._replace(pairs=((_path(folder, name), _path(folder, "".join(_words(key, value)))), *self.pairs))
        if section == "severity" and is_code(name):
            chosen = _one_of(key, value, (*Severity, OFF))
            return self._replace(severity=(*self.severity, (name, None if chosen == OFF else Severity(chosen))))
        if key in _LIMIT_KEYS:
            if not isinstance(value, int) or isinstance(value, bool) or value < 1:
                raise ValueError(f"{code(key)} must be a whole number above 0, not {code(repr(value))}.")
            if name == "nesting":
                value = min(value, DEEPEST_NESTING)
            return self._replace(limits=self.limits._replace(**{name.replace("-", "_"): value}))
        severities = [f"severity.{known_code}" for known_code in all_codes()]
        known = [*_READERS, "import-paths", "scanners", "inputs", *_LIMIT_KEYS, *severities]
        raise ValueError(f"{code(key)} is not a setting.{did_you_mean(key, known)}")


def _flag(key: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"{code(key)} is `true` or `false`.")
    return value


_READERS: dict[str, Callable[[str, Any], Any]] = {
    "method": lambda key, value: methods_named(_words(key, value)),
    "dialect": lambda key, value: _one_of(key, value, tuple(DIALECTS)),
    "generator": lambda key, value: _one_of(key, value, GENERATORS),
    "indenter": lambda key, value: _indenter(value),
    "lexer": lambda key, value: _one_of(key, value, ("auto", "basic", "dynamic-complete")),
    "numbering": lambda key, value: numbering_named(value),
    "epsilon-in-first": _flag,
    "start": lambda key, value: tuple(_words(key, value)),
}
"""The settings that only set the field of their name."""
_LIMIT_KEYS = [f"limits.{name.replace('_', '-')}" for name in Limits._fields]


def methods_named(names: list[str]) -> tuple[Method, ...]:
    """`auto` leaves the choice to the dialect."""
    return tuple({Method(_one_of("method", name, tuple(Method))): None for name in names if name != "auto"})


def _indenter(value: Any) -> Indenter | bool:
    if isinstance(value, bool):
        return value
    if isinstance(value, list) and len(value) == len(Indenter._fields):
        return Indenter(*_words("indenter", value))
    raise ValueError("`indenter` is `true`, `false`, or the names of the newline, indent and dedent terminals.")


def _input_files(table: Mapping[str, Any], folder: str) -> InputFiles:
    known = ("grammar", "accepts", "rejects", "start", "trees")
    for key in table:
        if key not in known:
            raise ValueError(f"{code(key)} is not a key of `inputs`.{did_you_mean(key, known)}")
    grammar, start = table.get("grammar"), table.get("start", "")
    accepts, rejects = (tuple(_words(key, table.get(key, []))) for key in ("accepts", "rejects"))
    if not (isinstance(grammar, str) and isinstance(start, str) and (accepts or rejects)):
        raise ValueError(_ON_INPUTS)
    return InputFiles(_path(folder, grammar), folder, accepts, rejects, start, _flag("trees", table.get("trees", True)))


def numbering_named(name: object) -> Numbering:
    return Numbering(_one_of("numbering", name, tuple(Numbering)))


def _flattened(table: Mapping[str, Any]) -> list[tuple[str, Any]]:
    entries = []
    for key, value in table.items():
        if isinstance(value, Mapping):
            entries += [(f"{key}.{inner}", entry) for inner, entry in value.items()]
        elif value not in (None, ""):
            entries.append((key, value))
    return entries


def _path(folder: str, written: str) -> str:
    path = written.replace("\\", "/")
    if _DRIVE.match(path):
        # Paths are compared as text, and editors write the letter of a drive in lower case where shells do not.
        letter = path[0].lower() if folder[:1].islower() else path[0].upper()
        return f"{letter}:{posixpath.normpath(path[2:])}"
    return posixpath.normpath(posixpath.join(folder, path))


def _words(key: str, value: Any) -> list[str]:
    words = [value] if isinstance(value, str) else value
    if not isinstance(words, list) or not all(isinstance(word, str) for word in words):
        raise ValueError(f"{code(key)} must be a name or a list of names, not {code(repr(value))}.")
    return words


def _one_of(key: str, value: Any, choices: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value.lower() not in choices:
        raise ValueError(f"{code(key)} cannot be {code(str(value))}: it is {listed(choices, 'or', most=10)}.")
    return value.lower()
