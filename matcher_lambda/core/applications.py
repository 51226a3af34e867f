"""The applications of one round, shared by deferred and immediate acceptance."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from matcher_lambda.core.numbering import NumberedMarket


class Applications:
    """Walks each candidate down their list in `rankings`, one program a round."""

    def __init__(self, market: NumberedMarket, rankings: Iterable[Iterable[int]]):
        self._market = market
        self._untried: list[Iterator[int]] = list(map(iter, rankings))

    def next_round(self, candidates: Iterable[int]) -> tuple[dict[int, list[int]], list[int]]:
        """Each candidate applies to their next choice, if they have one.

        Returns each program's new applicants, as positions, and the candidates who applied to a
        program that does not rank them. Those spend the round and are rejected in it: skipping
        such a program would change the timing, and with it the result.
        """
        applicants: dict[int, list[int]] = defaultdict(list)
        not_ranked: list[int] = []
        reports = self._market.reports
        for candidate in candidates:
            program = next(self._untried[candidate], None)
            if program is None:
                continue
            position = reports[program].position_of.get(candidate)
            if position is None:
                not_ranked.append(candidate)
            else:
                applicants[program].append(position)
        return applicants, not_ranked
