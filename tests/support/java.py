"""Java programs that stay running between tests, because Java takes seconds to compile one and to warm up."""

import atexit
from contextlib import suppress
from subprocess import PIPE, Popen
from tempfile import TemporaryFile

from support.tools import tool


def java_command(source, class_path):
    return [tool("java"), "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", class_path, str(source)]


class ResidentJava:
    """A program that answers each line of its input with some lines, and then with an empty one."""

    def __init__(self, source, class_path):
        self._command, self._process = java_command(source, class_path), None
        self._complaints = TemporaryFile("a+", errors="replace")  # noqa: SIM115 - it lasts as long as this process
        atexit.register(self._stop)

    def ask(self, words):
        """Sends the words with tabs between them, and gives each line of the answer, split at its tabs."""
        if self._process is None:
            self._process = Popen(self._command, stdin=PIPE, stdout=PIPE, stderr=self._complaints)
        try:
            self._process.stdin.write("\t".join(map(str, words)).encode() + b"\n")
            self._process.stdin.flush()
            return [line.split("\t") for line in iter(self._read_line, "")]
        except BaseException:
            self._stop()  # or the next question would get the rest of this answer
            raise

    def _read_line(self):
        if line := self._process.stdout.readline():
            return line.decode().rstrip("\r\n")
        self._complaints.seek(0)
        raise AssertionError(f"Java ended before it had answered:\n{self._complaints.read()[-5000:]}")

    def _stop(self):
        process, self._process = self._process, None
        if process:
            with suppress(BrokenPipeError), process:
                process.kill()
