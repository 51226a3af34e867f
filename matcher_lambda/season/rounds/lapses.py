"""Free many seats at once: those not confirmed in time, or those of a program that withdrew."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import compress

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.aftermarket.participants import standings_of
from matcher_lambda.season.aftermarket.standing import SeatAnswer, Standing
from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.rounds.notices import announce_changes
from matcher_lambda.season.runs.ledger import (
    CurrentSeats,
    Ledger,
    change_ledger,
    current_seats,
    repair_ledger,
    seat_change,
)
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError


class _Reviewed(Document):
    candidates: tuple[str, ...]


def start_lapsing(season: Season, by: str, handles: Collection[str]) -> JobRecord:
    if season.record.settings.confirm_by is None:
        raise ConflictError("no_confirmations")
    now = current_seats(season)
    if season.phase != "released":
        raise ConflictError("correction_under_way")
    reviewed = _Reviewed(candidates=tuple(sorted(now.seats.keys() & handles)))
    subject = season.handle("lapse", *reviewed.candidates, season.now().isoformat())
    season.store.create(season.keys.job_input(subject), reviewed)
    return start_job(season, "lapse", subject, by)


def lapse_seats(work: Work) -> Sequence[Problem]:
    """Only seats that the council saw can lapse, and only if they are still overdue."""
    season, source = work.season, work.job.subject
    reviewed = season.store.get(season.keys.job_input(source), _Reviewed)
    if reviewed is None:
        raise ConflictError("lapse_outdated")
    before = current_seats(season)
    standings = [
        own
        for batch in work.in_batches("lapsing", reviewed.candidates)
        for own in standings_of(season, before, batch, with_lists=False)
    ]
    claimed = list(compress(standings, work.gather("lapsing", _claim, standings)))

    def change(now: CurrentSeats) -> Ledger:
        still = (own for own in claimed if now.history(own.handle) == own.history)
        return now.ledger.with_changes(
            *(
                seat_change(season, own.handle, own.person.id, None, "lapsed", source)
                for own in still
            )
        )

    repair_ledger(season, change)
    changes = current_seats(season).ledger.changes
    lapsed = tuple(change.candidate for change in changes if change.source == source)
    if lapsed:
        season.log(work.job.by, "lapse", count=len(lapsed), candidates=lapsed)
        announce_changes(season, work.job.by, source)
    kept = len(reviewed.candidates) - len(lapsed)
    return [warning("seats_not_lapsed", count=kept)] if kept else []


def free_closed_seats(season: Season, by: str, program_id: str) -> None:
    """Free every seat of a program that has withdrawn. Its holders are mailed."""
    if program_id not in season.withdrawn_programs:
        raise ConflictError("program_takes_part")
    if season.phase != "released":
        raise ConflictError("correction_under_way" if season.record.release else "not_released")
    before, source = current_seats(season), season.handle("closed", program_id, str(season.intake))
    holders = standings_of(season, before, before.holders(program_id), with_lists=False)
    season.log(by, "free_closed", program=program_id)

    def change(now: CurrentSeats) -> Ledger:
        still = (own for own in holders if now.seats.get(own.handle) == program_id)
        return now.ledger.with_changes(
            *(
                seat_change(season, own.handle, own.person.id, None, "closed", source)
                for own in still
            )
        )

    change_ledger(season, change)
    announce_changes(season, by, source)


def _claim(own: Standing) -> bool:
    """Mark the answer as lapsing, in the same object in which a confirmation would be written."""

    def claim(stored: SeatAnswer) -> SeatAnswer:
        latest = replace(own, person=own.person.with_matters((), stored))
        return latest.answer.lapsing() if latest.is_overdue else stored

    if not (own.is_overdue or own.answer.is_lapsing):
        return False
    key = own.season.keys.seat_answer(own.handle)
    stored = own.season.store.update(key, SeatAnswer, claim, SeatAnswer())
    return stored.about(own.position).is_lapsing
