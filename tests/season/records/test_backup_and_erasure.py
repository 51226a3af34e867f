from datetime import timedelta

import pytest

from matcher_lambda.season.worker import JobCrashedError
from tests.support.command import mechinot
from tests.support.people import ASSIGNMENT, NAMES, REPORTS, A, B, C
from tests.support.workbooks import edited_zip, program_workbook
from tests.support.world import Actor, World, codes

pytestmark = pytest.mark.in_memory


def restore(world, archive):
    restorer = Actor(world, world.council.token, "council/restore")
    answer = restorer.submit(archive)
    world.work()
    return answer


def erase(world):
    world.council.do("/erase", {"confirm": world.season_id})


@pytest.mark.on_s3
def test_a_backup_restores_on_another_deployment_with_its_links(world):
    token = world.played_out().candidate(A).token
    archive, elsewhere = world.export("backup.zip"), World(world.s3.meta.endpoint_url)
    assert restore(elsewhere, archive).status_code == 202
    assert Actor(elsewhere, token, "candidate").get("/result").json["result"]["program"] == "galil"
    assert elsewhere.placements() == ASSIGNMENT
    assert (
        elsewhere.candidate(C).post("/aftermarket/give-up", {"program": "galil"}).status_code == 200
    )


def test_a_season_is_shut_until_it_is_wholly_restored(world):
    candidate, archive = world.with_submissions().candidate(A), world.export("backup.zip")
    assert codes(restore(world, archive)) == ["season_exists"]
    erase(world)
    Actor(world, world.council.token, "council/restore").submit(archive)
    assert codes(candidate.get()) == ["season_unavailable"]
    world.work()
    assert candidate.get().json["submission"]["ranking"] == ["galil", "negev"]


@pytest.mark.on_s3
@pytest.mark.parametrize(
    "spoil", [lambda a: a[:-99], lambda a: edited_zip(a, b'"id":"2030"', b'"id":"x"')]
)
def test_what_is_no_backup_is_refused(world, spoil):
    archive, elsewhere = world.export("backup.zip"), World(world.s3.meta.endpoint_url)
    assert codes(restore(elsewhere, spoil(archive))) == ["not_a_backup"]
    assert elsewhere.council.get("/api/council").json["seasons"] == []


def test_erasing_a_season_leaves_no_version_of_it_and_spares_the_others(world):
    other = world.with_season("20").candidate(A)
    world.with_season("2").played_out().export("backup.zip")
    assert codes(world.council.post("/erase", {"confirm": "20"})) == ["erase_unconfirmed"]
    candidate = world.candidate(A)
    erase(world)
    assert [key for key, _ in world.every_version() if "/2/" in key] == []
    assert world.stored(world.deployment.site) == {}
    assert (codes(candidate.get()), other.get().status_code) == (["bad_link"], 200)


@pytest.mark.on_s3
def test_erasing_a_person_leaves_no_trace_and_a_match_that_still_verifies(world, tmp_path):
    world.with_submissions()
    rows = [[NAMES[A], int(A), 0], [NAMES[B], B, 1]]
    world.program("golan").submit(program_workbook(rows), replaces=1)
    world.program("golan").do(
        "/messages", {"kind": "reserved", "candidates": [A], "line": NAMES[A]}
    )
    world.council.do("/runs")
    world.run()
    world.release()
    world.candidate(A).do("/aftermarket/give-up", {"program": "galil"})
    world.candidate(A).do("/aftermarket/seeking", {"seeking": True})
    world.council.do("/readiness")
    world.export("links.csv")
    candidate = world.candidate(A)

    assert world.job(world.council.do(f"{world.path_of(A)}/erase"))["state"] == "done"
    traces = (A[1:], NAMES[A], "alef@")
    assert [
        key for key, content in world.every_version() if any(t.encode() in content for t in traces)
    ] == []
    assert codes(candidate.get()) == ["link_revoked"]
    assert world.program("galil").get("/aftermarket").json["free"] == 1
    (tmp_path / "audit.zip").write_bytes(world.export("audit.zip", run="official-1"))
    checked = mechinot(
        "verify", tmp_path / "audit.zip", "--commitment", world.season.record.commitment
    )
    assert "Erased candidates: 1" in checked.stdout
    world.council.do("/unseal")
    assert world.run()["state"] == "done"


@pytest.mark.on_s3
def test_an_erasure_that_dies_half_way_is_finished_by_resuming(world):
    def die():
        raise TimeoutError

    job = world.played_out().council.post(f"{world.path_of(B)}/erase").json
    with world.before("PutObject", "/result.json", die), pytest.raises(JobCrashedError):
        world.work()
    world.council.do(f"/jobs/{job['id']}/resume")
    assert [key for key, content in world.every_version() if B.encode() in content] == []


@pytest.mark.on_s3
def test_a_backup_that_overlaps_the_seal_restores_to_a_season_where_receipts_count(world):
    world.with_submissions().council.do("/close")
    with world.before("ListObjectsV2", "seasons/2030/", lambda: world.council.post("/seal")):
        archive = world.export("backup.zip")
    elsewhere = World(world.s3.meta.endpoint_url)
    restore(elsewhere, archive)
    elsewhere.council.do("/reopen")
    assert elsewhere.candidate(A).rank("negev", replaces=1).status_code == 200
    elsewhere.run()
    assert elsewhere.counted(A) == ["negev"]


@pytest.mark.on_s3
def test_erasing_again_finishes_an_erasure_that_died_within_a_run(world, tmp_path, terminal):
    def die():
        raise ConnectionError

    erase = f"{world.played_out().path_of(A)}/erase"
    with world.before("PutObject", "official-1/result", die), pytest.raises(JobCrashedError):
        world.council.do(erase)
    world.now += timedelta(minutes=1)
    assert world.job(world.council.do(erase))["state"] == "done"
    (tmp_path / "audit.zip").write_bytes(world.export("audit.zip", run="official-1"))
    assert "recomputed match is the same" in terminal("verify", tmp_path / "audit.zip").out


def test_a_backup_that_is_too_large_to_restore_says_so(world, monkeypatch):
    monkeypatch.setattr("matcher_lambda.formats.input.limits.BACKUP_BYTES", 1024)
    job = world.job(world.council.do("/exports", {"file": "backup.zip"}))
    assert [one["code"] for one in job["problems"]] == ["backup_too_large"]
    assert job["download"]


@pytest.mark.parametrize("is_sealed", [False, True])
def test_a_restore_says_what_the_backup_held_and_when_it_was_made(world, is_sealed):
    world.candidate(A).rank("galil")
    world.program("negev").submit(REPORTS["negev"])
    if is_sealed:
        world.run()
    world.now += timedelta(days=1)
    archive = world.export("backup.zip")
    world.now += timedelta(days=1)
    erase(world)
    [account] = world.job(restore(world, archive).json)["problems"]
    assert "as it was on 11.01.2030 14:00" in account["message"]
    assert "Candidates: 4. Lists: 1. Programs: 3. Reports: 1." in account["message"]
