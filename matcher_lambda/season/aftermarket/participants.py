"""Reading where candidates stand: a few in a request, or all of them in a job."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Generic, TypeVar

from pydantic import AwareDatetime, BaseModel, Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.aftermarket.standing import Participant, SeatAnswer, Standing
from matcher_lambda.season.aftermarket.survey import Survey
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.roster import CandidateRecord, Holder
from matcher_lambda.season.runs.ledger import CurrentSeats
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party, Version, name_in
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.submissions.revisions import (
    Ranking,
    RankingSubmission,
    submission_at,
    versions_released,
)

D = TypeVar("D", bound=BaseModel)
V = TypeVar("V", bound=BaseModel)


def standing_of(season: Season, now: CurrentSeats, candidate: CandidateRecord) -> Standing:
    party = season.candidate(candidate.id)
    return _read(season, now, party.handle, candidate, versions_released(season, party))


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
    ranking: tuple[str, ...] = ()
    if record.owns(version := versions.get(handle)):
        party = Party("candidate", handle)
        ranking = submission_at(season, party, version, RankingSubmission).content.ranking
    answer = season.store.get(season.keys.seat_answer(handle), SeatAnswer)
    return Standing(season, now, handle, _participant(record).with_matters(ranking, answer))


def _participant(record: CandidateRecord) -> Participant:
    return Participant(**dict(record.identity), withdrawn=record.withdrawn)


class _Seen(Document, Generic[V]):
    """What was read from an object when it had this ETag, or this key if it never changes."""

    edition: str
    value: V


class _Enrolled(Holder):
    person: Participant


class Participants(Record):
    """The summary of everyone's answers, so that no page needs a read for each. All by handle."""

    is_shared = True

    at: AwareDatetime | None = None
    people: dict[str, _Seen[_Enrolled]] = Field(default_factory=dict)
    rankings: dict[str, _Seen[Ranking]] = Field(default_factory=dict)
    answers: dict[str, _Seen[SeatAnswer]] = Field(default_factory=dict)
    surveys: dict[str, _Seen[Survey]] = Field(default_factory=dict)

    def standings(self, season: Season, now: CurrentSeats) -> list[Standing]:
        """In the order of their names. The seats are those of `now`, however old the summary is."""
        void = set(now.ledger.void)
        return [Standing(season, now, h, person) for h, person in self._by_name if h not in void]

    @cached_property
    def _by_name(self) -> list[tuple[str, Participant]]:
        def person(handle: str) -> Participant:
            ranking, answer = self.rankings.get(handle), self.answers.get(handle)
            return self.people[handle].value.person.with_matters(
                ranking.value.ranking if ranking else (), answer.value if answer else None
            )

        everyone = ((handle, person(handle)) for handle in self.people)
        return sorted(everyone, key=lambda own: (own[1].name or "", own[1].id))

    @property
    def all_surveys(self) -> list[Survey]:
        return [seen.value for seen in self.surveys.values()]


def participants_of(season: Season) -> Participants:
    return season.store.get(season.keys.participants, Participants) or Participants()


def summarise_participants(work: Work) -> Sequence[Problem]:
    refresh_participants(work)
    return ()


def refresh_participants(work: Work) -> Participants:
    """Bring the summary up to date, reading only what has changed since the last one."""
    season, keys = work.season, work.season.keys
    at, before = season.now(), participants_of(season)

    def listed(prefix: str) -> dict[str, tuple[str, str]]:
        return {name_in(key): (key, etag) for key, etag in season.store.etags(prefix).items()}

    def enrolled(record: CandidateRecord) -> _Enrolled:
        return _Enrolled(inherited=record.inherited, person=_participant(record))

    people = _refreshed(work, before.people, listed(keys.candidates), CandidateRecord, enrolled)
    submitted = {
        handle: (key := keys.submission(version[0], Party("candidate", handle), version[1]), key)
        for handle, version in versions_released(season).items()
        if handle in people and people[handle].value.owns(version)
    }
    fresh = Participants(
        at=at,
        people=people,
        rankings=_refreshed(
            work, before.rankings, submitted, RankingSubmission, lambda s: s.content
        ),
        answers=_refreshed(
            work, before.answers, listed(keys.seat_answers), SeatAnswer, lambda a: a
        ),
        surveys=_refreshed(work, before.surveys, listed(keys.surveys), Survey, lambda s: s),
    )
    season.store.write(keys.participants, fresh)
    return fresh


def _refreshed(
    work: Work,
    known: Mapping[str, _Seen[V]],
    objects: Mapping[str, tuple[str, str]],
    model: type[D],
    keep: Callable[[D], V],
) -> dict[str, _Seen[V]]:
    """`objects` has the key and the edition of each handle's object."""

    def read(handle: str) -> _Seen[V]:
        key, edition = objects[handle]
        return _Seen(edition=edition, value=keep(work.season.store.require(key, model)))

    same = {h: seen for h, seen in known.items() if h in objects and seen.edition == objects[h][1]}
    changed = [handle for handle in objects if handle not in same]
    return same | dict(zip(changed, work.gather("reading_answers", read, changed), strict=True))
