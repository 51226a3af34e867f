"""Change one of the roster's columns for every candidate: remove it, hide it or show it."""

import secrets
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import NamedTuple

from matcher_lambda.formats.documents.assembly import attributes_of
from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.formats.documents.priority import columns_in_rules
from matcher_lambda.formats.documents.roster_row import extras_of
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.roster import (
    CandidateRecord,
    candidate_handles,
    placed,
)
from matcher_lambda.season.seats.gate import amend
from matcher_lambda.season.state.copies import scrub_copies
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.storage.refusals import ConflictError, CorruptObjectError, NotFoundError
from matcher_lambda.season.submissions.revisions import (
    all_reports,
    reports_in_force,
    versions_in_force,
)


def start_removing_column(season: Season, by: str, column: str) -> JobRecord:
    record = season.record
    if column not in (*record.extra_columns, *record.contact_columns, *record.private_columns):
        raise NotFoundError("no_such_column", column=column)
    if column in (record.question_columns[own.id] for own in record.questions.asked):
        raise ConflictError("column_is_asked", column=column)
    require_removable(season, column)
    _require_no_rule_on(season, column)
    return start_job(season, "column", secrets.token_hex(8), by, column=column)


def remove_column(work: Work) -> Sequence[Problem]:
    """The column stays listed until the end, so that a failed removal can be asked for again."""
    season, column = work.season, work.job.options["column"]
    require_removable(season, column)
    _require_no_rule_on(season, column)
    _change_everyone(work, "removing", lambda record: record.without(column))
    season.change(
        work.job.by, "remove_column", lambda record: record.without_answers(column), column=column
    )
    return ()


class Moves(NamedTuple):
    """The season's columns that a roster takes from the programs' sight, and brings into it."""

    hidden: list[str]
    shown: list[str]

    def applied_to(self, record: CandidateRecord) -> CandidateRecord:
        record = reduce(CandidateRecord.with_column_hidden, self.hidden, record)
        return reduce(CandidateRecord.with_column_shown, self.shown, record)


def moves_of(season: Season, rows: Sequence[CandidateDocument]) -> Moves:
    """Refuses to hide a column that fills a population."""
    private = {heading for row in rows for heading in extras_of(row).private}
    attributes = attributes_of(rows)
    hidden = [name for name in season.record.extra_columns if name in private]
    for column in hidden:
        require_removable(season, column)
    return Moves(hidden, [name for name in season.record.private_columns if name in attributes])


def move_columns(work: Work, moves: Moves) -> None:
    """Programs see a column of everyone or of nobody, so those not in the roster follow."""
    if any(moves):
        _change_everyone(work, "moving_columns", moves.applied_to)
    for name in moves.hidden:
        hide = partial(SeasonRecord.with_column_hidden, name=name)
        work.season.change(work.job.by, "hide_column", hide, column=name)
    for name in moves.shown:
        show = partial(SeasonRecord.with_column_shown, name=name)
        work.season.change(work.job.by, "show_column", show, column=name)


def place_answers(work: Work) -> Sequence[Problem]:
    """The council has changed who sees the answers to a question."""
    _change_everyone(work, "moving_columns", partial(placed, work.season))
    return ()


def _change_everyone(
    work: Work, step: str, edit: Callable[[CandidateRecord], CandidateRecord]
) -> None:
    season = work.season

    def change(handle: str) -> None:
        key = season.keys.candidate(handle)
        try:
            season.store.update(key, CandidateRecord, edit)
        except CorruptObjectError:
            if season.store.read(key) is not None:  # else erased since the listing
                raise

    work.for_each(step, change, {handle: handle for handle in candidate_handles(season)})
    scrub_copies(season)
    amend(season, lambda now: now.ledger.without_details(), while_paused=True)


def require_removable(season: Season, column: str) -> None:
    """Emptying a column that fills a population would change the match."""
    if column not in season.record.extra_columns:
        return
    season.record.require_unsealed()
    users = [
        season.program_name(program_id, season.language)
        for program_id, report in reports_in_force(season, versions_in_force(season)).items()
        if any(population.attribute == column for population in report.content.program.populations)
    ]
    if users:
        raise ConflictError("column_in_use", column=column, programs=", ".join(users))


def _require_no_rule_on(season: Season, column: str) -> None:
    """A rule goes on reading a column that is hidden, but not one that is removed."""
    users = [
        season.program_name(program_id, season.language)
        for program_id, report in all_reports(season).items()
        if column in columns_in_rules([report.content.program])
    ]
    if users:
        raise ConflictError("column_in_rule", column=column, programs=", ".join(users))
