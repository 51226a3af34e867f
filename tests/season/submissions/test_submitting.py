"""The three steps of submitting, and what a refusal leaves in force."""

from datetime import timedelta

import pytest

from tests.support.people import REPORTS, A, B
from tests.support.workbooks import program_workbook
from tests.support.world import codes

pytestmark = pytest.mark.in_memory


def in_force(candidate):
    """As the answer to submitting gives it."""
    submission = candidate.get().json["submission"]
    return submission and submission | {"mailed": True}


def test_a_receipt_is_what_the_candidate_sees_on_return(world):
    candidate = world.candidate(A)
    assert in_force(candidate) is None
    answer = candidate.rank("negev", "galil").json
    assert answer["ranking"] == ["negev", "galil"]
    assert answer["receipt"]["at"] == "2030-01-10T12:00:00Z"
    assert in_force(candidate) == answer


def test_handing_in_twice_gives_the_same_receipt(world):
    candidate = world.candidate(A)
    ticket = candidate.upload({"ranking": ["galil"]})
    first = candidate.submit_ticket(ticket).json
    world.now += timedelta(minutes=1)
    assert candidate.submit_ticket(ticket).json == first == in_force(candidate)


def test_an_old_ticket_cannot_bring_back_an_old_ranking(world):
    candidate = world.candidate(A)
    ticket = candidate.upload({"ranking": ["galil"]})
    candidate.submit_ticket(ticket)
    candidate.rank("negev", replaces=1)
    candidate.submit_ticket(ticket)
    assert in_force(candidate)["ranking"] == ["negev"]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ({"ranking": ["nowhere"]}, "unknown_program"),
        ({"ranking": ["galil", "galil"]}, "program_twice"),
        ({"ranking": "galil"}, "json_needs_list"),
        ({"ranking": list(map(str, range(501)))}, "json_too_many"),
        (b"{", "json_syntax"),
        (b"", "file_empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refused_ranking_leaves_the_earlier_one_in_force(world, content, code):
    candidate = world.candidate(A)
    earlier = candidate.rank("galil").json
    refusal = candidate.submit(content, replaces=1)
    assert (refusal.status_code, codes(refusal)) == (422, [code])
    assert in_force(candidate) == earlier


def test_an_oversize_ranking_is_refused_even_if_the_bucket_let_it_in(world):
    issued = world.candidate(A).ticket()
    world.deployment.data.write(issued["upload"]["fields"]["key"], b" " * 70_000)
    assert codes(world.candidate(A).submit_ticket(issued["ticket"])) == ["upload_too_large"]


@pytest.mark.parametrize("replaces", [0, 5])
def test_a_ticket_for_another_revision_overwrites_nothing(world, replaces):
    candidate = world.candidate(A)
    earlier = candidate.rank("galil").json
    assert codes(candidate.rank("negev", replaces=replaces)) == ["changed_meanwhile"]
    assert in_force(candidate) == earlier


@pytest.mark.on_s3
def test_of_two_colleagues_at_once_one_wins_and_the_other_is_told(world):
    staff = world.program("galil")
    mine = staff.upload({**REPORTS["galil"], "capacity": 7})
    with world.before("PutObject", "/submissions/", lambda: staff.submit(REPORTS["galil"])):
        assert codes(staff.submit_ticket(mine)) == ["changed_meanwhile"]
    assert staff.get("/api/programs").json["programs"][0]["submission"]["capacity"] == 2


def test_a_ticket_needs_its_file_its_holder_and_its_time(world):
    candidate = world.candidate(A)
    assert codes(candidate.submit_ticket(candidate.ticket()["ticket"])) == ["nothing_uploaded"]
    ticket = candidate.upload({"ranking": ["galil"]})
    assert codes(world.candidate(B).submit_ticket(ticket)) == ["bad_ticket"]
    assert codes(candidate.submit_ticket(ticket[:-3])) == ["bad_ticket"]
    world.now += timedelta(days=1)
    assert codes(candidate.submit_ticket(ticket)) == ["ticket_expired"]


def test_a_workbook_is_refused_with_every_problem_at_its_cell(world):
    content = program_workbook([["Test Alef", A, "high"], ["Test Bet", None, 2]])
    problems = world.program("galil").submit(content, name="galil.xlsx").json["problems"]
    assert [problem["message"] for problem in problems] == [
        'galil.xlsx, Candidates, row 2, column C: Ranking is "high". '
        "Enter a number (1 is best), or leave it empty.",
        "galil.xlsx, Candidates, row 3, column B: ID is empty. "
        "Enter the candidate's id, or delete the row.",
    ]


def test_another_programs_json_is_refused(world):
    assert codes(world.program("galil").submit(REPORTS["golan"])) == ["other_program"]


def test_a_workbook_joins_the_roster_despite_a_lost_zero(world):
    populations = [["Number of slots", 2], ["Population", "Min", "Max"], ["בית ספר", None, 1]]
    rows = [["Test Alef", int(A), 1], ["Test Bet", int(B), 2]]
    assert world.program("galil").submit(program_workbook(rows, populations)).status_code == 200
    for candidate_id in (A, B):
        world.candidate(candidate_id).rank("galil")
    world.run()
    world.release()
    assert [world.placements()[candidate_id] for candidate_id in (A, B)] == ["galil", None]
