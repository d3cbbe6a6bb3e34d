"""Finds the modules of a folder, so that a new check or fix is one file and needs no registration."""

import os
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType


def modules_in(package: str) -> list[ModuleType]:
    """The modules in the order of their names. A missing package has none.

    `pkgutil` would do this too, but it imports `inspect`, which adds 10 ms to every start.
    """
    spec = find_spec(package)
    folders = spec.submodule_search_locations if spec else None
    files = sorted(name for folder in folders or () for name in os.listdir(folder))  # noqa: PTH208 - so does pathlib
    return [import_module(f"{package}.{name[:-3]}") for name in files if name.endswith(".py") and name[0].isalpha()]
