"""Small seeded markets, crowded enough for quotas and targets to bind."""

from random import Random

from matcher_lambda.core.market import Candidate, Entry, Market, Population, Program
from tests.support.markets import program


def markets(count, populations, *, rank_zero=False, candidates=7, programs=3, first=0):
    for seed in range(first, first + count):
        yield _market(Random(seed), populations, rank_zero, candidates, programs)


def _market(random, populations, rank_zero, candidate_count, program_count):
    ids = [f"c{n}" for n in range(candidate_count)]
    program_ids = [f"m{n}" for n in range(program_count)]
    lengths = [0, 1, *[program_count - 1] * 2, *[program_count] * 6]
    people = [Candidate(c, tuple(random.sample(program_ids, random.choice(lengths)))) for c in ids]
    programs = []
    for program_id in program_ids:
        sets = populations(random, ids)
        ranks = [0] * rank_zero + list(range(1, len(ids) + 1))
        entries = tuple(
            Entry(c, random.choice(ranks), tuple(n for n, s in enumerate(sets) if c in s[0]))
            for c in ids
            if random.random() < 0.9
        )
        bounds = tuple(
            Population(f"P{n}", None, target, quota, is_gender=random.random() < 0.3)
            for n, (_, target, quota) in enumerate(sets)
        )
        programs.append(Program(program_id, random.choice([0, 1, 2, 2, 2, 3, 3]), bounds, entries))
    return Market(tuple(people), tuple(programs), seed=str(random.random()))


def _bounds(random, has_target):
    target = random.choice([1, 1, 2]) if has_target else 0
    return target, random.choice([None, max(target, 1), max(target, 1), target + 1, target])


def no_populations(random, ids):
    return []


def overlapping(random, ids):
    sets = [{c for c in ids if random.random() < 0.45} for _ in range(random.randint(2, 4))]
    return [(members, *_bounds(random, random.random() < 0.5)) for members in sets]


def laminar(random, ids, *, chains=False):
    """A tree of populations. Targets are on disjoint ones, or on disjoint chains."""

    def grow(members, may_target, is_under_target):
        has_target = may_target and random.random() < 0.5
        yield set(members), *_bounds(random, has_target)
        if len(members) > 1:
            cut = random.randint(1, len(members) - 1)
            in_chain = has_target or is_under_target
            first = may_target and (chains or not in_chain)
            yield from grow(members[:cut], first, in_chain)
            yield from grow(members[cut:], may_target and not in_chain, in_chain)

    return [one for one in grow(random.sample(ids, len(ids)), True, False) if random.random() < 0.6]


def laminar_chains(random, ids):
    return laminar(random, ids, chains=True)


_STEPS = [("Poor", "yes"), ("Zone", "named"), ("Grade", "highest"), ("Grade", "lowest")]
_PROGRAMS = ["a", "b", "c"]


def with_rules(seed):
    """A market document, most of whose programs have a priority rule."""
    draw = Random(seed)
    ids = [f"s{n}" for n in range(draw.randint(1, 12))]

    def person(id_):
        said = {
            "Poor": draw.choice([True, False, None]),
            "Zone": draw.choice([*_PROGRAMS, None]),
            "Grade": draw.choice(["9", "70", "70.0", "70.5", "100", "0", "-3", None]),
            "gender": draw.choice(["male", "female"]),
        }
        return {
            "id": id_,
            "attributes": said,
            "ranking": draw.sample(_PROGRAMS, draw.randint(0, 3)),
        }

    def report(id_):
        named = draw.sample([*ids, "stranger"], draw.randint(0, min(3, len(ids))))
        ranks = {own: draw.choice([None, 0, 1, 2.5, 7]) for own in named}
        quotas = [{"name": "Gender", "attribute": "gender", "max": 2}]
        targets = [{"name": "Poor", "attribute": "Poor", "min": 1}]
        own = program(id_, draw.randint(0, 4), ranks, draw.choice([[], quotas, quotas + targets]))
        steps = [{"attribute": a, "first": f} for a, f in draw.sample(_STEPS, draw.randint(0, 3))]
        return own | ({"priority": steps} if draw.random() < 0.8 else {})

    people, programs = list(map(person, ids)), list(map(report, _PROGRAMS))
    return {"seed": str(seed), "candidates": people, "programs": programs}
