"""A world that is a running site: its clock is the real one, and its matcher runs by itself."""

import asyncio
import math
import time
from contextlib import contextmanager
from datetime import timedelta
from email import message_from_bytes
from email.policy import default

from aiosmtpd.controller import Controller
from werkzeug import Response

from benchmarks.served import Served, free_port
from infra.local.serving import HOST
from infra.server.folder import DataFolder
from matcher_lambda.season.jobs.job import JobRecord
from matcher_lambda.season.notices.outbox import waiting_slips
from matcher_lambda.season.notices.pauses import dispatch_of
from matcher_lambda.season.state.deployment import utc_now
from matcher_lambda.season.storage.keys import SeasonKeys
from tests.support.template import SENDER
from tests.support.world import World, http

_PATIENCE_SECONDS = 90


def wait_until(is_so, seconds=_PATIENCE_SECONDS):
    end = time.monotonic() + seconds
    while not is_so():
        assert time.monotonic() < end, "It never happened."
        time.sleep(0.05)


def wait_for_courier(season):
    """Until all that is due has been tried, apart from digests that are being gathered."""

    def is_idle():
        due = (own for own in waiting_slips(season) if own.due <= season.now())
        is_left = any(not own.cause and own.way != "digest" for own in due)
        dispatch = dispatch_of(season)
        return dispatch.pauses or not (dispatch.courier or is_left)

    wait_until(is_idle)


class LiveWorld(World):
    """`deployment` reaches the site's storage, to make links and to look at jobs."""

    def __init__(self, deployment, outbox):
        self.deployment, self.sent, self.web = deployment, outbox, self
        self.season_id, self.answered = "2030", set()

    def open(self, address, _base, method, json, headers):
        sent = http.request(method, self.deployment.site_url + address, json=json, headers=headers)
        return Response(sent.content, sent.status_code, content_type=sent.headers["Content-Type"])

    def with_season(self, season_id="2030", **settings):
        deadline = (utc_now() + timedelta(days=1)).isoformat()
        return super().with_season(season_id, deadline=deadline, **settings)

    def make_a_reminder_due(self):
        """In a moment, since no text follows that was due before its reader registered."""
        settings = self.council.get("/settings").json["season"]["settings"]
        settings |= {"texts_from": 0, "texts_until": 24, "shabbat_from": 24, "shabbat_until": 0}
        deadline = (utc_now() + timedelta(days=1, seconds=2)).isoformat()
        self.council.do("/settings", settings | {"remind_days": [1], "deadline": deadline})

    @property
    def outbox(self):
        self.dispatch()
        return self.sent

    def dispatch(self):
        wait_for_courier(self.season)

    def busy_jobs(self):
        store = self.deployment.data
        jobs = (store.get(key, JobRecord) for key in store.keys(SeasonKeys(self.season_id).jobs))
        return [job for job in jobs if job and job.state in ("queued", "running")]

    def work(self):
        # A job starts its successor before it ends, so a second look finds that one.
        wait_until(lambda: not self.busy_jobs() and not self.busy_jobs())


class MailSink:
    """An SMTP server's handler. `unknown` has its answer to each address that it turns down.

    It takes `seconds` for each mail, and mail from `most` connections at once.
    """

    def __init__(self):
        self.mail, self.unknown, self.seconds, self.most = [], {}, 0, math.inf
        self.connections, self.turned_away, self.asked = [], 0, []

    async def handle_MAIL(self, server, _session, envelope, address, _options):  # noqa: N802
        if server not in self.connections:
            if sum(own.transport is not None for own in self.connections) >= self.most:
                self.turned_away += 1
                return "432 4.3.2 Concurrent connections limit exceeded"
            self.connections.append(server)
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, _server, _session, envelope, address, _options):  # noqa: N802
        self.asked.append(address)
        if answer := self.unknown.get(address, self.unknown.get("*")):
            return answer
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
        await asyncio.sleep(self.seconds)
        self.mail.append(message_from_bytes(envelope.content, policy=default))
        return "250 OK"


@contextmanager
def smtp_running(port=None, **options):
    sink = MailSink()
    controller = Controller(sink, HOST, port or free_port(), server_hostname="localhost", **options)
    sink.address = f"{HOST}:{controller.port}"
    controller.start()
    try:
        yield sink
    finally:
        controller.stop()


@contextmanager
def served_world(data, flags=(), **options):
    """`mechinot serve` with a mail server. The world's `server` is its process."""
    with smtp_running() as sink:
        mail = [f"--smtp=smtp://{sink.address}", f"--mail-sender={SENDER}"]
        with Served(data, [*mail, *flags], **options) as server:
            world = LiveWorld(DataFolder(data).deployment(), sink.mail)
            world.server, world.sink = server, sink
            yield world
