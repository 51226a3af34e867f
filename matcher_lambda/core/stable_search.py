"""The search by which `stable` resolves the blocking pairs that the paper's stages leave.

Blocking pairs come in small knots, far apart in a large market, so each is untied on its own:

1. Take the program with the smallest id that has a blocking pair.
2. Try several random walks from there. A step satisfies one blocking pair, at that program or at
   one that the walk has disturbed, and mostly for the program's best blocking candidate.
3. Keep the best matching seen on any walk, if it has fewer blocking pairs: the one with the
   fewest, and among those the one that leaves the fewest candidates worse off.
4. Go on to the next such program. When a whole round brings no gain, try longer walks.

The randomness is seeded from the matching, and the effort is counted in steps, never in time.
"""

from collections.abc import Callable
from hashlib import sha256
from random import Random

from matcher_lambda.core.matching import Matching
from matcher_lambda.core.walk import Step, Walk

# Told after each walk how many steps have been taken, and how many the search may take at most.
Progress = Callable[[int, int], object]

# How many walks are tried from one program, and how many steps each may take.
_EFFORTS = ((16, 24), (12, 128), (6, 1024))
_TAKES_THE_BEST = 0.7
_STEPS = 30_000
_STEPS_A_PROGRAM = 50


def search_for_stability(matching: Matching, progress: Progress | None = None) -> None:
    """Change the matching into the best one found. It never gains a blocking pair."""
    search = _Search(matching, progress)
    for walks, length in _EFFORTS:
        pairs_before = None
        while search.walk.score[0] != pairs_before:
            pairs_before = search.walk.score[0]
            for program in sorted(search.walk.blockers):
                if program in search.walk.blockers:
                    search.untie(program, walks, length)


class _Search:
    def __init__(self, matching: Matching, progress: Progress | None):
        self._progress = progress
        self.walk = Walk(matching)
        programs = range(len(matching.market.reports))
        groups = [sorted(matching.choice_of(program).chosen) for program in programs]
        # Of Random's methods only this one is promised to stay the same in every Python.
        self._chance = Random(int.from_bytes(sha256(repr(groups).encode()).digest())).random
        self._steps_left = self._most_steps = _STEPS + _STEPS_A_PROGRAM * len(programs)

    def untie(self, program: int, walks: int, length: int) -> None:
        walk = self.walk
        start, (pairs, worse_off) = len(walk.done), walk.score
        best_score, best_steps = (pairs, 0), []
        for _ in range(walks):
            score, steps = self._wander(program, length)
            is_untied = program not in walk.blockers and len(steps) == len(walk.done) - start
            walk.go_back_to(start)
            if self._progress:
                self._progress(self._most_steps - self._steps_left, self._most_steps)
            if score < best_score:
                best_score, best_steps = score, steps
                if is_untied and score[1] <= worse_off:
                    break  # it harmed nobody
        walk.repeat(best_steps)

    def _wander(self, program: int, length: int) -> tuple[tuple[int, int], list[Step]]:
        """The best score on one walk, and the steps that lead to it."""
        walk = self.walk
        start = best_end = len(walk.done)
        best_score, disturbed = walk.score, {program}
        for _ in range(min(length, self._steps_left)):
            blocked = sorted(disturbed & walk.blockers.keys())
            if not blocked:
                break
            self._steps_left -= 1
            program = blocked[self._any_below(len(blocked))]
            blockers = walk.blockers[program].bit_count()
            nth = 0 if self._chance() < _TAKES_THE_BEST else self._any_below(blockers)
            disturbed |= walk.satisfy(walk.blocker(program, nth), program)
            if walk.score < best_score:
                best_score, best_end = walk.score, len(walk.done)
        return best_score, walk.done[start:best_end]

    def _any_below(self, count: int) -> int:
        return int(self._chance() * count)
