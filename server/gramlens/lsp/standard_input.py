"""The bytes that the client sends, as pygls's loop asks for them."""

import asyncio
import os
from concurrent.futures import Executor

_MOST_BYTES = 1 << 16


class StandardInput:
    """Takes all that has arrived in one trip to a thread.

    pygls's own reader makes three trips for each message, and each of them queues behind the thread that is reading the
    edited file. A request that follows an edit would be noticed only when other work had begun.
    """

    def __init__(self, descriptor: int, threads: Executor) -> None:
        self._descriptor, self._threads = descriptor, threads
        self._arrived = bytearray()

    async def readline(self) -> bytes:
        while b"\n" not in self._arrived and await self._receive():
            pass
        return self._take(self._arrived.find(b"\n") + 1 or len(self._arrived))

    async def readexactly(self, n: int) -> bytes:
        """The body of a message, or what there is of it when the input ends."""
        # The handler of the message before must start, and see the text it was asked about, before this one can edit.
        await asyncio.sleep(0)
        while len(self._arrived) < n and await self._receive():
            pass
        return self._take(n)

    async def _receive(self) -> bool:
        chunk = await asyncio.get_running_loop().run_in_executor(self._threads, os.read, self._descriptor, _MOST_BYTES)
        self._arrived += chunk
        return bool(chunk)

    def _take(self, count: int) -> bytes:
        taken = bytes(self._arrived[:count])
        del self._arrived[:count]
        return taken
