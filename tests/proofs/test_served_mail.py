"""`mechinot serve` with a slow mail server and a text gateway: a rush, kills, and its own clock."""

import os
import signal
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from tests.support.gateway import gateway_running
from tests.support.live import served_world, wait_until
from tests.support.people import NAMES, crowd


def reached(world):
    return Counter(str(mail["To"]) for mail in world.sent)


def test_every_receipt_of_a_rush_is_mailed_by_a_slow_server_that_takes_three(tmp_path):
    with served_world(tmp_path / "data") as world, ThreadPoolExecutor(25) as rush:
        world.with_season(israeli_ids=False).import_roster(crowd(150))
        world.sink.seconds, world.sink.most = 1, 3
        people = [world.candidate(f"p{n:04}") for n in range(150)]
        world.work = lambda: None
        answers = list(rush.map(lambda own: own.rank("galil").json, people))
        assert all(answer["mailed"] for answer in answers)
        wait_until(lambda: len(world.sent) >= 150, 200)
        assert (len(world.outbox), len(reached(world))) == (150, 150)
        assert (len(world.sink.connections), world.sink.turned_away) == (3, 0)


def test_killed_in_the_middle_of_a_mailing_it_loses_nobody(tmp_path):
    kills, people = (40, 100, 160), 200 + len(NAMES)
    with served_world(tmp_path / "data") as world:
        world.with_season(israeli_ids=False).import_roster(crowd(200))
        world.sink.seconds = 0.1
        world.council.post(
            "/announcements", {"audience": "candidates", "subject": "A", "text": "B"}
        )
        for count in kills:
            wait_until(lambda count=count: len(world.sent) >= count)
            for id_ in world.server.process_ids():
                os.kill(id_, signal.SIGKILL)
            assert len(reached(world)) < people
            with world.server.process:
                world.server.start()
        world.dispatch()
        assert len(reached(world)) == people
        # Each kill can repeat the mails that were on its three connections.
        assert len(world.sent) <= people + 3 * len(kills)


def test_its_clock_retries_a_greylisted_mail_and_reminds_by_mail_and_text(tmp_path, monkeypatch):
    monkeypatch.setenv("SMS_TOKEN", "secret")
    with gateway_running() as gateway:
        (tmp_path / "sms.toml").write_text(gateway.file)
        with served_world(tmp_path / "data", [f"--sms={tmp_path / 'sms.toml'}"]) as world:
            world.with_season(israeli_ids=False).import_roster(crowd(2))
            world.sink.unknown = {"*": "450 4.2.0 Greylisted"}
            world.candidate("p0000").rank("galil")
            world.dispatch()
            world.sink.unknown = {}
            world.make_a_reminder_due()
            wait_until(
                lambda: (
                    gateway.requests
                    and reached(world).keys() >= {"p0@example.org", "p1@example.org"}
                ),
                150,
            )
            world.dispatch()
    [(phone, _)] = gateway.texts
    assert (phone, gateway.requests[0][1]["Authorization"]) == ("+972502340001", "Bearer secret")
    assert set(reached(world).values()) == {1}
