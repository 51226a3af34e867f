"""A group's balance against its program's targets and quotas, as the program is shown it."""

from collections.abc import Iterator, Mapping

from matcher_lambda.core.market import Program
from matcher_lambda.core.statistics import Balance, balance_of
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.wording import Language, value_label


class BalanceLine(Document):
    population: str
    value: str | None
    members: int
    minimum_target: int
    maximum_quota: int | None

    def as_row(self, language: Language) -> tuple[str, str | None, int, int | None, int | None]:
        target, value = (
            self.minimum_target or None,
            self.value and value_label(self.value, language),
        )
        return self.population, value, self.members, target, self.maximum_quota


def balance_lines(program: Program, assignment: Mapping[str, str | None]) -> Iterator[BalanceLine]:
    """A line for each population, those with targets first.

    Values with no member and no target are left out, since there are hundreds of them.
    """
    for balance in sorted(balance_of(program, assignment), key=_by_interest):
        population = balance.population
        if balance.members or population.minimum_target or population.value is None:
            yield BalanceLine(
                population=population.name,
                value=population.value,
                members=balance.members,
                minimum_target=population.minimum_target,
                maximum_quota=population.maximum_quota,
            )


def _by_interest(balance: Balance) -> tuple[bool, float]:
    quota = balance.population.maximum_quota
    return not balance.population.minimum_target, -balance.members / quota if quota else 0
