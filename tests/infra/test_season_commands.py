"""The council's work from the command line."""

import json
import os

import pytest

from infra.local.stack import local_stack
from matcher_lambda.season.deployment import utc_now
from matcher_lambda.season.members import admit_member
from tests.support import people
from tests.support.command import mechinot
from tests.support.people import A, B
from tests.support.world import Actor


@pytest.fixture
def season(tmp_path):
    with local_stack(now=lambda: people.START) as deployment:
        link = admit_member(deployment, "Test Member").link(deployment.site_url, "en")

        def run(*arguments, status=0):
            options = {"cwd": tmp_path, "env": {**os.environ, "MECHINOT_LINK": link}}
            done = mechinot("season", *arguments, status=status, **options)
            return done.stderr if status else json.loads(done.stdout or "null")

        yield run


def test_a_season_from_creation_to_erasure(season, tmp_path):
    (tmp_path / "season.json").write_text(json.dumps(people.new_season()))
    (tmp_path / "roster.csv").write_text(people.ROSTER)
    (tmp_path / "galil.json").write_text(json.dumps(people.REPORTS["galil"]))
    season("create", "season.json")
    season("roster", "roster.csv")
    season("submit", "galil.json", "--program", "galil")
    for candidate_id in (A, B):
        season("submit", "galil", "negev", "--candidate", candidate_id)
    assert len(season("candidates", "--group", "ranked_missing")) == 2
    dry = season("dry-run")
    season("close")
    assert "golan, negev" in season("run", status=2)
    review = season("run", "--without", "golan", "--without", "negev")
    assert season("diff", dry["id"], review["id"]) == {"changed": []}
    assert "--yes" in season("release", review["id"], status=2)
    season("release", review["id"], "--yes")
    assert "was full" in season("why", "--candidate", B, "--program", "galil")["sentences"][1]
    for file in ("audit.zip", "backup.zip"):
        season("export", file, "--out", file)
    mechinot("verify", tmp_path / "audit.zip")
    season("erase", "2030", "--yes")
    season("restore", "backup.zip")
    assert {"release", "restore"} <= {entry["what"] for entry in season("--season", "2030", "log")}


def test_a_command_without_a_link_says_how_to_give_one():
    environment = {key: value for key, value in os.environ.items() if key != "MECHINOT_LINK"}
    assert "--link" in mechinot("season", "status", status=2, env=environment).stderr


def test_a_member_is_restored_through_the_bucket(world, s3_endpoint):
    world.now = utc_now()
    options = {"env": {**os.environ, "AWS_ENDPOINT_URL": s3_endpoint, "NO_PROXY": "127.0.0.1"}}
    command = ("council", "restore", "Back", "--site-url", "https://example.org/", "--data-bucket")
    link = json.loads(mechinot(*command, world.deployment.data.bucket, **options).stdout)["link"]
    assert Actor(world, link.partition("#")[2], "council").get().json["name"] == "Back"
    assert "absent cannot be used" in mechinot(*command, "absent", status=2, **options).stderr
