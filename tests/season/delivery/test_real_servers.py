"""The outbox against a mail server and a text gateway on loopback, which answer as real ones do."""

from collections import Counter
from contextlib import contextmanager

import pytest

from benchmarks.served import free_port
from infra.server.smtp import Mailer, MailServer
from tests.support.bodies import DAY
from tests.support.gateway import gateway_running
from tests.support.live import smtp_running
from tests.support.memory import MemoryWorld
from tests.support.people import NAMES, A, crowd
from tests.support.world import SENDER, link_in

NEWS = {"audience": "candidates", "subject": "News", "text": "Bring boots."}
LINKS = {"audience": "candidates", "letter": "link"}
FORM = {"name": "Test He", "id": "990000044", "email": "he@example.org", "gender": "male"}
FORM |= {"school": "North High", "city": "Haifa"}


def mailing_to(address, people=0):
    world = MemoryWorld().with_season(israeli_ids=False)
    if people:
        world.import_roster(crowd(people))
    server = MailServer.parse(f"smtp://{address}", SENDER, {})
    return world.rewire(send_mail=Mailer(server), mails_at_once=3)


@contextmanager
def with_smtp(people=0):
    with smtp_running() as sink:
        yield mailing_to(sink.address, people), sink


def counts(world):
    return world.council.get("/outbox/counts").json


def reached(sink):
    return Counter(str(mail["To"]) for mail in sink.mail)


def test_a_451_for_one_address_holds_up_no_other_result():
    with with_smtp(93) as (world, sink):
        world.with_submissions().run()
        world.forget_mail()
        sink.unknown = {"p28@example.org": "451 4.3.0 Try again later"}
        world.release()
        world.dispatch()
        assert len(sink.mail) == 98
        [item] = world.council.get("/outbox").json["waiting"]
        assert (item["to"]["name"], item["kind"], item["cause"]) == (
            "Person 0028",
            "result",
            "deferred",
        )

        sink.unknown = {}
        world.tick(minutes=1)
        assert (len(sink.mail), len(reached(sink)), counts(world)["waiting"]) == (99, 99, 0)


@pytest.mark.parametrize(("most", "people"), [(3, 196), (1, 26)])
def test_an_announcement_reaches_all_through_the_connections_that_a_server_allows(most, people):
    with with_smtp(people) as (world, sink):
        sink.most, sink.seconds = most, 0.005
        world.council.do("/announcements", NEWS)
        world.dispatch()
        world.tick(minutes=1)
        assert len(sink.mail) == len(reached(sink)) == people + len(NAMES)
        assert len(sink.connections) <= most
        assert most < 3 or sink.turned_away == 0


def test_a_greylisted_cancellation_arrives_and_takes_the_visit_out_of_the_calendar():
    with with_smtp() as (world, sink):
        staff = world.program("galil")
        [day] = staff.do("/days", DAY)["days"]
        world.candidate(A).do("/applications", {"program": "galil", "day": day["id"]})
        world.dispatch()
        sink.unknown = {"*": "450 4.2.0 Greylisted"}
        staff.do("/days/cancel", {"day": day["id"]})
        world.dispatch()
        for _ in range(60):
            world.tick(minutes=1)
        assert 5 <= len(sink.asked) - 1 <= 8

        sink.unknown = {}
        world.tick(hours=1)
        methods = [next(mail.iter_attachments()).get_param("method") for mail in sink.mail]
        assert methods == ["REQUEST", "CANCEL"]


def test_whoever_registers_while_the_server_is_down_gets_one_link_and_is_not_locked_out():
    port = free_port()
    world = mailing_to(f"127.0.0.1:{port}")
    for _ in range(8):
        world.visitor.do("/registration", FORM)
        world.tick(minutes=1)
    [pause] = counts(world)["pauses"]
    assert (pause["cause"], counts(world)["waiting"]) == ("mail_unreachable", 1)

    with smtp_running(port) as sink:
        world.tick(minutes=1)
        [mail] = sink.mail
        assert link_in(mail)
        assert counts(world)["pauses"] == []
        world.visitor.do("/registration", FORM)


def test_a_used_up_quota_pauses_all_and_loses_nothing():
    with with_smtp(56) as (world, sink):
        sink.unknown = {"*": "550 5.4.5 Daily user sending limit exceeded"}
        world.council.do("/mailings", LINKS)
        world.dispatch()
        world.candidate(A).rank("galil")
        world.dispatch()
        assert len(sink.asked) <= 4
        for _ in range(100):
            world.tick(hours=1)
        assert ([own["cause"] for own in counts(world)["pauses"]], counts(world)["failed"]) == (
            ["mail_quota"],
            0,
        )

        sink.unknown = {}
        world.tick(minutes=15)
        assert len(sink.mail) == 61


def test_a_server_that_turns_down_every_address_pauses_a_mailing():
    with with_smtp(56) as (world, sink):
        sink.unknown = {"*": "554 5.7.1 Relay access denied"}
        world.council.do("/mailings", LINKS)
        world.dispatch()
        assert [own["cause"] for own in counts(world)["pauses"]] == ["mail_all_refused"]
        assert (counts(world)["failed"], counts(world)["waiting"]) == (12, 48)

        sink.unknown = {}
        world.council.do("/outbox/resend")
        world.dispatch()
        assert (len(sink.mail), len(reached(sink)), counts(world)["failed"]) == (60, 60, 0)


def test_a_second_mailing_reaches_those_who_were_just_imported_and_nobody_twice():
    with with_smtp(5) as (world, sink):
        for asked in (("/mailings", LINKS), ("/announcements", NEWS)):
            world.council.do(*asked)
        world.tick(minutes=2)
        world.import_roster(crowd(3, first=5))
        for asked in (("/mailings", LINKS), ("/announcements", NEWS)):
            world.council.do(*asked)
        world.dispatch()
        assert list(reached(sink).values()) == [2] * 12


@pytest.fixture
def texting():
    with gateway_running() as gateway:
        world = MemoryWorld().with_season(israeli_ids=False)
        world.import_roster(crowd(3))
        yield world.rewire(send_text=gateway.client), gateway


@pytest.mark.parametrize(
    ("status", "cause"), [(503, "text_unreachable"), (401, "text_account"), (307, "text_account")]
)
def test_a_gateway_that_fails_pauses_the_texts_and_not_the_mail(texting, status, cause):
    world, gateway = texting
    good, gateway.answer = gateway.answer, (status, b"")
    world.council.do("/announcements", NEWS | {"sms": "Boots!"})
    assert len(world.outbox) == 7
    assert [(own["channel"], own["cause"]) for own in counts(world)["pauses"]] == [("text", cause)]

    gateway.answer, gateway.requests[:] = good, []
    world.tick(minutes=1)
    assert sorted(gateway.texts) == [(f"+97250234000{n}", "Boots!") for n in range(3)]


@pytest.mark.parametrize("answer", [b'{"status": 4}', b'{"status": false}', b"<html>", b"[]"])
def test_a_200_with_an_error_is_no_text_sent_and_is_not_repeated_unasked(texting, answer):
    world, gateway = texting
    good, gateway.answer = gateway.answer, (200, answer)
    world.council.do("/announcements", NEWS | {"sms": "Boots!"})
    world.dispatch()
    world.tick(hours=2)
    failed = world.council.get("/outbox").json["failed"]
    assert [(own["channel"], own["cause"]) for own in failed] == [("text", "not_accepted")] * 3
    assert (
        len(gateway.requests)
        == world.council.get("/announcements").json["announcements"][0]["failed"]
        == 3
    )
    assert {own["channel"]: own["outcome"] for own in world.card("p0001")["mail"]} == {
        "mail": "sent",
        "text": "failed",
    }

    gateway.answer = good
    world.council.do("/outbox/resend", {"ids": [failed[0]["id"]]})
    world.dispatch()
    assert (len(gateway.requests), counts(world)["failed"]) == (4, 2)
