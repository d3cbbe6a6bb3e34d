"""Starts Python in another process, and calls a function there. No other module may start Python.

A child ends with its standard input, so it cannot outlive its parent.
"""

import atexit
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from importlib.util import find_spec
from queue import Empty, SimpleQueue
from threading import Event, Lock, Thread
from time import monotonic
from typing import Any, Generic, TypeVar

from grammar_core.base.budget import STACK_DEPTH, checkpoint

Question = TypeVar("Question")
Reply = TypeVar("Reply")

_BOOT = "import sys; sys.path[:] = sys.argv[1:]; from {module} import main; main()"
_SECONDS_BETWEEN_CHECKPOINTS = 0.02
_is_serving = Event()
if sys.platform == "win32":
    NO_WINDOW = subprocess.CREATE_NO_WINDOW
else:
    NO_WINDOW = 0


class ChildLost(Exception):
    """The process ended before it replied."""

    def __init__(self, status: int) -> None:
        super().__init__(f"it ended with status {status}")
        self.status = status


def start_python(
    module: str, *, is_quiet: bool = False, environment: Mapping[str, str] | None = None
) -> "subprocess.Popen[bytes]":
    """Runs `module.main`, with pipes for its input and output. The child imports nothing from the current folder.

    `multiprocessing` would not do: its children have that folder on their path while they start.
    """
    flags = ("-I", "-X", f"utf8={sys.flags.utf8_mode}")
    return subprocess.Popen(
        [sys.executable, *flags, "-c", _BOOT.format(module=module), *_import_path(module.partition(".")[0])],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL if is_quiet else None,
        env=environment,
        creationflags=NO_WINDOW,
    )


def _import_path(package: str) -> list[str]:
    """This process's path without the current folder. If our own packages lie there, it comes last."""
    entries = [entry for entry in sys.path if os.path.isabs(entry) and not _is_current_folder(entry)]  # noqa: PTH117
    specs = [find_spec(name) for name in (package, "grammar_core")]
    own = [folder for spec in specs if spec for folder in spec.submodule_search_locations or ()]
    return list(dict.fromkeys([*entries, *map(os.path.dirname, own)]))


def _is_current_folder(folder: str) -> bool:
    with suppress(OSError):
        return os.path.samefile(folder, os.curdir)  # noqa: PTH121
    return False


class _Child:
    def __init__(self, module: str, is_quiet: bool) -> None:
        self.process = start_python(module, is_quiet=is_quiet)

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
                self.process.wait(1)  # so that the status is its own, and not that of a kill
            replies.put(None)

    def stop(self) -> int:
        self.process.kill()
        for pipe in filter(None, (self.process.stdin, self.process.stdout)):
            with suppress(OSError):
                pipe.close()
        return self.process.wait()


class ChildPool(Generic[Question, Reply]):
    """Each caller has a process to itself, so a slow question holds up no other. `module.main` must call `serve`."""

    def __init__(self, module: str, *, is_quiet: bool = True, most_idle: int = 2) -> None:
        self.module, self.is_quiet, self.most_idle = module, is_quiet, most_idle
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
            if len(self._idle) > self.most_idle:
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
        return _Child(self.module, self.is_quiet)


def usable_cores() -> int:
    """A child that serves a pool gets one core, since its parent has given out the others."""
    return 1 if _is_serving.is_set() else os.cpu_count() or 1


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

    _is_serving.set()
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    sys.setrecursionlimit(STACK_DEPTH)
    Thread(target=listen, daemon=True).start()
    try:
        while True:
            replies.write(pickle.dumps(answer(questions.get())))
            replies.flush()
    finally:
        os._exit(2)  # an orderly exit would wait for the lock on standard input
