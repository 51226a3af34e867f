"""What the council must know of a run before anything else."""

from collections.abc import Iterator
from typing import Literal

from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.runs.run_record import RunRecord, intake_of, releasable_run
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError

RunStanding = Literal["dry", "failed", "releasable", "released", "superseded"]


def standing_of_run(season: Season, run: RunRecord) -> RunStanding:
    if run.faults or intake_of(run.id) is None:
        return "failed" if run.faults else "dry"
    if season.record.release and season.record.release.run == run.id:
        return "released"
    try:
        releasable_run(season, run.id)
    except ConflictError:
        return "superseded"
    return "releasable"


def needing_a_look(run: RunRecord) -> Iterator[Problem]:
    figures = run.statistics
    empty, unplaced = (
        figures.seats - figures.seats_filled,
        figures.candidates_who_ranked - figures.matched,
    )
    counts = {
        "run_leaves_seats": empty if unplaced else 0,
        "run_overfills": figures.matched - figures.seats_filled,
        "run_misses_targets": figures.unmet_targets,
        "run_leaves_pairs": figures.blocking_pairs,
        "run_lacks_lists": figures.candidates - figures.candidates_who_ranked,
    }
    yield from (warning(code, count=count) for code, count in counts.items() if count)
    yield from run.warnings
