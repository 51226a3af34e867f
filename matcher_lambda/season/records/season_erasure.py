"""Erase a whole season, with every version of every object."""

from collections.abc import Sequence

from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.jobs.job import JobRecord, LeaseLostError, start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.pictures import clear_site_of
from matcher_lambda.season.state.public import CurrentSeason, publish
from matcher_lambda.season.state.public_words import publish_words
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.words import has_own_wording, words_of
from matcher_lambda.season.storage import keys


def start_erasing_season(season: Season, by: str) -> JobRecord:
    season = season.change(by, "erase", lambda record: record.in_condition("erasing"))
    return start_job(season, "erase", "season", by)


def erase_season(work: Work) -> Sequence[Problem]:
    season, store = work.season, work.season.store

    def unpoint(current: CurrentSeason) -> CurrentSeason:
        return CurrentSeason(season=None) if current.season == season.record.id else current

    store.update(keys.CURRENT_SEASON, CurrentSeason, unpoint, CurrentSeason(season=None))
    publish(season.deployment)
    if has_own_wording(season):
        publish_words(season.deployment, gone=[own.code for own in words_of(season).languages])
    work.begin("erasing")
    clear_site_of(season)
    # The job's and the season's own records go last, so that a dead job can be resumed.
    last = (season.keys.job(work.job.id), season.keys.record)
    work.purge(season.keys.inbox, lambda _: True)
    work.purge(season.keys.root, lambda version: version.key not in last)
    store.purge(season.keys.root, lambda _: True)
    store.wipe_deleted()
    raise LeaseLostError  # there is no record left in which to note the end
