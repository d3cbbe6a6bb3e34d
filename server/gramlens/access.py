"""Which paths this process may open when a file names them, as an import or a setting does."""

import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from grammar_core.base.file_resolver import Missing

HAS_NETWORK_PATHS = os.name == "nt"
"""Windows opens `//host/share` as it would a folder, and sends the user's credentials to that host."""
_MOST_LINKS = 40
_VERBATIM_PREFIX = r"(?i)^/[/?]\?/(?:(?=[a-z]:)|(unc/))"
_SHARE = r"/[/?]/*[^/]+/+[^/]+"


class Access(NamedTuple):
    workspace: tuple[str, ...] | None = None
    """In restricted mode, the real paths of the only folders that may be read."""
    shares: frozenset[str] = frozenset()
    """The network shares on which the user has named or opened a file."""

    @property
    def is_restricted(self) -> bool:
        return self.workspace is not None


_current = Access()


def current() -> Access:
    return _current


def adopt(access: Access) -> None:
    """Replaces this process's access. The worker calls it with the server's."""
    global _current
    _current = access


def restrict_to(folders: Iterable[str]) -> None:
    adopt(_current._replace(workspace=tuple(map(os.path.realpath, folders))))


def admit_share_of(path: str) -> None:
    """Allows reading on the network share that holds this path. Call it only for a path that the user chose."""
    if HAS_NETWORK_PATHS:
        adopt(_current._replace(shares=_current.shares | {_share_of(path), _share_of(os.path.realpath(path))}))


def barrier(path: str | Path) -> Missing | None:
    """Why an absolute path must not be opened, or even be asked about; or None if it may be."""
    if HAS_NETWORK_PATHS and _leads_to_the_network(Path(path)):
        return Missing.ON_THE_NETWORK
    if _current.workspace is not None:
        with suppress(ValueError):
            if any(map(Path(os.path.realpath(path)).is_relative_to, _current.workspace)):
                return None
        return Missing.OUTSIDE_THE_WORKSPACE
    return None


def resolved(path: Path, link_at: Callable[[Path], str | None]) -> Path | None:
    """Follows the links in an absolute path, as `realpath` does, but learns of them from `link_at`. None for a loop."""
    done, rest, links = Path(), list(reversed(path.parts)), 0
    while rest:
        name = rest.pop()
        step = done.parent if name == ".." else done / name
        if (target := link_at(step)) is None:
            done = step
        elif (links := links + 1) > _MOST_LINKS:
            return None
        else:
            rest += reversed(Path(target).parts)
    return done


def link_on_disk(path: Path) -> str | None:
    """The target of a link. A path on a share that was not admitted is not asked about."""
    with suppress(OSError, ValueError):
        if not _is_foreign(path) and path.is_symlink():
            return _plain(str(path.readlink()))
    return None


def _leads_to_the_network(path: Path) -> bool:
    steps: list[Path] = [path]

    def link_at(step: Path) -> str | None:
        steps.append(step)
        return link_on_disk(step)

    resolved(path, link_at)
    return any(map(_is_foreign, steps))


def _is_foreign(path: Path) -> bool:
    share = _share_of(str(path)) if HAS_NETWORK_PATHS else ""
    return bool(share) and share not in _current.shares


def _share_of(path: str) -> str:
    """`//host/share`, or empty for a local path. A device, such as `//./pipe`, counts as a share."""
    share = re.match(_SHARE, _plain(path))
    return share[0].lower() if share else ""


def _plain(path: str) -> str:
    """Windows also spells `C:/a` as `//?/C:/a`, and `//host` as `//?/UNC/host`."""
    if not HAS_NETWORK_PATHS:
        return path
    return re.sub(_VERBATIM_PREFIX, lambda prefix: "//" if prefix[1] else "", path.replace("\\", "/"))
