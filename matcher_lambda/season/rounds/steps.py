"""The council's steps in a later round: open, run, release or cancel. Each can be repeated."""

from collections.abc import Sequence

from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.aftermarket.survey import survey_totals
from matcher_lambda.season.deadline_day.steps import seal_intake
from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.jobs.scheduling import require_nobody_changing
from matcher_lambda.season.notices.notice import EVERYONE, notice
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.rounds.moves import releasable_round
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.state.settings import Moment
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.extensions import naming_the_extended
from matcher_lambda.season.submissions.revisions import manifest_of, versions_in_force


class OpenRound(Command):
    """Candidates and programs can submit `until` then. With no time, only the council can.

    `seen` has the `state` and the `until` of the round under way, both null if there was none.
    """

    until: Moment | None = None


def open_round(season: Season, by: str, asked: OpenRound) -> Season:
    until = asked.until
    if until is not None and until <= season.now():
        raise ConflictError("extension_past")
    details = {"until": until.isoformat()} if until else {}

    def edit(record: SeasonRecord) -> SeasonRecord:
        opened, own = record.with_round_opened(until, season.now()), record.round_under_way
        if opened != record:
            asked.require_as_seen(state=record.round_state, until=own and own.until)
        return opened

    return season.change(by, "open_round", edit, **details)


def run_round_now(season: Season, by: str) -> JobRecord:
    if season.record.round_under_way is None:
        raise ConflictError("no_round")
    season = seal_intake(season, by, [listing.id for listing in season.record.programs])
    return start_job(season, "refill", season.record.round_run, by)


def start_releasing_round(season: Season, by: str, run_id: str) -> JobRecord:
    releasable_round(season, run_id)
    return start_job(season, "move", run_id, by)


def cancel_round(season: Season, by: str) -> Season:
    """Only a round for which nobody has submitted can be cancelled, since a receipt counts."""
    under_way = season.record.round_under_way
    if under_way is None:
        return season
    require_nobody_changing(season)
    season.record.with_round_cancelled(season.record.intake)  # a refusal must come before the seal
    before = manifest_of(season, under_way.after).versions
    if versions_in_force(season) == before:
        # Only a seal settles that nothing more can come in.
        with naming_the_extended(season, by):
            season = season.change(by, "seal", lambda record: record.with_seal(season.now()))
    if versions_in_force(season) != before:
        raise ConflictError("round_has_submissions")
    intake = season.record.intake
    if under_way.until:
        post(season, notice("group", EVERYONE, "round_cancelled", intake=intake + 1).ahead())
    return season.change(by, "cancel_round", lambda record: record.with_round_cancelled(intake))


def summarise_participants(work: Work) -> Sequence[Problem]:
    """Read all that has changed, which can be more than a request may."""
    work.begin("reading_answers")
    directory_of(work.season, work, as_released=True)
    survey_totals(work.season, work.season.language, work)
    return ()
