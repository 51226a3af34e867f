"""The group that a report would choose if everyone it ranks came.

It uses no candidate's ranking, and a lottery of its own that says nothing of the season's.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from matcher_lambda.core.choice import Choice
from matcher_lambda.core.market import Entry, Market
from matcher_lambda.core.mechanisms import run_mechanism
from matcher_lambda.core.numbering import NumberedMarket
from matcher_lambda.core.reasons import Explainer
from matcher_lambda.core.result import Result
from matcher_lambda.formats.documents.balance import BalanceLine, balance_lines
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.feedback.advice import AdviceContext, if_everyone_came
from matcher_lambda.formats.feedback.explanations import Narrator
from matcher_lambda.formats.loading.report import Report
from matcher_lambda.wording import Language

_SEED = "preview"
# Asking who depends on a tie takes one run of the choice function for each of them.
_MOST_STEPS = 2_000_000


@dataclass(frozen=True)
class Seen:
    id: str
    name: str | None
    rank: float
    reason: str | None = None


@dataclass(frozen=True)
class Preview:
    """The group that a report would choose, and what else its author should see.

    `left_out` are candidates of the top rank who are not chosen. `lucky` are chosen only by winning
    a tie. `unseen` counts ranked candidates whose roster details would matter, but are not known
    here.
    """

    top_rank: float
    unseen: int
    group: list[Seen]
    left_out: list[Seen]
    lucky: list[Seen]
    balance: list[BalanceLine]


def preview(report: Report, setting: AdviceContext, language: Language) -> Preview:
    market = to_market(if_everyone_came(report, setting))
    result = run_mechanism(market, "da", setting.choice, _SEED)
    [program], assignment = market.programs, result.assignment
    top_rank = min((entry.rank for entry in program.ranking if entry.rank > 0), default=1)
    explainer, narrator = Explainer(market, result), Narrator(market, language)
    lucky = set(_lucky(market, result, top_rank))

    def seen(entry: Entry) -> Seen:
        id_ = entry.candidate
        reason = None if assignment[id_] else narrator.sentence(explainer.why_not(id_, program.id))
        return Seen(id_, report.names.get(id_), entry.rank, reason)

    uses_roster = any(population.attribute for population in report.program.populations)
    top = [entry for entry in program.ranking if entry.rank <= top_rank]
    return Preview(
        top_rank=top_rank,
        unseen=len(assignment.keys() - (setting.registered or {}).keys()) if uses_roster else 0,
        group=[seen(entry) for entry in program.ranking if assignment[entry.candidate]],
        left_out=[seen(entry) for entry in top if not assignment[entry.candidate]],
        lucky=[seen(entry) for entry in top if entry.candidate in lucky],
        balance=list(balance_lines(program, assignment)),
    )


def _lucky(market: Market, result: Result, top_rank: float) -> Iterator[str]:
    numbered = NumberedMarket(market, result.seed, result.choice)
    [report] = numbered.reports
    everyone = range(len(report.candidates))
    top = [at for at in Choice(report, everyone).chosen if report.ranks[at] <= top_rank]
    for position in top[: _MOST_STEPS // (len(everyone) + 1)]:
        without = Choice(report, [other for other in everyone if other != position])
        if not without.would_choose(position, report.losing_ties(position)):
            yield numbered.candidate_ids[report.candidates[position]]
