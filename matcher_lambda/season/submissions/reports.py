"""A program's preference report, on its way in."""

from collections.abc import Callable, Iterable, Mapping

from matcher_lambda.formats.documents.account import raise_with_account
from matcher_lambda.formats.documents.assembly import typed_values
from matcher_lambda.formats.documents.canonical import canonical
from matcher_lambda.formats.documents.market_checks import check_program, repeated
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    Membership,
    ProgramDocument,
)
from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.feedback.advice import AdviceContext, advise
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import Place, Problem, error, warning
from matcher_lambda.formats.input.text import clean, fold
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES, attribute_key
from matcher_lambda.formats.loading.report import Report, UploadedReport, read_report
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.parties.places import lists_of
from matcher_lambda.season.parties.roster import CandidateRecord, people_of
from matcher_lambda.season.state.copies import Fresh
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import Listing
from matcher_lambda.season.state.tickets import posted_file, read_ticket
from matcher_lambda.season.storage.refusals import TooManyError
from matcher_lambda.season.storage.remembering import while_same
from matcher_lambda.season.submissions.lookups import NamedId, look_up
from matcher_lambda.season.submissions.receipts import submit_ticket
from matcher_lambda.season.submissions.revisions import (
    PromisedReport,
    ReportSubmission,
    report_in_force,
)
from matcher_lambda.season.submissions.rules import about_rule

# Finds what a caller has to say of a valid file. It comes before the other warnings.
FirstWarnings = Callable[[UploadedReport], Iterable[Problem]]


def submit_report(program: ProgramAccess, ticket: str, read_as: ReadAs) -> ReportSubmission:
    def read(file: File, previous: PromisedReport | None) -> Reading[PromisedReport]:
        return _check(program, file, read_as, previous)[0]

    return submit_ticket(program.season, program.party, ticket, ReportSubmission, read, program.by)


def posted_by(program: ProgramAccess, ticket_text: str) -> File:
    season = program.season
    return posted_file(season, read_ticket(season, program.party.handle, ticket_text))


def check_report(
    program: ProgramAccess, file: File, read_as: ReadAs, first_warnings: FirstWarnings
) -> tuple[Reading[PromisedReport], AdviceContext]:
    """All that submitting this file would find, with nothing stored."""
    in_force = report_in_force(program.season, program.party)
    return _check(program, file, read_as, in_force.content if in_force else None, first_warnings)


def _check(
    program: ProgramAccess,
    file: File,
    read_as: ReadAs,
    previous: PromisedReport | None,
    first_warnings: FirstWarnings = lambda _: (),
) -> tuple[Reading[PromisedReport], AdviceContext]:
    season = program.season
    reading = read_report([file], program.listing.id, season.attributes, read_as)
    upload, faults = tidy_upload(program, reading.value, file)
    document, problems = upload.program, [*reading.warnings, *faults]

    # JSON has no place for names, so those that the program gave before are kept.
    names = previous.names if previous and "names" not in reading.value.model_fields_set else {}
    names = names | upload.names
    if previous and not season.record.rounds:  # the match has kept every promise by then
        problems += broken_promises(season, previous, document)
    problems += about_rule(season, document, previous.program if previous else None)
    listed = program.listing.seats
    if listed not in (None, document.capacity) and not season.record.release:
        problems.append(warning("seats_not_as_listed", seats=document.capacity, listed=listed or 0))
    raise_with_account(problems, reading.account)
    report = PromisedReport(
        program=document,
        names={e.candidate: names[e.candidate] for e in document.ranking if names.get(e.candidate)},
        promises=previous.promises if previous else (),
    )
    setting = _setting(program, report, problems)
    warnings = [*first_warnings(upload), *problems, *advise(report, setting)]
    return Reading(report, warnings, reading.account), setting


def tidy_upload(
    program: ProgramAccess, upload: UploadedReport, file: File
) -> tuple[UploadedReport, list[Problem]]:
    """The report as the season writes it, and the errors that only the season can find."""
    season, document = program.season, upload.program
    names = {season.usual_id(clean(id_)): clean(name) for id_, name in upload.names.items()}
    if season.is_exact:
        return upload.tidied(document, names), []
    problems = _of_another_program(program, document, file)
    private = season.record.private_columns
    document, faults = in_usual_form(season, program.listing, document, private, file.place)
    return upload.tidied(document, names), problems + faults


def in_usual_form(
    season: Season,
    listing: Listing,
    document: ProgramDocument,
    private: Iterable[str],
    place: Place,
) -> tuple[ProgramDocument, list[Problem]]:
    """With its errors. No population can be filled from one of the `private` columns."""
    hidden = set(map(attribute_key, private))
    problems = [
        error("column_not_shown", population=own.name, attribute=own.attribute)
        for own in document.populations
        if own.attribute and attribute_key(own.attribute) in hidden
    ]
    document = canonical(document)
    entries = (entry.for_candidate(season.usual_id(entry.candidate)) for entry in document.ranking)
    document = season.with_names(document.with_ranking(entries), listing)
    twice = repeated(season.id_key(entry.candidate) for entry in document.ranking)
    problems += [error("candidate_twice", place.at("ranking"), id=id_) for id_ in twice]
    problems += [] if twice else check_program(document, place)
    return document, problems


def _of_another_program(
    program: ProgramAccess, document: ProgramDocument, file: File
) -> list[Problem]:
    """Staff who run two programs can easily pick the other one's workbook."""
    named = [
        listing.id
        for listing in program.season.record.programs
        if fold(document.name or "") in map(fold, listing.all_names)
    ]
    if not named or program.listing.id in named:
        return []
    expected = program.season.name_of(program.listing.name)
    return [error("other_program", file.place, found=document.name or "", expected=expected)]


def broken_promises(
    season: Season, previous: PromisedReport, document: ProgramDocument
) -> list[Problem]:
    kept = {season.id_key(entry.candidate) for entry in document.ranking if entry.rank == 0}
    return [
        error("promise_broken", candidate=previous.called(id_))
        for id_ in previous.promises
        if season.id_key(id_) not in kept
    ]


def _setting(program: ProgramAccess, report: Report, problems: list[Problem]) -> AdviceContext:
    """Look up only candidates given with their right name, so a report cannot probe the roster."""
    season, settings = program.season, program.season.record.settings
    ranked = [entry.candidate for entry in report.program.ranking if entry.rank is not None]
    people = [NamedId(id=id_, name=report.names[id_]) for id_ in ranked if id_ in report.names]
    try:
        found = zip(people, look_up(program, people) if people else [], strict=True)
    except TooManyError:
        problems.append(warning("roster_not_asked"))
        return AdviceContext(settings.choice, settings.israeli_ids, None, season.attributes)
    registered = {
        person.id: CandidateDocument(id=person.id, attributes=details.attributes)
        for person, details in found
        if details
    }
    valued = season.attributes if season.is_exact else season.record.value_attributes
    everyone = people_of(season)
    return AdviceContext(
        settings.choice,
        settings.israeli_ids,
        registered,
        season.attributes,
        needs_names=True,
        value_attributes=valued,
        values=_values_to_tell(season, report, _values_held(everyone, valued)),
        are_all_values=bool(everyone.values),
    )


@while_same
def _values_held(
    people: Fresh[CandidateRecord], valued: tuple[str, ...]
) -> Mapping[str, set[Membership]]:
    return typed_values([own.attributes for own in people.values.values()], valued)


def _values_to_tell(
    season: Season, report: Report, held: Mapping[str, set[Membership]]
) -> dict[str, set[Membership]]:
    """The roster's values. Free text could say who someone is, so advice never gets it unasked."""
    lists, populations = lists_of(season), report.program.populations
    asked = {fold(value) for population in populations for value in population.overrides}
    values: dict[str, set[Membership]] = {"school": {*lists.schools}, "city": {*lists.cities}}
    for name, own in held.items():
        is_open = name in STANDARD_ATTRIBUTES
        values.setdefault(name, set()).update(
            value if is_open or not isinstance(value, str) or fold(value) in asked else True
            for value in own
        )
    return values
