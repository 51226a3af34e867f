"""Run one job to its end, and record how it ended."""

import logging
from collections.abc import Callable, Sequence
from contextlib import suppress

from matcher_lambda.formats.problems import InputError, Problem, for_display
from matcher_lambda.season.deployment import Deployment, JobEvent
from matcher_lambda.season.jobs.backup import restore
from matcher_lambda.season.jobs.delivery import deliver_messages
from matcher_lambda.season.jobs.erasure import erase_candidate, erase_season
from matcher_lambda.season.jobs.exports import export_file
from matcher_lambda.season.jobs.mailing import mail_links
from matcher_lambda.season.jobs.readiness import summarise_readiness
from matcher_lambda.season.jobs.records import JobKind
from matcher_lambda.season.jobs.releasing import release_results
from matcher_lambda.season.jobs.roster_import import import_roster
from matcher_lambda.season.jobs.running import run_dry, run_officially
from matcher_lambda.season.jobs.work import LeaseLostError, Work
from matcher_lambda.season.refusals import NotFoundError, RefusalError
from matcher_lambda.season.season import Season

_log = logging.getLogger(__name__)

# Each returns its warnings.
_JOBS: dict[JobKind, Callable[[Work], Sequence[Problem]]] = {
    "roster": import_roster,
    "readiness": summarise_readiness,
    "mail": mail_links,
    "messages": deliver_messages,
    "dry": run_dry,
    "run": run_officially,
    "release": release_results,
    "export": export_file,
    "restore": restore,
    "erase": erase_season,
    "forget": erase_candidate,
}


def run_job(deployment: Deployment, event: JobEvent) -> None:
    # A job can be delivered again after its season has been erased.
    with suppress(LeaseLostError, NotFoundError):
        work = Work(Season.load(deployment, event.season), event.job)
        try:
            warnings = _JOBS[work.job.kind](work)
        except LeaseLostError:
            raise
        except InputError as failure:
            _log.error("Job %s failed: %s", event.job, failure.problems[0].code)
            work.save(state="failed", problems=tuple(for_display(failure.problems)))
        except Exception:
            work.save(state="failed", problems=RefusalError("job_crashed").problems)
            raise  # so that Lambda tries again
        else:
            work.save(state="done", problems=tuple(for_display(warnings)))
