"""What a candidate may be told about a program that has a priority rule and did not take them."""

from collections.abc import Iterator
from typing import Self

from matcher_lambda.core.market import Market
from matcher_lambda.core.reasons import Explainer, Explanation
from matcher_lambda.core.result import Result
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import StepDocument
from matcher_lambda.formats.feedback.rule_words import who_came_first
from matcher_lambda.wording import Language, say


class OwnReason(Document):
    """It holds no count, no value of anyone else's, and nothing of the report but its rule.

    So ranks by hand, targets and quotas are all just `other_grounds`.
    """

    program: str
    steps: tuple[StepDocument, ...] = ()
    lottery: bool = False
    other_grounds: bool = True

    @classmethod
    def of(cls, because: Explanation) -> Self:
        rule, seats = because.by_rule, because.seats
        if rule is None:
            return cls(program=because.program)
        steps = tuple(StepDocument(attribute=s.attribute, first=s.first) for s in rule.steps)
        lottery = bool(because.tie_would_help)
        is_rule_alone = seats and not (seats.targets or rule.by_hand) and (steps or lottery)
        return cls(
            program=because.program, steps=steps, lottery=lottery, other_grounds=not is_rule_alone
        )

    def in_words(self, language: Language) -> str:
        said = {"lost_lottery": self.lottery, "other_grounds": self.other_grounds}
        others = (say(f"rule.{name}", language) for name, is_so in said.items() if is_so)
        return " ".join([*who_came_first(self.steps, language), *others])


def own_reasons(market: Market, result: Result) -> Iterator[tuple[str, tuple[OwnReason, ...]]]:
    """By id, about each program with a rule that is above their seat on their list."""
    ruled = {program.id for program in market.programs if program.rule}
    if not ruled:
        return
    explainer = Explainer(market, result)
    for own in market.candidates:
        seat = result.assignment[own.id]
        above = own.ranking[: own.ranking.index(seat)] if seat else own.ranking
        explained = (explainer.why_not(own.id, id_) for id_ in above if id_ in ruled)
        yield own.id, tuple(map(OwnReason.of, explained))
