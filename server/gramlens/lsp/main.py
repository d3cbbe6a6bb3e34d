"""Starts the server, and ends it promptly."""

import asyncio
import os
import signal
import sys
from threading import Event
from typing import NoReturn

from lsprotocol import types
from pygls.io_ import StdoutWriter, run_async

from gramlens.live.processes import is_running
from gramlens.live.worker import Worker
from gramlens.lsp import (
    call_hierarchy,
    code_actions,
    code_lens,
    commands,
    completion,
    configuration,
    formatting,
    help_pages,
    hover,
    inlay_hints,
    log,
    navigation,
    ranges,
    rename,
    semantic_tokens,
    suite_commands,
    symbols,
    synchronisation,
    tested_grammars,
    watching,
)
from gramlens.lsp.server import Server
from gramlens.lsp.standard_input import StandardInput
from grammar_core.base.collector import tune_for_server

_FEATURES = (
    synchronisation,
    configuration,
    hover,
    code_actions,
    navigation,
    rename,
    symbols,
    call_hierarchy,
    ranges,
    completion,
    semantic_tokens,
    inlay_hints,
    code_lens,
    formatting,
    commands,
    suite_commands,
    tested_grammars,
    help_pages,
)
_SECONDS_BETWEEN_LOOKS = 1


def serve(worker: Worker, log_level: str) -> NoReturn:
    server = Server(worker)
    log.start(server, log_level)
    for feature in _FEATURES:
        feature.register(server)
    server.feature(types.EXIT)(_exit)
    server.feature(types.INITIALIZED)(_initialized)
    worker.on_death = lambda: server.tell_once("The analysis process of gramlens ended, and was started again.")
    _end_on_signals(server)
    server.protocol.set_writer(StdoutWriter(sys.stdout.buffer))
    sys.stdout = sys.stderr  # a stray `print` must not reach the protocol's stream
    sys.setswitchinterval(0.001)  # so that a thread at work on a huge file lets the others in at once
    tune_for_server()
    try:
        asyncio.run(_listen(server))
    finally:
        _end(server)


def _end_on_signals(server: Server) -> None:
    def end(number: int, frame: object) -> NoReturn:
        # The interrupted code may hold any lock, so the worker is not stopped here. It ends when its input closes.
        server.pages.remove()
        os._exit(128 + number)

    signal.signal(signal.SIGTERM, end)
    if sys.platform != "win32":
        signal.signal(signal.SIGHUP, end)


async def _listen(server: Server) -> NoReturn:
    reader = StandardInput(sys.stdin.fileno(), server.thread_pool)
    await run_async(Event(), reader, server.protocol, error_handler=server.report_server_error)
    _end(server)


def _exit(server: Server, params: None) -> None:
    _end(server)


def _initialized(server: Server, params: types.InitializedParams) -> None:
    server.spawn(_watch_editor(server))
    server.spawn(configuration.start(server))
    server.spawn(watching.watch(server))


async def _watch_editor(server: Server) -> None:
    """An editor that dies closes our input, unless another of its children holds that open."""
    editor = server.process_id
    # An editor that cannot be seen from the start is on another machine, or outside our container.
    if editor and is_running(editor):
        while is_running(editor):
            await asyncio.sleep(_SECONDS_BETWEEN_LOOKS)
        _end(server)


def _end(server: Server) -> NoReturn:
    """Exits without waiting for any thread, because one of them is blocked on standard input."""
    server.worker.stop()
    server.pages.remove()
    sys.stderr.flush()
    os._exit(0 if server.protocol.is_shut_down else 1)
