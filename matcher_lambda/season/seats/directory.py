"""Who is in the season, and where each stands: a few from their own objects, or everyone."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from matcher_lambda.season.parties.roster import CandidateRecord, people_of
from matcher_lambda.season.seats.ledger import NO_SEATS, CurrentSeats, current_seats
from matcher_lambda.season.seats.standing import SeatAnswer, Standing
from matcher_lambda.season.state.copies import Patience, copy_of, copy_of_folder
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party, Version
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.remembering import Last
from matcher_lambda.season.submissions.revisions import (
    RankingSubmission,
    submission_at,
    versions_in_force,
    versions_released,
)


def standing_of(season: Season, now: CurrentSeats, candidate: CandidateRecord) -> Standing:
    party = season.candidate(candidate.id)
    return _read(season, now, party.handle, candidate, versions_released(season, party))


def standing_now(season: Season, candidate: CandidateRecord) -> Standing:
    """In any phase, with the list that the next run would take."""
    party, now = (
        season.candidate(candidate.id),
        current_seats(season) if season.record.release else NO_SEATS,
    )
    return _read(season, now, party.handle, candidate, versions_in_force(season, party))


def standings_of(
    season: Season, now: CurrentSeats, handles: Iterable[str], *, with_lists: bool = True
) -> list[Standing]:
    """A handle with no record is left out, and so is one whose record is now another person's."""
    versions = versions_released(season) if with_lists else {}

    def read(handle: str) -> Standing | None:
        record = season.store.get(season.keys.candidate(handle), CandidateRecord)
        return _read(season, now, handle, record, versions) if record else None

    return list(filter(None, in_parallel(read, [h for h in handles if h not in now.ledger.void])))


def _read(
    season: Season,
    now: CurrentSeats,
    handle: str,
    record: CandidateRecord,
    versions: Mapping[str, Version],
) -> Standing:
    said = season.store.get(season.keys.seat_answer(handle), SeatAnswer) or SeatAnswer()
    if not record.owns(version := versions.get(handle)):
        return Standing(season, now, handle, record, said=said)
    submission = submission_at(season, Party("candidate", handle), version, RankingSubmission)
    return Standing(season, now, handle, record, version, submission, said)


@dataclass(frozen=True)
class Directory:
    """Everyone by handle, in the order of their names. `is_whole` is as for any copy.

    Requests share it while nothing changes, so nobody may change what is inside it.
    """

    now: CurrentSeats
    everyone: dict[str, Standing]
    is_whole: bool


_known = {False: Last[Directory](), True: Last[Directory]()}


def directory_of(
    season: Season, patience: Patience | None = None, *, as_released: bool = False
) -> Directory:
    """With `as_released`, without the lists and the people that only a correction will take in."""
    people = people_of(season, patience)
    in_force = (versions_released if as_released else versions_in_force)(season)
    answers = copy_of_folder(season, "answers", SeatAnswer, season.keys.seat_answers, patience)
    now = current_seats(season) if season.record.release or as_released else NO_SEATS
    sources = (season.deployment, season.record, season.acting, people, in_force, answers, now)
    if known := _known[as_released].made_from(sources):
        return known
    versions = {h: v for h, own in people.values.items() if own.owns(v := in_force.get(h))}
    key_of = season.keys.submission
    keys = {h: key_of(v[0], Party("candidate", h), v[1]) for h, v in versions.items()}
    lists = copy_of(season, "lists", RankingSubmission, dict.fromkeys(keys.values()), patience)
    unsaid = SeatAnswer()

    def standing(handle: str, record: CandidateRecord) -> Standing:
        submission, said = lists.values.get(keys.get(handle, "")), answers.values.get(handle)
        return Standing(
            season, now, handle, record, versions.get(handle), submission, said or unsaid
        )

    by_name = sorted(people.values.items(), key=lambda item: (item[1].name or "", item[1].id))
    everyone = {h: standing(h, own) for h, own in by_name if not (as_released and h in now.void)}
    directory = Directory(now, everyone, people.is_whole and lists.is_whole and answers.is_whole)
    return _known[as_released].keep(sources, directory) if directory.is_whole else directory
