"""What the council sees of candidates, and corrects."""

from datetime import timedelta

import pytest

from tests.support.people import DEADLINE, REPORTS, A, B, C, D
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

LATER = (DEADLINE + timedelta(days=1)).isoformat()


def mailed(world):
    return sorted(mail["To"].partition("@")[0] for mail in world.outbox)


def test_readiness_shows_who_is_ranked_but_has_sent_no_list(world):
    world.program("negev").submit(
        REPORTS["negev"]
        | {"ranking": [*REPORTS["negev"]["ranking"], {"candidate": "5", "rank": 1}]}
    )
    world.candidate(A).rank("negev")
    world.council.do("/readiness")
    found = world.council.do("/candidates/search", {"group": "ranked_missing"})
    assert found["counts"] == {
        "all": 4,
        "submitted": 1,
        "missing": 3,
        "ranked_missing": 2,
        "unreached": 0,
        "withdrawn": 0,
        "extended": 0,
    }
    assert ([person["id"] for person in found["people"]], found["strangers"]) == ([B, D], ["5"])
    world.council.do(world.path_of(C), {"name": "Renamed"})
    world.council.do("/readiness")
    assert world.council.do("/candidates/search", {"text": "renam"})["people"][0]["id"] == C


def test_a_correction_keeps_the_ranking_and_a_new_address_revokes_the_link(world):
    old = world.candidate(A)
    old.rank("galil")
    world.council.do("/lists", {"cities": {"Haifa": "Coast"}})
    fixed = world.council.do(world.path_of(A), {"attributes": {"city": "Haifa", "school": ""}})
    assert fixed["attributes"] == {"gender": "female", "city": "Haifa", "region": "Coast"}
    assert old.get().status_code == 200
    assert world.council.do(world.path_of(A), {"email": "new@example.org"})["submission"][
        "ranking"
    ] == ["galil"]
    assert codes(old.get()) == ["link_revoked"]


def test_an_address_corrected_after_the_release_reaches_the_program(world):
    world.played_out().council.do(world.path_of(A), {"email": "new@example.org"})
    group = world.program("galil").get("/result").json["result"]["group"]
    assert group[0]["email"] == "new@example.org"
