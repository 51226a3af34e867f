"""Read a roster that the council has posted, in one way for its review and for its import."""

from collections.abc import Sequence
from typing import Literal

from matcher_lambda.formats.documents.account import raise_with_account
from matcher_lambda.formats.documents.assembly import attributes_of
from matcher_lambda.formats.documents.market_checks import repeated
from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.formats.documents.read_as import AS_FOUND, ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.roster_checks import RosterRules
from matcher_lambda.formats.documents.roster_row import headings_of
from matcher_lambda.formats.input import ids
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import error, raise_errors, warning
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES
from matcher_lambda.formats.loading.roster_file import RosterReading, read_roster, value_attributes
from matcher_lambda.formats.sheets.readers.roster_columns import RosterSetting
from matcher_lambda.season.enrolment.columns import moves_of
from matcher_lambda.season.enrolment.sense import about_populations
from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.jobs.kinds import JobKind
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.imported_rows import is_outdated, known_as
from matcher_lambda.season.parties.places import lists_of
from matcher_lambda.season.parties.roster import find_candidate, people_of
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.tickets import Ticket, posted_file, read_ticket
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.store import Record

ROSTER_TICKETS = "roster"


def check_posted_roster(season: Season, ticket_text: str, read_as: ReadAs) -> RosterReading:
    season.record.require_unsealed()
    ticket = read_ticket(season, ROSTER_TICKETS, ticket_text)
    file = posted_file(season, ticket)
    return _read(season, file, _settled(season, ticket, read_as, is_review=True))


def _settled(season: Season, ticket: Ticket, read_as: ReadAs, *, is_review: bool) -> ReadAs:
    """A review starts unknown columns as the council's, and the import does what it showed."""
    if read_as.unknown_columns:
        return read_as
    reviewed = season.keys.once(f"reviewed/{ticket.id}")
    if is_review:
        season.store.create(reviewed, Record())
    is_private = is_review or season.store.read(reviewed) is not None
    return read_as.by_default("private") if is_private else read_as


def start_roster_job(
    season: Season, kind: Literal["roster", "changes"], by: str, ticket_text: str, read_as: ReadAs
) -> JobRecord:
    """One ticket that is read in two ways makes two jobs."""
    ticket = read_ticket(season, ROSTER_TICKETS, ticket_text)
    season.record.require_unsealed()
    read_as = _settled(season, ticket, read_as, is_review=kind == "changes")
    return start_on_file(season, kind, by, ticket, read_as)


def subject_of(season: Season, ticket: Ticket, read_as: ReadAs) -> str:
    is_plain = read_as == AS_FOUND
    return ticket.id if is_plain else season.handle("read as", ticket.id, read_as.model_dump_json())


def start_on_file(
    season: Season, kind: JobKind, by: str, ticket: Ticket, read_as: ReadAs
) -> JobRecord:
    file, subject = posted_file(season, ticket), subject_of(season, ticket, read_as)
    raise_errors([] if file.content else [error("file_empty", file.place)])
    options = {} if read_as == AS_FOUND else {"read_as": read_as.model_dump_json()}
    # The form could still replace the posted file, and a resumed job must read the same one.
    season.store.create(season.keys.job_input(subject), file.content)
    return start_job(season, kind, subject, by, file=ticket.file_name, **options)


def roster_of_job(work: Work) -> RosterReading:
    return _read(work.season, *file_of_job(work))


def file_of_job(work: Work) -> tuple[File, ReadAs]:
    season, options = work.season, work.job.options
    blob = season.store.read(season.keys.job_input(work.job.subject))
    if blob is None:
        raise ConflictError("nothing_uploaded")
    read_as = ReadAs.model_validate_json(options.get("read_as", "{}"))
    return File(options["file"], blob.content), read_as


def _read(season: Season, file: File, read_as: ReadAs) -> RosterReading:
    if season.is_exact:
        return read_roster(file, read_as)
    return for_season(season, read_roster(file, read_as, setting_of(season, read_as)), file)


def for_season(season: Season, reading: RosterReading, file: File) -> RosterReading:
    """The rows to import, and what only the season can say of them."""
    candidates = reading.value
    twice = repeated(season.id_key(candidate.id) for candidate in candidates)
    problems = [*reading.warnings, *(error("duplicate_id", file.place, id=id_) for id_ in twice)]
    raise_with_account(problems, reading.account)
    extra = [name for name in attributes_of(candidates) if name not in STANDARD_ATTRIBUTES]
    problems += [warning("column_shown", file.place, heading=name) for name in extra]
    contacts, private = headings_of(candidates)
    problems += [warning("column_contact", file.place, heading=name) for name in contacts]
    problems += [warning("column_kept", file.place, heading=name) for name in private]
    moves = moves_of(season, candidates)
    problems += [warning("column_now_hidden", heading=name) for name in moves.hidden]
    problems += [warning("column_now_shown", heading=name) for name in moves.shown]
    if retired := season.record.retired:
        erased = [row.id for row in candidates if season.candidate(row.id).handle in retired]
        problems += [warning("erased_before", id=id_) for id_ in erased]
    outdated = {
        row.id
        for row in candidates
        if is_outdated(season, row) and not find_candidate(season, row.id)
    }
    problems += [warning("id_was_changed", id=id_) for id_ in sorted(outdated)]
    current = tuple(row for row in candidates if row.id not in outdated)
    valued = {*season.record.value_attributes, *value_attributes(reading)}
    problems += about_populations(season, _with_everyone(season, current), valued, from_roster=True)
    return Reading(current, problems, reading.account)


def _with_everyone(season: Season, rows: Sequence[CandidateDocument]) -> list[CandidateDocument]:
    """The season's candidates, with the attributes that they would have after the import."""
    people = {handle: line.document for handle, line in people_of(season).values.items()}
    for row in rows:
        handle = season.candidate(row.id).handle
        old = people.get(handle) or CandidateDocument(id=season.usual_id(row.id))
        new = {known_as(season, name): value for name, value in row.attributes.items()}
        people[handle] = old.with_attributes(new)
    return list(people.values())


def setting_of(season: Season, read_as: ReadAs) -> RosterSetting:
    record, lists, everyone = season.record, lists_of(season), directory_of(season).everyone
    people = {handle: own.person for handle, own in everyone.items()}
    # An old row of someone whose id was changed has a warning of its own.
    unmoved = (own for own in people.values() if all(old.id == own.id for old in own.earlier))
    owners = {own.email.lower(): own.id for own in unmoved if own.email}
    named = {ids.id_key(line.id) for line in people.values() if line.name}
    gone = {ids.id_key(own.person.id) for own in everyone.values() if own.has_withdrawn}
    return RosterSetting(
        programs=season.program_names,
        attributes=record.attributes,
        value_attributes=record.value_attributes,
        is_for_season=True,
        rules=RosterRules(
            record.settings.israeli_ids,
            lists.schools,
            lists.cities,
            owners,
            named,
            gone,
            record.settings.phone_country,
        ),
        contact_columns=record.contact_columns,
        private_columns=record.private_columns,
        unknown_columns=read_as.unknown_columns or "shown",
    )
