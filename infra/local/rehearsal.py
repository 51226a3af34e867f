"""Carry a market through a whole season on the local stack."""

import secrets
from dataclasses import dataclass
from datetime import timedelta

from infra.errors import OperationError
from infra.local.cast import Cast, Progress
from matcher_lambda.core.result import ChoiceFunction, OfficialMechanism
from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.documents.result_document import ResultDocument
from matcher_lambda.season.parties.programs import ProgramEntry
from matcher_lambda.season.setup.opening import NewSeason, open_season
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.lottery import Lottery
from matcher_lambda.season.state.members import admit_member
from matcher_lambda.season.state.settings import NewSettings
from matcher_lambda.wording import in_every_language, say

_MEMBER = "Rehearsal"


@dataclass(frozen=True)
class Rules:
    mechanism: OfficialMechanism
    choice: ChoiceFunction
    seed: str


def rehearse(
    deployment: Deployment, market: MarketDocument, rules: Rules, progress: Progress
) -> tuple[ResultDocument, bytes]:
    """The result and its audit bundle, once every party has read its own part from the site."""
    cast = _open(deployment, market, rules, progress)
    reports = market.programs
    cast.import_roster(market.candidates)
    cast.all_do("reports", cast.submit_report, reports)
    cast.all_do("rankings", cast.submit_ranking, [c for c in market.candidates if c.ranking])
    run_id = cast.close_run_and_release()

    results = cast.all_do("results", cast.candidate_result, market.candidates)
    seen = {c.id: own["program"] for c, own in zip(market.candidates, results, strict=True)}
    groups = zip(reports, cast.all_do("groups", cast.program_result, reports), strict=True)
    placed = sorted((member["id"], report.id) for report, own in groups for member in own["group"])
    official = deployment.data.require(cast.season.keys.run_part(run_id, "result"), ResultDocument)
    if seen != official.assignment or placed != sorted((c, m) for c, m in seen.items() if m):
        raise OperationError(say("cli.mismatch"))
    return official, cast.export("audit.zip", run_id)


def _open(deployment: Deployment, market: MarketDocument, rules: Rules, progress: Progress) -> Cast:
    settings = NewSettings(
        council=in_every_language("site.name"),
        title=in_every_language("demo.rehearsal"),
        deadline=deployment.now() + timedelta(days=30),
        mechanism=rules.mechanism,
        choice=rules.choice,
        israeli_ids=False,
        registration=False,
    )
    listings = tuple(
        ProgramEntry(id=p.id, name=p.name or p.id, institution=p.institution or None)
        for p in market.programs
    )
    new = NewSeason(id=f"rehearsal-{secrets.token_hex(3)}", settings=settings, programs=listings)
    season = open_season(
        deployment, new, _MEMBER, "rehearsal", Lottery.draw(rules.seed, market.lottery)
    )
    return Cast(season, admit_member(deployment, _MEMBER), progress)
