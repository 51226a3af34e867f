"""Mail goes only where it is owed, and the council learns what did not go."""

import json
from datetime import timedelta
from email import message_from_bytes
from email.header import decode_header, make_header

import pytest
from botocore.exceptions import ClientError

from matcher_lambda.formats.input import limits
from matcher_lambda.season.delivery.email import composed
from matcher_lambda.season.delivery.letter import Letter
from matcher_lambda.ses import refusals_translated
from tests.support.memory import MemoryWorld
from tests.support.people import NAMES, A, B
from tests.support.roles import MATCHER, acting_as
from tests.support.world import Actor, codes

pytestmark = pytest.mark.in_memory

LINKS = {"audience": "candidates", "letter": "link"}


def send_through(world, send):
    world.rewire(send_mail=refusals_translated()(send))


def refusal(code, message=""):
    return ClientError({"Error": {"Code": code, "Message": message}}, "SendEmail")


def test_a_lost_link_sends_nothing_to_an_unknown_address_and_answers_alike(world):
    asked = [{"id": A, "email": f"{name}@example.org"} for name in ("alef", "stranger")]
    known, unknown = (world.visitor.post("/lost-link", one) for one in asked)
    assert (known.status_code, known.data) == (unknown.status_code, unknown.data)
    assert [one["To"] for one in world.outbox] == ["alef@example.org"]


def test_visitors_share_a_budget_that_leaves_receipts_alone(world, monkeypatch):
    monkeypatch.setattr(limits, "VISITORS_MAILS_AN_HOUR", 2)
    world.with_season("31", contact="council@example.org")
    for number, id_ in enumerate(("990000044", "990000051")):
        world.claim("Test He", id_, f"{number}@example.org")
    for address in ("alef@example.org", "stranger@example.org"):
        answer = world.visitor.post("/lost-link", {"id": A, "email": address})
        assert codes(answer) == ["too_many_visitors"]
    assert len(world.mail_to("council@example.org")) == 1
    assert world.council.get("/counts").json["spent_mail_budget"] == "hour"
    assert world.candidate(A).rank("galil").json["mailed"]
    world.now += timedelta(hours=1)
    world.visitor.do("/lost-link", {"id": A, "email": "alef@example.org"})


@pytest.mark.parametrize(
    ("code", "message", "cause"),
    [
        ("MessageRejected", "Email address is not verified.", "mail_unverified"),
        ("TooManyRequestsException", "Daily message quota exceeded.", "mail_quota"),
        ("SendingPausedException", "", "mail_paused"),
    ],
)
def test_what_ses_says_of_the_account_pauses_all_with_its_cause(world, code, message, cause):
    def refuse(_):
        raise refusal(code, message)

    send_through(world, refuse)
    world.council.do("/mailings", LINKS)
    world.dispatch()
    counts = world.council.get("/outbox/counts").json
    assert ([own["cause"] for own in counts["pauses"]], counts["waiting"]) == ([cause], 4)

    send_through(world, world.sent.append)
    world.council.do("/outbox/resend")
    assert len(world.outbox) == 4
    assert world.council.get("/outbox/counts").json["pauses"] == []


def test_the_council_sees_by_name_who_was_not_reached(world):
    def refuse_one(message):
        if message["To"] == "bet@example.org":
            raise refusal("BadRequestException")

    send_through(world, refuse_one)
    assert world.job(world.council.do("/mailings", LINKS))["state"] == "done"
    world.dispatch()
    world.council.do("/readiness")
    [person] = world.council.do("/candidates/search", {"group": "unreached"})["people"]
    assert (person["name"], person["mail_failure"]) == (NAMES[B], "refused")
    assert [(one["kind"], one["outcome"]) for one in world.card(A)["mail"]] == [("link", "sent")]


def test_a_card_gives_each_mails_subject_unless_it_could_name_someone(world):
    world.candidate(A).do("/applications", {"program": "negev"})
    world.candidate(A).submit({"ranking": ["negev"]})
    subjects = {one["kind"]: one["subject"] for one in world.card(A)["mail"]}
    assert "נגב" in subjects["visit"]
    assert subjects["receipt"] is None


def test_the_council_sees_who_registered_and_never_opened_their_link(world):
    world.claim("Test He", "990000044", "he@example.org")
    world.register("Test Vav", "990000051", "vav@example.org")
    world.council.do("/readiness")
    assert [one["name"] for one in world.council.do("/candidates/search")["unconfirmed"]] == [
        "Test He"
    ]


def test_the_result_mail_can_be_sent_again(world):
    asked = {"audience": "everyone", "letter": "result"}
    assert codes(world.council.post("/mailings", asked)) == ["not_released"]
    world.played_out().council.do("/mailings", asked)
    assert len(world.outbox) == 6


def test_a_receipt_names_its_candidate(world):
    world.candidate(A).rank("galil")
    assert NAMES[A] in world.outbox[-1]["Subject"]
    assert NAMES[A] in world.mail_to("alef@example.org")[-1]


def test_a_link_opens_with_punctuation_after_it_but_not_with_more_of_a_token(world):
    token = world.candidate(A).token
    for end, status in {".": 200, ")": 200, "].": 200, "%E2%80%8F": 200, "0": 401}.items():
        assert Actor(world, token + end, "candidate").get().status_code == status


def report(world, kind, detail, address, handle=None):
    """As SES sends it through SNS."""
    tags = {"season": ["2030"], "handle": [handle or ""], "kind": ["link"]}
    people = {"bounce": "bouncedRecipients", "complaint": "complainedRecipients"}[kind]
    message = {kind: {**detail, people: [{"emailAddress": address}]}, "mail": {"tags": tags}}
    records = [{"Sns": {"Message": text}} for text in ("Validated.", json.dumps(message))]
    with acting_as(MATCHER):
        world.matcher({"Records": records}, None)


@pytest.mark.parametrize(
    ("kind", "detail", "outcome"),
    [
        ("bounce", {"bounceType": "Permanent"}, "bounced"),
        ("complaint", {"complaintFeedbackType": "abuse"}, "complained"),
        ("bounce", {"bounceType": "Transient"}, None),
        ("complaint", {"complaintFeedbackType": "not-spam"}, None),
    ],
)
def test_a_bounce_reaches_the_record_and_stops_mail_to_that_address(world, kind, detail, outcome):
    report(world, kind, detail, "Alef@example.org", world.season.candidate(A).handle)
    assert [mail["outcome"] for mail in world.card(A)["mail"]] == ([outcome] if outcome else [])
    world.council.do("/mailings", LINKS)
    assert len(world.mail_to("alef@example.org")) == (outcome is None)
    world.council.do(world.path_of(A), {"email": "right@example.org"})
    assert world.candidate(A).rank("galil").json["mailed"]
    assert world.traces("Alef@example.org") == []


def test_a_late_bounce_does_not_mark_a_corrected_address(world):
    world.council.do(world.path_of(A), {"email": "right@example.org"})
    handle = world.season.candidate(A).handle
    report(world, "bounce", {"bounceType": "Permanent"}, "alef@example.org", handle)
    assert world.card(A)["mail"] == []


def test_a_folded_subject_keeps_every_space():
    world = MemoryWorld().with_season()
    words = "יש שינוי בשיבוץ שלך ועדיין לא קיבלנו ממך הגשה, and some English words follow them here"
    for subject in (words[start:].strip() for start in range(60)):
        mail = composed(world.season, Letter("alef@example.org", "he", subject, ["Text"]))
        # This older parser, like a mail program, drops whatever stands between two encoded words.
        header = message_from_bytes(mail.as_bytes())["Subject"]
        read = str(make_header(decode_header(header)))
        assert " ".join(read.split()).partition(": ")[2] == subject
