"""Overrides pygls's protocol where that does not suit.

Its copy of a document takes a form feed for a line end and is slow on large files, and its handlers for text
synchronisation leak an entry for each message, so those messages go straight to our handlers.
"""

import logging
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidRequest
from pygls.protocol import LanguageServerProtocol
from pygls.protocol.json_rpc import RPCMessage, RPCRequest

from gramlens.views.plain import without_markup

_TAKEN_OVER = (types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE, types.TEXT_DOCUMENT_DID_CLOSE, types.EXIT)


def failure(message: str) -> JsonRpcException:
    """The answer to a sound request that cannot be met."""
    return JsonRpcException(without_markup(message), types.LSPErrorCodes.RequestFailed)


class Protocol(LanguageServerProtocol):
    def _get_handler(self, feature_name: str) -> Any:
        return self.fm.features[feature_name] if feature_name in _TAKEN_OVER else super()._get_handler(feature_name)

    def structure_message(self, data: dict[str, Any]) -> Any:
        """pygls leaves a malformed request unanswered, and its client waiting."""
        if "jsonrpc" in data:
            logging.getLogger("gramlens").debug("Received: %s", data)
        try:
            return super().structure_message(data)
        except JsonRpcException as error:
            if "method" in data and isinstance(data.get("id"), int | str):
                self._send_response(data["id"], None, error.to_response_error())
            raise

    def handle_message(self, message: RPCMessage) -> None:
        """LSP asks for an error in answer to a request after `shutdown`, where pygls gives no answer."""
        if self.is_shut_down and isinstance(message, RPCRequest):
            refusal = JsonRpcInvalidRequest("The server has been shut down.")
            self._send_response(message.id, None, refusal.to_response_error())
        else:
            super().handle_message(message)

    def _send_response(self, msg_id: Any, result: Any = None, error: types.ResponseError | None = None) -> None:
        """Long results are plain JSON already, and pygls would copy them piece by piece."""
        if error is not None:
            super()._send_response(msg_id, result, error)
        else:
            self._result_types.pop(msg_id, None)
            self._send_data({"jsonrpc": "2.0", "id": msg_id, "result": result})

    def notify_plainly(self, method: str, params: dict[str, Any]) -> None:
        """For thousands of diagnostics, plain JSON is many times quicker than lsprotocol's classes."""
        self._send_data({"jsonrpc": "2.0", "method": method, "params": params})

    @property
    def is_shut_down(self) -> bool:
        return self._shutdown
