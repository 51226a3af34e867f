"""A market without its people's identities, that gives the same matching."""

from collections.abc import Callable, Iterable, Mapping

from matcher_lambda.core.lottery import lottery_order
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    EntryDocument,
    MarketDocument,
    Membership,
    ProgramDocument,
)
from matcher_lambda.formats.documents.priority import columns_in_rules, with_rules_written_out
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES

# How the id of a candidate who has been erased begins.


def explicit_lottery(market: MarketDocument, seed: str) -> tuple[str, ...]:
    return market.lottery or lottery_order([candidate.id for candidate in market.candidates], seed)


def with_alias(
    market: MarketDocument, is_theirs: Callable[[str], bool], alias: str
) -> MarketDocument:
    """The market with an alias in place of one candidate's id, and no name or address for them.

    The standard attributes stay, and those that decide the match. Another may be their own words.
    """

    def renamed(id_: str) -> str:
        return alias if is_theirs(id_) else id_

    of_quotas = (own.attribute for program in market.programs for own in program.populations)
    kept = {*STANDARD_ATTRIBUTES, *of_quotas, *columns_in_rules(market.programs)}

    def nameless(candidate: CandidateDocument) -> CandidateDocument:
        attributes = {name: own for name, own in candidate.attributes.items() if name in kept}
        return candidate.copy_with(id=alias, name=None, email=None, attributes=attributes)

    candidates = tuple(nameless(c) if is_theirs(c.id) else c for c in market.candidates)
    programs = []
    for program in market.programs:
        entries = (e.copy_with(candidate=renamed(e.candidate)) for e in program.ranking)
        programs.append(program.copy_with(ranking=tuple(entries)))
    # The seed would give the alias another place in the lottery.
    order = explicit_lottery(market, market.seed or "")
    lottery = tuple(map(renamed, order)) if any(map(is_theirs, order)) else market.lottery
    return market.copy_with(candidates=candidates, programs=tuple(programs), lottery=lottery)


def anonymised(market: MarketDocument, seed: str) -> MarketDocument:
    """The market with ids and labels replaced by numbered ones that sort in the same order.

    The gender flags and the lottery are written out, since the new names cannot give them. So
    are the ranks that a rule stands for.
    """
    market = with_rules_written_out(market)
    labels = _Labels(market)
    candidates = (
        CandidateDocument(
            id=labels.candidates[person.id],
            attributes=labels.memberships(person.attributes, labels.attributes),
            ranking=tuple(labels.programs[program] for program in person.ranking),
        )
        for person in sorted(market.candidates, key=lambda candidate: candidate.id)
    )
    return MarketDocument(
        format=1,
        lottery=tuple(labels.candidates[id_] for id_ in explicit_lottery(market, seed)),
        candidates=tuple(candidates),
        programs=tuple(map(labels.program, sorted(market.programs, key=lambda item: item.id))),
    )


def _numbered(prefix: str, texts: Iterable[str]) -> dict[str, str]:
    ordered = sorted(set(texts))
    return {text: f"{prefix}{n:0{len(str(len(ordered)))}}" for n, text in enumerate(ordered, 1)}


class _Labels:
    def __init__(self, market: MarketDocument):
        populations = [
            population for program in market.programs for population in program.populations
        ]
        filled = [candidate.attributes for candidate in market.candidates]
        attributes = [name for own in filled for name in own]
        filled += [entry.populations for program in market.programs for entry in program.ranking]
        values = [value for own in filled for value in own.values() if isinstance(value, str)]
        self.candidates = _numbered("c", (candidate.id for candidate in market.candidates))
        self.programs = _numbered("p", (program.id for program in market.programs))
        self.populations = _numbered("population ", (population.name for population in populations))
        self.attributes = _numbered(
            "attribute ", [*attributes, *(population.attribute or "" for population in populations)]
        )
        self.attributes["gender"] = "gender"  # its values are populations of every program
        self.values = _numbered(
            "v", [*values, *(v for population in populations for v in population.overrides)]
        )
        self.values[""] = ""

    def memberships(
        self, own: Mapping[str, Membership], names: Mapping[str, str]
    ) -> dict[str, Membership]:
        return {names[n]: self.values[v] if isinstance(v, str) else v for n, v in own.items()}

    def program(self, program: ProgramDocument) -> ProgramDocument:
        populations = (
            population.copy_with(
                name=self.populations[population.name],
                attribute=population.attribute and self.attributes[population.attribute],
                gender=population.is_gender,
                overrides={self.values[v]: bounds for v, bounds in population.overrides.items()},
            )
            for population in program.populations
        )
        ranking = (
            EntryDocument(
                candidate=self.candidates[entry.candidate],
                rank=entry.rank,
                populations=self.memberships(entry.populations, self.populations),
            )
            for entry in program.ranking
            if entry.candidate in self.candidates
        )
        return ProgramDocument(
            id=self.programs[program.id],
            capacity=program.capacity,
            populations=tuple(populations),
            ranking=tuple(ranking),
        )
