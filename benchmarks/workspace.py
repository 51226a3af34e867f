"""How soon a program's workspace opens, and what saving one cell costs, as it grows."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.calls import Calls
from benchmarks.chromium import launch_chromium
from benchmarks.pages import seconds_to_open
from benchmarks.seasons import MEMBER, empty_season
from benchmarks.served import Served
from infra.generation.market import Size, generate_market
from infra.local.cast import Cast
from infra.local.stack import local_stack
from infra.local.year.assessing import arrival, assessment
from infra.server.folder import DataFolder
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    EntryDocument,
    MarketDocument,
    ProgramDocument,
)
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.parties.imported_rows import enrol
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.members import admit_member
from matcher_lambda.season.visits.bookings import Application, Bookings, change_bookings
from matcher_lambda.season.workspace.parts import save_edits

_ROWS = 1_000


def large_workspace(scratch: Path) -> None:
    """Every row is a ranked applicant, whom two colleagues have assessed."""
    market = generate_market(Size.at_scale(1), "1")
    program = market.programs[0]
    with Served(scratch / "data") as server, sync_playwright() as playwright:
        deployment = DataFolder(server.data).deployment()
        cast, browser = _cast(deployment, market), launch_chromium(playwright)
        fill_workspace(cast, program, market.candidates[:_ROWS])
        link = partial(cast.staff_token(program.id).link, deployment.site_url, "en")
        signs = {link("index"): "#commitment", link("editor"): "#candidates tbody tr"}
        home, own = seconds_to_open(browser, signs, tries=11)
        print(f"The home page opens in {home:.2f} s")
        print(f"{_ROWS:,} rows open in {own:.2f} s (x{own / home:.1f})")
    with local_stack() as deployment:
        cast, calls = _cast(deployment, market), Calls(deployment.data)
        for rows, program in zip((10, 100, _ROWS), market.programs, strict=False):
            fill_workspace(cast, program, market.candidates[:rows])
            path = f"programs/{cast.season.program(program.id).handle}/workspace/edits"
            edit = {"row": market.candidates[0].id, "field": "note-", "value": "Generated"}
            calls.by_operation.clear()
            with cast.client(cast.staff_token(program.id)) as staff:
                staff.post(path, {"edits": [edit]})
            print(f"Saving a cell among {rows:,} rows: {dict(calls.by_operation)}")


def _cast(deployment: Deployment, market: MarketDocument) -> Cast:
    return Cast(empty_season(deployment, market), admit_member(deployment, MEMBER))


def fill_workspace(
    cast: Cast, program: ProgramDocument, people: Sequence[CandidateDocument]
) -> None:
    season = cast.season
    party = season.program(program.id)
    for candidate in people:
        enrol(season, candidate)
    applied = {season.candidate(own.id).handle: Application(at=season.now()) for own in people}
    change_bookings(season, program.id, lambda _: Bookings(applications=applied))
    ranking = (EntryDocument(candidate=own.id, rank=1 + at // 10) for at, own in enumerate(people))
    cast.submit_report(program.with_ranking(ranking), {own.id: own.name or "" for own in people})
    staff = ProgramAccess(season, party, season.listing(party.handle))
    save_edits(staff, [edit for own in people for edit in arrival(own, None, is_suitable=True)])
    for name in ("Generated colleague 1", "Generated colleague 2"):
        each = (assessment(own, name, at / len(people), "en") for at, own in enumerate(people))
        save_edits(replace(staff, by=name), [edit for edits in each for edit in edits])
    with cast.client(cast.staff_token(program.id)) as client:
        client.get(f"programs/{party.handle}/workspace")
