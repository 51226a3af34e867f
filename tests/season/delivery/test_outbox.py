"""A notice is stored and then delivered: once, only if it is true, and in sight of the council."""

from contextlib import suppress
from itertools import count

import pytest

from matcher_lambda.season.delivery import courier
from matcher_lambda.season.delivery.letter import WRITERS
from matcher_lambda.season.delivery.refusals import AddressRefusedError, DroppedError, MailError
from matcher_lambda.season.jobs.scheduling import take_over_jobs
from matcher_lambda.season.notices.notice import notice
from matcher_lambda.season.notices.outbox import failed_slips, post, waiting_slips
from matcher_lambda.season.storage.refusals import MailAccountError
from matcher_lambda.wording import area
from tests.support.after_match import AfterMatch
from tests.support.bodies import DAY
from tests.support.memory import MemoryWorld
from tests.support.people import DEADLINE, NAMES, A, B, C, D, crowd

LINKS = {"audience": "candidates", "letter": "link"}
ALEF = "alef@example.org"


@pytest.fixture
def world():
    return MemoryWorld().with_season(languages=["en"], israeli_ids=False)


def turn_down(world, error, *addresses):
    def send(mail):
        if mail["To"] in addresses:
            raise error
        world.sent.append(mail)

    world.rewire(send_mail=send)


def outbox(world):
    world.dispatch()
    return world.council.get("/outbox").json


class CrashError(BaseException):
    """No handler of ours catches it, as none catches a kill."""


def crash():
    raise CrashError


def _booked(world):
    [day] = world.program("galil").do("/days", DAY)["days"]
    world.candidate(A).do("/applications", {"program": "galil", "day": day["id"]})
    staff = world.program("galil")
    return (
        lambda: staff.post("/days/cancel", {"day": day["id"]}),
        lambda: staff.get("/days").json["days"][0]["is_cancelled"],
    )


def _ranked(world):
    me = world.candidate(A)
    ticket = me.upload({"ranking": ["negev"]})
    return lambda: me.submit_ticket(ticket), lambda: bool(me.get().json["submission"])


def _extended(world):
    council, until = world.council, DEADLINE.replace(year=2031).isoformat()
    path = f"{world.path_of(A)}/extension"
    return lambda: council.post(path, {"until": until}), lambda: bool(
        world.season.record.extensions
    )


def _withdrawn(world):
    council, path = world.council, f"{world.path_of(A)}/withdraw"
    return lambda: council.post(path), lambda: world.card(A)["withdrawn"]


def _unseated(world):
    after, council = AfterMatch.of(world), world.council
    path, asked = f"{world.path_of(A)}/seat", {"program": None, "instead_of": "galil"}
    return lambda: council.post(path, asked), lambda: after.view(A)["seat"] is None


def _messaged(world):
    staff, asked = world.program("galil"), {"kind": "suitable", "candidates": [A]}
    return lambda: staff.post("/messages", asked), lambda: bool(
        world.candidate(A).get("/messages").json["messages"]
    )


@pytest.mark.parametrize("story", [_booked, _ranked, _extended, _withdrawn, _unseated, _messaged])
def test_wherever_a_request_dies_its_change_is_told_exactly_if_it_was_made(world, story):
    change, is_made = story(world)
    world.outbox.clear()
    outcomes = set()
    for call in count():
        with world.branch():
            answer = None
            with suppress(CrashError), world.at_call(call, crash):
                answer = change()
            world.wakes.clear()
            for minutes in (1, 20):
                world.tick(minutes=minutes)
                world.queue += take_over_jobs(world.deployment, world.season_id)
                world.work()
            outcomes.add((is_made(), len(world.mail_to(ALEF))))
            assert waiting_slips(world.season) == []
        if answer:
            break
    assert outcomes == {(False, 0), (True, 1)}


def test_a_courier_that_dies_loses_nothing_and_repeats_only_what_it_was_sending(world):
    world.council.do("/mailings", LINKS)
    repeats = []
    for call in count():
        with world.branch():
            has_died = True
            with suppress(CrashError), world.at_call(call, crash):
                world.dispatch()
                has_died = False
            world.tick(minutes=4)
            assert len({mail["To"] for mail in world.sent}) == len(NAMES)
            repeats.append(len(world.sent) - len(NAMES))
        if not has_died:
            break
    # Between a mail and its note there is one read and one write.
    assert (max(repeats), sum(repeats)) == (1, 2 * len(NAMES))


def test_a_second_courier_sends_nothing_and_the_first_takes_its_notices(world):
    def send(mail):
        world.sent.append(mail)
        if len(world.sent) == 1:
            world.candidate(D).rank("galil")
            world.tick()
            assert len(world.sent) == 1

    world.rewire(send_mail=send).council.do("/mailings", LINKS)
    assert len(world.outbox) == 5


def test_a_receipt_goes_before_the_rest_of_a_mailing(world):
    def send(mail):
        world.sent.append(mail)
        if len(world.sent) == 1:
            world.candidate(A).rank("galil")

    world.import_roster(crowd(30))
    world.rewire(send_mail=send).council.do("/mailings", LINKS)
    assert ["Receipt" in mail["Subject"] for mail in world.outbox].index(True) <= 4


def test_what_has_been_overtaken_is_dropped(world):
    turn_down(world, MailError(), ALEF)
    world.council.do("/mailings", {"audience": "candidates", "letter": "reminder"})
    world.dispatch()
    for revision, program in enumerate(("galil", "negev")):
        code = world.candidate(A).rank(program, replaces=revision).json["receipt"]["code"]
        world.dispatch()
    turn_down(world, None)
    world.tick(minutes=1)
    [text] = world.mail_to(ALEF)
    assert code in text
    assert outbox(world)["counts"]["waiting"] == 0


def test_a_notice_holds_no_name_id_or_address_and_goes_with_its_person(world):
    turn_down(world, MailError(), ALEF, "north@example.org")
    world.with_submissions().council.do(f"{world.path_of(A)}/withdraw")
    world.dispatch()
    handle = world.season.candidate(A).handle
    assert not [key for key in world.traces(A, NAMES[A], ALEF) if "outbox" in key]
    assert any(own.about == handle for own in waiting_slips(world.season))

    world.erase(A)
    turn_down(world, None)
    world.tick(hours=2)
    assert world.mail_to(ALEF) == []
    assert not any(A in text for text in world.mail_to("north@example.org"))
    assert not [key for key, _ in world.every_version() if handle in key]


@pytest.mark.parametrize("error", [None, MailError(), AddressRefusedError()])
@pytest.mark.parametrize("whole_season", [False, True])
def test_an_erasure_in_the_middle_of_a_mail_leaves_nothing_behind(world, error, whole_season):
    def send(_):
        if whole_season:
            world.council.do("/erase", {"confirm": "2030"})
        else:
            world.erase(A)
        if error:
            raise error

    mark = "2030/" if whole_season else world.season.candidate(A).handle
    world.council.do(f"{world.path_of(A)}/resend")
    world.rewire(send_mail=send).dispatch()
    assert not [key for key, _ in world.every_version() if mark in key]


def test_the_council_sees_who_was_not_reached_and_sends_again_once_the_address_is_right(world):
    turn_down(world, AddressRefusedError(), ALEF)
    world.council.do(world.path_of(B), {"email": ""})
    job = world.job(world.council.do("/mailings", LINKS))
    assert [own["code"] for own in job["problems"]] == ["not_mailed"]
    failed = {own["to"]["name"]: own for own in outbox(world)["failed"]}
    assert {name: own["cause"] for name, own in failed.items()} == {
        NAMES[A]: "refused",
        NAMES[B]: "no_address",
    }

    world.council.do(world.path_of(A), {"email": "right@example.org"})
    world.council.do("/outbox/resend", {"cause": "refused"})
    assert world.candidate(A).token in world.mail_to("right@example.org")[0]
    world.council.do("/outbox/dismiss", {"ids": [failed[NAMES[B]]["id"]]})
    assert outbox(world)["failed"] == []


def test_an_address_that_is_delayed_for_three_days_has_failed(world):
    turn_down(world, MailError(), ALEF)
    world.council.do(f"{world.path_of(A)}/resend")
    for _ in range(70):
        world.tick(hours=1)
    assert (world.card(A)["waiting"], world.card(A)["mail"]) == (1, [])
    for _ in range(8):
        world.tick(hours=1)
    assert [own["cause"] for own in outbox(world)["failed"]] == ["gave_up"]
    assert world.card(A)["mail_failure"] == "failed"


def test_a_parents_address_that_fails_is_tried_alone_and_shown_as_the_parents(world):
    world.council.do(world.path_of(A), {"parent_email": "parent@example.org"})
    turn_down(world, MailError(), "parent@example.org")
    world.council.do("/mailings", LINKS)
    world.dispatch()
    turn_down(world, AddressRefusedError(), "parent@example.org")
    world.tick(hours=1)
    [item] = outbox(world)["failed"]
    assert (item["missed"], item["to"]["address"]) == ("parent", "parent@example.org")
    assert (len(world.mail_to(ALEF)), world.card(A)["mail_failure"]) == (1, None)


@pytest.mark.parametrize("cause", ["mail_unreachable", "mail_unverified"])
def test_one_address_that_looks_like_the_accounts_fault_holds_up_no_other(world, cause):
    turn_down(world, MailAccountError(cause), ALEF)
    world.candidate(A).rank("galil")
    world.dispatch()
    world.council.do("/mailings", LINKS)
    for _ in range(3):
        world.tick(minutes=1)
    assert (len(world.sent), outbox(world)["counts"]["pauses"]) == (3, [])


def test_a_connection_that_breaks_at_the_end_of_a_mail_repeats_it_once_at_most(world):
    def send(mail):
        world.sent.append(mail)
        raise DroppedError

    world.rewire(send_mail=send).candidate(A).rank("galil")
    for _ in range(5):
        world.tick(minutes=1)
    assert (len(world.sent), [own["cause"] for own in outbox(world)["failed"]]) == (
        2,
        ["unanswered"],
    )


def test_a_delayed_cancellation_still_leaves_the_calendar_after_a_new_application(world):
    me, asked = world.candidate(A), {"program": "galil"}
    _booked(world)
    world.dispatch()
    me.do("/applications/cancel", asked)
    me.do("/applications", asked)
    files = [part for mail in world.outbox for part in mail.iter_attachments()]
    assert [part.get_param("method") for part in files] == ["REQUEST", "CANCEL"]


def test_a_letter_that_cannot_be_sent_holds_up_no_other(world):
    turn_down(world, ValueError(), ALEF)
    world.council.do("/mailings", LINKS)
    assert [own["cause"] for own in outbox(world)["waiting"]] == ["unwritten"]
    assert len(world.sent) == 3


def test_whoever_wins_an_id_gets_none_of_the_former_holders_notices(world):
    turn_down(world, MailError(), "gimel@example.org")
    world.council.do(
        "/announcements", {"audience": "candidates", "subject": "Hi", "text": "Theirs"}
    )
    world.council.do(
        f"{world.path_of(C)}/extension", {"until": DEADLINE.replace(year=2031).isoformat()}
    )
    world.register("Another Person", C, "other@example.org")
    world.outbox.clear()
    world.settle(for_claimant=True)
    world.tick(hours=1)
    assert [mail["Subject"] for mail in world.sent] == ["Test Council: Your personal link"]
    assert failed_slips(world.season) == []


def test_the_council_has_a_name_for_every_sort_of_notice():
    sorts = {own.sort for (reader, _), own in WRITERS.items() if reader != "digest"} | {"digest"}
    assert {f"mailed_{sort}" for sort in sorts} <= area("council").keys()


def test_a_backlog_is_not_listed_again_for_every_few_mails(world, monkeypatch):
    world.import_roster(crowd(600))
    world.forget_mail()
    season, listed = world.season, []
    handles = [season.candidate(f"p{number:04}").handle for number in range(600)]
    post(season, *(notice("candidate", handle, "link") for handle in handles))

    def counting(*arguments):
        listed.extend(slips := waiting_slips(*arguments))
        return slips

    monkeypatch.setattr(courier, "waiting_slips", counting)
    assert len({mail["To"] for mail in world.outbox}) == len(world.outbox) == 600
    assert len(listed) < 12 * 600
