"""Each change that one party makes to another's year is told."""

from datetime import UTC, datetime, timedelta
from itertools import count

import pytest
from icalendar import Calendar

from tests.support.after_match import CONFIRM_BY, AfterMatch
from tests.support.bodies import DAY
from tests.support.memory import MemoryWorld
from tests.support.people import DEADLINE, NAMES, PROGRAMS, REPORTS, A, B, C, D
from tests.support.world import SENDER, link_in, paragraphs_of

LATER = (DEADLINE + timedelta(days=2)).isoformat()


@pytest.fixture
def world():
    return MemoryWorld().with_season(languages=["en"])


def told(world):
    """What each has been told since the last look, by the start of their address."""
    said = {}
    for mail in world.outbox:
        name = mail["To"].partition("@")[0]
        assert name not in said, f"{name} got two mails"
        said[name] = " ".join([mail["Subject"], *paragraphs_of(mail)])
    world.sent.clear()
    return said


def test_an_extension_and_its_end(world):
    for party, name in ((A, "alef"), ("negev", "negev")):
        path = f"{world.path_of(party)}/extension"
        world.council.do(path, {"until": LATER})
        assert "until 19.01.2030 14:00" in told(world)[name]
        world.council.do(path, {"until": LATER})
        assert told(world) == {}
        world.council.do(path, {"until": None})
        assert "cancelled. The deadline is 17.01.2030 14:00" in told(world)[name]


def test_a_moved_deadline_reaches_those_who_had_mail_once_it_has_stood_a_while(world):
    world.candidate(A).rank("galil")
    told(world)
    usual = world.council.get("/settings").json["season"]["settings"]
    for deadline in (DEADLINE.replace(year=2031).isoformat(), LATER):
        world.council.do("/settings", usual | {"deadline": deadline})
        world.tick(minutes=3)
    world.tick(minutes=3)
    [(name, text)] = told(world).items()
    assert (name, "is now 19.01.2030" in text) == ("alef", True)


def test_a_date_that_is_put_back_is_told_to_nobody_and_closing_early_is_told(world):
    world.register("Test He", "990000044", "he@example.org")
    told(world)
    usual = world.council.get("/settings").json["season"]["settings"]
    for settings in (usual | {"deadline": LATER}, usual):
        world.council.do("/settings", settings)
    world.tick(minutes=6)
    assert told(world) == {}
    for step, words in (("/close", "has closed submissions"), ("/reopen", "is now 17.01.2030")):
        world.council.do(step)
        world.tick(minutes=6)
        assert words in told(world)["he"]


def test_whoever_has_a_date_of_their_own_hears_when_a_setting_moves_it(world):
    after = AfterMatch.of(world)
    after.leave(A, "galil")
    after.answer(B, "negev")
    world.now = CONFIRM_BY - timedelta(days=1)
    after.play_round()
    assert "by 30.01.2030" in told(world)["dalet"]
    usual = world.council.get("/settings").json["season"]["settings"]
    world.council.do("/settings", usual | {"days_to_confirm": 3})
    world.tick(minutes=6)
    [(name, text)] = told(world).items()
    assert (name, "by 26.01.2030" in text) == ("dalet", True)


def test_a_program_gets_a_receipt_and_hears_who_replaced_its_report(world):
    code = world.program("negev").submit(REPORTS["negev"]).json["receipt"]["code"]
    text = told(world)["negev"]
    assert (code in text, "Seats: 1. Ranked candidates: 3." in text, "replaces" in text) == (
        True,
        True,
        False,
    )
    world.acting_for("negev").submit(REPORTS["negev"] | {"capacity": 5}, replaces=1)
    assert "by Test Member of the council. It replaces your earlier report" in told(world)["negev"]


def test_those_who_listed_a_program_hear_that_it_withdrew_and_came_back(world):
    world.with_submissions().outbox.clear()
    for withdrawn, words in ((True, "Negev has withdrawn"), (False, "Negev takes part again")):
        world.council.do("/programs", {"programs": [PROGRAMS[2] | {"withdrawn": withdrawn}]})
        said = told(world)
        assert said.keys() == {"alef", "bet", "dalet", "negev"}
        assert all(words in text for text in said.values())


def test_a_revoked_link_is_told_without_the_new_one_and_a_correction_only_to_a_known_address(world):
    world.council.do(world.path_of(A), {"name": "Test Aleph"})
    assert told(world) == {}
    world.council.do(f"{world.path_of(A)}/resend")
    told(world)
    world.council.do(world.path_of(A), {"name": NAMES[A]})
    assert "corrected your details" in told(world)["alef"]
    world.council.do(f"{world.path_of(A)}/revoke")
    assert [link_in(mail) for mail in world.outbox] == [None]
    assert "revoked your link" in told(world)["alef"]
    world.council.do(world.path_of(A), {"email": "mistyped@example.org"})
    assert told(world) == {}


def test_a_program_hears_that_the_council_lifted_its_promise(world):
    report = REPORTS["negev"] | {"ranking": [{"candidate": B, "rank": 0}]}
    world.program("negev").submit(report)
    world.program("negev").do("/messages", {"kind": "reserved", "candidates": [B]})
    told(world)
    world.council.do(f"{world.path_of('negev')}/lift", {"candidate": B})
    said = told(world)
    assert (said.keys(), f"lifted your promise to {B}" in said["negev"]) == ({"bet", "negev"}, True)


def calendar_in(world):
    [mail] = [
        own
        for own in world.outbox
        if own["To"] == "alef@example.org" and own.get_content_type() == "multipart/mixed"
    ]
    world.sent.clear()
    [part] = mail.iter_attachments()
    calendar = Calendar.from_ical(part.get_content())
    assert part.get_param("method") == calendar["method"]
    [event] = calendar.walk("VEVENT")
    assert (event["organizer"], event["attendee"]) == (
        f"mailto:{SENDER}",
        "mailto:alef@example.org",
    )
    return calendar["method"], event, "\n".join(paragraphs_of(mail))


@pytest.mark.parametrize("ending", ["called off", "cancelled", "withdrawn"])
def test_a_visit_follows_its_day_in_the_calendar_and_leaves_it(world, ending):
    staff, me = world.program("galil"), world.candidate(A)
    [day] = staff.do("/days", DAY)["days"]
    me.do("/applications", {"program": "galil", "day": day["id"]})
    booked = calendar_in(world)
    end = booked[1].end.astimezone(UTC) + timedelta(minutes=45)
    staff.do("/days", DAY | {"id": day["id"], "ends_at": end.isoformat()})
    moved = calendar_in(world)
    assert (moved[1].end, f"{end + timedelta(hours=2):%H:%M}" in moved[2]) == (end, True)
    {
        "called off": lambda: staff.do("/days/cancel", {"day": day["id"]}),
        "cancelled": lambda: me.do("/applications/cancel", {"program": "galil"}),
        "withdrawn": lambda: world.council.do(f"{world.path_of(A)}/withdraw"),
    }[ending]()
    methods, events, _ = zip(booked, moved, calendar_in(world), strict=True)
    assert (methods, events[-1]["status"]) == (("REQUEST", "REQUEST", "CANCEL"), "CANCELLED")
    assert len({own["uid"] for own in events}) == 1
    assert events[0]["sequence"] < events[1]["sequence"] < events[2]["sequence"]


def test_a_program_gets_one_digest_that_names_who_came_and_went(world):
    after = AfterMatch.of(world)
    after.give_up(A, "galil")
    assert f"Galil: {NAMES[A]} has left your group" in told(world)["north"]
    after.give_up(C, "galil")
    after.offer("galil", D)
    assert told(world).keys() == {"dalet"}
    after.accept(D, "galil")
    after.allow("galil", extra_seats=2)
    assert told(world) == {}
    waiting = world.council.get("/outbox").json["waiting"]
    times = {datetime.fromisoformat(own["at"]) for own in waiting}
    assert times == {world.now + timedelta(minutes=1)}
    world.tick(minutes=1)
    text = told(world)["north"]
    assert all(
        words in text for words in (f"{NAMES[C]} has left", f"{NAMES[D]} has joined", "now 4")
    )
    assert NAMES[A] not in text


def test_a_first_digest_goes_although_the_clock_moves_between_two_looks(world):
    after, looks = AfterMatch.of(world), count()
    world.rewire(now=lambda: world.now + timedelta(microseconds=next(looks)))
    after.give_up(A, "galil")
    assert f"{NAMES[A]} has left your group" in told(world)["north"]


def test_an_offer_that_is_withdrawn_or_declined(world):
    after, staff = AfterMatch.of(world), world.program("negev")
    after.allow("negev", extra_seats=1, may_pass_over=True)
    after.offer("negev", D)
    told(world)
    staff.do("/aftermarket/withdraw", {"candidate": after.handle(D)})
    assert "withdrawn its offer" in told(world)["dalet"]
    world.tick(hours=3)
    after.offer("negev", D)
    assert "offers you a place" in told(world)["dalet"]
    world.candidate(D).do("/aftermarket/decline", {"program": "negev"})
    assert f"offer to {NAMES[D]} will not be taken up" in told(world)["negev"]


def test_more_time_to_confirm_and_an_answer_given_for_someone(world):
    after, staff = AfterMatch.of(world), world.program("galil")
    asked = {"candidate": after.handle(A)}
    staff.do("/aftermarket/extend", asked | {"until": CONFIRM_BY.isoformat()})
    assert told(world) == {}
    staff.do("/aftermarket/extend", asked | {"until": (CONFIRM_BY + timedelta(days=1)).isoformat()})
    assert "Confirm your place by 25.01.2030" in told(world)["alef"]
    staff.do("/aftermarket/confirm", asked)
    assert "Your program has recorded your answer. Your place is confirmed." in told(world)["alef"]
    after.answer(C, "galil")
    assert told(world) == {}


def test_a_cancelled_round_is_told_to_all_who_could_use_it(world):
    after = AfterMatch.of(world)
    after.open_round(days=3)
    world.council.do("/placements/notices", {"notice": "round"})
    invited = told(world).keys()
    world.council.do("/rounds/cancel")
    said = told(world)
    assert said.keys() == invited == {"dalet", "north", "negev"}
    assert all("round has been cancelled" in text for text in said.values())
