"""Time a call, or a whole command with its peak memory."""

import gc
import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

MECHINOT = Path(sys.executable).with_name("mechinot")
# A child inherits its parent's peak, so it is started from a small process that reports on it.
_REPORT_PEAK = (
    "import resource, subprocess, sys;"
    "done = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL);"
    "print(done.returncode, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def best_of(
    times: int, call: Callable[[], T], clock: Callable[[], float] = time.perf_counter
) -> tuple[float, T]:
    timings = []
    for _ in range(times):
        gc.collect()
        start = clock()
        answer = call()
        timings.append(clock() - start)
    return min(timings), answer


def cost_of(*arguments: str | os.PathLike[str], status: int = 0) -> Cost:
    """Of one run of `mechinot` with these arguments, which must exit with `status`."""
    command = [sys.executable, "-c", _REPORT_PEAK, MECHINOT, *arguments]
    seconds, done = best_of(1, lambda: subprocess.run(command, check=True, capture_output=True))
    returned, peak = map(int, done.stdout.split())
    if returned != status:
        raise SystemExit(done.stderr.decode() or f"mechinot exited with {returned}")
    return Cost(seconds, megabytes(peak))


def megabytes(max_rss: int) -> float:
    return max_rss * (1 if sys.platform == "darwin" else 1024) / 1e6
