"""Join a roster and the programs' reports, which different people typed, into one market."""

from collections.abc import Iterator, Sequence

from matcher_lambda.formats.ids import RosterIds
from matcher_lambda.formats.market_checks import check_against_roster
from matcher_lambda.formats.market_document import (
    CandidateDocument,
    EntryDocument,
    MarketDocument,
    ProgramDocument,
)
from matcher_lambda.formats.problems import Place, Problem, Reading
from matcher_lambda.formats.spellings import respell_candidate, respell_program, roster_spellings


def assemble_market(
    candidates: Sequence[CandidateDocument], programs: Sequence[ProgramDocument]
) -> Reading[MarketDocument]:
    """Ids are joined apart from leading zeros, and each value gets one spelling."""
    spellings = roster_spellings(candidates)
    ids = {candidate.id for candidate in candidates}
    roster_ids = RosterIds(ids)
    attributes = {name for candidate in candidates for name in candidate.attributes}
    warnings: list[Problem] = []
    joined = []
    for program in programs:
        program = program.model_copy(update={"ranking": tuple(_with_ids(program, roster_ids))})
        warnings += check_against_roster(program, ids, attributes, Place(program.id))
        joined.append(respell_program(program, spellings))
    respelled = tuple(respell_candidate(candidate, spellings) for candidate in candidates)
    return Reading(MarketDocument(format=1, candidates=respelled, programs=tuple(joined)), warnings)


def _with_ids(program: ProgramDocument, roster_ids: RosterIds) -> Iterator[EntryDocument]:
    # A second spelling of an id that is already in the ranking stays as typed, and so is reported.
    taken = {entry.candidate for entry in program.ranking}
    for entry in program.ranking:
        id_ = roster_ids.resolve(entry.candidate)
        yield entry if id_ in taken else entry.model_copy(update={"candidate": id_})
        taken.add(id_)
