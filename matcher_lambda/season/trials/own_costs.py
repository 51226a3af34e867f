"""What a program's own seats and quotas cost it: as much as it may know, and no more."""

from matcher_lambda.core.what_if import MORE_SEATS
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.season.trials.findings import StoredEffects


class PopulationCost(Document):
    """How many `more` it would have got without this population's bounds. Null if it is few."""

    population: str
    more: int | None


class OwnCosts(Document):
    """Of those whom it ranked as high as one it got, so many went `elsewhere` or were `barred`.

    Both are null if either is a few, since the program could tell the one from the other. A full
    program is told whether it `would_fill` five more seats.
    """

    empty: int
    elsewhere: int | None
    barred: int | None
    would_fill: bool | None
    populations: list[PopulationCost]


def costs_of(found: StoredEffects, program_id: str) -> OwnCosts | None:
    """None for a program with a rule, since any of these counts would be of those who listed it."""
    if (missed := found.missed.get(program_id)) is None:
        return None
    filled = {own.population: own.filled for own in found.effects if own.program == program_id}
    empty = sum(own.seats - own.placed for own in found.empty if own.program == program_id)
    is_told = missed.elsewhere >= limits.SMALL_GROUP and not 0 < missed.barred < limits.SMALL_GROUP
    return OwnCosts(
        empty=empty,
        elsewhere=missed.elsewhere if is_told else None,
        barred=missed.barred if is_told else None,
        would_fill=None if empty else filled[None] >= MORE_SEATS,
        populations=[
            PopulationCost(population=name, more=more if more >= limits.SMALL_GROUP else None)
            for name, more in filled.items()
            if name is not None
        ],
    )
