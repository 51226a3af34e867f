"""Generated markets of particular shapes."""

from collections.abc import Mapping, Sequence
from random import Random

from infra.generation.market import Size, generate_market
from infra.generation.people import draw_person
from infra.generation.reports import draw_ranking
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    EntryDocument,
    MarketDocument,
    PopulationDocument,
    ProgramDocument,
)


def plain_market(size: Size, list_length: int | None = None) -> MarketDocument:
    """No populations, no ties, and mutual lists: as generated, or each of `list_length`."""
    random = Random("plain")
    generated = generate_market(size, "plain")
    capacities = {program.id: program.capacity for program in generated.programs}
    rankings = {
        candidate.id: random.sample(list(capacities), list_length)
        if list_length
        else candidate.ranking
        for candidate in generated.candidates
    }
    return _mutual(rankings, capacities, random)


def one_giant(size: Size, seats: int) -> MarketDocument:
    """A generated market in which one program has `seats`, and has met and is listed by half."""
    random = Random("giant")
    market = generate_market(size, "giant")
    people = [draw_person(n, n % 10, random) for n in range(0, size.candidates, 2)]
    populations = (
        PopulationDocument(name="Gender", attribute="gender", min=seats // 2 - 50, max=seats // 2),
        PopulationDocument(name="School", attribute="school", max=16),
        PopulationDocument(name="Religious", min=seats // 4),
        PopulationDocument(name="Periphery", min=seats // 4),
    )
    ranking = tuple(draw_ranking(people, seats, populations, random))
    giant = ProgramDocument(id="giant", capacity=seats, populations=populations, ranking=ranking)
    candidates = list(market.candidates)
    for person in people:
        own = list(candidates[person.number].ranking)
        own.insert(random.choice((0, 0, 0, 1)), giant.id)
        candidates[person.number] = candidates[person.number].copy_with(ranking=tuple(own))
    return market.copy_with(candidates=tuple(candidates), programs=(giant, *market.programs))


def complete_lists(count: int) -> MarketDocument:
    """As many programs of one seat as candidates, who all agree on their order: the most rounds."""
    programs = [f"p{number:04}" for number in range(count)]
    rankings = {f"c{number}": programs for number in range(count)}
    return _mutual(rankings, dict.fromkeys(programs, 1), Random("complete"))


def _mutual(
    rankings: Mapping[str, Sequence[str]], capacities: Mapping[str, int], random: Random
) -> MarketDocument:
    applicants: dict[str, list[str]] = {program: [] for program in capacities}
    for candidate, ranking in rankings.items():
        for program in ranking:
            applicants[program].append(candidate)
    programs = []
    for program, capacity in capacities.items():
        random.shuffle(applicants[program])
        entries = (EntryDocument(candidate=c, rank=n) for n, c in enumerate(applicants[program], 1))
        programs.append(ProgramDocument(id=program, capacity=capacity, ranking=tuple(entries)))
    candidates = (CandidateDocument(id=c, ranking=tuple(own)) for c, own in rankings.items())
    return MarketDocument(seed="generated", candidates=tuple(candidates), programs=tuple(programs))
