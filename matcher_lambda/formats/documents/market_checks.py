"""The rules of a market document that span more than one value."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from matcher_lambda.formats.documents.json_document import item_path
from matcher_lambda.formats.documents.market_document import MarketDocument, ProgramDocument
from matcher_lambda.formats.documents.priority_checks import check_rules
from matcher_lambda.formats.input.problems import Place, Problem, error, warning


def check_market(market: MarketDocument, place: Place) -> Iterator[Problem]:
    candidate_ids = [candidate.id for candidate in market.candidates]
    program_ids = [program.id for program in market.programs]
    for key, ids in (("candidates", candidate_ids), ("programs", program_ids)):
        for id_ in repeated(ids):
            yield error("duplicate_id", place.at(key), id=id_)
    candidates, programs = set(candidate_ids), set(program_ids)
    attributes = {name for candidate in market.candidates for name in candidate.attributes}

    for index, candidate in enumerate(market.candidates):
        ranking = candidate.ranking
        if len(programs.intersection(ranking)) < len(ranking):
            here = place.at(item_path("candidates", index, candidate.id)).at("ranking")
            yield from check_ranking(ranking, programs, here)
    for index, program in enumerate(market.programs):
        here = replace(place, program=program.name).at(item_path("programs", index, program.id))
        yield from check_program(program, here)
        yield from check_against_roster(program, candidates, attributes, here)
    yield from check_rules(market)
    if market.lottery is not None:
        yield from _check_lottery(market.lottery, candidates, place.at("lottery"))


def check_ranking(
    ranking: Sequence[str], programs: Collection[str], place: Place
) -> Iterator[Problem]:
    for program in repeated(ranking):
        yield error("program_twice", place, program=program)
    for program in dict.fromkeys(ranking):
        if program not in programs:
            yield error("unknown_program", place, program=program)


def check_program(program: ProgramDocument, place: Place) -> Iterator[Problem]:
    names = [population.name for population in program.populations]
    for name in repeated(names):
        yield error("population_twice", place.at("populations"), population=name)
    for index, population in enumerate(program.populations):
        for value in (None, *population.overrides):
            minimum, maximum = population.bounds_for(value)
            if maximum is not None and minimum > maximum:
                here = place.at(item_path("populations", index, population.name))
                here = here if value is None else here.at("overrides").at(value)
                yield error("min_above_max", here, minimum=minimum, maximum=maximum)
    for candidate in repeated(entry.candidate for entry in program.ranking):
        yield error("candidate_twice", place.at("ranking"), id=candidate)
    known = set(names)
    for index, entry in enumerate(program.ranking):
        if not known.issuperset(entry.populations):
            here = place.at(item_path("ranking", index, entry.candidate))
            for name in sorted(entry.populations.keys() - known):
                yield error("unknown_population", here, population=name)


def check_against_roster(
    program: ProgramDocument, candidates: Collection[str], attributes: Collection[str], place: Place
) -> Iterator[Problem]:
    for entry in program.ranking:
        if entry.rank is not None and entry.candidate not in candidates:
            yield warning("unknown_candidate", place, id=entry.candidate)
    for population in program.populations:
        name, attribute = population.name, population.attribute
        if candidates and attribute is not None and attribute not in attributes:
            yield warning("unknown_attribute", place, population=name, attribute=attribute)


def _check_lottery(lottery: Sequence[str], candidates: set[str], place: Place) -> Iterator[Problem]:
    for id_ in repeated(lottery):
        yield error("candidate_twice", place, id=id_)
    for id_ in sorted(set(lottery) - candidates):
        yield error("lottery_unknown", place, id=id_)
    for id_ in sorted(candidates.difference(lottery)):
        yield error("lottery_missing", place, id=id_)


def repeated(items: Iterable[str]) -> list[str]:
    return [item for item, times in Counter(items).items() if times > 1]
