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
    assert codes(world.council.post("/run")) == ["extension_open", "extension_of"]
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


def test_whoever_holds_up_the_run_is_named_listed_and_found(world):
    ends = {A: LATER, B: DEADLINE.isoformat(), "negev": (DEADLINE + timedelta(days=2)).isoformat()}
    for party, until in ends.items():
        world.council.do(f"{world.path_of(party)}/extension", {"until": until})
    world.now = DEADLINE + timedelta(hours=1)
    refused = world.council.post("/run").json["problems"]
    assert "נגב, Test Alef" in refused[1]["message"]
    listed = world.council.get("/extensions").json["extensions"]
    assert [(own["side"], own["id"]) for own in listed] == [("program", "negev"), ("candidate", A)]
    found = world.council.do("/candidates/search", {"group": "extended"})["people"]
    assert [own["id"] for own in found] == [A]
    programs = world.council.get("/programs").json["programs"]
    assert [own["id"] for own in programs if own["is_extended"]] == ["negev"]
    assert "Saw who has an extension" in [entry["text"] for entry in world.log()]
