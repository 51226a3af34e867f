"""A generated market that resembles the 2020 row of the paper's table.

A larger one is made of districts of that size. Most choices stay inside a district, so quotas
bind as they do at scale 1, and the others tie the districts into one market.

In a *dense* market everyone lists about six programs, and every program sets tight quotas.
"""

from dataclasses import dataclass
from itertools import accumulate
from random import Random
from statistics import NormalDist

from infra.generation.people import Person, draw_person
from infra.generation.reports import draw_populations, draw_ranking, tight_populations
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    MarketDocument,
    PopulationDocument,
    ProgramDocument,
)

_PROGRAMS_A_DISTRICT = 42
_LIST_LENGTHS = {1: 40, 2: 30, 3: 19, 4: 8, 5: 3}
_DENSE_LIST_LENGTHS = {6: 1}
_SPREAD_OF_POPULARITY = 0.42
_STAYS_IN_DISTRICT = 0.9
# Some candidates can tell where an interview went badly, and list that program last.
_TAKES_THE_HINT = 0.2


@dataclass(frozen=True)
class Size:
    candidates: int
    programs: int
    seats: int

    @classmethod
    def at_scale(cls, scale: float) -> "Size":
        return cls(*(max(1, round(scale * count)) for count in (3117, 42, 2329)))


def generate_market(size: Size, seed: str, *, dense: bool = False) -> MarketDocument:
    """The same arguments always give the same market."""
    random = Random(f"generated-{seed}")
    capacities = _capacities(size, random)
    districts = _Districts(capacities, random)
    people = [draw_person(n, n % districts.count, random) for n in range(size.candidates)]
    lengths = _DENSE_LIST_LENGTHS if dense else _LIST_LENGTHS
    visits = [districts.visits_of(person, lengths, random) for person in people]
    met: list[list[Person]] = [[] for _ in capacities]
    for person, visited in zip(people, visits, strict=True):
        for program in visited:
            met[program].append(person)

    programs = []
    for n, capacity in enumerate(capacities):
        populations = (
            tight_populations(capacity)
            if dense
            else draw_populations(capacity, n % districts.count, random)
        )
        programs.append(_program(n, size, capacity, met[n], tuple(populations), random))
    ranked = [{e.candidate for e in p.ranking if e.rank is not None} for p in programs]
    candidates = []
    for person, visited in zip(people, visits, strict=True):
        if random.random() < _TAKES_THE_HINT:
            visited.sort(key=lambda program: person.id not in ranked[program])
        candidates.append(_candidate(person, tuple(programs[n].id for n in visited)))
    return MarketDocument(
        format=1, seed=f"generated-{seed}", candidates=tuple(candidates), programs=tuple(programs)
    )


def _capacities(size: Size, random: Random) -> list[int]:
    """Uneven, and adding up to the seats exactly."""
    shares = list(accumulate(random.uniform(0.55, 1.45) for _ in range(size.programs)))
    ends = [round(size.seats * share / shares[-1]) for share in shares]
    return [end - start for start, end in zip([0, *ends], ends, strict=False)]


class _Districts:
    """Program n is in district n modulo their number."""

    def __init__(self, capacities: list[int], random: Random):
        self.count = max(1, round(len(capacities) / _PROGRAMS_A_DISTRICT))
        self._programs = [range(d, len(capacities), self.count) for d in range(self.count)]
        self._pull = []
        for programs in self._programs:
            # Evenly spaced quantiles, so that every seed is about as competitive as any other.
            quantiles = [(n + 0.5) / len(programs) for n in range(len(programs))]
            random.shuffle(quantiles)
            popularity = map(NormalDist(1, _SPREAD_OF_POPULARITY).inv_cdf, quantiles)
            pulls = ((capacities[p] + 1) * max(0.1, next(popularity)) for p in programs)
            self._pull.append(list(accumulate(pulls)))

    def visits_of(self, person: Person, lengths: dict[int, int], random: Random) -> list[int]:
        [length] = random.choices(list(lengths), list(lengths.values()))
        visited = []
        for _ in range(length):
            stays = random.random() < _STAYS_IN_DISTRICT
            district = person.number % self.count if stays else random.randrange(self.count)
            visited += random.choices(self._programs[district], cum_weights=self._pull[district])
        return list(dict.fromkeys(visited))


def _program(
    number: int,
    size: Size,
    capacity: int,
    met: list[Person],
    populations: tuple[PopulationDocument, ...],
    random: Random,
) -> ProgramDocument:
    return ProgramDocument(
        id=f"p{number + 1:0{len(str(size.programs))}}",
        name=f"Generated program {number + 1}",
        capacity=capacity,
        populations=populations,
        ranking=tuple(draw_ranking(met, capacity, populations, random)),
    )


def _candidate(person: Person, ranking: tuple[str, ...]) -> CandidateDocument:
    return CandidateDocument(
        id=person.id,
        name=f"Generated candidate {person.number + 1}",
        email=f"candidate{person.number + 1}@example.org",
        attributes=dict(person.attributes),
        ranking=ranking,
    )
