"""What a program may see of its applicants. A copy is kept, so that its pages open at once."""

from pydantic import AwareDatetime, Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.parties.roster import Attributes, CandidateRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.visits.bookings import Bookings


class Applicant(Document):
    id: str
    name: str | None
    email: str | None
    phone: str | None
    attributes: Attributes
    applied_at: AwareDatetime


class ApplicantList(Record):
    """By handle."""

    applicants: dict[str, Applicant] = Field(default_factory=dict)


def copied_applicants(season: Season, program: Party) -> dict[str, Applicant]:
    key = season.keys.applicant_list(program.handle)
    return (season.store.get(key, ApplicantList) or ApplicantList()).applicants


def read_applicants(season: Season, program: Party, bookings: Bookings) -> dict[str, Applicant]:
    """From each one's own record, which brings the copy up to date."""
    return _completed(season, program, bookings, copied_applicants(season, program), {})


def recall_applicants(
    season: Season, program: Party, bookings: Bookings, copied: dict[str, Applicant]
) -> dict[str, Applicant]:
    """From the copy. Only the records of those who have applied since it was made are read."""
    # An id can change hands, so a copy holds only for the application that it was made for.
    known = {
        handle: own
        for handle, application in bookings.applications.items()
        if (own := copied.get(handle)) and own.applied_at == application.at
    }
    return _completed(season, program, bookings, copied, known)


def _completed(
    season: Season,
    program: Party,
    bookings: Bookings,
    copied: dict[str, Applicant],
    known: dict[str, Applicant],
) -> dict[str, Applicant]:
    """By handle, in the order of their names."""

    def read(handle: str) -> Applicant | None:
        own = season.store.get(season.keys.candidate(handle), CandidateRecord)
        if own is None or own.withdrawn:
            return None
        return Applicant(
            **dict(own.identity),
            phone=own.contacts.phone,
            attributes=own.attributes,
            applied_at=bookings.applications[handle].at,
        )

    unknown = [handle for handle in bookings.applications if handle not in known]
    found = zip(unknown, in_parallel(read, unknown), strict=True)
    everyone = known | {handle: own for handle, own in found if own}
    if everyone != copied:
        key = season.keys.applicant_list(program.handle)
        season.store.write(key, ApplicantList(applicants=everyone))
    return dict(sorted(everyone.items(), key=lambda item: (item[1].name or "", item[1].id)))
