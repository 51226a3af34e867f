"""What trials have found about a run. None of it names a candidate."""

from collections import Counter
from collections.abc import Iterator
from typing import Self

from matcher_lambda.core.empty_seats import EmptySeats
from matcher_lambda.core.lying import Gain
from matcher_lambda.core.market import Market
from matcher_lambda.core.reasons import Explainer
from matcher_lambda.core.result import Result
from matcher_lambda.core.what_if import Effect
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.exports.council_report import inquiry
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.store import Record


class Missed(Document):
    """Of those whom a program ranked as high as one it got: who went `elsewhere`, and who `barred`.

    Going elsewhere includes not listing it.
    """

    elsewhere: int
    barred: int


class StoredEffects(Record):
    """The `effects` so far, as `single_changes` orders them. `missed` lacks those with rules."""

    effects: tuple[Effect, ...] = ()
    total: int
    empty: tuple[EmptySeats, ...]
    missed: dict[str, Missed]

    @property
    def is_whole(self) -> bool:
        return len(self.effects) == self.total

    def with_effects(self, effects: list[Effect]) -> Self:
        return self.copy_with(effects=tuple(effects))


class StoredGain(Document):
    """`candidate` is their place in the snapshot, which stays theirs if they are erased."""

    candidate: int
    list: tuple[str, ...]
    program: str

    @classmethod
    def of(cls, gain: Gain, place: int) -> Self:
        return cls(candidate=place, list=gain.list, program=gain.program)


class StoredLies(Record):
    """So many of the `total` who could gain have been `tried`, in the snapshot's order."""

    tried: int = 0
    total: int
    gains: tuple[StoredGain, ...] = ()

    @property
    def is_whole(self) -> bool:
        return self.tried == self.total

    def after(self, gain: StoredGain | None) -> Self:
        gains = (*self.gains, gain) if gain else self.gains
        return self.copy_with(tried=self.tried + 1, gains=gains)


def missed_by(market: Market, result: Result) -> Iterator[tuple[str, Missed]]:
    explainer = Explainer(market, result)
    for program in (own for own in market.programs if own.rule is None):
        why = Counter(passed.because.reason for passed in inquiry(program, result, explainer))
        elsewhere = why["did-not-rank"] + why["preferred-other"]
        yield program.id, Missed(elsewhere=elsewhere, barred=why["quota"])


def effects_of(season: Season, run_id: str) -> StoredEffects | None:
    return season.store.get(season.keys.run_part(run_id, "effects"), StoredEffects)


def lies_of(season: Season, run_id: str) -> StoredLies | None:
    return season.store.get(season.keys.run_part(run_id, "lies"), StoredLies)
