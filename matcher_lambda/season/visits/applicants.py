"""What a program may see of its applicants."""

from pydantic import AwareDatetime

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.parties.roster import Attributes, placed, some_people
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.visits.bookings import Bookings


class Applicant(Document):
    id: str
    name: str | None
    email: str | None
    phone: str | None
    attributes: Attributes
    applied_at: AwareDatetime


def applicants_of(season: Season, program: Party, bookings: Bookings) -> dict[str, Applicant]:
    """By handle, in the order of their names."""
    records = some_people(season, f"applicants-{program.handle}", bookings.applications)
    everyone = sorted(records.items(), key=lambda item: (item[1].name or "", item[1].id))
    return {
        handle: Applicant(
            **dict(own.identity),
            phone=own.contacts.phone,
            attributes=placed(season, own).attributes,
            applied_at=bookings.applications[handle].at,
        )
        for handle, own in everyone
        if not own.withdrawn
    }
