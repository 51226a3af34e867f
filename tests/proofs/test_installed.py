"""The product works where there is no checkout, and none of the developers' tools."""

import json
import re
import shutil
import subprocess
import venv
from hashlib import sha256

import pytest

from infra.deployment.packaging import build_zip
from matcher_lambda.version import VERSION
from portal.manual import topics
from tests.proofs.wheels import pip
from tests.support.command import demo_running, mechinot
from tests.support.live import served_world
from tests.support.people import B
from tests.support.shared import ROOT
from tests.support.whole_season import SEATS, play_whole_season
from tests.support.world import http


def a_wheel(folder):
    pip("wheel", "--no-deps", f"--wheel-dir={folder}", ROOT)
    [wheel] = folder.glob("*.whl")
    return wheel


def a_git_url(folder):
    """Of the files as they are now, committed or not."""
    git = ["git", f"--git-dir={folder / 'repository'}", "-c", "user.name=-", "-c", "user.email=-"]
    subprocess.run([*git, "init", "--quiet", "--bare"], check=True)
    for step in (["add", "--all"], ["commit", "--quiet", "--no-gpg-sign", "--message=All"]):
        subprocess.run([*git, f"--work-tree={ROOT}", *step], cwd=ROOT, check=True)
    return f"git+{(folder / 'repository').as_uri()}"


@pytest.mark.usefixtures("offline_pip")
@pytest.mark.parametrize("source", [a_wheel, a_git_url])
def test_demo_match_serve_and_a_dry_run_work_when_installed_from(source, tmp_path):
    venv.create(tmp_path / "venv", with_pip=True)
    pip("install", source(tmp_path), python=tmp_path / "venv/bin/python")
    there = {"program": tmp_path / "venv/bin/mechinot", "cwd": tmp_path}

    assert mechinot("--version", **there).stdout.strip() == VERSION
    market = shutil.copy(ROOT / "examples/market.json", tmp_path)
    result = mechinot("match", market, "--json", **there).stdout
    assert json.loads(result)["assignment"]
    assert result == mechinot("match", market, "--json").stdout

    plan = mechinot("deploy", "--dry-run", **there).stdout
    assert re.search(r"SHA-256 (\w+)", plan)[1] == sha256(build_zip()).hexdigest()

    with demo_running(**there) as links:
        assert {http.get(link).status_code for link in links.values()} == {200}

    with served_world(tmp_path / "data", program=there["program"]) as world:
        pages = (f"{world.server.url}/he/{topic.page}.html" for topic in topics())
        assert {http.get(page).status_code for page in pages} == {200}
        play_whole_season(world.with_season())
        assert world.candidate(B).get("/result").json["result"]["program"] == SEATS[B]
