"""Submitting after the deadline, and for someone else."""

from datetime import timedelta

import pytest

from tests.support.people import DEADLINE, NAMES, REPORTS, A, B
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

LATER = (DEADLINE + timedelta(days=1)).isoformat()


def mailed(world):
    return sorted(mail["To"].partition("@")[0] for mail in world.outbox)


def test_an_extension_is_for_one_party_and_holds_up_the_seal(world):
    world.with_submissions().council.do(f"{world.path_of(A)}/extension", {"until": LATER})
    world.now = DEADLINE + timedelta(hours=1)
    assert world.candidate(A).rank("negev", replaces=1).status_code == 200
    assert codes(world.candidate(B).post("/tickets")) == ["too_late"]
    assert codes(world.council.post("/run")) == ["extension_open"]
    world.council.do(f"{world.path_of(A)}/extension", {"until": None})
    world.run()
    assert world.counted(A) == ["negev"]


def test_the_council_submits_on_someones_behalf_until_the_seal_and_it_is_logged(world):
    world.council.do("/close")
    acting = world.acting_for(A)
    assert acting.rank("negev").status_code == 200
    assert world.acting_for("negev").submit(REPORTS["negev"]).status_code == 200
    world.council.do("/readiness")
    entries = [(one["by"], one["about"]) for one in world.log() if one["what"] == "submit_for"]
    assert sorted(entries) == [("Test Member", ["Negev"]), ("Test Member", [f"{NAMES[A]} ({A})"])]
    world.run()
    assert (world.counted(A), codes(acting.post("/tickets"))) == (["negev"], ["too_late"])
    world.now += timedelta(hours=3)
    assert codes(acting.get()) == ["link_expired"]
