"""The Lambda zip itself, under AWS's own runtime client."""

import io
import sys
from datetime import timedelta
from zipfile import ZipFile

import pytest

from infra.deployment.packaging import Runtime, build_zip
from infra.errors import OperationError
from matcher_lambda.season.state.deployment import utc_now
from tests.proofs.lambda_service import function_running
from tests.proofs.wheels import RUNTIME_CLIENT, lambda_python, pip
from tests.support.command import mechinot
from tests.support.pictures import opened, picture
from tests.support.roles import API, MATCHER
from tests.support.whole_season import SEATS, play_whole_season
from tests.support.world import World

pytestmark = pytest.mark.usefixtures("offline_pip")


def test_it_is_the_same_each_time_and_fits_lambda():
    content = build_zip()
    assert build_zip() == content
    members = ZipFile(io.BytesIO(content)).infolist()
    assert {(one.date_time[0], one.external_attr >> 16) for one in members} == {(1980, 0o100644)}
    assert sum(one.file_size for one in members) < 250_000_000
    binaries = [one.filename for one in members if one.filename.endswith((".so", ".pyd"))]
    assert binaries
    assert all(name.endswith("cpython-313-x86_64-linux-gnu.so") for name in binaries)
    if Runtime().interpreter():
        names = [member.filename for member in members]
        assert sum(name.endswith("-313.pyc") for name in names) == sum(
            name.endswith(".py") for name in names
        )
        bytecode = ZipFile(io.BytesIO(content)).read(
            "matcher_lambda/__pycache__/aws.cpython-313.pyc"
        )
        assert (bytecode[4], b"/var/task/matcher_lambda/aws.py" in bytecode) == (
            1,
            True,
        )  # unchecked


def test_libraries_that_cannot_be_had_are_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))
    with pytest.raises(OperationError, match=r"could not be downloaded.*annotated-types"):
        build_zip()


@pytest.mark.skipif(sys.platform != "linux", reason="the zip holds binaries for Linux")
def test_it_runs_a_whole_season_with_nothing_of_the_checkout(s3_endpoint, tmp_path):
    python, runtime = lambda_python()
    task, client = tmp_path / "task", tmp_path / "client"
    ZipFile(io.BytesIO(build_zip(runtime))).extractall(task)
    pip("install", "--no-compile", f"--target={client}", *runtime.pip_options(), RUNTIME_CLIENT)
    world = World(s3_endpoint)
    world.now = utc_now()
    with (
        function_running(world, API, python, task, client) as world.api,
        function_running(world, MATCHER, python, task, client) as world.matcher,
    ):
        play_whole_season(world.with_season(deadline=(world.now + timedelta(days=1)).isoformat()))
        assert {c: world.candidate(c).get("/aftermarket").json["seat"] for c in SEATS} == SEATS
        staff = world.program("galil")
        logo = {"ticket": staff.upload(picture(kind="JPEG"), at="/page"), "kind": "logo"}
        name = staff.do("/page/submissions", logo)["page"]["logo"]
        published = world.deployment.site.read(world.season.keys.public_picture(name))
        assert opened(published.content).format == "WEBP"
        workbook = world.program("galil").get("/report.xlsx").data
        assert b"Test Alef" in world.export("report.html", run="official-1")
        (tmp_path / "audit.zip").write_bytes(world.export("audit.zip", run="official-1"))
        world.council.do("/unseal")
        assert world.acting_for("galil").submit(workbook, 1, "galil.xlsx").status_code == 200
    # The result that the zip's Python computed is the one that ours does.
    assert "recomputed match is the same" in mechinot("verify", tmp_path / "audit.zip").stdout
