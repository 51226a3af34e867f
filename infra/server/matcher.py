"""What Lambda does for the matcher: run jobs in a process of their own, so that no request waits.

The jobs' stored records are the only queue. A new process resumes every job that is unfinished.
"""

import logging
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

from infra.server.folder import DataFolder, lock_of
from infra.server.smtp import Mailer, MailServer
from matcher_lambda.handlers import Handlers
from matcher_lambda.season.jobs.job import LEASE
from matcher_lambda.season.jobs.scheduling import take_over_jobs
from matcher_lambda.season.setup.opening import season_ids
from matcher_lambda.season.state.deployment import JobEvent
from matcher_lambda.season.storage.keys import INBOX
from matcher_lambda.season.storage.refusals import StorageError, StorageFullError
from matcher_lambda.season.worker import JobCrashedError

_log = logging.getLogger(__name__)

_INBOX_LIFE = timedelta(days=7)
_SWEEP_SECONDS = 3600
# A job that could not even note its failure holds its lease until that runs out.
_RETRY_SECONDS = (LEASE.total_seconds() + 5, 120)
_ROOM_SECONDS = 10
_RESTART_SECONDS = 2
_MAIL_SECONDS = 30


class MatcherProcess:
    """It is started again whenever it dies. It ends with the server, when its input closes."""

    def __init__(self, folder: Path, smtp: str, sender: str):
        self._command = [sys.executable, "-m", "infra.server.matcher", str(folder), smtp, sender]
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
        return subprocess.Popen(self._command, 0, stdin=subprocess.PIPE, start_new_session=True)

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
    def __init__(self, folder: DataFolder, mail: MailServer | None):
        self._folder = folder
        mailer = Mailer(mail, _MAIL_SECONDS) if mail else None
        self._deployment = folder.deployment(self.invoke, mailer)
        self._handlers = Handlers(self._deployment)

    def invoke(self, event: JobEvent) -> None:
        threading.Thread(target=self._run, args=(event,), daemon=True).start()

    def _run(self, event: JobEvent) -> None:
        for pause in (0, *_RETRY_SECONDS):
            time.sleep(pause)
            try:
                self._handlers.matcher(event.model_dump(), None)
                return
            except JobCrashedError as failure:
                _log.error("%s", failure)
            while not self._folder.has_room():
                time.sleep(_ROOM_SECONDS)

    def resume_jobs(self) -> None:
        seasons = season_ids(self._deployment)
        for event in [e for season in seasons for e in take_over_jobs(self._deployment, season)]:
            self.invoke(event)

    def sweep(self) -> None:
        while True:
            try:
                self._folder.data.expire(INBOX, _INBOX_LIFE)
                self._folder.data.wipe_deleted()
            except (StorageError, StorageFullError) as failure:
                _log.error("The inbox was not swept: %s", failure)
            time.sleep(_SWEEP_SECONDS)


def _main(path: str, smtp: str, sender: str) -> None:
    logging.basicConfig(format="%(asctime)s matcher: %(message)s")
    # A killed server's matcher may need a moment more to end. After it, no worker holds a lease.
    with lock_of(Path(path), "matcher"):
        mail = MailServer.parse(smtp, sender, os.environ) if smtp else None
        matcher = _Matcher(DataFolder(Path(path)), mail)
        matcher.resume_jobs()
        threading.Thread(target=matcher.sweep, daemon=True).start()
        for line in sys.stdin:
            matcher.invoke(JobEvent.model_validate_json(line))
        os._exit(0)  # a job may stop at any step


if __name__ == "__main__":
    _main(*sys.argv[1:])
