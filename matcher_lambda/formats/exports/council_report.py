"""What the council's report says of a result, whatever form it is given in."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from matcher_lambda.core.market import Market, Program
from matcher_lambda.core.reasons import Explainer, Explanation
from matcher_lambda.core.result import Result
from matcher_lambda.core.statistics import Statistics, statistics_of
from matcher_lambda.formats.documents.balance import BalanceLine, balance_lines
from matcher_lambda.formats.documents.json_document import Document


class ProgramSummary(Document):
    """`balance` has the populations that have a target, or are at their quota."""

    id: str
    name: str
    capacity: int
    placed: int
    first_choices: int
    balance: tuple[BalanceLine, ...]


class Pair(Document):
    candidate: str
    program: str
    real: bool


class Summary(Document):
    """`choices[n]` counts those placed at their choice n + 1."""

    mechanism: str
    choice: str
    statistics: Statistics
    institutions: int
    choices: tuple[int, ...]
    programs: tuple[ProgramSummary, ...]
    blocking_pairs: tuple[Pair, ...]

    def name_of(self, program_id: str) -> str:
        return next(program.name for program in self.programs if program.id == program_id)

    def renamed(self, names: Mapping[str, str]) -> "Summary":
        programs = tuple(program.copy_with(name=names[program.id]) for program in self.programs)
        return self.copy_with(programs=programs)

    @property
    def unplaced(self) -> int:
        return self.statistics.candidates_who_ranked - self.statistics.matched

    @property
    def unmet(self) -> list[tuple[ProgramSummary, BalanceLine]]:
        lines = ((program, line) for program in self.programs for line in program.balance)
        return [(program, line) for program, line in lines if line.members < line.minimum_target]


@dataclass(frozen=True)
class Passed:
    """A candidate whom a program ranked, and did not get."""

    rank: float
    because: Explanation


def summarise(market: Market, result: Result) -> Summary:
    placed = [(c, program) for c in market.candidates if (program := result.assignment[c.id])]
    places = Counter(candidate.ranking.index(program) for candidate, program in placed)
    sizes = Counter(program for _, program in placed)
    firsts = Counter(program for candidate, program in placed if candidate.ranking[0] == program)
    people = {candidate.id: candidate.label for candidate in market.candidates}
    names = {program.id: program.label for program in market.programs}
    programs = (
        ProgramSummary(
            id=program.id,
            name=names[program.id],
            capacity=program.capacity,
            placed=sizes[program.id],
            first_choices=firsts[program.id],
            balance=tuple(filter(_matters, balance_lines(program, result.assignment))),
        )
        for program in market.programs
    )
    pairs = (
        Pair(candidate=people[pair.candidate], program=pair.program, real=pair.real)
        for pair in result.blocking_pairs
    )
    return Summary(
        mechanism=result.mechanism,
        choice=result.choice,
        statistics=statistics_of(market, result),
        institutions=len({program.institution or (program.id,) for program in market.programs}),
        choices=tuple(places[place] for place in range(max(places, default=-1) + 1)),
        programs=tuple(programs),
        blocking_pairs=tuple(pairs),
    )


def _matters(line: BalanceLine) -> bool:
    is_full = line.maximum_quota is not None and line.members >= line.maximum_quota
    return bool(line.minimum_target) or is_full or line.value is None


def inquiry(program: Program, result: Result, explainer: Explainer) -> list[Passed]:
    """Explain each candidate whom the program ranked as high as one it got, but did not get.

    A program with a seat left would have taken anyone it ranks, so it is told about them all.
    Whom its rule ranked is left out, since that would tell it who listed it.
    """
    got = [
        entry.rank for entry in program.ranking if result.assignment[entry.candidate] == program.id
    ]
    lowest = max(got, default=-1) if len(got) >= program.capacity else float("inf")
    return [
        Passed(entry.rank, explainer.why_not(entry.candidate, program.id))
        for entry in program.ranking
        if entry.rank <= lowest and result.assignment[entry.candidate] != program.id
        if not program.is_by_rule(entry.candidate)
    ]


def for_the_program(because: Explanation) -> Explanation:
    """The explanation without what a program must not learn.

    That is whether the candidate listed it, where they went, and their roster details.
    """
    populations = tuple(replace(full, value=None) for full in because.populations)
    reason = "did-not-rank" if because.reason == "preferred-other" else because.reason
    return replace(because, reason=reason, assigned=None, populations=populations)
