"""A program writes in its own words to a visit day, to some applicants, or to its group."""

from contextlib import suppress
from datetime import timedelta
from itertools import count

import pytest

from matcher_lambda.formats.input import limits
from matcher_lambda.season.delivery.refusals import AddressRefusedError
from matcher_lambda.season.storage.refusals import MailAccountError
from tests.support.bodies import DAY
from tests.support.memory import Death, MemoryWorld
from tests.support.people import NAMES, A, B, C, D
from tests.support.world import Actor, codes

pytestmark = pytest.mark.in_memory

BOOTS = {"subject": "Boots", "text": "Bring <b>boots</b>.\n\nAnd a hat."}
GROUP = {"audience": "group"}
UNKNOWN = "990000044"


def to(*ids):
    return {"audience": "selection", "candidates": ids}


def apply(world, *ids, day=None):
    for id_ in ids:
        world.candidate(id_).do("/applications", {"program": "galil", "day": day})
    world.forget_mail()
    return world.program("galil")


def notices_of(me):
    return [one for one in me.get("/messages").json["messages"] if one["kind"] == "notice"]


def readers(world):
    return [id_ for id_ in NAMES for _ in notices_of(world.candidate(id_))]


def mailed(world):
    return sorted(one["To"].partition("@")[0] for one in world.outbox if "Boots" in one["Subject"])


def test_a_days_visitors_get_it_on_their_pages_and_by_mail_after_a_preview(world):
    [day] = world.program("galil").do("/days", DAY)["days"]
    apply(world, C)
    staff, asked = apply(world, A, B, day=day["id"]), {"audience": "day", "day": day["id"]}
    before = world.stored()
    preview = staff.do("/notices/audience", asked)
    assert (preview["count"], preview["names"]) == (2, [NAMES[A], NAMES[B]])
    assert [key for key in world.stored().keys() - before if "/copies/" not in key] == []

    assert staff.do("/notices", asked | BOOTS) == {"count": 2, "left_out": 0, "had_it": 0}
    assert (readers(world), mailed(world)) == ([A, B], ["alef", "bet"])
    assert "&lt;b&gt;boots" in world.outbox[0].get_body(("html",)).get_content()
    [shown] = notices_of(world.candidate(A))
    assert shown["paragraphs"][:2] == ["Bring <b>boots</b>.", "And a hat."]
    [sent] = staff.get("/messages").json["notices"]
    assert (sent["text"], sent["names"]) == (BOOTS["text"], [NAMES[A], NAMES[B]])


def test_a_notice_is_no_answer_and_takes_no_standard_message_back(world):
    staff = apply(world, A, B)
    staff.do("/messages", {"kind": "suitable", "candidates": [A]})
    world.now += timedelta(minutes=1)
    staff.do("/notices", to(A, B) | BOOTS)
    assert staff.get("/messages").json["told"] == {A: "suitable"}
    assert world.candidate(A).get("/messages").json["told"] == {"galil": "suitable"}
    assert len(world.mail_to("alef@example.org")) == 2


def test_nothing_shows_who_else_is_registered_or_what_an_applicant_ranks(world):
    staff = apply(world, A, B)
    world.candidate(B).rank()
    world.candidate(C).rank("galil")
    answers = [
        [
            staff.do("/notices/audience", to(A, B, id_))["names"],
            staff.do("/notices", to(A.lstrip("0"), B, id_) | BOOTS | {"text": id_}),
            staff.post("/notices", to(id_) | BOOTS).json,
        ]
        for id_ in (C, UNKNOWN)
    ]
    assert answers[0] == answers[1]
    assert answers[0][1] == {"count": 2, "left_out": 1, "had_it": 0}
    assert readers(world) == [A, A, B, B]


def test_the_group_exists_from_the_release_and_is_whoever_holds_a_seat_now(world):
    staff = world.with_submissions().program("galil")
    world.run()
    for path, asked in (("/notices/audience", GROUP), ("/notices", GROUP | BOOTS)):
        assert codes(staff.post(path, asked)) == ["not_released"]
    world.release()
    world.candidate(C).do("/aftermarket/give-up", {"program": "galil"})
    assert staff.do("/notices", GROUP | BOOTS)["count"] == 1
    assert (readers(world), mailed(world)) == ([A], ["alef"])


def test_a_repeat_reaches_only_those_who_have_not_had_it(world):
    staff = apply(world, A, B)
    had = [staff.do("/notices", to(*ids) | BOOTS)["had_it"] for ids in ([A], [A], [A, B])]
    assert (had, readers(world), mailed(world)) == ([0, 1, 1], [A, B], ["alef", "bet"])
    assert [one["what"] for one in world.log()].count("send_notice") == 2
    world.now += timedelta(minutes=11)
    assert staff.do("/notices", to(A) | BOOTS)["had_it"] == 0
    assert mailed(world) == ["alef", "alef", "bet"]


def test_bad_input_and_the_limits_are_refused_and_send_nothing(world, monkeypatch):
    monkeypatch.setattr(limits, "NOTICES", 2)
    monkeypatch.setattr(limits, "NOTICE_RECIPIENTS", 3)
    staff = apply(world, A, B)
    for asked, code in [
        (to(A) | {"text": " "}, "text_length"),
        (to(A) | {"text": "x" * (limits.NOTICE_LENGTH + 1)}, "text_length"),
        (to(A) | GROUP, "notice_audience"),
        ({"audience": "day"}, "notice_audience"),
        ({"audience": "day", "day": "x"}, "no_such_day"),
        (to(D), "notice_to_nobody"),
    ]:
        assert codes(staff.post("/notices", BOOTS | asked)) == [code]
    staff.do("/notices", to(A, B) | BOOTS)
    left = staff.do("/notices/audience", to(A))
    assert (left["notices_left"], left["recipients_left"]) == (1, 1)
    assert codes(staff.post("/notices", to(A, B) | BOOTS | {"text": "2"})) == ["too_many_notices"]
    staff.do("/notices", to(A) | BOOTS | {"text": "2"})
    monkeypatch.setattr(limits, "NOTICE_RECIPIENTS", 30)
    assert codes(staff.post("/notices", to(A) | BOOTS | {"text": "3"})) == ["too_many_notices"]
    assert staff.do("/notices", to(A, B) | BOOTS)["had_it"] == 2
    assert readers(world) == [A, A, B]


def test_the_council_reads_it_on_both_cards_and_that_is_logged(world):
    apply(world, A).do("/notices", to(A) | BOOTS)
    [sent] = world.council.get(f"{world.path_of('galil')}/messages").json["notices"]
    [received] = world.council.get(f"{world.path_of(A)}/history").json["messages"]
    assert sent["text"] == received["words"]["text"] == BOOTS["text"]
    assert {"read_messages", "read_candidate"} <= {one["what"] for one in world.log()}
    assert world.program("golan").get("/messages").json["notices"] == []


@pytest.mark.parametrize("failure", [MailAccountError("no_mail"), AddressRefusedError("550")])
def test_a_failing_mail_server_loses_nothing_and_only_the_council_sees_it(world, failure):
    def refuse(_):
        raise failure

    staff = apply(world, A)
    world.rewire(send_mail=refuse)
    staff.do("/notices", to(A) | BOOTS)
    shown = staff.get("/messages").json
    assert (readers(world), mailed(world)) == ([A], [])
    assert NAMES[A] in world.council.get("/outbox").text
    assert staff.get("/messages").json == shown
    world.rewire(send_mail=world.sent.append)
    world.council.do("/outbox/resend")
    world.tick(minutes=16)
    assert mailed(world) == ["alef"]


def test_with_no_mail_at_all_it_is_still_on_their_page(world):
    apply(world.rewire(send_mail=None), A).do("/notices", to(A) | BOOTS)
    assert readers(world) == [A]


def test_a_request_that_dies_anywhere_sends_it_once_or_not_at_all():
    def die():
        raise Death

    world = MemoryWorld().with_season()
    staff, outcomes = apply(world, A), set()
    for call in count(1):
        with world.branch():
            answer = None
            with suppress(Death), world.at_call(call, die):
                answer = staff.post("/notices", to(A) | BOOTS)
            for _ in range(2):
                world.tick(minutes=6)
                world.work()
            stored = len(staff.get("/messages").json["notices"])
            assert (readers(world), mailed(world)) == ([A] * stored, ["alef"] * stored), call
            outcomes.add(stored)
        if answer is not None:
            break
    assert outcomes == {0, 1}


def test_it_follows_a_merge_and_a_new_id_into_the_download_and_the_backup(world):
    staff = apply(world, A, B)
    staff.do("/notices", to(A, B) | BOOTS)
    staff.do("/notices", to(B) | BOOTS | {"text": "Bring a torch"})
    world.council.do(f"{world.path_of(A)}/merge", {"id": B})
    world.council.do(f"{world.path_of(A)}/id", {"id": UNKNOWN})
    me, backup = world.candidate(UNKNOWN), world.export("backup.zip")
    before = notices_of(me)
    assert len(before) == 2
    assert "Bring a torch" in me.get("/data.html").text
    world.council.do("/erase", {"confirm": "2030"})
    world.job(Actor(world, world.council.token, "council/restore").submit(backup).json)
    assert notices_of(me) == before


def test_whoever_takes_an_id_over_inherits_no_notice(world):
    apply(world, A).do("/notices", to(A) | BOOTS)
    world.register("Someone Else", A, "else@example.org")
    world.settle(for_claimant=True)
    assert world.card(A)["name"] == "Someone Else"
    assert readers(world) == []


def test_an_erasure_takes_their_name_and_whatever_was_written_to_them_alone(world):
    staff = apply(world, A, B)
    staff.do("/notices", to(A) | {"subject": "Your knee", "text": "Is it better?"})
    staff.do("/notices", to(A, B) | {"subject": f"Boots of {NAMES[A]}", "text": f"Ask {A}"})
    assert world.erase(A)["state"] == "done"
    traces = world.traces(NAMES[A], A, "Your knee", "Is it better")
    assert [key for key in traces if "/uploads/" not in key] == []
    assert notices_of(world.candidate(B))[0]["paragraphs"][0] == "Ask […]"
    assert notices_of(world.register("Someone Else", A, "else@example.org")) == []
