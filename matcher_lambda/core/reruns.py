"""One market under one lottery, to be matched again with one thing changed at a time."""

from matcher_lambda.core.market import Market
from matcher_lambda.core.matching import Matching
from matcher_lambda.core.mechanisms import matching_of
from matcher_lambda.core.numbering import NumberedMarket
from matcher_lambda.core.result import ChoiceFunction, Mechanism

_RUNS_REMEMBERED = 50


class Reruns:
    """Each rerun is a whole run. It is quick because most of its choices were made before."""

    def __init__(self, market: Market, mechanism: Mechanism, choice: ChoiceFunction, seed: str):
        self.market, self.mechanism = NumberedMarket(market, seed, choice), mechanism
        for report in self.market.reports:
            report.remembered = {}
        self.usual = matching_of(self.market, mechanism)
        self._of_usual = [dict(report.remembered or {}) for report in self.market.reports]
        self._runs = 0

    def run(self, changed: NumberedMarket) -> Matching:
        self._runs += 1
        if self._runs % _RUNS_REMEMBERED == 0:
            for report, own in zip(self.market.reports, self._of_usual, strict=True):
                report.remembered = dict(own)
        return matching_of(changed, self.mechanism)
