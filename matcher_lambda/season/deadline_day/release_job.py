"""Write each party's result, and then the one pointer that releases them all."""

from collections.abc import Sequence

from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.aftermarket.vacating import vacate_absent
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.messages.mailing import mail_results
from matcher_lambda.season.notices.notice import EVERYONE, notice, standby
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.runs.results import results_of_parties
from matcher_lambda.season.runs.run_record import (
    Receipts,
    releasable_run,
    snapshot_of,
    verified_result,
)
from matcher_lambda.season.seats.correction import carry_over
from matcher_lambda.season.state.season_record.fields import Release


def release_results(work: Work) -> Sequence[Problem]:
    season, run_id = work.season, work.job.subject
    run = releasable_run(season, run_id)
    store, keys = season.store, season.keys
    snapshot = snapshot_of(season, run_id)
    result = verified_result(season, run)
    receipts = store.require(keys.run_part(run_id, "receipts"), Receipts)

    results = {
        party.handle: (keys.released(run_id, party), own)
        for party, own in results_of_parties(season, snapshot, result, receipts)
    }
    work.for_each("writing_results", lambda item: store.create(*item), results)
    post(season, standby(season, notice("group", EVERYONE, "release", run=run_id, by=work.job.by)))
    release = Release(run=run_id, at=season.now(), seed=result.seed)
    season = season.change(
        work.job.by, "release", lambda record: record.with_release(release), run=run_id
    )
    carry_over(season, run_id)
    vacate_absent(season, snapshot, work)
    mail_results(season, run_id, work.job.by)
    return ()
