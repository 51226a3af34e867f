"""Run one job to its end and record how it ended, deliver a season's notices, or tick."""

import logging
from collections.abc import Callable, Sequence
from contextlib import suppress

from matcher_lambda.formats.input.problems import InputError, Problem
from matcher_lambda.season.clock.tick import post_what_is_due
from matcher_lambda.season.deadline_day.match_job import run_dry, run_officially
from matcher_lambda.season.deadline_day.release_job import release_results
from matcher_lambda.season.delivery.courier import deliver, has_due
from matcher_lambda.season.enrolment.columns import place_answers, remove_column
from matcher_lambda.season.enrolment.readiness import summarise_readiness
from matcher_lambda.season.enrolment.roster_changes import find_roster_changes
from matcher_lambda.season.enrolment.roster_import import import_roster
from matcher_lambda.season.jobs.job import LeaseLostError, job_record
from matcher_lambda.season.jobs.kinds import JobKind, changes_people, declared
from matcher_lambda.season.jobs.progress import OutOfTimeError, Work
from matcher_lambda.season.jobs.queue import join_queue, queue_of
from matcher_lambda.season.jobs.scheduling import end_turn, job_in_the_way, revive_stalled
from matcher_lambda.season.market_import.differences import review_market
from matcher_lambda.season.market_import.market_job import load_market
from matcher_lambda.season.messages.announcements import mail_announcement
from matcher_lambda.season.messages.mailing import mail_links
from matcher_lambda.season.messages.sending_jobs import deliver_free_notice, deliver_messages
from matcher_lambda.season.notices.outbox import DELIVERY, wake_courier, waking_afterwards
from matcher_lambda.season.records.backup import restore
from matcher_lambda.season.records.exports import export_file
from matcher_lambda.season.records.person_erasure import erase_candidate
from matcher_lambda.season.records.season_erasure import erase_season
from matcher_lambda.season.repairs.ids_and_merges import repair
from matcher_lambda.season.rounds.lapses import lapse_seats
from matcher_lambda.season.rounds.moves import release_round
from matcher_lambda.season.rounds.refill_job import run_round
from matcher_lambda.season.rounds.seat_mailings import send_notices
from matcher_lambda.season.rounds.steps import summarise_participants
from matcher_lambda.season.setup.opening import season_ids
from matcher_lambda.season.state.deployment import Deployment, JobEvent
from matcher_lambda.season.state.public_words import refresh_words
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import (
    CorruptObjectError,
    NotFoundError,
    RefusalError,
    StorageFullError,
    TooManyError,
    type_and_place,
)
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.trials.trial_job import run_trial
from matcher_lambda.season.visits.news import announce_day

_log = logging.getLogger(__name__)

# Each returns its warnings.
_JOBS: dict[JobKind, Callable[[Work], Sequence[Problem]]] = {
    "roster": import_roster,
    "changes": find_roster_changes,
    "market": load_market,
    "market_review": review_market,
    "column": remove_column,
    "sight": place_answers,
    "readiness": summarise_readiness,
    "mail": mail_links,
    "messages": deliver_messages,
    "free_notice": deliver_free_notice,
    "trial": run_trial,
    "dry": run_dry,
    "run": run_officially,
    "release": release_results,
    "export": export_file,
    "restore": restore,
    "erase": erase_season,
    "forget": erase_candidate,
    "repair": repair,
    "participants": summarise_participants,
    "lapse": lapse_seats,
    "refill": run_round,
    "move": release_round,
    "notices": send_notices,
    "visit": announce_day,
    "announce": mail_announcement,
}


class JobCrashedError(Exception):
    """Lambda logs it, and tries again. The first exception's own text could hold a name."""


def run_job(deployment: Deployment, event: JobEvent, seconds_left: Callable[[], float]) -> None:
    try:
        # A job can be delivered again after its season has been erased.
        with suppress(NotFoundError), waking_afterwards(deployment):
            season = Season.load(deployment, event.season)
            if event.job == DELIVERY:
                deliver(season, seconds_left)
                return
            with suppress(LeaseLostError):
                work = Work(season, event.job, seconds_left)
                if _is_its_turn(work):
                    _run(work, event)
            _tidy_if_over(season, event.job)
    except Exception as failure:
        raise JobCrashedError(f"{event.job}: {type_and_place(failure)}") from None


def tick(deployment: Deployment) -> None:
    """Each season's notices go in an invocation of their own. One season's fault stops no other."""
    for season_id in season_ids(deployment):
        try:
            with suppress(NotFoundError), waking_afterwards(deployment):
                season = Season.load(deployment, season_id)
                revive_stalled(season)
                if season.record.condition == "live":
                    if has_due(season):
                        wake_courier(season)
                    post_what_is_due(season)
                    refresh_words(season)
        except Exception as failure:
            _log.error("Job failed: tick of %s, %s", season_id, type_and_place(failure))


def _is_its_turn(work: Work) -> bool:
    """If not, the job is put back, and whichever job it waits for will invoke it again."""
    season, job_id = work.season, work.job.id
    ahead = job_in_the_way(season, join_queue(season, job_id), job_id)
    if ahead:
        work.save(lambda job: job.in_state("queued", waits_for=ahead.id))
        # That job may have ended just before it could see that this one waits.
        if job_in_the_way(season, queue_of(season), job_id):
            return False
        work.save(lambda job: job.in_state("running"))
    work.season = season.reload()
    return True


def _tidy_if_over(season: Season, job_id: str) -> None:
    """Also for a job that is delivered again, in case its worker died just after its end."""
    job = job_record(season, job_id)
    if job and job.state in ("done", "failed"):
        end_turn(season, job_id)
    if job and job.state == "done" and declared(job_id).failure != "seen":
        season.store.create(season.keys.finished_job(job_id), Record())


def _run(work: Work, event: JobEvent) -> None:
    try:
        warnings = _JOBS[work.job.kind](work)
        if changes_people(event.job):
            work.season.store.wipe_deleted()
    except LeaseLostError:
        raise
    except OutOfTimeError:
        work.save(lambda job: job.in_state("queued"))
        work.season.deployment.invoke_matcher(event)
    except StorageFullError as failure:
        work.end("failed", failure.problems)
        raise
    except InputError as failure:
        # The template's alarm counts "Job failed". A roster with a typing error is no alarm.
        is_alarming = isinstance(failure, CorruptObjectError | TooManyError)
        if is_alarming or work.job.kind in ("run", "release"):
            _log.error("Job failed: %s, %s", event.job, failure.problems[0].code)
        work.end("failed", failure.problems)
    except Exception:
        work.end("failed", RefusalError("job_crashed").problems)
        if not changes_people(event.job):
            _tidy_if_over(work.season, event.job)
        raise
    else:
        work.end("done", warnings)
