"""A matching that satisfies blocking pairs one at a time, keeps score, and can go back."""

from collections.abc import Iterable

from matcher_lambda.core.matching import Matching

# A candidate, and the program that they are given
Step = tuple[int, int | None]


class Walk:
    """`blockers` holds each program's blocking candidates, for the programs that have any."""

    def __init__(self, matching: Matching):
        self.matching = matching
        self.blockers: dict[int, list[int]] = {}
        self.done: list[Step] = []
        self._undoing: list[Step] = []
        self._start = list(matching.place_of)
        self._pairs = self._worse_off = 0
        self._stale = set(range(len(matching.market.reports)))
        self._recount()

    @property
    def score(self) -> tuple[int, int]:
        """Blocking pairs, then candidates worse off than at the start. Lower is better."""
        return self._pairs, self._worse_off

    def satisfy(self, candidate: int, program: int) -> set[int]:
        """The candidate joins the program. Returns the programs whose pairs this changed.

        Whoever is dropped applies on down their list, as in deferred acceptance. So nobody ends
        below a program that has not turned them down, which is the sure-thing guarantee.
        """
        dropped = self._join(candidate, program)
        for applicant, first in dropped:  # the list grows as others are dropped in turn
            for option in self.matching.market.rankings[applicant][first:]:
                position = self.matching.market.reports[option].position_of.get(applicant)
                if position is not None and self.matching.choice_of(option).would_choose(position):
                    dropped += self._join(applicant, option)
                    break
        return self._recount()

    def go_back_to(self, length: int) -> None:
        """Undo all but the first `length` steps."""
        while len(self.done) > length:
            self.done.pop()
            self._assign(*self._undoing.pop())
        self._recount()

    def repeat(self, steps: Iterable[Step]) -> None:
        for step in steps:
            self._take(*step)
        self._recount()

    def _join(self, candidate: int, program: int) -> list[tuple[int, int]]:
        """Returns those dropped, each with the place on their list at which they go on."""
        matching = self.matching
        dropped = [(d, matching.place_of[d] + 1) for d in matching.dropped_for(candidate, program)]
        for other, _ in dropped:
            self._take(other, None)
        self._take(candidate, program)
        return dropped

    def _take(self, candidate: int, program: int | None) -> None:
        self.done.append((candidate, program))
        self._undoing.append((candidate, self.matching.program_of[candidate]))
        self._assign(candidate, program)

    def _assign(self, candidate: int, program: int | None) -> None:
        before = self.matching.place_of[candidate]
        self.matching.assign(candidate, program)
        after, start = self.matching.place_of[candidate], self._start[candidate]
        self._worse_off += (after > start) - (before > start)
        ranking = self.matching.market.rankings[candidate]
        self._stale.update(ranking[min(before, after) : max(before, after) + 1])

    def _recount(self) -> set[int]:
        changed = set()
        for program in self._stale:
            before = self.blockers.pop(program, [])
            if after := list(self.matching.blocking_candidates(program)):
                self.blockers[program] = after
            if after != before:
                self._pairs += len(after) - len(before)
                changed.add(program)
        self._stale.clear()
        return changed
