"""A program's preference report, on its way in."""

from functools import partial

from matcher_lambda.formats.files import File
from matcher_lambda.formats.ids import without_zeros
from matcher_lambda.formats.market_checks import repeated
from matcher_lambda.formats.problems import Reading, error, raise_errors
from matcher_lambda.formats.report import Report, read_report
from matcher_lambda.formats.vocabulary import STANDARD_ATTRIBUTES
from matcher_lambda.season.access import ProgramAccess
from matcher_lambda.season.submissions import ReportSubmission
from matcher_lambda.season.submitting import hand_in


def submit_report(program: ProgramAccess, ticket: str) -> ReportSubmission:
    read = partial(read_posted_report, program)
    return hand_in(program.season, program.party, ticket, ReportSubmission, read)


def read_posted_report(
    program: ProgramAccess, file: File, previous: Report | None
) -> Reading[Report]:
    """Nothing here depends on who is registered, so an upload cannot probe the roster."""
    season = program.season
    attributes = season.record.attributes or STANDARD_ATTRIBUTES
    reading = read_report([file], program.listing.id, attributes)
    document = reading.value.program
    if not season.is_exact:
        twice = repeated(without_zeros(entry.candidate) for entry in document.ranking)
        raise_errors([error("candidate_twice", file.place.at("ranking"), id=id_) for id_ in twice])
    ranking = tuple(
        entry.model_copy(update={"candidate": season.usual_id(entry.candidate)})
        for entry in document.ranking
    )
    # JSON has no place for names, so those that the program gave before are kept.
    names = previous.names if previous and file.is_json else {}
    names = names | {season.usual_id(id_): name for id_, name in reading.value.names.items()}
    report = Report(
        program=document.model_copy(update={"ranking": ranking}),
        names={e.candidate: names[e.candidate] for e in ranking if e.candidate in names},
    )
    return Reading(report, reading.warnings)
