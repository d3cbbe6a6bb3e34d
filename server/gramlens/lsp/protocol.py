"""Where pygls's protocol does not suit.

Its copy of a document takes a form feed for a line end and is slow on large files, and its handlers for text
synchronisation leak an entry for each message, so those messages go straight to our handlers.
"""

from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.protocol import LanguageServerProtocol

_TAKEN_OVER = (types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE, types.TEXT_DOCUMENT_DID_CLOSE, types.EXIT)


class Protocol(LanguageServerProtocol):
    def _get_handler(self, feature_name: str) -> Any:
        return self.fm.features[feature_name] if feature_name in _TAKEN_OVER else super()._get_handler(feature_name)

    def structure_message(self, data: dict[str, Any]) -> Any:
        """pygls leaves a malformed request unanswered, and its client waiting."""
        try:
            return super().structure_message(data)
        except JsonRpcException as error:
            if "method" in data and isinstance(data.get("id"), int | str):
                self._send_response(data["id"], None, error.to_response_error())
            raise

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
