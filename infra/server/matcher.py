"""What Lambda does for the matcher: run jobs and the clock in a process of their own.

The jobs' stored records are the only queue. A new process resumes every job that is unfinished.
"""

import json
import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

from infra.local.ticking import start_clock
from infra.server.backups import back_up
from infra.server.channels import Channels
from infra.server.folder import DataFolder, lock_of
from matcher_lambda.core.collector import collect_seldom
from matcher_lambda.handlers import Handlers
from matcher_lambda.season.delivery.courier import dismiss_courier
from matcher_lambda.season.jobs.job import LEASE
from matcher_lambda.season.jobs.scheduling import take_over_jobs
from matcher_lambda.season.setup.opening import season_ids
from matcher_lambda.season.state.deployment import JobEvent, utc_now
from matcher_lambda.season.storage.keys import INBOX
from matcher_lambda.season.storage.parallel import storage_on_this_machine
from matcher_lambda.season.storage.refusals import (
    StorageError,
    StorageFullError,
)
from matcher_lambda.season.worker import JobCrashedError

_log = logging.getLogger(__name__)

_INBOX_LIFE = timedelta(days=7)
_SWEEP_SECONDS = 3600
# A job that could not even note its failure holds its lease until that runs out.
_RETRY_SECONDS = (LEASE.total_seconds() + 5, 120)
_ROOM_SECONDS = 10
_RESTART_SECONDS = 2
# Unlike its arguments, other users cannot read a process's environment.
_CHANNELS = "MECHINOT_CHANNELS"


class MatcherProcess:
    """It is started again whenever it dies. It ends with the server, when its input closes."""

    def __init__(self, folder: Path, channels: Channels):
        self._command = [sys.executable, "-m", "infra.server.matcher", str(folder)]
        # glibc would keep a heap for each thread, each as large as it ever was.
        self._environment = {"MALLOC_ARENA_MAX": "2", **os.environ, _CHANNELS: json.dumps(channels)}
        self._lock, self._stopping = threading.Lock(), threading.Event()
        self._process = self._start()
        self._watcher = threading.Thread(target=self._watch, daemon=True)
        self._watcher.start()

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def invoke(self, event: JobEvent) -> None:
        # If it has just died, its successor finds the job by its record.
        with self._lock, suppress(OSError, ValueError):
            assert self._process.stdin is not None
            self._process.stdin.write(event.model_dump_json().encode() + b"\n")

    def stop(self) -> None:
        self._stopping.set()
        with self._lock:
            self._process.kill()
        self._watcher.join()

    def _start(self) -> "subprocess.Popen[bytes]":
        return subprocess.Popen(
            self._command, 0, stdin=subprocess.PIPE, env=self._environment, start_new_session=True
        )

    def _watch(self) -> None:
        while True:
            with self._process as process:
                status = process.wait()
            if self._stopping.wait(_RESTART_SECONDS):
                return
            _log.error("The matcher ended with status %s, and is started again.", status)
            with self._lock:
                if self._stopping.is_set():
                    return
                self._process = self._start()


class _Matcher:
    def __init__(self, folder: DataFolder, channels: Channels):
        self._folder = folder
        self._deployment = channels.added_to(folder.deployment(self.invoke))
        self.handlers = Handlers(self._deployment)

    def invoke(self, event: JobEvent) -> None:
        threading.Thread(target=self._run, args=(event,), daemon=True).start()

    def _run(self, event: JobEvent) -> None:
        for pause in (0, *_RETRY_SECONDS):
            time.sleep(pause)
            try:
                self.handlers.matcher(event.model_dump(), None)
                return
            except JobCrashedError as failure:
                _log.error("%s", failure)
            while not self._folder.has_room():
                time.sleep(_ROOM_SECONDS)

    def resume_jobs(self) -> None:
        seasons = season_ids(self._deployment)
        for season in seasons:
            with suppress(StorageFullError):
                dismiss_courier(self._deployment, season)
        for event in [e for season in seasons for e in take_over_jobs(self._deployment, season)]:
            self.invoke(event)

    def sweep(self) -> None:
        data, database = self._folder.data, self._folder.database
        chores: dict[str, Callable[[], object]] = {
            "The inbox was not swept": lambda: data.expire(INBOX, _INBOX_LIFE),
            "The database was not shrunk": database.shrink,
            "No backup was made": lambda: back_up(database, utc_now().date()),
        }
        while True:
            for failed, chore in chores.items():
                try:
                    chore()
                except (StorageError, StorageFullError, OSError) as failure:
                    _log.error("%s: %s", failed, failure)
            time.sleep(_SWEEP_SECONDS)


def _main(path: str) -> None:
    logging.basicConfig(format="%(asctime)s matcher: %(message)s")
    # A killed server's matcher may need a moment more to end. After it, no worker holds a lease.
    with lock_of(Path(path), "matcher"), storage_on_this_machine():
        matcher = _Matcher(DataFolder(Path(path)), Channels(*json.loads(os.environ[_CHANNELS])))
        collect_seldom()
        matcher.resume_jobs()
        threading.Thread(target=matcher.sweep, daemon=True).start()
        start_clock(matcher.handlers)
        for line in sys.stdin:
            matcher.invoke(JobEvent.model_validate_json(line))
        os._exit(0)  # a job may stop at any step


if __name__ == "__main__":
    _main(*sys.argv[1:])
