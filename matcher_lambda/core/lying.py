"""Who would have got a better program with another list, while everyone else keeps theirs.

The other lists are those that cut the true one short, leave one program out, or move one to another
place. These choice functions are not substitutable, so nothing is concluded from who was rejected
or from any order of preference. A list is skipped only for one of two reasons:

1. No program on it both ranks the candidate and is better than what they got. A program never
   chooses someone whom it does not rank, so the list cannot gain.
2. An earlier list differs from it only in which programs stand where a program that does not rank
   the candidate stands, or in such programs at its end. Each of those costs one round and does
   nothing else, so both lists give the same run.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from matcher_lambda.core.numbering import NumberedMarket
from matcher_lambda.core.reruns import Reruns

Ranking = tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Gain:
    """With this `list` the candidate would have got this `program`, the best that any list gave."""

    candidate: str
    list: tuple[str, ...]
    program: str


def other_lists(true: Ranking) -> Iterator[Ranking]:
    """The same list can come more than once."""
    yield from (true[:length] for length in range(len(true) - 1, 0, -1))
    for at, program in enumerate(true):
        rest = true[:at] + true[at + 1 :]
        yield rest
        yield from ((*rest[:to], program, *rest[to:]) for to in range(len(true)) if to != at)


def could_gain(reruns: Reruns) -> list[int]:
    """Those whom a program above their own on their list ranks."""
    return [c for c in range(len(reruns.market.rankings)) if _better(reruns, c)]


def _better(reruns: Reruns, candidate: int) -> set[int]:
    market = reruns.market
    above = market.rankings[candidate][: reruns.usual.place_of[candidate]]
    return {program for program in above if candidate in market.reports[program].position_of}


def best_lie(
    reruns: Reruns, candidate: int, on_run: Callable[[], object] = lambda: None
) -> Gain | None:
    market, better = reruns.market, _better(reruns, candidate)
    true = market.rankings[candidate]
    ranking = {program for program in true if candidate in market.reports[program].position_of}

    def as_it_runs(own: Ranking) -> Ranking:
        last = max(at for at, program in enumerate(own) if program in ranking)
        return tuple(program if program in ranking else -1 for program in own[: last + 1])

    seen, best = {as_it_runs(true)}, None
    for other in other_lists(true):
        if better.isdisjoint(other) or as_it_runs(other) in seen:
            continue
        seen.add(as_it_runs(other))
        got = reruns.run(_with_list(reruns, candidate, other)).program_of[candidate]
        on_run()
        if got in better:
            better, best = better.intersection(true[: true.index(got)]), (other, got)
    if best is None:
        return None
    ids = market.program_ids
    return Gain(market.candidate_ids[candidate], tuple(ids[own] for own in best[0]), ids[best[1]])


def _with_list(reruns: Reruns, candidate: int, ranking: Ranking) -> NumberedMarket:
    market, id_ = reruns.market, reruns.market.candidate_ids[candidate]
    changed = market.with_ranking(candidate, ranking)
    # A rule ranks only those who list it. That shifts positions, which seed the search of `stable`.
    left = set(market.rankings[candidate]) - set(ranking) if reruns.mechanism == "stable" else ()
    for program in (market.reports[own].program for own in left):
        if program.is_by_rule(id_):
            others = tuple(entry for entry in program.ranking if entry.candidate != id_)
            changed = changed.with_program(replace(program, ranking=others))
    return changed
