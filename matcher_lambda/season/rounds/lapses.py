"""Free many seats at once: those not confirmed in time, or those of a program that withdrew."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import compress

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.seats.directory import standings_of
from matcher_lambda.season.seats.gate import leave
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.seats.standing import SeatAnswer, Standing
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
    ids = {own.handle: own.person.id for own in claimed}
    leave(
        season,
        ids,
        "lapsed",
        only_if=lambda now, h: now.history(h) == before.history(h),
        source=source,
    )
    changes = current_seats(season).ledger.changes
    lapsed = tuple(change.candidate for change in changes if change.source == source)
    if lapsed:
        season.log(work.job.by, "lapse", count=len(lapsed), candidates=lapsed)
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
    ids = {own.handle: own.person.id for own in holders}
    if leave(
        season, ids, "closed", only_if=lambda now, h: now.seats.get(h) == program_id, source=source
    ).made:
        season.log(by, "free_closed", program=program_id)


def _claim(own: Standing) -> bool:
    """Mark the answer as lapsing, in the same object in which a confirmation would be written."""

    def claim(stored: SeatAnswer) -> SeatAnswer:
        latest = replace(own, said=stored)
        return latest.answer.lapsing() if latest.is_overdue else stored

    if not (own.is_overdue or own.answer.is_lapsing):
        return False
    key = own.season.keys.seat_answer(own.handle)
    stored = own.season.store.update(key, SeatAnswer, claim, SeatAnswer())
    return stored.about(own.position).is_lapsing
