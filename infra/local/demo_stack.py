"""The demo's site: the server's own, in one process, with a clock that can be set back."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from infra.local.first_page import FirstPage
from infra.local.outbox import OUTBOX, Outbox
from infra.local.serving import WebServer
from infra.local.ticking import start_clock
from infra.server.database import Database
from infra.server.folder import DataFolder
from infra.server.front import create_front
from matcher_lambda.handlers import TICK, Context, Handlers
from matcher_lambda.season.notices.outbox import DELIVERY
from matcher_lambda.season.state.deployment import Deployment, JobEvent, utc_now
from matcher_lambda.season.storage.parallel import storage_on_this_machine
from site_build.freeze import build_site

_THREADS, _LAST_JOBS_SECONDS = 8, 10
# Older reminders would take a fifth of the start, and the outbox would no longer show them.
_REMINDING = timedelta(days=8)


class _Stoppable(Handlers):
    """A job that outlived the stack would find its database gone."""

    def __init__(self, deployment: Deployment):
        super().__init__(deployment)
        self._changed, self._running, self._is_stopped = threading.Condition(), 0, False

    def matcher(self, event: Mapping[str, object], context: Context | None) -> None:
        with self._changed:
            if self._is_stopped:
                return
            self._running += 1
        try:
            super().matcher(event, context)
        finally:
            with self._changed:
                self._running -= 1
                self._changed.notify_all()

    def stop(self) -> None:
        with self._changed:
            self._is_stopped = True
            self._changed.wait_for(lambda: not self._running, _LAST_JOBS_SECONDS)


class DemoStack:
    """While the clock is set back, jobs wait for `settle`, so that none sees it jump."""

    def __init__(self, folder: DataFolder):
        self.outbox, self.first_page = Outbox(keeps_all=False), FirstPage()
        self._behind: timedelta | None = None
        self._waiting: list[JobEvent] = []
        self._stopped = threading.Event()
        self.deployment: Deployment = replace(
            folder.deployment(self._invoke, self.outbox.add),
            now=lambda: utc_now() - (self._behind or timedelta()),
            mail_sender="match@example.org",
            mails_at_once=1,
            backups=lambda: None,
        )
        self._handlers = _Stoppable(self.deployment)

    def move_clock(self, moment: datetime) -> None:
        """To a time in the past. On each of the last days, that day's reminders go out."""
        self.settle(with_mail=True)
        before = self.deployment.now()
        if self._behind is None or moment > before:
            self._behind = utc_now() - moment
        if moment.astimezone(UTC).date() > before.date() and utc_now() - moment < _REMINDING:
            self._handlers.matcher(TICK, None)

    def settle(self, *, with_mail: bool = False) -> None:
        """Run the jobs that wait."""
        while due := [own for own in self._waiting if with_mail or own.job != DELIVERY]:
            self._waiting = [own for own in self._waiting if own not in due]
            for event in {own.job: own for own in due}.values():
                self._handlers.matcher(event.model_dump(), None)

    def keep_real_time(self) -> None:
        self.move_clock(utc_now())
        self.settle(with_mail=True)
        self._behind = None
        self._stopped = start_clock(self._handlers)

    def stop(self) -> None:
        self._stopped.set()
        self._handlers.stop()

    def _invoke(self, event: JobEvent) -> None:
        if self._behind is None:
            arguments = (event.model_dump(), None)
            threading.Thread(target=self._handlers.matcher, args=arguments, daemon=True).start()
        else:
            self._waiting.append(event)


@contextmanager
def demo_stack(port: int = 0, pages: Path | None = None) -> Iterator[DemoStack]:
    """It is empty, and keeps nothing. `pages` is a site that has been built already."""
    with storage_on_this_machine(), ExitStack() as stack:
        server = WebServer(port)
        stack.callback(server.stop)
        temporary = TemporaryDirectory(prefix="mechinot-demo-", ignore_cleanup_errors=True)
        path = Path(stack.enter_context(temporary))
        folder = DataFolder(path, server.url)
        stack.callback(folder.database.close)
        _never_wait_for_the_disk(folder.database)
        if pages is None:
            build_site(pages := path / "site")
        own = DemoStack(folder)
        stack.callback(own.stop)
        front = create_front(folder, own.deployment, pages, lambda: True)
        front.add_url_rule(OUTBOX, "outbox", own.outbox.page)
        front.register_blueprint(own.first_page.routes())
        server.start(front, _THREADS)
        stack.callback(server.stop)  # first of all, so that running requests can still finish
        yield own


def _never_wait_for_the_disk(database: Database) -> None:
    """Nothing here must survive a power cut. Each connection has its own setting."""
    with ExitStack() as held:
        for _ in range(2 * _THREADS):
            held.enter_context(database.reading()).execute("PRAGMA synchronous = OFF")
