"""The official run holds each party's last receipted submission, and nothing that was refused."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from matcher_lambda.season.submissions.rankings import submit_ranking
from tests.support.people import DEADLINE, NAMES, REPORTS, A
from tests.support.world import codes

MOMENT = timedelta(seconds=1)


@pytest.fixture
def candidate(world):
    """Has a receipt for galil."""
    candidate = world.candidate(A)
    candidate.rank("galil")
    return candidate


def replacement(candidate):
    return candidate.upload({"ranking": ["negev"]}, replaces=1)


def test_the_last_receipt_counts(world, candidate):
    candidate.rank("negev", "golan", replaces=1)
    candidate.rank("nowhere", replaces=2)
    candidate.upload({"ranking": ["golan"]}, replaces=2)
    world.run()
    assert world.counted(A) == ["negev", "golan"]


@pytest.mark.parametrize(("lateness", "counted"), [(0 * MOMENT, "negev"), (MOMENT, "galil")])
def test_the_servers_clock_decides_at_the_deadline(world, candidate, lateness, counted):
    world.now = DEADLINE - MOMENT
    ticket = replacement(candidate)
    world.now = DEADLINE + lateness
    assert candidate.submit_ticket(ticket).status_code == (409 if lateness else 200)
    world.run()
    assert world.counted(A) == [counted]


def test_no_ticket_is_given_after_closing(world, candidate):
    world.council.do("/close")
    assert codes(candidate.post("/tickets")) == ["too_late"]


def test_a_repeat_after_the_deadline_agrees_with_a_slow_first_try(world, candidate):
    world.now = DEADLINE
    ticket, repeats = replacement(candidate), []

    def repeat_late():
        world.now += MOMENT
        repeats.append(candidate.submit_ticket(ticket).json)

    with world.before("PutObject", "/submissions/", repeat_late):
        first = candidate.submit_ticket(ticket).json
    assert repeats == [first]
    world.run()
    assert world.counted(A) == first["ranking"] == ["negev"]


def test_a_ticket_that_arrived_on_time_cannot_carry_a_later_file(world, candidate):
    world.now = DEADLINE
    issued = candidate.ticket(replaces=1)
    candidate.submit_ticket(candidate.upload(b"{", issued=issued))
    world.now += MOMENT
    late = candidate.submit_ticket(candidate.upload({"ranking": ["negev"]}, issued=issued))
    assert codes(late) == ["ticket_used"]


def test_a_submission_stored_after_the_run_is_refused_and_never_counts(world, candidate):
    ticket = replacement(candidate)
    with world.before("PutObject", "/submissions/", world.run):
        assert codes(candidate.submit_ticket(ticket)) == ["too_late"]
    assert codes(candidate.submit_ticket(ticket)) == ["too_late"]
    assert world.counted(A) == candidate.get().json["submission"]["ranking"] == ["galil"]

    world.council.do("/reopen")
    assert codes(candidate.submit_ticket(ticket)) == ["too_late"]
    world.run()
    assert world.counted(A) == ["galil"]


def test_a_submission_stored_just_before_the_run_gets_its_receipt(world, candidate):
    ticket = replacement(candidate)
    with world.after("PutObject", "/submissions/", world.run):
        answer = candidate.submit_ticket(ticket)
    assert world.counted(A) == answer.json["ranking"] == ["negev"]


@pytest.mark.parametrize("step", [("ListObjectsV2", "/intakes/"), ("PutObject", "/manifest.json")])
def test_a_receipt_given_in_the_middle_of_sealing_counts(world, candidate, step):
    """The submission passes the deadline check, and is stored while the seal is being made."""
    season, answers = world.season, []
    ticket = replacement(candidate)
    world.council.do("/close")

    def hand_in_as_if_still_open():
        answers.append(submit_ranking(season, season.candidate(A), ticket))

    with world.before(*step, hand_in_as_if_still_open):
        world.run()
    assert world.counted(A) == list(answers[0].content.ranking) == ["negev"]


def test_reopening_keeps_what_counted_and_takes_more(world, candidate):
    world.program("galil").submit(REPORTS["galil"])
    world.run()
    world.council.do("/reopen")
    assert codes(candidate.rank("golan")) == ["changed_meanwhile"]
    assert candidate.rank("golan", replaces=1).json["revision"] == 2
    world.run()
    assert world.counted(A) == ["golan"]
    assert world.snapshot().programs[0].capacity == 2


def test_receipts_and_snapshot_agree_when_everyone_races_the_run(world):
    actors = {candidate_id: world.candidate(candidate_id) for candidate_id in NAMES}
    lists = [["galil"], ["negev"], ["golan", "galil"]]

    def keep_submitting(actor):
        revision, last = 0, []
        while (issued := actor.post("/tickets", {"replaces": revision})).status_code == 200:
            ticket = actor.upload({"ranking": lists[revision % 3]}, issued=issued.json)
            if (answer := actor.submit_ticket(ticket)).status_code == 200:
                revision, last = revision + 1, answer.json["ranking"]
        return last

    with ThreadPoolExecutor(len(actors)) as pool:
        receipted = pool.map(keep_submitting, actors.values())
        try:
            world.program("galil").submit(REPORTS["galil"])
        finally:
            world.run()
    assert [world.counted(candidate_id) for candidate_id in actors] == list(receipted)
