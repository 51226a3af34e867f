"""What a program's own seats and quotas cost it in the released match."""

from flask import Blueprint

from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import program_only
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.trials.findings import effects_of
from matcher_lambda.season.trials.own_costs import OwnCosts, costs_of
from matcher_lambda.season.trials.trial_job import start_search

routes = Blueprint("program_costs", __name__, url_prefix="/api/programs/<handle>")


class AskedCosts(Answer):
    """Until it `is_ready`, so many of the `total` trials are `done`, and it should be asked again.

    A program with a priority rule gets no `costs`.
    """

    is_ready: bool
    done: int = 0
    total: int = 0
    costs: OwnCosts | None = None


@routes.post("/result/costs")
@program_only
def costs(program: ProgramAccess) -> AskedCosts:
    """What its seats and quotas cost it. The first program to ask starts the work for all."""
    season = program.season
    if season.record.release is None:
        raise ConflictError("not_released")
    found = effects_of(season, run_id := season.record.release.run)
    if found and found.is_whole:
        return AskedCosts(is_ready=True, costs=costs_of(found, program.listing.id))
    job = start_search(season, program.listing.id, run_id, "each")
    return AskedCosts(is_ready=False, done=job.done, total=job.total)
