"""Calls a function in another process, for work that has no checkpoints and so cannot be stopped in this one.

The child is `python -I -S`. Its path has the standard library and the folders of the packages that the caller names,
so it imports nothing from the user's folder. It ends with its standard input, and cannot outlive its parent.
"""

import atexit
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from queue import Empty, SimpleQueue
from threading import Lock, Thread
from time import monotonic
from typing import Any, Generic, TypeVar

from grammar_core.base.budget import STACK_DEPTH, checkpoint

Question = TypeVar("Question")
Reply = TypeVar("Reply")

_BOOT = "import sys; sys.path += sys.argv[1:]; from {module} import main; main()"
_SECONDS_BETWEEN_CHECKPOINTS = 0.02
_MOST_IDLE = 2
if sys.platform == "win32":
    _FLAGS = subprocess.CREATE_NO_WINDOW
else:
    _FLAGS = 0


class ChildLost(Exception):
    """The process ended before it replied."""

    def __init__(self, status: int) -> None:
        super().__init__(f"it ended with status {status}")
        self.status = status


class _Child:
    def __init__(self, command: list[str]) -> None:
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, creationflags=_FLAGS
        )

    def ask(self, question: object, seconds: float) -> Any:
        replies: SimpleQueue[Any] = SimpleQueue()
        # A thread does the waiting, because Windows cannot wait on a pipe for a limited time.
        Thread(target=self._exchange, args=(question, replies), daemon=True).start()
        deadline = monotonic() + seconds
        while monotonic() < deadline:
            with suppress(Empty):
                if (reply := replies.get(timeout=_SECONDS_BETWEEN_CHECKPOINTS)) is None:
                    raise ChildLost(self.stop())
                return reply
            checkpoint()
        raise TimeoutError

    def _exchange(self, question: object, replies: SimpleQueue[Any]) -> None:
        assert self.process.stdin and self.process.stdout
        try:
            self.process.stdin.write(pickle.dumps(question))
            self.process.stdin.flush()
            replies.put(pickle.load(self.process.stdout))
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(1)  # for its own status, and not that of being killed
            replies.put(None)

    def stop(self) -> int:
        self.process.kill()
        for pipe in filter(None, (self.process.stdin, self.process.stdout)):
            with suppress(OSError):
                pipe.close()
        return self.process.wait()


class ChildPool(Generic[Question, Reply]):
    """Each caller has a process to itself, so a slow question holds up no other. `module.main` must call `serve`."""

    def __init__(self, module: str, packages: tuple[str, ...]) -> None:
        self.module, self.packages = module, (module.partition(".")[0], *packages)
        self._idle: list[_Child] = []
        self._lock = Lock()
        atexit.register(self.close)

    def ask(self, question: Question, seconds: float) -> Reply:
        """Raises `TimeoutError`, `ChildLost`, and `OSError` if no process can be started."""
        child = self._take()
        try:
            reply: Reply = child.ask(question, seconds)
        except BaseException:
            child.stop()
            raise
        with self._lock:
            self._idle.append(child)
            if len(self._idle) > _MOST_IDLE:
                self._idle.pop(0).stop()
        return reply

    def close(self) -> None:
        with self._lock:
            while self._idle:
                self._idle.pop().stop()

    def _take(self) -> _Child:
        with self._lock:
            while self._idle:
                if (child := self._idle.pop()).process.poll() is None:
                    return child
                child.stop()
        folders = dict.fromkeys(map(_folder_of, self.packages))
        return _Child([sys.executable, "-I", "-S", "-c", _BOOT.format(module=self.module), *folders])


def _folder_of(package: str) -> str:
    spec = find_spec(package)
    assert spec and spec.submodule_search_locations
    return os.path.dirname(spec.submodule_search_locations[0])  # noqa: PTH120 - the engine does without pathlib


def without_packages(*names: str) -> None:
    """In the child: makes these optional packages look absent, so that a result is the same on every machine."""
    sys.modules.update(dict.fromkeys(names))  # type: ignore[arg-type]


def serve(answer: Callable[[Any], object]) -> None:
    """In the child: replies to each question. The answering is on the main thread, where signals arrive."""
    questions: SimpleQueue[object] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                questions.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    sys.setrecursionlimit(STACK_DEPTH)
    Thread(target=listen, daemon=True).start()
    try:
        while True:
            replies.write(pickle.dumps(answer(questions.get())))
            replies.flush()
    finally:
        os._exit(2)  # an orderly exit would wait for the lock on standard input
