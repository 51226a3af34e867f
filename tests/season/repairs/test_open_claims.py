"""Whoever claims a taken id is found, and the holder's card says so."""

import pytest

from tests.support.people import A, B, crowd, new_season

pytestmark = pytest.mark.in_memory


def phones(disputes):
    return [(own["holder"]["phones"], own["claimant"]["phones"]) for own in disputes]


@pytest.mark.parametrize("text", ["rival", "0527654321", A])
def test_a_claim_is_found_with_both_phones_until_it_is_settled(world, text):
    world.council.do("/settings", new_season(ask_phone="optional")["settings"])
    world.council.do(world.path_of(A), {"phone": "050-234-5678"})
    world.register("Test Rival", A, "else@example.org", phone="052-765-4321")
    found = world.council.do("/candidates/search", {"text": text})["disputes"]
    assert phones(found) == [(["050-234-5678"], ["052-765-4321"])]
    assert found == world.card(A)["disputes"] == world.council.get("/disputes").json["disputes"]
    assert world.card(B)["disputes"] == []
    assert world.council.do("/candidates/search", {"text": "bet"})["disputes"] == []
    people = world.council.do("/candidates/search")["people"]
    assert [(own["id"], c["name"]) for own in people for c in own["claimants"]] == [
        (A, "Test Rival")
    ]
    world.settle(for_claimant=False)
    assert world.council.do("/candidates/search", {"text": text})["disputes"] == []


def test_many_claims_are_read_in_one_go_and_an_erased_claimant_leaves_that_copy(world):
    world.import_roster(crowd(30))
    rivals = "".join(f"p{n:04},Rival Z{n:04},z{n}@example.org\n" for n in range(30))
    world.import_roster(f"ID,Name,Email\n{rivals}".encode())
    assert len(world.council.do("/candidates/search", {"text": "rival"})["disputes"]) == 8
    assert world.season.keys.copy("disputes") in world.traces("Rival Z0007")
    world.erase("p0007")
    assert world.season.keys.copy("disputes") not in world.traces("Rival Z0007")
