"""The mechanisms, put together from their stages."""

from functools import cached_property

from matcher_lambda.core.blocking import blocking_pairs
from matcher_lambda.core.boston import boston
from matcher_lambda.core.deferred_acceptance import deferred_acceptance
from matcher_lambda.core.market import Market
from matcher_lambda.core.matching import Matching
from matcher_lambda.core.numbering import NumberedMarket
from matcher_lambda.core.pareto import Improvement, alternate_stages, candidate_stage
from matcher_lambda.core.result import Change, ChoiceFunction, Mechanism, Move, Result
from matcher_lambda.core.stable_search import Progress, search_for_stability


class Matcher:
    """A market under one lottery. Its mechanisms share the numbering and deferred acceptance."""

    def __init__(self, market: Market, choice: ChoiceFunction, seed: str):
        self._numbered = NumberedMarket(market, seed, choice)
        self._seed = seed
        self._has_populations = any(program.populations for program in market.programs)

    @cached_property
    def _accepted(self) -> Matching:
        return deferred_acceptance(self._numbered)

    def run(self, mechanism: Mechanism, progress: Progress | None = None) -> Result:
        """The result does not depend on which mechanisms were run before."""
        numbered, choice, seed = self._numbered, self._numbered.choice, self._seed
        # With no populations anywhere, deferred acceptance is stable: there is nothing to look for.
        if mechanism != "boston" and not self._has_populations:
            return Result(mechanism, choice, seed, self._accepted.assignment(), blocking_pairs=())
        matching = boston(numbered) if mechanism == "boston" else self._accepted.copy()
        improvements, recurred = _improve(matching, mechanism)
        changes = _stabilise(matching, progress) if mechanism == "stable" else ()
        return Result(
            mechanism=mechanism,
            choice=choice,
            seed=seed,
            assignment=matching.assignment(),
            blocking_pairs=blocking_pairs(matching),
            moves=tuple(_by_ids(numbered, improvement) for improvement in improvements),
            recurred=recurred,
            changes=changes,
        )


def run_mechanism(
    market: Market, mechanism: Mechanism, choice: ChoiceFunction, seed: str
) -> Result:
    """Match the market. The same arguments always give the same result."""
    return Matcher(market, choice, seed).run(mechanism)


def matching_of(market: NumberedMarket, mechanism: Mechanism) -> Matching:
    """Only who is where, for a market that is matched again and again."""
    matching = boston(market) if mechanism == "boston" else deferred_acceptance(market)
    if any(report.program.populations for report in market.reports):
        _improve(matching, mechanism)
        if mechanism == "stable":
            search_for_stability(matching)
    return matching


def _improve(matching: Matching, mechanism: Mechanism) -> tuple[list[Improvement], bool]:
    """The Pareto-improvement stages that the mechanism has, and whether a matching recurred."""
    if mechanism == "pareto-2018":
        return candidate_stage(matching), False
    return alternate_stages(matching) if mechanism in ("pareto-2019", "stable") else ([], False)


def _stabilise(matching: Matching, progress: Progress | None) -> tuple[Change, ...]:
    before, places = matching.assignment(), list(matching.place_of)
    search_for_stability(matching, progress)
    after, ids = matching.assignment(), matching.market.candidate_ids
    return tuple(
        Change(id_, before[id_], after[id_], gains=new < old)
        for id_, old, new in zip(ids, places, matching.place_of, strict=True)
        if new != old
    )


def _by_ids(market: NumberedMarket, improvement: Improvement) -> Move:
    candidate = market.candidate_ids[improvement.candidate]
    program = market.program_ids[improvement.program]
    if improvement.dropped is None:
        return Move("candidate", candidate, program)
    return Move("program", candidate, program, market.candidate_ids[improvement.dropped])
