"""Dry runs, and all that the council can ask of any run."""

import secrets

from flask import Response
from pydantic import StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.council.common import enter, season_routes, started
from matcher_lambda.core.market import Candidate, Market
from matcher_lambda.core.reasons import Explainer
from matcher_lambda.core.result import Mechanism
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.exports.council_files import summary_html
from matcher_lambda.formats.exports.council_report import inquiry
from matcher_lambda.formats.feedback.explanations import Narrator
from matcher_lambda.formats.input.ids import id_key
from matcher_lambda.formats.input.text import fold
from matcher_lambda.season.jobs.job import start_job
from matcher_lambda.season.runs import run_record as runs
from matcher_lambda.season.runs.ledger import current_seats, with_details
from matcher_lambda.season.storage.refusals import ConflictError

routes = season_routes("runs")

_MOST_PEOPLE = 8


class DryRun(Document):
    mechanism: Mechanism | None = None


class Question(Document):
    """`candidate` is an id or part of a name. With none, it asks for the program's inquiry."""

    candidate: StrictStr = ""
    program: StrictStr = ""


def run_view(run: runs.RunRecord) -> dict[str, object]:
    faults = [fault.describe(web.language()) for fault in run.faults]
    return {**dict(run), "faults": faults, "warnings": web.shown(run.warnings)}


def _called(market: Market, text: str) -> list[Candidate]:
    by_id = [c for c in market.candidates if id_key(c.id) == id_key(text.strip())]
    words = list(map(fold, text.split()))
    named = [c for c in market.candidates if c.name and all(word in fold(c.name) for word in words)]
    return (
        by_id or [c for c in named if set(words) <= set(map(fold, (c.name or "").split()))] or named
    )


@routes.get("/runs")
def list_runs(season_id: str) -> Response:
    season, _ = enter(season_id)
    released = season.record.release and season.record.release.run
    listed = [run.model_dump(exclude={"warnings", "faults"}) for run in runs.finished_runs(season)]
    return web.answer({**web.season_view(season), "released": released, "runs": listed})


@routes.post("/runs")
def dry_run(season_id: str) -> Response:
    season, by = enter(season_id)
    mechanism = web.body(DryRun).mechanism or season.record.settings.mechanism
    return started(
        season, start_job(season, "dry", f"dry-{secrets.token_hex(4)}", by, mechanism=mechanism)
    )


@routes.get("/runs/<run_id>/report")
def report(season_id: str, run_id: str) -> Response:
    season, _ = enter(season_id)
    if runs.require_run(season, run_id).faults:
        raise ConflictError("failed_verification")
    names = {one.id: season.program_name(one.id, web.language()) for one in season.record.programs}
    summary = runs.summary_of(season, run_id).renamed(names)
    return web.answer({"html": summary_html(summary, web.language())})


@routes.get("/runs/<run_id>/since/<earlier>")
def difference(season_id: str, run_id: str, earlier: str) -> Response:
    return web.answer({"changed": runs.differences(enter(season_id)[0], earlier, run_id)})


@routes.post("/runs/<run_id>/why")
def why(season_id: str, run_id: str) -> Response:
    (season, _), asked = enter(season_id), web.body(Question)
    market, result = runs.outcome_of(season, run_id, web.language())
    explainer, narrator = Explainer(market, result), Narrator(market, web.language())
    program = next((one for one in market.programs if one.id == asked.program), None)
    if not asked.candidate.strip():
        passed = inquiry(program, result, explainer) if program else []
        return web.answer(
            {"sentences": [narrator.sentence(one.because) for one in passed], "more": 0}
        )
    people, sentences = _called(market, asked.candidate), []
    for one in people[:_MOST_PEOPLE]:
        placed = result.assignment[one.id]
        sentences.append(narrator.placed(one.id, placed))
        if program is None:
            sentences += map(narrator.sentence, explainer.every_pair(one.id))
        elif program.id != placed:
            sentences.append(narrator.sentence(explainer.why_not(one.id, program.id)))
    return web.answer({"sentences": sentences, "more": max(len(people) - _MOST_PEOPLE, 0)})


@routes.get("/aftermarket")
def aftermarket(season_id: str) -> Response:
    season, _ = enter(season_id)
    now = current_seats(season)
    changes = [
        {**dict(change), "official": now.official.programs.get(change.candidate)}
        for change in with_details(season, now.ledger, now.ledger.changes)
    ]
    return web.answer({"free": now.free, "seeking": len(now.ledger.seeking), "changes": changes})
