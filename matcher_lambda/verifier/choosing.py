"""The paper's choice functions, line by line."""

from collections import Counter
from collections.abc import Sequence

from matcher_lambda.core.market import Entry, Program
from matcher_lambda.core.result import ChoiceFunction


class _Chosen:
    """The set that a choice function builds up."""

    def __init__(self, program: Program):
        self._program = program
        self._members: Counter[int] = Counter()
        self.ids: set[str] = set()

    def add(self, entry: Entry) -> None:
        self.ids.add(entry.candidate)
        for population in entry.populations:
            self._members[population] += 1

    def add_if_no_quota_is_violated(self, entry: Entry) -> None:
        if entry.candidate in self.ids or len(self.ids) >= self._program.capacity:
            return
        for population in entry.populations:
            quota = self._program.populations[population].maximum_quota
            if quota is not None and self._members[population] >= quota:
                return
        self.add(entry)

    def unmet_targets(self, entry: Entry, gender: bool | None = None) -> int:
        """How many of the candidate's populations, of this kind, are below their target."""
        populations = self._program.populations
        return sum(
            self._members[number] < populations[number].minimum_target
            for number in entry.populations
            if gender is None or populations[number].is_gender == gender
        )


def choose(program: Program, function: ChoiceFunction, ordered: Sequence[Entry]) -> set[str]:
    """Whom the program chooses from these candidates, who come highest-ranked first."""
    chosen = _Chosen(program)
    if function == "2019":
        _choose_2019(chosen, ordered)
    elif function == "2018":
        _choose_2018(chosen, ordered)
    else:
        _choose_preferring_more(chosen, ordered)
    return chosen.ids


def _choose_2018(chosen: _Chosen, ordered: Sequence[Entry]) -> None:
    for entry in ordered:
        if chosen.unmet_targets(entry):
            chosen.add_if_no_quota_is_violated(entry)
    for entry in ordered:
        chosen.add_if_no_quota_is_violated(entry)


def _choose_2019(chosen: _Chosen, ordered: Sequence[Entry]) -> None:
    for entry in ordered:
        if entry.rank == 0:
            chosen.add(entry)
    for gender in (False, True):
        for entry in ordered:
            if chosen.unmet_targets(entry, gender):
                chosen.add_if_no_quota_is_violated(entry)
    for entry in ordered:
        chosen.add_if_no_quota_is_violated(entry)


def _choose_preferring_more(chosen: _Chosen, ordered: Sequence[Entry]) -> None:
    # Best first within equal counts, since the sort is stable. The counts need renewing only
    # after a candidate has met a target.
    waiting = list(ordered)
    while waiting:
        considered = set()
        for entry in sorted(waiting, key=chosen.unmet_targets, reverse=True):
            unmet = chosen.unmet_targets(entry)
            chosen.add_if_no_quota_is_violated(entry)
            considered.add(entry.candidate)
            if chosen.unmet_targets(entry) < unmet:
                break
        waiting = [entry for entry in waiting if entry.candidate not in considered]
