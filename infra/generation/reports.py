"""Generated preference reports, with ties, rank 0 and overlapping populations."""

from collections.abc import Iterator, Sequence
from random import Random

from infra.generation.people import Person, city_name
from matcher_lambda.formats.documents.market_document import (
    Bounds,
    EntryDocument,
    PopulationDocument,
)

_TARGET_SHARES = {"Religious": 0.22, "Periphery": 0.2, "Minority": 0.05}
# The shares of a program's seats that are a population's minimum target and its maximum quota
_TIGHT_SHARES = {"Religious": (0.2, 0.3), "Periphery": (0.25, 0.37), "Minority": (0.07, 0.09)}
_TIGHT_REGION = (0.12, 0.28)
_SUITABLE = 0.625
_RANK_ZERO = 0.04


def draw_populations(capacity: int, district: int, random: Random) -> Iterator[PopulationDocument]:
    half = (capacity + 1) // 2
    target = max(half - 2, 0) if random.random() < 0.6 else None
    yield PopulationDocument(name="Gender", attribute="gender", min=target, max=half + 1)
    if random.random() < 0.9:
        yield PopulationDocument(name="School", attribute="school", max=random.choice((3, 3, 4)))
    if random.random() < 0.5:
        largest = {city_name(district, 0): Bounds(max=7)}
        yield PopulationDocument(name="City", attribute="city", max=5, overrides=largest)
    for trait, share in _TARGET_SHARES.items():
        if random.random() < 0.7:
            yield PopulationDocument(name=trait, min=max(1, round(share * capacity)))


def tight_populations(capacity: int) -> Iterator[PopulationDocument]:
    """Every kind of population at once, and each target with a quota close above it."""

    def bounded(
        name: str, shares: tuple[float, float], attribute: str | None = None
    ) -> PopulationDocument:
        least, most = (round(share * capacity) for share in shares)
        return PopulationDocument(name=name, attribute=attribute, min=least, max=max(most, 1))

    half = (capacity + 1) // 2
    yield PopulationDocument(name="Gender", attribute="gender", min=max(half - 2, 0), max=half + 1)
    yield PopulationDocument(name="School", attribute="school", max=2)
    yield PopulationDocument(name="City", attribute="city", max=3)
    yield bounded("Region", _TIGHT_REGION, attribute="region")
    for trait, shares in _TIGHT_SHARES.items():
        yield bounded(trait, shares)


def draw_ranking(
    met: Sequence[Person], capacity: int, populations: Sequence[PopulationDocument], random: Random
) -> Iterator[EntryDocument]:
    """The suitable are ranked in a few tiers, or one by one; the others are met but not ranked."""
    impressions = {person.number: person.merit + 0.7 * random.gauss() for person in met}
    best_first = sorted(met, key=lambda person: -impressions[person.number])
    suitable = round(_SUITABLE * len(met))
    promised = round(_RANK_ZERO * min(capacity, suitable) * 2 * random.random())
    tier = random.choice((1, 5, 10, 20))
    declared = [population.name for population in populations]
    for place, person in enumerate(best_first):
        rank = 0 if place < promised else 1 + (place - promised) // tier
        traits = {name: True for name in declared if name in person.traits}
        own = {"populations": traits} if traits else {}
        entry = {"candidate": person.id, "rank": rank if place < suitable else None, **own}
        yield EntryDocument.model_validate(entry)
