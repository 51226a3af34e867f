"""Dry runs, reports and the audit bundle."""

import io
import json
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from matcher_lambda import match
from matcher_lambda.core.lottery import lottery_order
from tests.support.command import mechinot
from tests.support.markets import market_of
from tests.support.people import NAMES, A, B, D
from tests.support.workbooks import edited_zip
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

RUN = "official-1"


def dry_run(world, **asked):
    return world.job(world.council.do("/runs", asked))["id"].removeprefix("dry-")


def test_a_dry_run_changes_nothing_and_two_can_be_compared(world):
    first = dry_run(world.with_submissions())
    assert world.candidate(B).rank("golan", replaces=1).status_code == 200
    second = dry_run(world, mechanism="stable")
    assert world.council.get(f"/runs/{second}/since/{first}").json["changed"] == [
        {"id": B, "name": NAMES[B], "before": "negev", "after": None},
        {"id": D, "name": NAMES[D], "before": None, "after": "negev"},
    ]
    runs = world.council.get("/runs").json["runs"]
    assert [len(run["comparison"]) for run in runs] == [5, 5]
    assert world.candidate(A).get("/result").json["result"] is None
    assert codes(world.council.post("/release", {"run": second})) == ["no_run_to_release"]
    secret = json.loads(world.stored()[world.season.keys.lottery])["secret"]
    assert [key for key, content in world.stored().items() if secret.encode() in content] == [
        world.season.keys.lottery
    ]


def test_the_release_mails_everyone(world):
    world.with_submissions().run()
    world.outbox.clear()
    world.release()
    assert len({mail["To"] for mail in world.outbox}) == len(world.outbox) == 6


def test_why_is_answered_by_name_or_id_for_any_pair(world):
    council = world.played_out().council
    sentences = council.do(f"/runs/{RUN}/why", {"candidate": "bet", "program": "galil"})[
        "sentences"
    ]
    assert "School = North High was full (1 of 1)" in sentences[1]
    assert (
        "offered no seats and ranked nobody"
        in council.do(f"/runs/{RUN}/why", {"candidate": A[1:], "program": "golan"})["sentences"][1]
    )
    assert len(council.do(f"/runs/{RUN}/why", {"program": "galil"})["sentences"]) == 1


def test_a_programs_inquiry_gives_away_no_ranking_and_no_roster_detail(world):
    def inquiry(ranking):
        world.with_season(f"s{len(ranking)}").with_submissions().candidate(A).rank(
            *ranking, replaces=1
        )
        world.candidate(B).rank("galil", replaces=1)
        world.run()
        return world.export("inquiry.html", run=RUN, program="negev").decode()

    not_listed, listed_lower = inquiry(["galil"]), inquiry(["galil", "negev"])
    assert not_listed == listed_lower
    assert f"{A} either did not list" in not_listed
    of_galil = world.export("inquiry.html", run=RUN, program="galil").decode()
    assert "School was full" in of_galil
    assert not any(secret in of_galil + not_listed for secret in ("North High", NAMES[A], NAMES[B]))


def test_the_report_comes_as_a_page_a_file_and_a_workbook_with_names_as_text(world):
    world.import_roster(f"ID,Name\n{B},=<b>x</b>\n".encode())
    world.played_out()
    page = world.council.get(f"/runs/{RUN}/report").json["html"]
    whole = world.export("report.html", run=RUN).decode()
    assert page.strip() in whole
    assert "Improved match (2019) / promises first, then targets" in page
    assert "pareto" not in whole
    assert "=&lt;b&gt;x" in whole
    assert "<b>" not in whole
    assert "http" not in whole
    book = load_workbook(io.BytesIO(world.export("report.xlsx", run=RUN)))
    assert dict(book["In figures"].values)["Matched"] == 3
    assert "pareto" not in str(list(book["In figures"].values))
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)


@pytest.fixture
def bundle(world, tmp_path):
    (tmp_path / "audit.zip").write_bytes(world.played_out().export("audit.zip", run=RUN))
    return tmp_path / "audit.zip"


def test_the_bundle_is_checked_against_the_commitment_that_was_noted(world, bundle):
    mechinot("verify", bundle, "--commitment", world.season.record.commitment.upper())
    assert (
        "not the one that you gave"
        in mechinot("verify", bundle, "--commitment", "0" * 64, status=1).stdout
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (f'"{D}": null', f'"{D}": "galil"', "recomputing gives unplaced"),
        ('"lottery":null', '"lottery":REVERSED', "sets an order"),
        ('"is_rehearsal": false', '"is_rehearsal": true', "does not fit the commitment"),
    ],
)
def test_a_changed_bundle_is_rejected(world, bundle, old, new, message):
    new = new.replace("REVERSED", json.dumps(lottery_order(NAMES, world.snapshot().seed)[::-1]))
    bundle.write_bytes(edited_zip(bundle.read_bytes(), old.encode(), new.encode()))
    assert message in mechinot("verify", bundle, status=1).stdout


def test_the_lottery_stays_secret_from_the_council_until_release(world):
    world.with_submissions().run()
    for file in ("audit.zip", "anonymised.json"):
        job = world.job(world.council.do("/exports", {"file": file, "run": RUN}))
        assert job["problems"][0]["code"] == "audit_before_release"


def test_the_anonymised_export_names_nobody_and_matches_alike(world, bundle):
    content = world.export("anonymised.json", run=RUN).decode()
    assert not any(text in content for text in (*NAMES, "Test", "High", "galil", "School"))
    official = json.loads(ZipFile(bundle).read("result.json"))["assignment"]
    programs = {None: None, "galil": "p1", "negev": "p3"}
    again = match(market_of(json.loads(content))).assignment
    assert list(again.values()) == [programs[program] for program in official.values()]
