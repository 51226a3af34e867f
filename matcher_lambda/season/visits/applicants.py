"""What a program may see of its applicants."""

from pydantic import AwareDatetime

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.parties.roster import Attributes, CandidateRecord
from matcher_lambda.season.state.copies import TO_THE_END, copy_of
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
    listed = season.store.etags(season.keys.candidates) if bookings.applications else {}
    handles = {season.keys.candidate(handle): handle for handle in bookings.applications}
    etags = {key: listed[key] for key in handles if key in listed}
    records = copy_of(season, f"applicants-{program.handle}", CandidateRecord, etags, TO_THE_END)
    everyone = sorted(records.values.items(), key=lambda item: (item[1].name or "", item[1].id))
    return {
        handles[key]: Applicant(
            **dict(own.identity),
            phone=own.contacts.phone,
            attributes=own.attributes,
            applied_at=bookings.applications[handles[key]].at,
        )
        for key, own in everyone
        if not own.withdrawn
    }
