"""The log on standard error, and the same lines as `$/logTrace` for a client that has turned tracing on."""

import logging

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from gramlens.lsp.server import Server


def start(server: Server, level_name: str) -> None:
    level = logging.getLevelNamesMapping()[level_name.upper()]
    standard_error = logging.StreamHandler()
    standard_error.setLevel(level)
    standard_error.addFilter(_is_not_a_refusal)
    # Below the level of errors pygls logs every message in full, which is wanted only for debugging.
    logging.basicConfig(
        level=logging.DEBUG if level == logging.DEBUG else logging.ERROR,
        format="%(asctime)s %(levelname)s %(name)s: %(message)s",
        handlers=[standard_error],
    )
    own = logging.getLogger("gramlens")
    own.setLevel(min(level, logging.INFO))
    own.addHandler(_Trace(server))


def _is_not_a_refusal(record: logging.LogRecord) -> bool:
    """pygls logs a refused request, such as a rename to a name in use, as if the server had failed."""
    return not (record.exc_info and isinstance(record.exc_info[1], JsonRpcException))


class _Trace(logging.Handler):
    """It writes to the protocol's stream, so only the protocol's thread may use the logger that has it."""

    def __init__(self, server: Server) -> None:
        super().__init__(logging.INFO)
        self.server = server

    def emit(self, record: logging.LogRecord) -> None:
        trace = self.server.protocol.trace
        if trace != types.TraceValue.Off:
            message, _, detail = self.format(record).partition("\n")
            verbose = detail if detail and trace == types.TraceValue.Verbose else None
            self.server.log_trace(types.LogTraceParams(message, verbose))
