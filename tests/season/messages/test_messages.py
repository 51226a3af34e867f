import pytest
from botocore.exceptions import EndpointConnectionError

from infra.local.outbox import paragraphs_of
from matcher_lambda.season.worker import JobCrashedError
from tests.support.markets import program
from tests.support.people import PROGRAMS, A, B, C
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

REPORT = program("negev", 1, {A: 0, B: 1, C: None})
DEMOTED = program("negev", 1, {A: 1, B: 1})


@pytest.fixture
def staff(world):
    staff = world.program("negev")
    staff.submit(REPORT)
    world.forget_mail()
    return staff


def send(staff, kind, *candidates, line=""):
    answer = staff.post("/messages", {"kind": kind, "candidates": candidates, "line": line})
    staff.world.work()
    return answer


def received(world, candidate_id):
    return [one["kind"] for one in world.candidate(candidate_id).get("/messages").json["messages"]]


@pytest.mark.parametrize(
    ("kind", "allowed"), [("suitable", {A, B, C}), ("reserved", {A}), ("declined", {C})]
)
def test_each_message_goes_only_to_those_for_whom_it_is_true(world, staff, kind, allowed):
    assert {c for c in (A, B, C) if send(staff, kind, c).status_code == 200} == allowed
    assert {c for c in (A, B, C) if received(world, c) == [kind]} == allowed


def test_one_wrong_recipient_stops_the_whole_batch(world, staff):
    assert codes(send(staff, "reserved", A, B)) == ["not_for_reserved"]
    assert (received(world, A), world.outbox) == ([], [])


def test_no_place_can_be_promised_under_another_choice_function(world):
    staff = world.with_season("old", choice="2018").program("negev")
    staff.submit(REPORT)
    assert codes(send(staff, "reserved", A)) == ["no_promises"]


def test_a_message_is_mailed_once_with_its_personal_line_as_text(world, staff):
    for _ in range(2):
        send(staff, "suitable", A, line="<b>See you</b>\r\nBcc: x@example.org")
    [mail] = world.outbox
    assert (mail["To"], mail["Bcc"]) == ("alef@example.org", None)
    assert "<b>See you</b>" in paragraphs_of(mail)[2]
    assert "&lt;b&gt;See you" in mail.get_body(("html",)).get_content()
    assert mail.as_bytes().isascii()


def test_the_sender_cannot_tell_who_is_registered_and_a_latecomer_still_hears(world, staff):
    late = "990000044"
    assert send(staff, "suitable", A, late).json["told"] == {A: "suitable", late: "suitable"}
    world.import_roster(f"ID\n{late}\n".encode())
    assert received(world, late) == ["suitable"]


def test_a_promise_binds_every_later_report_until_the_council_lifts_it(world, staff):
    receipt = staff.get("/report").json["submission"]["receipt"]
    send(staff, "reserved", A[1:])
    assert staff.get("/report").json["submission"]["receipt"] == receipt
    assert staff.submit(REPORT | {"capacity": 2}, replaces=2).status_code == 200
    for report in (DEMOTED, program("negev", 1, {})):
        assert codes(staff.submit(report, replaces=3)) == ["promise_broken"]

    handle = world.season.program("negev").handle
    world.now = world.now.replace(hour=13)
    world.council.do(f"/programs/{handle}/lift", {"candidate": A})
    assert received(world, A) == ["lifted", "reserved"]
    assert staff.submit(DEMOTED, replaces=4).status_code == 200


@pytest.mark.on_s3
def test_a_promise_that_wins_a_race_stops_the_report(world, staff):
    ticket = staff.upload(DEMOTED, replaces=1)
    with world.before("PutObject", "/submissions/", lambda: send(staff, "reserved", A)):
        assert codes(staff.submit_ticket(ticket)) == ["changed_meanwhile"]
    assert staff.get("/report").json["report"]["promises"] == [A]


@pytest.mark.on_s3
def test_a_report_that_wins_a_race_stops_the_promise(world, staff):
    with world.before("PutObject", "/submissions/", lambda: staff.submit(DEMOTED, replaces=1)):
        assert codes(send(staff, "reserved", A)) == ["not_for_reserved"]
    assert received(world, A) == []


def test_a_withdrawn_program_promises_nothing(world, staff):
    world.council.do("/programs", {"programs": [PROGRAMS[2] | {"withdrawn": True}]})
    assert codes(send(staff, "reserved", A)) == ["program_has_withdrawn"]


def test_a_batch_whose_mail_failed_is_on_every_page_and_stays_in_view(world, staff, monkeypatch):
    def fail(*_):
        raise EndpointConnectionError(endpoint_url="ses")

    with monkeypatch.context() as patch:
        patch.setattr("matcher_lambda.season.messages.mailing.spread", fail)
        with pytest.raises(JobCrashedError):
            send(staff, "suitable", A, B)
    assert [received(world, A), received(world, B)] == [["suitable"]] * 2
    monkeypatch.setattr("matcher_lambda.season.jobs.job._LATEST", 1)
    send(staff, "declined", C)
    world.council.do("/readiness")
    [job] = world.council.get("/jobs").json["troubled"]
    world.council.do(f"/jobs/{job['id']}/resume")
    assert (len(world.outbox), world.council.get("/jobs").json["troubled"]) == (3, [])
