"""The verdict that the editor shows for one file."""

import asyncio
import logging
from collections.abc import Callable

_ANALYSING = "Analysing…"
_SECONDS_OF_OLD_VERDICT = 1


class ShownVerdict:
    def __init__(self, file_name: str, send: Callable[[str], None]) -> None:
        self.text = ""
        self._file_name, self._send = file_name, send
        self._updated = asyncio.Event()
        self._expiry: asyncio.TimerHandle | None = None

    @property
    def is_pending(self) -> bool:
        return self.text == _ANALYSING

    def show(self, text: str) -> None:
        self.stop_waiting()
        if text != self.text:
            self.text = text
            logging.getLogger("gramlens").info("the verdict on %s: %s", self._file_name, text or "none")
            self._send(text)

    def expire_soon(self) -> None:
        """Most analyses end at once, and a verdict that changed twice for each key would flicker."""
        if self._expiry is None:
            self._expiry = asyncio.get_running_loop().call_later(_SECONDS_OF_OLD_VERDICT, self.show, _ANALYSING)

    async def next_update(self) -> None:
        self._updated.clear()
        await self._updated.wait()

    def stop_waiting(self) -> None:
        self._updated.set()
        if self._expiry:
            self._expiry.cancel()
            self._expiry = None
