"""Changes that follow from a dispute, a repair or an erasure."""

from collections.abc import Set
from typing import Self

from matcher_lambda.season.state.season_record.fields import (
    IdMove,
    SeasonFields,
    with_items,
    without_items,
)


class PeopleChanges(SeasonFields):
    def with_dispute(self, claim: str) -> Self:
        return self.copy_with(disputes=with_items(self.disputes, {claim}))

    def with_dispute_settled(self, claim: str, *, has_loser: bool) -> Self:
        turned_away = with_items(self.turned_away, {claim} if has_loser else set())
        return self.copy_with(
            disputes=without_items(self.disputes, {claim}), turned_away=turned_away
        )

    def without_losers(self, claims: Set[str]) -> Self:
        return self.copy_with(turned_away=without_items(self.turned_away, claims))

    def with_entry_accepted(self, entry_handle: str) -> Self:
        return self.copy_with(accepted_entries=with_items(self.accepted_entries, {entry_handle}))

    def with_distinct_pair(self, pair_handle: str) -> Self:
        return self.copy_with(distinct_pairs=with_items(self.distinct_pairs, {pair_handle}))

    def with_repair(self, former_rows: Set[str] = frozenset()) -> Self:
        self.require_unsealed()
        former = with_items(self.former_rows, former_rows)
        return self.copy_with(repaired_in=self.intake, former_rows=former)

    def with_left_behind(self, entries: Set[str]) -> Self:
        return self.copy_with(left_behind=with_items(self.left_behind, entries))

    def with_id_moved(self, id_handle: str, handle: str) -> Self:
        holders = [id_handle, *(m.handle for m in self.id_moves if m.id_handle == id_handle)]
        if holders[-1] == handle:
            return self
        move = IdMove(id_handle=id_handle, handle=handle, intake=self.intake)
        return self.copy_with(id_moves=(*self.id_moves, move))

    def with_records_merged(self, kept: str, gone: str, last_generation: int) -> Self:
        extensions = dict(self.extensions)
        if until := extensions.pop(gone, None):
            extensions[kept] = max(until, extensions.get(kept, until))
        return self.copy_with(retired=self.retired | {gone: last_generation}, extensions=extensions)

    def without_person(self, handle: str, last_generation: int | None, claims: Set[str]) -> Self:
        """Drop an erased person. `last_generation` is None if they have no record, or none now."""
        return self.copy_with(
            disputes=without_items(self.disputes, claims),
            extensions={other: end for other, end in self.extensions.items() if other != handle},
            retired=self.retired | ({handle: last_generation} if last_generation else {}),
        )
