"""Setting a season up, and getting everyone's submission in."""

from datetime import timedelta

import pytest

from tests.support.people import DEADLINE, NAMES, PROGRAMS, REPORTS, A, B, C, D, new_season
from tests.support.world import codes, token_in

LATER = (DEADLINE + timedelta(days=1)).isoformat()


def mailed(world):
    return sorted(mail["To"].partition("@")[0] for mail in world.outbox)


def test_programs_come_from_a_spreadsheet_and_keep_what_it_leaves_out(world):
    sheet = (
        "מזהה,שם (עברית),Name (English),מוסד,אתר,מייל\n"
        "arava,ערבה,Arava,North,example.org,a@example.org; b@example.org\n"
        "negev,Negev,,,,\n"
        "2030\n"
    )
    answer = world.council.submit(sheet.encode(), name="list.csv", at="/programs").json
    assert answer["count"] == 2
    assert [one["code"] for one in answer["warnings"]] == ["note_skipped", "link_shared"]
    entries = {one["id"]: one["entry"] for one in world.council.get("/programs").json["programs"]}
    assert entries["arava"]["name"] == {"he": "ערבה", "en": "Arava"}
    assert (entries["arava"]["link"], len(entries["arava"]["emails"])) == ("https://example.org", 2)
    assert entries["negev"]["emails"] == ["negev@example.org"]
    assert len(world.program("galil").get("/api/programs").json["programs"]) == 3
    wrong = world.council.submit(b"ID,Link,Email\nx,javascript:1,nobody\n", at="/programs")
    assert codes(wrong) == ["bad_link", "bad_addresses"]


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


def test_next_year_starts_from_this_one_and_leaves_it_intact(world):
    world.played_out().council.do("/lists", {"schools": ["North High"]})
    candidate, before = world.candidate(A), world.stored()
    world.council.do("/api/council/seasons", new_season("2031") | {"programs": [], "after": "2030"})
    assert {key: before[key] for key in before if "/2030/" in key}.items() <= world.stored().items()
    assert candidate.get("/result").json["result"]["program"] == "galil"
    world.season_id = "2031"
    assert len(world.season.record.programs) == 3
    assert world.visitor.get("/registration").json["schools"] == ["North High"]
    assert world.council.get("/counts").json["candidates"] == 0


def test_the_published_rules_are_fixed_by_the_first_submission(world):
    settings = new_season()["settings"]
    world.council.do("/settings", settings | {"mechanism": "stable"})
    world.candidate(A).rank("galil")
    assert codes(world.council.post("/settings", settings)) == ["rules_fixed"]
    world.council.do("/settings", settings | {"mechanism": "stable", "deadline": LATER})
    world.now = DEADLINE + timedelta(hours=1)
    assert world.candidate(B).rank("galil").status_code == 200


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
    }
    assert ([person["id"] for person in found["people"]], found["strangers"]) == ([B, D], ["5"])
    world.council.do(world.path_of(C), {"name": "Renamed"})
    world.council.do("/readiness")
    assert world.council.do("/candidates/search", {"text": "renam"})["people"][0]["id"] == C


def test_invitations_go_to_all_and_reminders_to_those_missing(world):
    world.council.do("/mailings", {"audience": "everyone", "letter": "link"})
    assert mailed(world) == ["alef", "bet", "dalet", "gimel", "negev", "north"]
    world.candidate(A).rank("galil")
    world.program("negev").submit(REPORTS["negev"])
    world.outbox.clear()
    for _ in range(2):
        world.council.do("/mailings", {"audience": "everyone", "letter": "reminder"})
    assert mailed(world) == ["bet", "dalet", "gimel", "north"]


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


def test_a_dismissed_members_links_stay_dead(world):
    council = world.council
    link = council.do("/api/council/members", {"name": "Second"})["link"]
    second = type(council)(world, link.partition("#")[2], "council")
    assert second.get("/members").json["members"] == ["Second", "Test Member"]
    assert codes(second.post("/members/dismiss", {"name": "second"})) == ["dismiss_self"]
    council.do("/api/council/members/dismiss", {"name": "Second"})
    council.do("/api/council/members", {"name": "Second"})
    assert codes(second.get()) == ["link_revoked"]


def test_a_later_deadline_undoes_an_early_close(world):
    world.council.do("/close")
    assert world.council.do("/settings", new_season(deadline=LATER)["settings"])["phase"] == "open"


def test_a_refused_season_leaves_nothing_behind(world):
    twice = new_season("twice") | {"programs": PROGRAMS * 2}
    assert world.council.post("/api/council/seasons", twice).status_code == 422
    assert world.council.get("/api/council").json["seasons"] == ["2030"]


def test_an_address_corrected_after_the_release_reaches_the_program(world):
    world.played_out().council.do(world.path_of(A), {"email": "new@example.org"})
    group = world.program("galil").get("/result").json["result"]["group"]
    assert group[0]["email"] == "new@example.org"
