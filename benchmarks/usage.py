"""The processor time and memory of a command, with those of the processes that it starts and never waits for."""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

_SECONDS_BETWEEN_SAMPLES = 0.01


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    """The most that all the processes had resident at one time."""


def usage_of(*command: str | Path) -> Usage:
    started = psutil.Popen([*map(str, command)], stdout=subprocess.DEVNULL)
    seconds: dict[int, float] = {}
    peak = 0
    while started.poll() is None:
        with suppress(psutil.NoSuchProcess):
            family = [started, *started.children(recursive=True)]
            seconds |= {each.pid: sum(each.cpu_times()[:2]) for each in family}
            peak = max(peak, sum(each.memory_info().rss for each in family))
        time.sleep(_SECONDS_BETWEEN_SAMPLES)
    if started.returncode:
        sys.exit(f"{command[0]} ended with status {started.returncode}")
    return Usage(sum(seconds.values()), peak / 2**20)
