"""One function for each property that a result must have."""

from collections import Counter
from collections.abc import Iterator
from hashlib import sha256

from matcher_lambda.core.market import Entry, Market
from matcher_lambda.core.result import Result
from matcher_lambda.verifier.choosing import choose
from matcher_lambda.verifier.faults import Fault


def find_faults(market: Market, result: Result) -> list[Fault]:
    """A blocking pair that the result lists correctly is no fault."""
    if faults := list(everyone_is_accounted_for(market, result)):
        return faults  # it is a result of some other market
    case = _Case(market, result)
    faults += placements_are_mutual(case)
    if result.mechanism != "boston":
        faults += groups_are_chosen_whole(case)
        faults += rank_zero_is_kept(case)
    return [*faults, *blocking_pairs_are_exact(case)]


def find_misfits(market: Market, result: Result) -> list[Fault]:
    """Only the faults by which the result is not even a matching of this market."""
    faults = list(everyone_is_accounted_for(market, result))
    faults = faults or list(placements_are_mutual(_Case(market, result)))
    # After a release, a seat can be held by someone whom the program does not rank.
    return [fault for fault in faults if not (result.is_round and fault.code == "not_ranked")]


class _Case:
    """A market and a result, arranged for looking things up."""

    def __init__(self, market: Market, result: Result):
        self.result = result
        self.rankings = {candidate.id: candidate.ranking for candidate in market.candidates}
        self.programs = {program.id: program for program in market.programs}
        self.entries = {p.id: {e.candidate: e for e in p.ranking} for p in market.programs}
        lottery = market.lottery or sorted(
            self.rankings, key=lambda id_: sha256(f"{result.seed}:{id_}".encode()).hexdigest()
        )
        self._luck = {candidate: place for place, candidate in enumerate(lottery)}
        self.groups = {
            program.id: sorted(
                (e for e in program.ranking if result.assignment[e.candidate] == program.id),
                key=lambda entry: (entry.rank, self._luck[entry.candidate]),
            )
            for program in market.programs
        }

    def envied(self) -> Iterator[tuple[Entry, str]]:
        """Each candidate with each program that ranks them, and that they prefer to their own."""
        for candidate, ranking in self.rankings.items():
            for program in ranking:
                if program == self.result.assignment[candidate]:
                    break
                if candidate in self.entries[program]:
                    yield self.entries[program][candidate], program

    def chooses_any(self, program: str, others: list[Entry], *, losing_ties: bool = False) -> bool:
        """Whether the program chooses any of these from its group plus all of them."""
        newcomers = {entry.candidate for entry in others}
        last = newcomers if losing_ties else ()
        applicants = sorted(
            self.groups[program] + others,
            key=lambda entry: (entry.rank, entry.candidate in last, self._luck[entry.candidate]),
        )
        chosen = choose(self.programs[program], self.result.choice, applicants)
        return not chosen.isdisjoint(newcomers)

    def chosen_alone(self, program: str, others: list[Entry]) -> Iterator[Entry]:
        """Each of these whom the program chooses from its group plus them alone.

        A rejected candidate affects no choice (the paper's irrelevance of rejected contracts). So
        those who are all rejected together would each be rejected alone.
        """
        if self.chooses_any(program, others):
            if len(others) == 1:
                yield others[0]
            else:
                yield from self.chosen_alone(program, others[: len(others) // 2])
                yield from self.chosen_alone(program, others[len(others) // 2 :])


def everyone_is_accounted_for(market: Market, result: Result) -> Iterator[Fault]:
    """Each candidate has exactly one outcome: a program of this market, or none."""
    candidates = {candidate.id for candidate in market.candidates}
    programs = {None, *(program.id for program in market.programs)}
    for candidate in sorted(candidates - result.assignment.keys()):
        yield Fault("placed-once", "no_outcome", candidate)
    for candidate, program in result.assignment.items():
        if candidate not in candidates:
            yield Fault("placed-once", "no_such_candidate", candidate)
        elif program not in programs:
            yield Fault("placed-once", "no_such_program", candidate, program)


def placements_are_mutual(case: _Case) -> Iterator[Fault]:
    for candidate, program in case.result.assignment.items():
        if program is not None and program not in case.rankings[candidate]:
            yield Fault("mutual", "not_listed", candidate, program)
        if program is not None and candidate not in case.entries[program]:
            yield Fault("mutual", "not_ranked", candidate, program)


def groups_are_chosen_whole(case: _Case) -> Iterator[Fault]:
    for program, group in case.groups.items():
        chosen = choose(case.programs[program], case.result.choice, group)
        for entry in group:
            if entry.candidate not in chosen:
                yield Fault("chosen-whole", "not_chosen", entry.candidate, program)


def rank_zero_is_kept(case: _Case) -> Iterator[Fault]:
    for entry, program in case.envied():
        if entry.rank == 0 and case.result.choice == "2019":
            yield Fault("rank-zero", "promise_broken", entry.candidate, program)


def blocking_pairs_are_exact(case: _Case) -> Iterator[Fault]:
    envious: dict[str, list[Entry]] = {}
    for entry, program in case.envied():
        envious.setdefault(program, []).append(entry)
    is_real = {
        (entry.candidate, program): case.chooses_any(program, [entry], losing_ties=True)
        for program, entries in envious.items()
        for entry in case.chosen_alone(program, entries)
    }
    listed = Counter((pair.candidate, pair.program) for pair in case.result.blocking_pairs)
    for people in sorted(is_real.keys() - listed.keys()):
        yield Fault("blocking-pairs", "pair_missing", *people)
    for pair in case.result.blocking_pairs:
        people = (pair.candidate, pair.program)
        if people not in is_real:
            yield Fault("blocking-pairs", "pair_does_not_block", *people)
        elif pair.real != is_real[people]:
            yield Fault("blocking-pairs", "pair_not_real" if pair.real else "pair_real", *people)
    for people, times in listed.items():
        if times > 1:
            yield Fault("blocking-pairs", "pair_twice", *people)
