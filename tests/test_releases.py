"""What each release stored still opens, and what it offered is still there."""

import inspect
import json
import re
from urllib.parse import urlsplit

import pytest
from packaging.version import Version

from matcher_lambda.season.records.stored_kinds import _kinds, kind_of
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.keys import SEASONS, SeasonKeys
from matcher_lambda.season.storage.store import Blob, parse_stored
from tests.support.after_match import AfterMatch
from tests.support.bodies import WORDS
from tests.support.contract import check_answer
from tests.support.live import served_world, wait_until
from tests.support.memory import MemoryWorld
from tests.support.people import ASSIGNMENT, NAMES, RANKINGS, A, B, C, D
from tests.support.shared import ROOT
from tests.support.stored_answers import assert_answers
from tests.support.stored_season import blanks_of_messages, public_names
from tests.support.stored_server import CONFIRM_BY
from tests.support.whole_season import SEATS
from tests.support.workbooks import members_of
from tests.support.workspace import Colleague
from tests.support.world import Actor, World, http

KEPT = ROOT / "tests" / "releases"
RELEASES = {
    Version(json.loads(about.read_bytes())["software"]): about.parent
    for about in sorted(KEPT.glob("*/about.json"))
}
SERVED = sorted(path.parent for path in KEPT.glob("*/served.zip"))
HOMES = {"candidate": "candidate", "staff": "programs"}


def name_of(folder):
    return folder.name


def since(version):
    folders = [folder for own, folder in RELEASES.items() if own >= Version(version)]
    return pytest.mark.parametrize("folder", folders, ids=name_of)


@pytest.fixture(params=RELEASES.values(), ids=name_of)
def folder(request):
    return request.param


@pytest.fixture
def about(folder):
    about = json.loads((folder / "about.json").read_bytes())
    if about["software"] == "0.2.0":
        about["answers"] = [one | {"answer": corrected(one)} for one in about["answers"]]
    return about


@pytest.fixture
def upgraded(request, folder):
    """Today's code over that release's data bucket."""
    if request.node.get_closest_marker("on_s3"):
        world = World(request.getfixturevalue("s3_endpoint"))
    else:
        world = MemoryWorld()
        world.check = check_answer
    for key, content in members_of((folder / "bucket.zip").read_bytes()).items():
        world.deployment.data.write(key, content)
    return world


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


def restore(world, archive):
    """Into the season that `world` is at."""
    restoring = Actor(world, world.council.token, "council/restore")
    assert world.job(restoring.submit(archive).json)["state"] == "done"


def final_list_after_a_round(world):
    """Of a released season. B confirms and waits for galil, where A gives up a seat."""
    after, settings = AfterMatch(world), world.council.get("/settings").json["season"]["settings"]
    world.council.do("/settings", settings | {"waiting_lists": True, "confirm_by": CONFIRM_BY})
    assert after.answer(B, "negev", waits=True).status_code == 200
    after.leave(A, "galil")
    after.play_round()
    listed = {row["ID"]: row["Program"].lower() for row in after.final_list()}
    assert listed == {id_: seat for id_, seat in after.seats().items() if seat}
    return listed


def assert_goes_on_to_its_final_list(world):
    """Of an open season with the usual submissions."""
    assert (world.run()["state"], world.release()["state"]) == ("done", "done")
    assert world.placements() == ASSIGNMENT
    assert final_list_after_a_round(world) == {B: "galil", C: "galil", D: "negev"}


def assert_holds_a_round(world, software):
    """Of 2030, where D took galil's offer. Before 0.3.0 that ended the wait for negev."""
    seat = "galil" if Version(software) < Version("0.3.0") else "negev"
    assert final_list_after_a_round(world) == {B: "galil", D: seat}


def test_every_link_gets_the_answers_that_it_got(upgraded, about):
    assert_answers(upgraded, about["answers"])
    # Its runs were stored with no figures by attribute.
    answer = upgraded.council.post("/runs/official-1/breakdown", {"by": "school"})
    assert "North High" in answer.json["html"]


@pytest.mark.on_s3
def test_an_open_season_goes_on_to_its_final_list(upgraded, about):
    upgraded.season_id = "2031"
    handed_in = upgraded.candidate(A).submit_ticket(about["ticket"]).json
    assert (handed_in["revision"], handed_in["ranking"]) == (2, ["negev"])
    upgraded.candidate(A).rank(*RANKINGS[A], replaces=2)
    assert_goes_on_to_its_final_list(upgraded)
    assert {id_: upgraded.counted(id_) for id_ in RANKINGS} == RANKINGS


@pytest.mark.parametrize("folder", [RELEASES[Version("0.1.0")]], ids=name_of)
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


def test_a_released_season_can_turn_on_waiting_lists_and_hold_a_round(upgraded, about):
    assert_holds_a_round(upgraded, about["software"])


def test_a_backup_restores_with_its_links(s3_endpoint, folder, about):
    world = World(s3_endpoint)
    restore(world, (folder / "backup.zip").read_bytes())
    assert_answers(world, [one for one in about["answers"] if "_2030_" in one["token"]])


@since("0.2.0")
def test_a_workspace_opens_with_its_notes_and_takes_its_workbook_back(upgraded, folder):
    upgraded.season_id = "2029"
    staff = Colleague.of(upgraded, "negev")
    assert staff.rows[B]["note-Test Dana"] == "A generated note"
    ticket = upgraded.acting_for("negev").upload((folder / "workspace.xlsx").read_bytes())
    assert staff.do("/workspace/changes", {"ticket": ticket})["changes"] == []


@since("0.2.0")
def test_a_season_that_used_everything_restores_with_its_links(folder, about):
    world = MemoryWorld()
    world.season_id = "2029"
    restore(world, (folder / "backup-2029.zip").read_bytes())
    assert_answers(world, [one for one in about["answers"] if "_2029_" in one["token"]])


def test_every_stored_object_is_still_read_as_its_kind(folder):
    for key, content in members_of((folder / "bucket.zip").read_bytes()).items():
        if key.startswith(SEASONS):
            kind = kind_of(SeasonKeys(key.split("/")[1]), key)
            assert isinstance(parse_stored(key, Blob(content, ""), kind.model), kind.model)


def test_the_newest_release_keeps_an_object_of_every_kind():
    """After a new kind is declared, this asks for a new version and its own folder."""
    folder, season = RELEASES[max(RELEASES)], SeasonKeys("any")
    stored = [
        re.sub(r"^(seasons|inbox)/\d+/", r"\1/any/", key)
        for bucket in ("bucket.zip", "site.zip")
        for key in members_of((folder / bucket).read_bytes())
    ]
    met = {kind_of(season, key).pattern for key in stored if key.startswith(season.root)}
    unmet = {kind.pattern for _, kind in _kinds(season)} - met
    assert unmet == {f"{prefix}*" for prefix in season.old_copies}

    in_inbox = re.findall(r"{self\.inbox}(\w+/)", inspect.getsource(SeasonKeys))
    elsewhere = [value for name, value in vars(keys).items() if re.fullmatch("[A-Z][A-Z_]+", name)]
    prefixes = {season.inbox + name for name in in_inbox} | {
        value for value in elsewhere if isinstance(value, str)
    }
    assert {own for own in prefixes if not any(key.startswith(own) for key in stored)} == set()


@since("0.3.0")
def test_notices_that_waited_are_sent(upgraded):
    upgraded.season_id = "2031"
    upgraded.tick(minutes=5)
    told = {mail["To"] for mail in upgraded.outbox if WORDS["subject"] in mail["Subject"]}
    assert told >= {f"{name[5:].lower()}@example.org" for name in NAMES.values()}


@since("0.3.0")
def test_the_files_that_users_keep_are_read_as_they_were(upgraded, folder, terminal):
    result = json.loads(terminal("match", folder / "market.xlsx", "--json").out)
    assert result["assignment"] == {A: "galil", B: "galil", C: "negev", D: None}

    [sheet] = json.loads(terminal("check", folder / "roster.csv", "--json").out)["account"][
        "sheets"
    ]
    [table] = sheet["tables"]
    assert [own["meaning"] for own in table["columns"]][:3] == ["id", "name", "values:gender"]
    assert table["count"] == 1

    upgraded.season_id = "2031"
    council = upgraded.council
    ticket = council.upload((folder / "translation.xlsx").read_bytes(), at="/words")
    checked = council.do("/words/checks", {"language": "qaa", "ticket": ticket})
    assert (checked["warnings"], checked["same"]) == ([], 10)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["data", "backup.sqlite3"])
@pytest.mark.parametrize("folder", SERVED, ids=name_of)
def test_a_servers_folder_or_backup_opens_whole_and_goes_on(folder, source, tmp_path):
    kept, data = members_of((folder / "served.zip").read_bytes()), tmp_path / "data"
    about = json.loads(kept["about.json"])
    data.mkdir(mode=0o700)
    for name in (name for name in kept if name.startswith(source)):
        (tmp_path / name.replace("backup.", "data/mechinot.")).write_bytes(kept[name])
    with served_world(data) as world:
        assert "#council" not in world.server.printed
        assert_answers(world, about["answers"], but=["now"])
        for link in map(urlsplit, about["mailed"]):
            assert http.get(world.server.url + link.path).status_code == 200
            role = link.fragment.partition("_")[0]
            assert Actor(world, link.fragment, HOMES[role]).get().status_code == 200
        world.season_id = "2031"
        assert Colleague.of(world, "negev").rows[B]["note-Test Dana"] == "A generated note"
        assert world.outbox == []
        assert_goes_on_to_its_final_list(world)
        wait_until(lambda: world.mail_to("dalet@example.org"))
        world.season_id = "2030"
        assert_holds_a_round(world, about["software"])


@pytest.mark.parametrize("folder", SERVED, ids=name_of)
def test_a_backup_of_an_open_season_goes_on_to_its_final_list(folder):
    world = MemoryWorld()
    world.season_id = "2031"
    restore(world, members_of((folder / "served.zip").read_bytes())["backup-2031.zip"])
    assert_goes_on_to_its_final_list(world)


def test_an_audit_bundle_verifies(folder, terminal):
    for bundle in folder.glob("audit*.zip"):
        assert "recomputed match is the same" in terminal("verify", bundle).out


def test_no_public_name_route_command_or_flag_has_gone(s3_endpoint, about):
    assert set(about["names"]) - set(public_names(World(s3_endpoint))) == set()


def test_every_message_that_can_have_been_stored_can_still_be_told(about):
    today = blanks_of_messages()
    for key, blanks in about["messages"].items():
        assert set(today[key]) <= set(blanks), key
