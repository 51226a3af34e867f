"""The search of `stable` as release 0.1.0 ran it: it rescans every program that a step touches.

Released audits are recomputed, so the quick search must always end in the same matching as this.
"""

from collections.abc import Iterable
from hashlib import sha256
from random import Random

from matcher_lambda.core.matching import Matching

# How many walks are tried from one program, and how many steps each may take.
_EFFORTS = ((16, 24), (12, 128), (6, 1024))
_TAKES_THE_BEST = 0.7
_STEPS = 30_000
_STEPS_A_PROGRAM = 50


def search_for_stability(matching: Matching) -> None:
    """Change the matching into the best one found. It never gains a blocking pair."""
    search = _Search(matching)
    for walks, length in _EFFORTS:
        pairs_before = None
        while search.walk.score[0] != pairs_before:
            pairs_before = search.walk.score[0]
            for program in sorted(search.walk.blockers):
                if program in search.walk.blockers:
                    search.untie(program, walks, length)


class _Search:
    def __init__(self, matching: Matching):
        self.walk = Walk(matching)
        programs = range(len(matching.market.reports))
        groups = [sorted(matching.choice_of(program).chosen) for program in programs]
        # Of Random's methods only this one is promised to stay the same in every Python.
        self._chance = Random(int.from_bytes(sha256(repr(groups).encode()).digest())).random
        self._steps_left = _STEPS + _STEPS_A_PROGRAM * len(programs)

    def untie(self, program: int, walks: int, length: int) -> None:
        walk = self.walk
        start, (pairs, worse_off) = len(walk.done), walk.score
        best_score, best_steps = (pairs, 0), []
        for _ in range(walks):
            score, steps = self._wander(program, length)
            is_untied = program not in walk.blockers and len(steps) == len(walk.done) - start
            walk.go_back_to(start)
            if score < best_score:
                best_score, best_steps = score, steps
                if is_untied and score[1] <= worse_off:
                    break  # it harmed nobody
        walk.repeat(best_steps)

    def _wander(self, program: int, length: int) -> tuple[tuple[int, int], list["Step"]]:
        """The best score on one walk, and the steps that lead to it."""
        walk = self.walk
        start = best_end = len(walk.done)
        best_score, disturbed = walk.score, {program}
        for _ in range(min(length, self._steps_left)):
            blocked = sorted(disturbed & walk.blockers.keys())
            if not blocked:
                break
            self._steps_left -= 1
            program = self._any_of(blocked)
            blockers = walk.blockers[program]
            candidate = blockers[0] if self._chance() < _TAKES_THE_BEST else self._any_of(blockers)
            disturbed |= walk.satisfy(candidate, program)
            if walk.score < best_score:
                best_score, best_end = walk.score, len(walk.done)
        return best_score, walk.done[start:best_end]

    def _any_of(self, options: list[int]) -> int:
        return options[int(self._chance() * len(options))]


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
