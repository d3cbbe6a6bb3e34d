"""The server's handle on its worker process."""

import asyncio
import os
from collections.abc import AsyncGenerator, Callable
from contextlib import suppress
from itertools import count
from queue import SimpleQueue
from threading import Thread

from gramlens import access
from gramlens.live import messages
from gramlens.live.jobs import Job, Result
from grammar_core.base.child_process import start_python
from grammar_core.base.edits import Edit, difference
from grammar_core.project.document import Document


class JobFailed(Exception):
    """The job did not finish."""


class WorkerLost(JobFailed):
    """The process ended before the job did. The next job starts another."""


class _Process:
    def __init__(self) -> None:
        # Each job has a thread, and glibc would keep a heap for each of the first sixteen, with all that they freed.
        environment = {"MALLOC_ARENA_MAX": "1", **os.environ}
        self.process = start_python("gramlens.live.worker_main", environment=environment)
        self.alive = True
        self.texts: dict[str, str] = {}
        self.resolver: dict[str, object] = {}
        self.outbox: SimpleQueue[object] = SimpleQueue()
        self.inboxes: dict[int, tuple[asyncio.AbstractEventLoop, asyncio.Queue[object]]] = {}
        for pump in (self._write, self._read):
            Thread(target=pump, daemon=True).start()

    def change_to(self, uri: str, text: str) -> Edit:
        """The edit that brings the process's copy of the file up to this text."""
        change = difference(self.texts.get(uri, ""), text)
        self.texts[uri] = text
        return change

    def _write(self) -> None:
        assert self.process.stdin
        with suppress(OSError), self.process.stdin:
            while message := self.outbox.get():
                messages.send(self.process.stdin, message)

    def _read(self) -> None:
        assert self.process.stdout
        for message in messages.received(self.process.stdout):
            if inbox := self.inboxes.get(message.number):
                inbox[0].call_soon_threadsafe(inbox[1].put_nowait, message)
        self.stop()
        self.process.stdout.close()
        for loop, queue in list(self.inboxes.values()):
            loop.call_soon_threadsafe(queue.put_nowait, None)

    def stop(self) -> None:
        self.alive = False
        self.outbox.put(None)
        self.process.kill()
        self.process.wait()


class Worker:
    def __init__(self) -> None:
        self._process = _Process()
        self._numbers = count()
        self.on_death: Callable[[], None] = lambda: None
        """Called when a process is found to have ended by itself."""
        self._stopped: _Process | None = None

    async def run(self, uri: str, document: Document, job: Job[Result]) -> AsyncGenerator[Result, None]:
        """Yields the job's results. Closing the generator cancels it."""
        if not self._process.alive:
            if self._process is not self._stopped:
                self.on_death()
            self._process = _Process()
        process, number = self._process, next(self._numbers)
        queue: asyncio.Queue[object] = asyncio.Queue()
        process.inboxes[number] = (asyncio.get_running_loop(), queue)
        change = process.change_to(uri, document.text)
        resolver = (document.resolver.path, dict(document.resolver.seen))
        news = None if process.resolver.get(uri) == resolver else resolver
        process.resolver[uri] = resolver
        start = messages.Start(number, uri, document.file_name, change, document.settings, news, job, access.current())
        process.outbox.put(start)
        try:
            message = None
            while (process.alive or not queue.empty()) and isinstance(message := await queue.get(), messages.Item):
                yield message.value
            if not isinstance(message, messages.End):
                raise WorkerLost
            if message.fault:
                raise JobFailed(message.fault)
        finally:
            del process.inboxes[number]
            process.outbox.put(messages.Cancel(number))

    async def ask(self, uri: str, document: Document, job: Job[Result]) -> Result:
        """The one thing that the job yields."""
        (answer,) = [item async for item in self.run(uri, document, job)]
        return answer

    def read_ahead(self, uri: str, text: str) -> None:
        if uri in self._process.texts:
            self._process.outbox.put(messages.ReadAhead(uri, self._process.change_to(uri, text)))

    def forget(self, uri: str) -> None:
        if self._process.texts.pop(uri, None) is not None:
            del self._process.resolver[uri]
            self._process.outbox.put(messages.Close(uri))

    def stop(self) -> None:
        self._stopped = self._process
        self._process.stop()
