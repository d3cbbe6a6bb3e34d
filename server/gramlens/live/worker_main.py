"""The worker process. Each job has a thread, so that a huge file shares the time with a small one.

A job stops at its next checkpoint once it is cancelled. One that has turned to background work waits there while any
other is urgent. The process ends with its standard input, so it cannot outlive the server.
"""

import os
import sys
import traceback
from threading import Condition, Lock, Thread, Timer
from typing import IO

from gramlens import access
from gramlens.live import job_steps, messages
from gramlens.live.document_cache import DocumentCache
from grammar_core.base.budget import Interrupted, watched
from grammar_core.base.collector import MUCH_GARBAGE, SOME_GARBAGE, collect_if_over, tune_for_worker
from grammar_core.base.edits import apply_edits

_IDLE_SECONDS = 0.25


class _JobRunner:
    def __init__(self, replies: IO[bytes]) -> None:
        self.replies, self.writing = replies, Lock()
        self.caches: dict[str, DocumentCache] = {}
        self.wanted: set[int] = set()
        self.urgent: set[int] = set()
        self.urgency_changed = Condition()
        self.idle_timer: Timer | None = None

    def handle(self, message: object) -> None:
        if isinstance(message, messages.Start):
            access.adopt(message.access)
            cache = self.caches.setdefault(message.uri, DocumentCache())
            cache.text = apply_edits(cache.text, [message.change])
            cache.resolver = message.resolver or cache.resolver
            self.wanted.add(message.number)
            self.urgent.add(message.number)
            start = message._replace(resolver=cache.resolver)
            Thread(target=self._run, args=(start, cache, cache.text), daemon=True).start()
        elif isinstance(message, messages.ReadAhead):
            cache = self.caches[message.uri]
            cache.text = apply_edits(cache.text, [message.change])
            Thread(target=cache.read_ahead, args=(cache.text,), daemon=True).start()
        elif isinstance(message, messages.Cancel):
            self.wanted.discard(message.number)
            self._clear_urgency(message.number)
        elif isinstance(message, messages.Close):
            self.caches.pop(message.uri, None)

    def _run(self, start: messages.Start, cache: DocumentCache, text: str) -> None:
        number, fault = start.number, ""
        outdated = cache.latest  # freeing a large automaton takes milliseconds, which can wait until the job is done

        def send(value: object) -> None:
            self._reply(messages.Item(number, value))

        try:
            with watched(lambda: self._checkpoint(number)):
                collect_if_over(MUCH_GARBAGE)
                version = cache.version(text, start)
                for value in job_steps.steps_of(start.job, version, send):
                    if value is job_steps.IN_THE_BACKGROUND:
                        self._clear_urgency(number)
                    else:
                        send(value)
                    self._checkpoint(number)
                    if number not in self.urgent:
                        collect_if_over(MUCH_GARBAGE)
        except Interrupted:
            pass
        except Exception as error:
            traceback.print_exc()
            fault = repr(error)
        self._reply(messages.End(number, fault))
        self.wanted.discard(number)
        self._clear_urgency(number)
        del outdated

    def _checkpoint(self, number: int) -> None:
        if self.urgent and number not in self.urgent:
            with self.urgency_changed:
                self.urgency_changed.wait_for(lambda: not self.urgent or number not in self.wanted)
        if number not in self.wanted:
            raise Interrupted

    def _clear_urgency(self, number: int) -> None:
        with self.urgency_changed:
            self.urgent.discard(number)
            self.urgency_changed.notify_all()
            if self.idle_timer:
                self.idle_timer.cancel()
            self.idle_timer = Timer(_IDLE_SECONDS, self._collect_if_idle)
            self.idle_timer.start()

    def _collect_if_idle(self) -> None:
        if not self.wanted:
            collect_if_over(SOME_GARBAGE)

    def _reply(self, message: object) -> None:
        with self.writing:
            messages.send(self.replies, message)


def main() -> None:
    runner = _JobRunner(sys.stdout.buffer)
    sys.stdout = sys.stderr
    sys.setswitchinterval(0.001)
    tune_for_worker()
    try:
        for message in messages.received(sys.stdin.buffer):
            runner.handle(message)
    finally:
        os._exit(0)
