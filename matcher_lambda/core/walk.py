"""A matching that satisfies blocking pairs one at a time, keeps score, and can go back.

A program's blocking candidates are those who prefer it and whom it would choose. Both sets are
kept as masks. The first changes by one bit when a candidate moves. The second depends only on the
program's group, and walks meet the same groups again and again, so it is remembered.
"""

from collections.abc import Iterable

from matcher_lambda.core.choice import Choice
from matcher_lambda.core.masks import Mask, mask_of, nth_position
from matcher_lambda.core.matching import Matching

# A candidate, and the program that they are given
Step = tuple[int, int | None]

_MOST_REMEMBERED = 100_000


class Walk:
    """`blockers` holds each program's blocking positions, for the programs that have any."""

    def __init__(self, matching: Matching):
        self.matching = matching
        self.blockers: dict[int, Mask] = {}
        self.done: list[Step] = []
        self._undoing: list[Step] = []
        self._start = list(matching.place_of)
        self._pairs = self._worse_off = 0
        self._reports, self._rankings = matching.market.reports, matching.market.rankings
        programs = range(len(self._reports))
        self._groups = [mask_of(matching.group_of(program)) for program in programs]
        self._preferring = [mask_of(matching.preferring(program)) for program in programs]
        self._wanted_by: dict[tuple[int, Mask], Mask] = {}
        self._dropped_by: dict[tuple[int, Mask], list[int]] = {}
        self._stale = set(programs)
        self._recount()

    @property
    def score(self) -> tuple[int, int]:
        """Blocking pairs, then candidates worse off than at the start. Lower is better."""
        return self._pairs, self._worse_off

    def blocker(self, program: int, n: int) -> int:
        """One of the program's blocking candidates. 0 is the best."""
        return self._reports[program].candidates[nth_position(self.blockers[program], n)]

    def satisfy(self, candidate: int, program: int) -> set[int]:
        """The candidate joins the program. Returns the programs whose pairs this changed.

        Whoever is dropped applies on down their list, as in deferred acceptance. So nobody ends
        below a program that has not turned them down, which is the sure-thing guarantee.
        """
        dropped = self._join(candidate, program)
        for applicant, first in dropped:  # the list grows as others are dropped in turn
            for option in self._rankings[applicant][first:]:
                bit = self._bit(applicant, option)
                if bit and bit & self._wanted(option):
                    dropped += self._join(applicant, option)
                    break
        return self._recount()

    def go_back_to(self, length: int) -> None:
        """Undo all but the first `length` steps."""
        # Each candidate goes straight to where they were before their first such step.
        for candidate, program in dict(reversed(self._undoing[length:])).items():
            self._assign(candidate, program)
        del self.done[length:], self._undoing[length:]
        self._recount()

    def repeat(self, steps: Iterable[Step]) -> None:
        for step in steps:
            self._take(*step)
        self._recount()

    def _join(self, candidate: int, program: int) -> list[tuple[int, int]]:
        """Returns those dropped, each with the place on their list at which they go on."""
        place_of = self.matching.place_of
        dropped = [(other, place_of[other] + 1) for other in self._dropped(candidate, program)]
        for other, _ in dropped:
            self._take(other, None)
        self._take(candidate, program)
        return dropped

    def _take(self, candidate: int, program: int | None) -> None:
        self.done.append((candidate, program))
        self._undoing.append((candidate, self.matching.program_of[candidate]))
        self._assign(candidate, program)

    def _assign(self, candidate: int, program: int | None) -> None:
        matching = self.matching
        previous, before = matching.program_of[candidate], matching.place_of[candidate]
        matching.assign(candidate, program)
        after, start = matching.place_of[candidate], self._start[candidate]
        self._worse_off += (after > start) - (before > start)
        for changed in (previous, program):
            if changed is not None:
                self._groups[changed] ^= self._bit(candidate, changed)
                self._stale.add(changed)
        for passed in self._rankings[candidate][min(before, after) : max(before, after)]:
            self._preferring[passed] ^= self._bit(candidate, passed)
            self._stale.add(passed)

    def _recount(self) -> set[int]:
        changed = set()
        for program in self._stale:
            before = self.blockers.pop(program, 0)
            if after := self._preferring[program] & self._wanted(program):
                self.blockers[program] = after
            if after != before:
                self._pairs += after.bit_count() - before.bit_count()
                changed.add(program)
        self._stale.clear()
        return changed

    def _bit(self, candidate: int, program: int) -> Mask:
        """Empty if the program does not rank the candidate."""
        position = self._reports[program].position_of.get(candidate)
        return 0 if position is None else 1 << position

    def _wanted(self, program: int) -> Mask:
        """Each position that the program would choose from its group plus that one."""
        key = program, self._groups[program]
        if (wanted := self._wanted_by.get(key)) is None:
            wanted = self._wanted_by[key] = self.matching.choice_of(program).all_it_would_choose()
        return wanted

    def _dropped(self, candidate: int, program: int) -> list[int]:
        """Whom the program rejects when it chooses from its group plus this candidate."""
        applicants = self._groups[program] | self._bit(candidate, program)
        if (dropped := self._dropped_by.get((program, applicants))) is not None:
            return dropped
        if len(self._dropped_by) + len(self._wanted_by) >= _MOST_REMEMBERED:
            self._dropped_by.clear()
            self._wanted_by.clear()
        report = self._reports[program]
        group = self.matching.group_of(program)
        choice = Choice(report, sorted([*group, report.position_of[candidate]]))
        # The rejected leave no trace in a run, so this is also the run of the group that remains.
        remaining = program, applicants ^ mask_of(choice.rejected)
        if remaining not in self._wanted_by:
            self._wanted_by[remaining] = choice.all_it_would_choose()
        dropped = [report.candidates[position] for position in choice.rejected]
        self._dropped_by[program, applicants] = dropped
        return dropped
