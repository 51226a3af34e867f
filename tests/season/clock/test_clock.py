"""The clock reminds, and asks the council. It changes nobody's year."""

from collections import Counter
from datetime import UTC, datetime, timedelta

import pytest

from infra.server.smtp import Mailer, MailServer
from matcher_lambda.season.notices.times import is_quiet, time_for_text
from tests.support.after_match import CONFIRM_BY, SETTINGS, AfterMatch
from tests.support.gateway import gateway_running
from tests.support.live import smtp_running
from tests.support.memory import MemoryWorld
from tests.support.people import DEADLINE, NAMES, RANKINGS, REPORTS, START, A, B, C, D
from tests.support.world import SENDER, codes, paragraphs_of

DAY = timedelta(days=1)
PHONES = {A: "050-2340001", B: "050-2340002", C: "03-6123456", D: "050-2340004"}


def season(**settings):
    world = MemoryWorld().with_season(**{"languages": ["en"], "remind_days": [5, 1], **settings})
    for id_, phone in PHONES.items():
        world.council.do(world.path_of(id_), {"phone": phone})
    world.forget_mail()
    return world.with_texts()


def mailed_at(world, moment):
    world.now = moment
    names = sorted(mail["To"].partition("@")[0] for mail in world.outbox)
    world.sent.clear()
    return names


def agenda(world):
    return world.council.get("/agenda").json


def test_a_reminder_is_due_exactly_so_many_days_before_and_the_desk_says_so():
    world, second = season(), timedelta(seconds=1)
    world.candidate(A).rank("galil")
    world.program("negev").submit(REPORTS["negev"])
    world.forget_mail()
    by_mail = [own for own in agenda(world)["planned"] if own["channel"] == "mail"]
    assert [
        (datetime.fromisoformat(own["at"]), own["purpose"], own["count"]) for own in by_mail
    ] == [
        (DEADLINE - days * DAY, *plan) for days in (5, 1) for plan in (("rank", 3), ("report", 1))
    ]
    assert mailed_at(world, DEADLINE - 5 * DAY - second) == []
    assert mailed_at(world, DEADLINE - 5 * DAY) == ["bet", "dalet", "gimel", "north"]
    world.candidate(B).rank("galil")
    assert mailed_at(world, DEADLINE - DAY - second) == ["bet"]
    assert mailed_at(world, DEADLINE - DAY) == ["dalet", "gimel", "north"]
    assert mailed_at(world, DEADLINE + DAY) == []


def test_without_remind_days_nothing_is_sent_or_written():
    world = season(remind_days=None, contact="council@example.org")
    stored = world.stored()
    for _ in range(12):
        world.tick(days=1)
    assert (world.sent, world.texts, world.stored()) == ([], [], stored)
    assert [own["what"] for own in agenda(world)["asks"]] == ["run"]


def test_the_desk_shows_the_clocks_last_count_until_a_setting_changes():
    def reminded():
        found = agenda(world)
        mails = [
            own for own in found["planned"] if (own["purpose"], own["channel"]) == ("rank", "mail")
        ]
        return datetime.fromisoformat(found["counted_at"]), [own["count"] for own in mails]

    world = season()
    world.tick(minutes=6)
    counted = world.now
    world.candidate(A).rank("galil")
    assert reminded() == (counted, [4, 4])
    world.tick(minutes=6)
    assert reminded() == (world.now, [3, 3])
    usual = world.council.get("/settings").json["season"]["settings"]
    world.council.do("/settings", usual | {"remind_days": [2]})
    assert reminded()[1] == [3]


def test_a_tick_that_comes_twice_at_any_moment_sends_nothing_twice():
    world = season()
    world.now = DEADLINE - DAY
    for call in range(0, 120, 3):
        with world.branch():
            with world.at_call(call, world.tick):
                world.tick()
            world.tick(minutes=10)
            assert len(world.sent) == len({mail["To"] for mail in world.sent}) == 6


def test_a_late_tick_sends_only_the_latest_reminder_even_if_the_inbox_has_expired():
    world = season()
    assert len(mailed_at(world, DEADLINE - timedelta(hours=3))) == 6
    world.deployment.data.purge(world.season.keys.inbox, lambda _: True)
    assert mailed_at(world, DEADLINE - timedelta(hours=2)) == []
    assert len(world.texts) == 3


def test_an_extension_moves_its_holders_reminder():
    world = season(remind_days=[1])
    world.council.do(f"{world.path_of(A)}/extension", {"until": (DEADLINE + 3 * DAY).isoformat()})
    world.forget_mail()
    assert "alef" not in mailed_at(world, DEADLINE - DAY)
    assert mailed_at(world, DEADLINE + 2 * DAY) == ["alef"]


def israel(day, hour, minute=0):
    """In January 2030, whose 11th is a Friday."""
    return datetime(2030, 1, day, hour, minute, tzinfo=UTC) - timedelta(hours=2)


@pytest.mark.parametrize(
    ("due", "date", "sent"),
    [
        (israel(9, 12, 7), israel(10, 12), israel(9, 12, 7)),
        (israel(8, 23, 59), israel(9, 23, 59), israel(9, 8)),
        (israel(12, 14), israel(13, 14), israel(13, 8)),
        (israel(11, 23, 59), israel(12, 23, 59), israel(11, 13, 45)),
    ],
)
def test_a_text_waits_out_the_night_and_shabbat_unless_the_date_would_pass(due, date, sent):
    assert time_for_text(season().season.record.settings, due, date) == sent


def test_the_council_sets_the_hours_and_a_late_text_keeps_them():
    world = season(remind_days=[3], texts_from=10, texts_until=16)
    assert len(mailed_at(world, israel(14, 17))) == 6
    mailed_at(world, israel(15, 9, 59))
    assert world.texts == []
    mailed_at(world, israel(15, 10))
    assert len(world.texts) == 3
    usual = world.council.get("/settings").json["season"]["settings"]
    assert codes(world.council.post("/settings", usual | {"texts_until": 10})) == [
        "no_hours_for_texts"
    ]


def test_no_visitor_causes_a_text():
    world = season(ask_phone="required")
    mailed_at(world, DEADLINE - DAY)
    world.texts.clear()
    world.now += timedelta(minutes=1)
    world.register("Test He", "990000044", "he@example.org", phone="050-2340005")
    world.visitor.do("/lost-link", {"id": A, "email": "alef@example.org"})
    world.tick(minutes=10)
    assert (len(world.mail_to("he@example.org")), world.texts) == (2, [])
    world.register(NAMES[C], C, "gimel@example.org", phone="050-2340006")
    world.tick(minutes=10)
    assert (world.card(C)["contacts"]["phone"], world.texts) == ("050-234-0006", [])


def test_a_reminder_that_was_due_before_the_release_or_an_extension_is_not_texted():
    world = season(remind_days=[30])
    after = AfterMatch.of(world)
    world.tick(minutes=1)
    world.tick(days=1)
    assert world.texts == []
    asked = {"seat": "galil", "until": (CONFIRM_BY + DAY).isoformat()}
    world.sent.clear()
    after.council.do(f"{world.path_of(A)}/seat/extension", asked)
    world.tick(minutes=10)
    world.tick(days=2)
    assert (len(world.sent), len(world.texts)) == (1, 1)


def test_the_clock_asks_the_council_and_frees_and_erases_nothing():
    world = season(contact="council@example.org")
    after = AfterMatch.of(world)
    seats = after.seats()
    for moment, what in ((CONFIRM_BY + DAY, "lapse"), (CONFIRM_BY + 366 * DAY, "erase")):
        assert mailed_at(world, moment) == ["council"]
        assert mailed_at(world, moment + 9 * DAY) == []
        assert [own["what"] for own in agenda(world)["asks"]] == [what]
    assert after.seats() == seats


def test_a_year_in_which_each_person_gets_each_notice_once():
    deadline, due = START + 40 * DAY, START + 55 * DAY
    dates = {"deadline": deadline.isoformat(), "confirm_by": due.isoformat()}
    world = season(**SETTINGS | dates, remind_days=[7, 1], contact="council@example.org")
    text_times = []

    def live_until(end):
        while world.now < end:
            before = len(gateway.requests)
            world.tick(hours=3)
            world.tick()
            text_times.extend([world.now] * (len(gateway.requests) - before))

    with smtp_running() as sink, gateway_running() as gateway:
        mailer = Mailer(MailServer.parse(f"smtp://{sink.address}", SENDER, {}))
        world.rewire(send_mail=mailer, send_text=gateway.client, mails_at_once=3)
        world.council.do("/mailings", {"audience": "everyone", "letter": "link"})
        visit = {
            "starts_at": (START + 5 * DAY).isoformat(),
            "ends_at": (START + 5.2 * DAY).isoformat(),
        }
        [day] = world.program("galil").do("/days", visit | {"place": "North"})["days"]
        world.candidate(A).do("/applications", {"program": "galil", "day": day["id"]})
        live_until(deadline - 3 * DAY)
        for id_, report in REPORTS.items():
            world.program(id_).submit(report)
        for id_ in (A, B, C):
            world.candidate(id_).rank(*RANKINGS[id_])
        live_until(deadline + DAY)
        world.run()
        world.release()
        world.dispatch()
        after = AfterMatch(world)
        after.answer(A, "galil")
        live_until(due - 3 * DAY)
        after.answer(C, "galil")
        live_until(due + 2 * DAY)
        after.lapse()
        live_until(due + 9 * DAY)

    got = {}
    for mail in sink.mail:
        got.setdefault(mail["To"].partition("@")[0], []).append(mail["Subject"].partition(": ")[2])
    link, nudge, result = (
        "Your personal link",
        "We have not heard from you yet",
        "Your result is ready",
    )
    confirm, digest = "Please confirm your place", "What has changed for your program"
    expected = {
        "alef": [
            link,
            "Your application to Galil",
            "A reminder of your visit to Galil",
            nudge,
            f"Receipt for {NAMES[A]}",
            result,
        ],
        "bet": [
            link,
            nudge,
            f"Receipt for {NAMES[B]}",
            result,
            confirm,
            confirm,
            "Your place has lapsed",
        ],
        "gimel": [link, nudge, f"Receipt for {NAMES[C]}", result, confirm],
        "dalet": [link, nudge, nudge, result],
        "north": [link, digest, digest, nudge, "Receipt for Galil", "Receipt for Golan", result],
        "negev": [link, nudge, "Receipt for Negev", result, digest],
        "council": ["Something waits for the council"] * 2,
    }
    assert {name: Counter(own) for name, own in got.items()} == {
        name: Counter(own) for name, own in expected.items()
    }
    assert any(
        f"{NAMES[A]} has had no message" in "".join(paragraphs_of(mail)) for mail in sink.mail
    )
    assert Counter(phone[-1] for phone, _ in gateway.texts) == {"1": 2, "2": 4, "4": 3}
    assert not any(is_quiet(world.season.record.settings, at) for at in text_times)
    assert not any(
        word in text for _, text in gateway.texts for word in ("http", "Galil", "Negev", "Alef")
    )
    assert len({text for _, text in gateway.texts if "results" in text}) == 1
