"""Each side learns of the other only its own result."""

import json
import logging
import traceback

import pytest

from matcher_lambda.formats.input import limits
from matcher_lambda.season.worker import JobCrashedError
from tests.support.markets import program
from tests.support.people import NAMES, RANKINGS, A, B, C, D
from tests.support.world import codes

pytestmark = pytest.mark.in_memory


@pytest.fixture
def released(world):
    return world.played_out()


def look_up(staff, *people):
    return staff.post("/lookups", {"people": [{"id": id_, "name": name} for id_, name in people]})


def test_a_candidate_is_told_nothing_of_reports_or_other_candidates(released):
    candidate = released.candidate(D)
    told = candidate.get().text + candidate.get("/result").text
    for secret in (A, B, C, NAMES[A], "capacity", '"rank"', "populations"):
        assert secret not in told


def test_a_program_learns_its_group_and_nothing_of_the_others(released):
    staff = released.program("galil")
    result = staff.get("/result").json["result"]
    assert result["group"] == [
        {"id": A, "name": NAMES[A], "email": "alef@example.org"},
        {"id": C, "name": NAMES[C], "email": "gimel@example.org"},
    ]
    told = staff.get("/api/programs").text + json.dumps(result)
    # It ranked B and D by id alone, and they went elsewhere or nowhere.
    for secret in (B, D, NAMES[B], "Hidden High", '"ranking"'):
        assert secret not in told


def test_the_site_bucket_and_the_keys_hold_nothing_personal(released):
    public = b"".join(released.stored(released.deployment.site).values()).decode()
    keys = " ".join(released.stored())
    assert "Test Council" in public
    for personal in (*NAMES, *NAMES.values(), "example.org", '"ranking"'):
        assert personal not in public + keys


def test_an_upload_does_not_tell_whether_an_id_is_registered(world):
    def answer_for(candidate_id, replaces):
        answer = world.program("negev").submit(program("negev", 1, {candidate_id: 1}), replaces)
        return {**answer.json, "receipt": None, "revision": None}

    assert answer_for(A, 0) == answer_for("990000044", 1)


@pytest.mark.parametrize("person", [(A, "Test Alef"), (A[1:], " ALEF  test")])
def test_an_id_with_its_name_gives_details_but_no_address(world, person):
    attributes = {"gender": "female", "school": "North High"}
    assert look_up(world.program("negev"), person).json == {
        "people": [{"id": A, "name": "Test Alef", "attributes": attributes}]
    }


def test_every_miss_looks_the_same(world):
    misses = [(A, "Test Bet"), (A, "T A"), (A, ""), ("990000044", "Test Alef")]
    assert {look_up(world.program("negev"), miss).text for miss in misses} == {'{"people":[null]}'}


def test_look_ups_are_capped_and_logged(world, monkeypatch):
    monkeypatch.setattr(limits, "LOOKUPS_A_PROGRAM", 2)
    staff = world.program("negev")
    for _ in range(2):
        assert look_up(staff, (A, "Test Alef"), (B, "A guess")).status_code == 200
    assert codes(look_up(staff, (B, "Test Bet"))) == ["too_many_lookups"]
    log = [json.loads(entry) for key, entry in world.stored().items() if "/log/" in key]
    [entry] = (entry for entry in log if entry["what"] == "look_up")
    assert (entry["by"], entry["details"]["count"]) == ("negev", 2)


@pytest.mark.on_s3
def test_a_crash_logs_no_token_id_or_name(world, caplog):
    candidate = world.candidate(A)

    def crash():
        raise ValueError(f"{A} {NAMES[A]} {candidate.token}")

    with caplog.at_level(logging.INFO), world.before("GetObject", "/candidates/", crash):
        answer = candidate.get()
    assert (answer.status_code, codes(answer)) == (500, ["try_again"])
    assert "candidate.state failed: ValueError" in caplog.text
    for secret in (A, NAMES[A], candidate.token):
        assert secret not in caplog.text + answer.text


@pytest.mark.on_s3
def test_what_lambda_logs_of_a_crashed_job_holds_no_name(world):
    def crash():
        raise ValueError(NAMES[A])

    world.council.do(world.path_of(A), {"phone": "0502345678"})
    with world.before("GetObject", "/candidates/", crash), pytest.raises(JobCrashedError) as raised:
        world.council.do("/readiness")
    logged = "".join(traceback.format_exception(raised.value))
    assert "ValueError" in logged
    assert NAMES[A] not in logged


def test_a_result_shows_the_list_that_counted(released):
    result = released.candidate(B).get("/result").json["result"]
    assert result["ranking"] == RANKINGS[B]
    assert result["receipt"] == released.candidate(B).get().json["submission"]["receipt"]
