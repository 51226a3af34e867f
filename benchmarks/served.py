"""`mechinot serve` as a process of its own, for a benchmark or a test."""

import os
import re
import socket
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from benchmarks.measuring import MECHINOT
from infra.local.serving import HOST


def free_port() -> int:
    with socket.create_server((HOST, 0)) as held:
        return int(held.getsockname()[1])


class Served:
    """It keeps its port, so that it can be started again at the same address."""

    def __init__(self, data: Path, options: Sequence[str] = (), program: Path = MECHINOT):
        self.data, self.port = data, free_port()
        self.url = f"http://{HOST}:{self.port}"
        self._command = [str(program), "serve", f"--data={data}", f"--port={self.port}", *options]

    def start(self) -> str:
        """Returns what it printed."""
        self.process = subprocess.Popen(
            self._command, stdout=subprocess.PIPE, encoding="utf-8", cwd=self.data.parent
        )
        assert self.process.stdout is not None
        self.printed = ""
        while "Ctrl+C" not in self.printed and (line := self.process.stdout.readline()):
            self.printed += line
        if "Ctrl+C" not in self.printed:
            raise RuntimeError("mechinot serve did not start: see its message above")
        return self.printed

    def process_ids(self) -> list[int]:
        """Its own, and its matcher's. This needs Linux."""
        tasks = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return [self.process.pid, *(int(id_) for task in tasks for id_ in task.read_text().split())]

    def megabytes(self) -> float:
        """The sum of both processes' peaks."""
        statuses = "".join(Path(f"/proc/{id_}/status").read_text() for id_ in self.process_ids())
        return sum(map(int, re.findall(r"VmHWM:\s+(\d+)", statuses))) * 1024 / 1e6

    def cpu_seconds(self) -> float:
        """Of both processes. Other work on the machine changes this less than it does a wait."""
        stats = (Path(f"/proc/{id_}/stat").read_text() for id_ in self.process_ids())
        ticks = (int(own) for stat in stats for own in stat.rpartition(")")[2].split()[11:13])
        return sum(ticks) / os.sysconf("SC_CLK_TCK")

    def stop(self) -> int:
        with self.process:
            self.process.terminate()
        return self.process.returncode

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()


@contextmanager
def smtp_sink() -> Iterator[list[str]]:
    """A mail server that drops all mail. Yields the options with which `serve` uses it."""
    address = f"{HOST}:{free_port()}"
    sink = [sys.executable, "-m", "aiosmtpd", "-n", "-l", address, "-c", "aiosmtpd.handlers.Sink"]
    with subprocess.Popen(sink) as smtp:
        try:
            yield [f"--smtp=smtp://{address}", "--mail-sender=benchmark@example.org"]
        finally:
            smtp.terminate()
