"""`mechinot serve`, as a process of its own. tests/proofs kills it at real size."""

import json
import os
import re
import signal

import pytest

from benchmarks.served import Served
from infra.server.folder import DataFolder
from tests.support.command import mechinot
from tests.support.live import LiveWorld, served_world, wait_until
from tests.support.people import ASSIGNMENT, NAMES, A, B
from tests.support.whole_season import SEATS, play_whole_season
from tests.support.world import Actor, codes, http, token_in


@pytest.fixture(scope="module")
def live(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    with served_world(folder / "data", [f"--backups={folder / 'backups'}"]) as world:
        yield world


def restore(world, archive):
    job = Actor(world, world.council.token, "council/restore").submit(archive).json
    assert world.job(job)["state"] == "done"


@pytest.mark.slow
def test_a_whole_season_outlasts_a_restart_and_an_erasure_leaves_no_bytes(live):
    play_whole_season(live.with_season("2030"))
    mailed = token_in([mail for mail in live.outbox if mail["To"] == "bet@example.org"][-1])
    assert live.server.stop() == 0
    assert "#council" not in live.server.start()
    assert Actor(live, mailed, "candidate").get("/result").json["result"]["program"] == SEATS[B]

    def files_with(text):
        files = (path for path in live.server.data.iterdir() if path.is_file())
        return [path.name for path in files if text.encode() in path.read_bytes()]

    assert files_with("he@example.org")
    job = live.erase("990000044")
    assert (job["state"], [own["code"] for own in job["problems"]]) == ("done", ["backups_hold"])
    assert files_with("he@example.org") == files_with("Test He") == []
    assert files_with(NAMES[A])


def test_a_backup_moves_a_season_to_s3_and_back_with_its_links(live, world):
    live.with_season("moving").with_submissions()
    token, world.season_id = live.candidate(A).token, "moving"
    restore(world, live.export("backup.zip"))
    world.run()
    world.release()
    live.council.do("/erase", {"confirm": "moving"})
    restore(live, world.export("backup.zip"))
    assert Actor(live, token, "candidate").get("/result").json["result"]["program"] == ASSIGNMENT[A]


def test_the_doctor_is_content_and_a_member_can_be_recovered(live, terminal):
    data = live.server.data
    wait_until(lambda: not live.council.get("/api/council").json["backups"]["is_overdue"])
    assert set(re.findall(r"(?m)^(\w+)  ", terminal("doctor", "--data", data).out)) == {"ok"}
    link = json.loads(terminal("council", "recover", "Back", "--data", data).out)["link"]
    assert link.startswith(live.server.url)
    assert Actor(live, link.partition("#")[2], "council").get().json["name"] == "Back"
    assert "holds no data" in terminal("doctor", "--data", data.parent, status=2).err


def test_a_copy_of_a_running_server_serves_the_same_links(live, terminal, tmp_path):
    live.with_season("copied").candidate(A).rank("negev")
    copy = tmp_path / "data" / "mechinot.sqlite3"
    for _ in range(2):
        terminal("backup", "--data", live.server.data, "--out", copy)
    with Served(copy.parent):
        restored = LiveWorld(DataFolder(copy.parent).deployment(), [])
        me = Actor(restored, live.candidate(A).token, "candidate")
        assert me.get().json["submission"]["ranking"] == ["negev"]
        assert Actor(restored, live.council.token, "council").get().json["current"] == "copied"


def test_an_oversize_body_is_refused_without_being_held(live):
    before = live.server.megabytes()
    for path, status in (("/api/visitor/registration", 413), ("/storage", 403)):
        headers = {"Content-Type": "application/x-www-form-urlencoded"}
        answer = http.post(live.server.url + path, b"0" * 60_000_000, headers=headers)
        assert answer.status_code == status
    assert live.server.megabytes() - before < 40


def test_a_second_server_on_the_folder_is_refused(live):
    refused = mechinot("serve", "--data", live.server.data, "--port", 0, status=2)
    assert "Another mechinot serve" in refused.stderr
    assert DataFolder(live.server.data).signer.site_url == live.server.url


def test_a_matcher_that_dies_is_replaced_and_its_job_is_finished(live):
    live.with_season("orphan")
    os.kill(live.server.process_ids()[1], signal.SIGKILL)
    wait_until(lambda: http.get(f"{live.server.url}/health").status_code == 503)
    assert live.job(live.council.post("/readiness").json)["state"] == "done"
    assert http.get(f"{live.server.url}/health").json() == dict.fromkeys(
        ("database", "disk", "matcher"), True
    )


def test_visitors_are_throttled_by_address_and_holders_of_links_are_not(live):
    def status(address, path="visitor/registration", **headers):
        headers["X-Forwarded-For"] = address
        return http.get(f"{live.server.url}/api/{path}", headers=headers).status_code

    assert [status(f"2001:db8::{n}") for n in range(1, 122)].index(429) == 120
    assert status("2001:db8:1::1") != 429
    assert status("2001:db8::1", "council", Authorization=f"Bearer {live.council.token}") == 200


def test_without_mail_the_first_link_is_printed_and_the_others_are_exported(tmp_path):
    with Served(tmp_path / "data") as server:
        world = LiveWorld(DataFolder(server.data).deployment(), []).with_season()
        first = Actor(world, re.search(r"#(council\S+)", server.printed)[1], "council")
        assert first.get().json["can_mail"] is False
        assert codes(world.council.post("/mailings", {"audience": "staff", "letter": "link"}))
        assert world.export("links.csv").count(server.url.encode()) == 7
        assert http.get(f"{server.url}/outbox.html").status_code == 404
        assert server.data.stat().st_mode & 0o077 == 0


def test_the_public_address_stays_when_a_later_start_leaves_it_out(tmp_path):
    DataFolder(tmp_path, "https://match.example.org")
    with Served(tmp_path) as server:
        assert "https://match.example.org/en/council.html#" in server.printed


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        (["--smtp=smtp://127.0.0.1"], "both --smtp and --mail-sender"),
        (["--host=0.0.0.0"], "also give --url"),
        (["--url=https://example.org/match"], "with no path"),
        (["--smtp=127.0.0.1:25", "--mail-sender=a@example.org"], "--smtp must be"),
        (["--smtp=smtps://me:secret@127.0.0.1", "--mail-sender=a@example.org"], "never put"),
    ],
)
def test_a_wrong_option_is_refused_before_anything_is_made(terminal, tmp_path, options, advice):
    said = terminal("serve", "--data", tmp_path / "data", *options, status=2).err
    assert advice in " ".join(re.sub(r"\x1b\[[0-9;]*m|│", " ", said).split())
    assert not (tmp_path / "data").exists()
