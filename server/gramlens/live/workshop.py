"""The worker process. Each job has a thread, so that a huge file shares the time with a small one.

A job stops at its next checkpoint once it is cancelled. One that has turned to background work waits there while any
other is urgent. The process ends with its standard input, so it cannot outlive the server.
"""

import gc
import os
import sys
import traceback
from threading import Condition, Lock, Thread, Timer
from typing import IO

from gramlens.live import jobs, wire
from gramlens.live.desk import Desk
from grammar_core.budget import Interrupted, watched
from grammar_core.text.edits import apply_edits

_IDLE_SECONDS = 0.25
_SOME_GARBAGE, _MUCH_GARBAGE = 50_000, 600_000
"""In objects made since the last collection. An automaton is cyclic, so only the collector frees it."""


class _Workshop:
    def __init__(self, replies: IO[bytes]) -> None:
        self.replies, self.writing = replies, Lock()
        self.desks: dict[str, Desk] = {}
        self.wanted: set[int] = set()
        self.urgent: set[int] = set()
        self.turn = Condition()
        self.tidying: Timer | None = None

    def handle(self, message: object) -> None:
        if isinstance(message, wire.Start):
            desk = self.desks.get(message.uri) or self.desks.setdefault(message.uri, Desk())
            desk.text = apply_edits(desk.text, [message.change])
            desk.neighbours = message.neighbours or desk.neighbours
            self.wanted.add(message.number)
            self.urgent.add(message.number)
            Thread(
                target=self._run, args=(message._replace(neighbours=desk.neighbours), desk, desk.text), daemon=True
            ).start()
        elif isinstance(message, wire.Cancel):
            self.wanted.discard(message.number)
            self._relax(message.number)
        elif isinstance(message, wire.Close):
            self.desks.pop(message.uri, None)

    def _run(self, start: wire.Start, desk: Desk, text: str) -> None:
        number, fault = start.number, ""
        try:
            with watched(lambda: self._checkpoint(number)):
                self._collect(_MUCH_GARBAGE)
                version = desk.version(text, start)
                for value in getattr(jobs, start.job)(version, *start.arguments):
                    if value is jobs.IN_THE_BACKGROUND:
                        self._relax(number)
                    else:
                        self._reply(wire.Item(number, value))
                    self._checkpoint(number)
                    if number not in self.urgent:
                        self._collect(_MUCH_GARBAGE)
        except Interrupted:
            pass
        except Exception as error:
            traceback.print_exc()
            fault = repr(error)
        self._reply(wire.End(number, fault))
        self.wanted.discard(number)
        self._relax(number)

    def _checkpoint(self, number: int) -> None:
        if self.urgent and number not in self.urgent:
            with self.turn:
                self.turn.wait_for(lambda: not self.urgent or number not in self.wanted)
        if number not in self.wanted:
            raise Interrupted

    def _relax(self, number: int) -> None:
        with self.turn:
            self.urgent.discard(number)
            self.turn.notify_all()
            if self.tidying:
                self.tidying.cancel()
            self.tidying = Timer(_IDLE_SECONDS, self._tidy)
            self.tidying.start()

    def _tidy(self) -> None:
        if not self.wanted:
            self._collect(_SOME_GARBAGE)

    def _collect(self, threshold: int) -> None:
        if gc.get_count()[0] > threshold:
            gc.collect()

    def _reply(self, message: object) -> None:
        with self.writing:
            wire.send(self.replies, message)


def main() -> None:
    workshop = _Workshop(sys.stdout.buffer)
    sys.stdout = sys.stderr
    sys.setswitchinterval(0.001)
    gc.disable()
    gc.freeze()
    try:
        for message in wire.received(sys.stdin.buffer):
            workshop.handle(message)
    finally:
        os._exit(0)
