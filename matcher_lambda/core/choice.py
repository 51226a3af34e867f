"""One recorded run of a program's choice function.

The run notes the *moment* at which each population filled and each target was met. With one more
candidate it would go the same way up to that candidate's turn, so the record tells, without
running again, whether they would be chosen and what stands in their way.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import chain
from math import inf

from matcher_lambda.core.masks import Mask, in_at_least
from matcher_lambda.core.numbering import Report
from matcher_lambda.core.passes import Promote, RankZero

_BEFORE_THE_RUN = -1


class Choice:
    """A program's choice from `applicants`, given as ascending positions.

    `holders` gives the populations of each person who has a seat before the run starts. They count
    toward seats, targets and quotas, but are not listed in `chosen`.
    """

    def __init__(
        self, report: Report, applicants: Sequence[int], holders: Collection[Sequence[int]] = ()
    ):
        self.report = report
        self.chosen: list[int] = []
        self.rejected: list[int] = []
        self.counts: dict[int, int] = {}
        self._pass_length = len(report.candidates) + 1
        self._moments: list[int] = []
        self._met_at: dict[int, int] = {}
        self._filled_at = dict.fromkeys(report.closed, _BEFORE_THE_RUN)
        self._full = set(report.closed)
        if holders:
            self._seat_holders(holders)
        self._run(applicants)

    def _seat_holders(self, holders: Collection[Sequence[int]]) -> None:
        targets, quotas = self.report.targets, self.report.quotas
        self._moments += [_BEFORE_THE_RUN] * len(holders)
        self.counts = Counter(chain.from_iterable(holders))
        for population, count in self.counts.items():
            if 0 < targets[population] <= count:
                self._met_at[population] = _BEFORE_THE_RUN
            if (quota := quotas[population]) is not None and quota <= count:
                self._filled_at[population] = _BEFORE_THE_RUN
                self._full.add(population)

    def _run(self, waiting: Sequence[int]) -> None:
        for number, step in enumerate(self.report.passes):
            start = number * self._pass_length
            if isinstance(step, RankZero):
                waiting = self._accept_rank_zero(waiting, start)
            elif isinstance(step, Promote):
                waiting = self._promote(waiting, start, step)
            else:
                self._try_the_rest(waiting, start)

    def _accept_rank_zero(self, waiting: Sequence[int], start: int) -> Sequence[int]:
        for taken, position in enumerate(waiting):
            if self.report.ranks[position] != 0:
                return waiting[taken:]
            self._add(position, start + position)
        return ()

    def _promote(self, waiting: Sequence[int], start: int, step: Promote) -> Sequence[int]:
        unmet = step.populations.difference(self._met_at)
        passed_over: list[int] = []
        for seen, position in enumerate(waiting):
            if not unmet:
                return [*passed_over, *waiting[seen:]]
            if len(unmet.intersection(self.report.memberships[position])) < step.at_least:
                passed_over.append(position)
                continue
            met_before = len(self._met_at)
            self._try(position, start)
            if len(self._met_at) > met_before:
                unmet = unmet.difference(self._met_at)
        return passed_over

    def _try_the_rest(self, waiting: Sequence[int], start: int) -> None:
        if self.report.program.populations:
            for position in waiting:
                self._try(position, start)
        else:  # only the seats can run out
            free = max(self.report.program.capacity - len(self._moments), 0)
            self.chosen += waiting[:free]
            self._moments += [start + position for position in waiting[:free]]
            self.rejected += waiting[free:]

    def _try(self, position: int, start: int) -> None:
        # Counts only grow, so whoever does not fit now fits in no later pass either.
        has_seat = len(self._moments) < self.report.program.capacity
        if has_seat and self._full.isdisjoint(self.report.memberships[position]):
            self._add(position, start + position)
        else:
            self.rejected.append(position)

    def _add(self, position: int, moment: int) -> None:
        report, counts = self.report, self.counts
        self.chosen.append(position)
        self._moments.append(moment)
        for population in report.memberships[position]:
            count = counts[population] = counts.get(population, 0) + 1
            if count == report.targets[population]:
                self._met_at[population] = moment
            if count == report.quotas[population]:
                self._filled_at[population] = moment
                self._full.add(population)

    def is_guaranteed(self, position: int) -> bool:
        """Whether rank 0 puts this candidate above the quotas and the capacity."""
        return self.report.ranks[position] == 0 and isinstance(self.report.passes[0], RankZero)

    def turn_of(self, position: int, standing: float | None = None) -> float:
        """The moment at which the run would first try to add a candidate who was not in it.

        `standing` puts the candidate elsewhere in the order, to ask about won or lost ties.
        """
        memberships = self.report.memberships[position]
        moment = position if standing is None else standing
        for step in self.report.passes[:-1]:
            if isinstance(step, Promote):
                targets = step.populations.intersection(memberships)
                if sum(self._met_at.get(p, inf) > moment for p in targets) >= step.at_least:
                    break
            elif self.is_guaranteed(position):
                break
            moment += self._pass_length
        return moment

    def seats_gone_by(self, moment: float) -> bool:
        capacity = self.report.program.capacity
        return capacity == 0 or (
            len(self._moments) >= capacity and self._moments[capacity - 1] < moment
        )

    def taken_by(self, moment: float) -> tuple[int, int, int, int]:
        """The seats taken by this moment: all, by rank 0, by a target, and by holders."""
        held, taken = (bisect_right(self._moments, end) for end in (_BEFORE_THE_RUN, moment))
        steps = [self.report.passes[m // self._pass_length] for m in self._moments[held:taken]]
        kinds = Counter(map(type, steps))
        return taken, kinds[RankZero], kinds[Promote], held

    def full_by(self, position: int, moment: float) -> list[int]:
        """The candidate's populations that were at their maximum quota at this moment."""
        memberships = self.report.memberships[position]
        return [p for p in memberships if self._filled_at.get(p, inf) < moment]

    def would_choose(self, position: int, standing: float | None = None) -> bool:
        """Whether a candidate who was not in the run would have been chosen had they been."""
        if self.is_guaranteed(position):
            return True
        turn = self.turn_of(position, standing)
        return not self.seats_gone_by(turn) and not self.full_by(position, turn)

    def all_it_would_choose(self) -> Mask:
        """`would_choose` for every position at once, pass by pass."""
        report, capacity = self.report, self.report.program.capacity
        members, length = report.members, self._pass_length
        waiting = everyone = (1 << len(report.candidates)) - 1
        end = len(report.passes) * length
        last_seat = end
        if len(self._moments) >= capacity:
            last_seat = self._moments[capacity - 1] if capacity else _BEFORE_THE_RUN

        def before(moment: int, start: int) -> Mask:
            """The positions that a pass which begins at `start` reaches before this moment."""
            return everyone >> max(length - 1 - moment + start, 0)

        chosen = 0
        for start, step in zip(range(0, end, length), report.passes, strict=True):
            if isinstance(step, RankZero):
                chosen = before(bisect_right(report.ranks, 0), 0)
                waiting &= ~chosen
                continue
            tried = waiting
            if isinstance(step, Promote):
                met_at = self._met_at
                helping = [members[p] & before(met_at.get(p, end), start) for p in step.populations]
                tried &= in_at_least(step.at_least, helping)
            waiting &= ~tried
            tried &= before(last_seat + 1, start)
            for population, filled_at in self._filled_at.items():
                if barred := tried & members[population]:
                    tried ^= barred & ~before(filled_at + 1, start)
            chosen |= tried
        return chosen

    def horizon(self) -> int:
        """A position past which no other candidate would be chosen, whatever their populations."""
        if not self.seats_gone_by(inf) or len(self._met_at) < self.report.target_count:
            return self._pass_length
        if any(isinstance(step, Promote) and step.at_least > 1 for step in self.report.passes):
            return self._pass_length  # two unmet targets promote from any rank
        last_pass = (len(self.report.passes) - 1) * self._pass_length
        last_seat = self._moments[-1] - last_pass if self._moments else -1
        last_promotion = max((m % self._pass_length for m in self._met_at.values()), default=-1)
        return max(last_seat, last_promotion, bisect_right(self.report.ranks, 0))

    def has_room_for(self, position: int) -> bool:
        """Whether a seat and every quota of this candidate are still open after the run."""
        return not self.seats_gone_by(inf) and not self.full_by(position, inf)


def choice_from(report: Report, applicants: Sequence[int]) -> Choice:
    """A choice depends on nothing but its report and its applicants, so it can be remembered."""
    if report.remembered is None:
        return Choice(report, applicants)
    choice: Choice | None = report.remembered.get(key := tuple(applicants))
    if choice is None:
        choice = report.remembered[key] = Choice(report, applicants)
    return choice
