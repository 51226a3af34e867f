"""What the candidates do in a generated year."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random

from infra.client import Client
from infra.local.cast import Cast
from infra.local.year.story import Story, Visit
from infra.local.year.timetable import (
    AFTERNOON,
    CONFIRM_BY,
    EVENING,
    FIRST_LISTS,
    MORNING,
    RESULTS,
    ROUNDS,
    Scene,
)
from matcher_lambda.formats.documents.market_document import CandidateDocument

# Of every twenty, the one who never submits a list, the one who never answers about their seat,
# and for each round the one who gives their seat up before it.
_AMONG, _NO_LIST, _NO_ANSWER, _GIVE_UP = 20, 19, 11, (7, 14)
_WAIT, _SEEK, _ANSWER_SURVEY = 0.5, 0.4, 0.3
_AFTERMARKET = "candidate/aftermarket"


@dataclass(frozen=True)
class Candidates:
    """The programs and the council fill `day_ids` and `moved` as the year goes on."""

    cast: Cast
    story: Story
    day_ids: Mapping[tuple[str, int], str]
    moved: Sequence[str]

    def scenes(self) -> Iterator[Scene]:
        for number, candidate in enumerate(self.story.market.candidates):
            yield from self._scenes_of(candidate, number % _AMONG)
        for day in ROUNDS:
            yield Scene(day + 1, EVENING, "answers", self._confirm_new_seats)

    def _scenes_of(self, candidate: CandidateDocument, kind: int) -> Iterator[Scene]:
        id_, visits = candidate.id, self.story.visits_of[candidate.id]
        random = Random(f"days {id_}")
        for visit in visits:
            yield Scene(visit.booked, EVENING, "visits", partial(self._apply, visit), id_)
        if kind == _NO_LIST:
            return
        # Most leave their list to the last days, and answer about their seat in the first ones.
        earliest = max(FIRST_LISTS, *(visit.day + 1 for visit in visits))
        day = round(earliest * random.random() ** 1.2)
        hour = random.choice((AFTERNOON, EVENING))
        yield Scene(day, hour, "rankings", partial(self._rank, candidate), id_)
        if kind != _NO_ANSWER:
            day = RESULTS + int((CONFIRM_BY - RESULTS) * random.random() ** 2)
            yield Scene(day, EVENING, "answers", partial(self._answer, candidate), id_)
        if random.random() < _ANSWER_SURVEY:
            yield Scene(RESULTS + 1, EVENING, "survey", partial(self._survey, id_), id_)
        if kind in _GIVE_UP:
            day = random.randint(day + 1, CONFIRM_BY) if kind == _GIVE_UP[0] else ROUNDS[1] - 2
            yield Scene(day, MORNING, "leaving", partial(self._give_up, id_), id_)

    def _client(self, id_: str) -> Client:
        return self.cast.client(self.cast.candidate_token(id_))

    def _apply(self, visit: Visit) -> None:
        day = self.day_ids[visit.program, visit.day]
        with self._client(visit.candidate.id) as me:
            me.post("candidate/applications", {"program": visit.program, "day": day})

    def _rank(self, candidate: CandidateDocument) -> None:
        with self._client(candidate.id) as me:
            me.get("candidate")
        self.cast.submit_ranking(candidate)

    def _answer(self, candidate: CandidateDocument) -> None:
        result, random = self.cast.candidate_result(candidate), Random(candidate.id)
        with self._client(candidate.id) as me:
            if seat := result and result["program"]:
                me.post(f"{_AFTERMARKET}/answer", {"seat": seat, "waits": random.random() < _WAIT})
            elif random.random() < _SEEK:
                me.post(f"{_AFTERMARKET}/seeking", {"seeking": True})

    def _survey(self, id_: str) -> None:
        [experience] = Random(id_).choices(("good", "fair", "bad"), (7, 2, 1))
        answers = {"truthful": "yes", "promised": "no", "pressed": "no", "experience": experience}
        with self._client(id_) as me:
            me.post(f"{_AFTERMARKET}/survey", answers)

    def _give_up(self, id_: str) -> None:
        with self._client(id_) as me:
            if seat := me.get(_AFTERMARKET)["seat"]:
                me.post(f"{_AFTERMARKET}/give-up", {"program": seat})

    def _confirm_new_seats(self) -> None:
        for id_ in self.moved:
            with self._client(id_) as me:
                seat = me.get(_AFTERMARKET)["seat"]
                me.post(f"{_AFTERMARKET}/answer", {"seat": seat, "waits": False})
