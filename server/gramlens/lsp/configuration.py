"""The editor's settings and `gramlens.toml`, applied without a restart."""

import logging
import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from platform import python_version

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.uris import to_fs_path

from gramlens import __version__, access
from gramlens.config import FILE_NAME, settings_for
from gramlens.files import full_path
from gramlens.live.open_file import OpenFile
from gramlens.lsp.editor_settings import SECTION, own_entries
from gramlens.lsp.server import Server
from grammar_core.dialects.registry import DIALECTS, all_extensions, all_file_names
from grammar_core.project.settings import Settings

_log = logging.getLogger("gramlens")


def register(server: Server) -> None:
    server.feature(types.INITIALIZE)(_initialize)
    server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)(_did_change_configuration)
    server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)(_did_change_files)
    server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)(_did_change_folders)


def configure(server: Server, file: OpenFile) -> None:
    """Gives a file its present settings, and brings its diagnostics up to date."""
    settings, complaints = present_settings(server, file)
    if settings != file.settings:
        _log.info("%s has new settings\n%s", file.name, settings)
    file.settings = settings
    for complaint in complaints:
        server.tell_once(complaint)
    server.publishers[file.uri].refresh()


def present_settings(server: Server, file: OpenFile) -> tuple[Settings, list[str]]:
    settings, complaints = server.editor_settings.for_file(file.full_path)
    if file.path:
        settings, more = settings_for(file.path, settings)
        complaints += more
    return settings._replace(forced_method=file.method), complaints


def watched_globs() -> list[str]:
    read_too = [extension for entry in DIALECTS.values() for extension in entry.watched_extensions]
    extensions = ",".join(extension[1:] for extension in all_extensions() + read_too)
    return [f"**/{name}" for name in (FILE_NAME, f"*.{{{extensions}}}", *all_file_names())]


async def start(server: Server) -> None:
    if server.supports("workspace.did_change_watched_files.dynamic_registration"):
        watchers = [types.FileSystemWatcher(glob) for glob in watched_globs()]
        options = types.DidChangeWatchedFilesRegistrationOptions(watchers)
        registration = types.Registration(FILE_NAME, types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        server.client_register_capability(types.RegistrationParams([registration]))
    await _fetch(server)


def _initialize(server: Server, params: types.InitializeParams) -> None:
    _log.info("gramlens %s, Python %s on %s, for %s", __version__, python_version(), sys.platform, params.client_info)
    # Tracing starts only after that line, since LSP allows no trace before the answer to `initialize`.
    server.protocol.trace = params.trace or types.TraceValue.Off
    uris = [folder.uri for folder in params.workspace_folders or ()]
    _set_folders(server, _by_path(uris or [params.root_uri or ""]))
    _adopt(server, params.initialization_options)
    if not server.supports("text_document.code_action.code_action_literal_support"):
        # LSP allows options only for a client that takes literals. Without them pygls announces plain `true`.
        server.protocol.fm.feature_options.pop(types.TEXT_DOCUMENT_CODE_ACTION)


def _did_change_folders(server: Server, params: types.DidChangeWorkspaceFoldersParams) -> None:
    removed = _by_path([folder.uri for folder in params.event.removed])
    kept = {path: uri for path, uri in server.editor_settings.folders.items() if path not in removed}
    _set_folders(server, kept | _by_path([folder.uri for folder in params.event.added]))
    _configure_all(server)
    server.spawn(_fetch_for_folders(server))


def _set_folders(server: Server, folders: dict[str, str]) -> None:
    server.editor_settings.folders = folders
    for folder in folders:
        access.admit_share_of(folder)
    if access.current().is_restricted:
        access.restrict_to(folders)


def _by_path(uris: list[str]) -> dict[str, str]:
    return {full_path(path): uri for uri in uris if uri.startswith("file:") and (path := to_fs_path(uri))}


def _did_change_configuration(server: Server, params: types.DidChangeConfigurationParams) -> None:
    if isinstance(params.settings, Mapping) and SECTION in params.settings:
        _adopt(server, params.settings[SECTION])
        server.spawn(_fetch_for_folders(server))
    else:
        server.spawn(_fetch(server))


def _did_change_files(server: Server, params: types.DidChangeWatchedFilesParams) -> None:
    for change in params.changes:
        path = full_path(to_fs_path(change.uri) or "")
        server.tell_dependants(path)
        server.tell_dependants(path.rpartition("/")[0] + "/")
    _configure_all(server)


async def _fetch(server: Server) -> None:
    for table in await _ask(server, [None]):
        _adopt(server, table)
    await _fetch_for_folders(server)


async def _fetch_for_folders(server: Server) -> None:
    """A lone folder has no settings apart from those of the workspace."""
    folders = server.editor_settings.folders
    tables = await _ask(server, folders.values()) if len(folders) > 1 else []
    server.editor_settings.by_folder = {
        path: own_entries(table) for path, table in zip(folders, tables, strict=False) if isinstance(table, Mapping)
    }
    _configure_all(server)


async def _ask(server: Server, scopes: Iterable[str | None]) -> Sequence[object]:
    """The editor's table for each scope, or none if it cannot be asked."""
    if server.supports("workspace.configuration"):
        with suppress(JsonRpcException):
            items = [types.ConfigurationItem(scope_uri=scope, section=SECTION) for scope in scopes]
            return await server.workspace_configuration_async(types.ConfigurationParams(items)) or []
    return []


def _adopt(server: Server, table: object) -> None:
    if isinstance(table, Mapping):
        server.editor_settings.shared = own_entries(table)
        _configure_all(server)


def _configure_all(server: Server) -> None:
    for file in server.files.values():
        configure(server, file)
