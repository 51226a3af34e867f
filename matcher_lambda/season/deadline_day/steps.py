"""The council's steps: close, seal, run and release. Each can be repeated without harm."""

from collections.abc import Collection, Iterator, Mapping
from functools import partial

from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.jobs.scheduling import require_nobody_changing
from matcher_lambda.season.notices.dates import news_of_dates
from matcher_lambda.season.notices.notice import Notice, notice, program_news
from matcher_lambda.season.notices.outbox import telling
from matcher_lambda.season.parties.roster import identities_of
from matcher_lambda.season.runs.run_record import releasable_run
from matcher_lambda.season.seats.correction import freeze
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.storage.keys import ALL_PROGRAMS
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.doubts import require_no_doubted_entries
from matcher_lambda.season.submissions.extensions import naming_the_extended
from matcher_lambda.season.submissions.revisions import (
    ReportSubmission,
    manifest_of,
    missing_programs,
    reports_in_force,
    versions_in_force,
)


def close(season: Season, by: str) -> Season:
    return season.change(
        by, "close", telling(season, SeasonRecord.closed_now, partial(news_of_dates, season))
    )


def reopen(season: Season, by: str) -> Season:
    """Let everyone submit again. After a seal that starts a new intake, which needs a new run."""
    edit = partial(SeasonRecord.reopened, now=season.now())
    return season.change(by, "reopen", telling(season, edit, partial(news_of_dates, season)))


def unseal(season: Season, by: str) -> Season:
    """Start a new intake for the council's changes. After a release, that is a correction."""
    return season.change(by, "unseal", SeasonRecord.unsealed)


def cancel_correction(season: Season, by: str) -> Season:
    """Go back to the released result.

    Whoever submitted during the correction is told that their submission does not count.
    """
    release = season.record.release
    if release is None:
        raise ConflictError("not_released")
    if season.phase == "released":
        return season
    require_nobody_changing(season)
    released, latest = manifest_of(season, release.intake).versions, versions_in_force(season)
    changed = {handle for handle, version in latest.items() if version != released.get(handle)}
    before, after = (reports_in_force(season, versions) for versions in (released, latest))
    if _promises(before) != _promises(after):
        raise ConflictError("correction_repaired")

    def news(_: SeasonRecord, new: SeasonRecord) -> Iterator[Notice]:
        for handle in changed:
            if listing := season.listings.get(handle):
                yield program_news(season, listing.id, "correction_cancelled", intake=new.intake)
            else:
                yield notice("candidate", handle, "correction_cancelled", intake=new.intake)

    cancel = telling(
        season, lambda record: record.with_correction_cancelled(release, season.now()), news
    )
    return season.change(by, "cancel_correction", cancel)


def _promises(reports: Mapping[str, ReportSubmission]) -> set[tuple[str, str]]:
    return {
        (program, id_) for program, report in reports.items() for id_ in report.content.promises
    }


def seal(season: Season, by: str, acknowledged: Collection[str]) -> Season:
    """End the intake. The council must have `acknowledged` each program that sent nothing."""
    if season.record.round_under_way:
        raise ConflictError("rounds_begun")
    return seal_intake(season, by, acknowledged)


def seal_intake(season: Season, by: str, acknowledged: Collection[str]) -> Season:
    """For the match and for a later round alike."""
    missing: tuple[str, ...] = ()
    if not season.record.sealed:
        require_nobody_changing(season)
        # If there are too many people to read in a request, the run makes this check itself.
        require_no_doubted_entries(season, identities_of(season) or {})
        missing = tuple(missing_programs(season, versions_in_force(season, ALL_PROGRAMS)))

    unseen = [program for program in missing if program not in acknowledged]
    with naming_the_extended(season, by):
        season = season.change(
            by, "seal", lambda record: record.with_seal(season.now(), unseen), missing=missing
        )
    manifest_of(season, season.record.intake)
    return season


def run(season: Season, by: str, acknowledged: Collection[str], public_text: str) -> JobRecord:
    """Start the official run. The first one fixes the seed for good."""
    needs_draw = season.record.settings.public_draw and season.record.public_text is None
    # A draw that is known before the seal would let the last submitters foresee the lottery.
    if needs_draw and not season.record.sealed:
        raise ConflictError("seal_before_draw")
    if needs_draw and not public_text:
        raise ConflictError("draw_missing")
    season = seal(season, by, acknowledged)

    text = public_text if needs_draw else ""
    season = season.change(by, "fix_seed", lambda record: record.with_public_text(text))
    return start_job(season, "run", season.record.official_run, by)


def release(season: Season, by: str, run_id: str, touched: Collection[str]) -> JobRecord:
    """Start releasing the run. For a correction, `touched` are the aftermarket changes reviewed."""
    releasable_run(season, run_id)
    due = season.record.settings.confirm_by
    if season.record.release is None and due and due <= season.now():
        raise ConflictError("confirm_date_passed")
    freeze(season, run_id, touched)
    return start_job(season, "release", run_id, by)
