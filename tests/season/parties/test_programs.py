"""Programs, and which link covers which."""

from datetime import timedelta

import pytest

from tests.support.people import DEADLINE, PROGRAMS, A
from tests.support.world import codes, token_in

pytestmark = pytest.mark.in_memory

LATER = (DEADLINE + timedelta(days=1)).isoformat()


def mailed(world):
    return sorted(mail["To"].partition("@")[0] for mail in world.outbox)


def test_a_link_survives_its_institutions_renaming_and_not_a_programs_leaving(world):
    staff, golan = world.program("galil"), world.program("golan")
    world.council.do(
        "/programs", {"programs": [one | {"institution": "Far North"} for one in PROGRAMS[:2]]}
    )
    assert golan.get("/report").status_code == 200
    saved = world.council.do("/programs", {"programs": [PROGRAMS[1] | {"institution": None}]})
    assert [one["code"] for one in saved["warnings"]] == ["link_renewed"]
    assert codes(staff.get("/report")) == codes(golan.get("/report")) == ["link_revoked"]
    assert len(world.program("galil").get("/api/programs").json["programs"]) == 1


@pytest.mark.parametrize("institution", ["North", "South"])
def test_the_council_hears_of_a_link_that_a_move_to_another_institution_ends(world, institution):
    world.council.do("/programs", {"programs": [{"id": "x", "name": "X", "institution": "South"}]})
    staff = world.program("negev")
    saved = world.council.do(
        "/programs", {"programs": [PROGRAMS[2] | {"institution": institution}]}
    )
    assert codes(staff.get("/report")) == ["link_revoked"]
    assert [one["code"] for one in saved["warnings"]] == ["link_renewed", "link_shared"]
    assert "The link of negev was revoked" in str(saved["warnings"][0])


@pytest.mark.parametrize("filler", ["-", "—", "N/A", "none", "אין"])
def test_a_filler_for_an_institution_makes_no_programs_share_a_link(world, filler):
    sheet = f"ID,Name,Institution,Link\nx1,One,{filler},{filler}\nx2,Two,{filler},\n"
    assert world.council.submit(sheet.encode(), at="/programs").json["count"] == 2
    typed = [{"id": id_, "name": id_, "institution": filler} for id_ in ("y1", "y2")]
    world.council.do("/programs", {"programs": typed})
    for id_ in ("x1", "y1"):
        assert len(world.program(id_).get("/api/programs").json["programs"]) == 1


def test_a_staff_link_survives_a_new_address_and_not_the_loss_of_one(world):
    staff = world.program("negev")
    for emails, status in ((["NEGEV@example.org", "a@example.org"], 200), (["a@example.org"], 401)):
        world.council.do("/programs", {"programs": [PROGRAMS[2] | {"emails": emails}]})
        assert staff.get("/report").status_code == status
    assert world.program("negev").get("/report").status_code == 200


def test_a_revoked_link_dies_and_the_resent_one_works(world):
    for party, actor in ((A, world.candidate), ("negev", world.program)):
        old = actor(party)
        world.council.do(f"{world.path_of(party)}/revoke")
        world.council.do(f"{world.path_of(party)}/resend")
        assert codes(old.post("/tickets")) == ["link_revoked"]
        assert token_in(world.outbox[-1]) == actor(party).token


def test_a_withdrawn_program_cannot_be_listed_and_enters_with_no_seats(world):
    world.with_submissions().council.do(
        "/programs", {"programs": [PROGRAMS[2] | {"withdrawn": True}]}
    )
    assert codes(world.candidate(A).rank("negev", replaces=1)) == ["program_withdrawn"]
    assert world.council.do("/close")["missing"] == ["negev"]
    world.run()
    assert world.snapshot().programs[2].capacity == 0
