"""What each release stored still opens, and what it offered is still there."""

import json
from pathlib import Path

import pytest

from matcher_lambda.season.records.stored_kinds import kind_of
from matcher_lambda.season.storage.keys import SEASONS, SeasonKeys
from matcher_lambda.season.storage.store import Blob, parse_stored
from tests.support.after_match import AfterMatch
from tests.support.people import ASSIGNMENT, RANKINGS, A, B
from tests.support.stored_season import blanks_of_messages, public_names
from tests.support.whole_season import SEATS
from tests.support.workbooks import members_of
from tests.support.workspace import Colleague
from tests.support.world import Actor, World

RELEASES = sorted((Path(__file__).parent / "releases").iterdir())
WORDING = ("message", "text", "subject", "paragraphs", "about")


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def folder(request):
    return request.param


@pytest.fixture
def about(folder):
    return json.loads((folder / "about.json").read_bytes())


@pytest.fixture
def upgraded(s3_endpoint, folder):
    """Today's code over that release's data bucket."""
    world = World(s3_endpoint)
    for key, content in members_of((folder / "bucket.zip").read_bytes()).items():
        world.deployment.data.write(key, content)
    return world


def assert_holds(new, old, path):
    """An answer may gain fields, and its sentences may be reworded."""
    if isinstance(old, dict):
        for key in old.keys() - WORDING:
            assert_holds(new[key], old[key], f"{path} > {key}")
    elif isinstance(old, list):
        assert len(new) == len(old), (path, new, old)
        for new_item, old_item in zip(new, old, strict=True):
            assert_holds(new_item, old_item, path)
    else:
        assert new == old, path


def corrected(recorded):
    """Version 0.2.0 showed the seat that was added to a withdrawn program, and its seekers."""
    answer = recorded["answer"]
    if not (
        "2029" in recorded["token"] + recorded["path"] and recorded["path"].endswith("/aftermarket")
    ):
        return answer
    free = answer.get("free")
    right = {"with_seats": [], "seekers": []}
    right["free"] = dict.fromkeys(free, 0) if isinstance(free, dict) else 0
    return answer | {name: right[name] for name in right.keys() & answer.keys()}


def assert_answers(world, recorded):
    assert len(recorded) > 20
    # The log comes first, since today's code may log a look that the release did not.
    for one in sorted(recorded, key=lambda one: not one["path"].endswith("/log")):
        answer = Actor(world, one["token"], "").get(one["path"])
        assert answer.status_code == 200, one["path"]
        assert_holds(answer.json, corrected(one), one["path"])


def test_every_link_gets_the_answers_that_it_got(upgraded, about):
    assert_answers(upgraded, about["answers"])
    # Its runs were stored with no figures by attribute.
    answer = upgraded.council.post("/runs/official-1/breakdown", {"by": "school"})
    assert "North High" in answer.json["html"]


def test_an_open_season_goes_on_to_its_release(upgraded, about):
    upgraded.season_id = "2031"
    assert upgraded.candidate(A).submit_ticket(about["ticket"]).json["revision"] == 2
    assert (upgraded.run()["state"], upgraded.release()["state"]) == ("done", "done")
    assert {id_: upgraded.counted(id_) for id_ in RANKINGS} == RANKINGS | {A: ["negev"]}


@pytest.mark.parametrize("folder", [RELEASES[0]], ids=["format-1"])
def test_an_open_season_takes_no_applications_until_its_council_says_so(upgraded):
    upgraded.season_id = "2031"
    assert not upgraded.candidate(A).get("/applications").json["can_apply"]
    settings = upgraded.council.get("/settings").json["season"]["settings"]
    upgraded.council.do("/settings", settings | {"applications": True})
    assert upgraded.candidate(A).do("/applications", {"program": "galil"})["applications"]


def test_a_released_season_can_be_reported_on_and_corrected(upgraded, folder):
    assert b"Test Alef" in upgraded.export("report.html", run="official-1")
    upgraded.council.do("/unseal")
    workbook = (folder / "galil.xlsx").read_bytes()
    assert upgraded.acting_for("galil").submit(workbook, 1, "galil.xlsx").status_code == 200
    assert (upgraded.run()["state"], upgraded.release()["state"]) == ("done", "done")
    assert upgraded.placements() == ASSIGNMENT
    assert {id_: upgraded.candidate(id_).get("/aftermarket").json["seat"] for id_ in SEATS} == SEATS


def test_a_released_season_can_turn_on_waiting_lists_and_hold_a_round(upgraded):
    after, settings = (
        AfterMatch(upgraded),
        upgraded.council.get("/settings").json["season"]["settings"],
    )
    upgraded.council.do("/settings", settings | {"waiting_lists": True})
    after.answer(B, "negev", waits=True)
    after.leave(A, "galil")
    after.play_round()
    assert after.seats(SEATS) == SEATS | {A: None, B: "galil"}


def test_a_backup_restores_with_its_links(s3_endpoint, folder, about):
    world = World(s3_endpoint)
    restoring = Actor(world, world.council.token, "council/restore")
    assert world.job(restoring.submit((folder / "backup.zip").read_bytes()).json)["state"] == "done"
    assert_answers(world, [one for one in about["answers"] if "_2030_" in one["token"]])


@pytest.mark.parametrize("folder", RELEASES[1:], ids=lambda folder: folder.name)
def test_a_workspace_opens_with_its_notes_and_takes_its_workbook_back(upgraded, folder):
    upgraded.season_id = "2029"
    staff = Colleague.of(upgraded, "negev")
    assert staff.rows[B]["note-Test Dana"] == "A generated note"
    ticket = upgraded.acting_for("negev").upload((folder / "workspace.xlsx").read_bytes())
    assert staff.do("/workspace/changes", {"ticket": ticket})["changes"] == []


@pytest.mark.parametrize("folder", RELEASES[1:], ids=lambda folder: folder.name)
def test_a_season_that_used_everything_restores_with_its_links(s3_endpoint, folder, about):
    world = World(s3_endpoint)
    restoring = Actor(world, world.council.token, "council/restore")
    started = restoring.submit((folder / "backup-2029.zip").read_bytes()).json
    world.season_id = "2029"
    assert world.job(started)["state"] == "done"
    assert_answers(world, [one for one in about["answers"] if "_2029_" in one["token"]])


def test_every_stored_object_is_still_read_as_its_kind(folder):
    for key, content in members_of((folder / "bucket.zip").read_bytes()).items():
        if key.startswith(SEASONS):
            kind = kind_of(SeasonKeys(key.split("/")[1]), key)
            assert isinstance(parse_stored(key, Blob(content, ""), kind.model), kind.model)


def test_an_audit_bundle_verifies(folder, terminal):
    for bundle in folder.glob("audit*.zip"):
        assert "recomputed match is the same" in terminal("verify", bundle).out


def test_no_public_name_route_command_or_flag_has_gone(s3_endpoint, about):
    assert set(about["names"]) - set(public_names(World(s3_endpoint))) == set()


def test_every_message_that_can_have_been_stored_can_still_be_told(about):
    today = blanks_of_messages()
    for key, blanks in about["messages"].items():
        assert set(today[key]) <= set(blanks), key
