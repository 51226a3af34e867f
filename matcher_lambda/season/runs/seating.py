"""Who a run placed where, by handles."""

from collections.abc import Mapping
from typing import Self

from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.store import Record


class Seating(Record):
    """A run's official result by handles, or the seats held before a round, with all the seats."""

    is_shared = True

    capacities: dict[str, int]
    programs: dict[str, str | None]

    def with_handles_replaced(self, new: Mapping[str, str]) -> Self:
        return self.copy_with(programs={new.get(h, h): seat for h, seat in self.programs.items()})


def seating_of(season: Season, run: str) -> Seating:
    return season.store.require(season.keys.run_part(run, "seating"), Seating)
