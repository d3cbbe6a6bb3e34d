"""The editor's settings and `gramlens.toml`, applied without a restart."""

import re
from collections.abc import Mapping
from contextlib import suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.uris import to_fs_path

from gramlens.config import FILE_NAME, settings_for
from gramlens.files import full_path
from gramlens.live.open_file import OpenFile
from gramlens.lsp.server import Server
from grammar_core.dialects import EXTENSIONS
from grammar_core.settings import Settings

SECTION = "gramlens"
_FOR_THE_CLIENT = ("python", "executable", "trace")


def register(server: Server) -> None:
    server.feature(types.INITIALIZE)(_initialize)
    server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)(_did_change_configuration)
    server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)(_did_change_files)


def configure(server: Server, file: OpenFile) -> None:
    """Gives a file its present settings, and brings its diagnostics up to date."""
    file.settings, complaints = (
        settings_for(file.path, server.editor_settings) if file.path else (server.editor_settings, [])
    )
    file.settings = file.settings._replace(forced_method=file.method)
    for complaint in complaints:
        server.tell_once(complaint)
    server.squiggles[file.uri].refresh()


async def start(server: Server) -> None:
    if server.supports("workspace.did_change_watched_files.dynamic_registration"):
        endings = ",".join(ending[1:] for endings in EXTENSIONS.values() for ending in endings)
        watchers = [types.FileSystemWatcher(glob) for glob in (f"**/{FILE_NAME}", f"**/*.{{{endings},tokens}}")]
        options = types.DidChangeWatchedFilesRegistrationOptions(watchers)
        registration = types.Registration(FILE_NAME, types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        server.client_register_capability(types.RegistrationParams([registration]))
    await _fetch(server)


def _initialize(server: Server, params: types.InitializeParams) -> None:
    server.root = (params.root_uri and to_fs_path(params.root_uri)) or ""
    _adopt(server, params.initialization_options)


def _did_change_configuration(server: Server, params: types.DidChangeConfigurationParams) -> None:
    if isinstance(params.settings, Mapping) and SECTION in params.settings:
        _adopt(server, params.settings[SECTION])
    else:
        server.spawn(_fetch(server))


def _did_change_files(server: Server, params: types.DidChangeWatchedFilesParams) -> None:
    for change in params.changes:
        path = full_path(to_fs_path(change.uri) or "")
        server.tell_dependants(path)
        server.tell_dependants(path.rpartition("/")[0] + "/")
    for file in server.files.values():
        configure(server, file)


async def _fetch(server: Server) -> None:
    if server.supports("workspace.configuration"):
        with suppress(JsonRpcException):
            question = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
            for table in await server.workspace_configuration_async(question) or ():
                _adopt(server, table)


def _dashed(key: object) -> str:
    """Editors spell `import-paths` as `importPaths` or `import_paths`."""
    return re.sub(r"_|(?<=[a-z])(?=[A-Z])", "-", str(key)).lower()


def _adopt(server: Server, table: object) -> None:
    if isinstance(table, Mapping):
        own = {_dashed(key): value for key, value in table.get(SECTION, table).items() if key not in _FOR_THE_CLIENT}
        root = server.root
        server.editor_settings, complaints = Settings().updated(own, root and full_path(root))
        for complaint in complaints:
            server.tell_once(f"In the editor's settings for gramlens: {complaint}")
        for file in server.files.values():
            configure(server, file)
