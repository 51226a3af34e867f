"""A season's roster can say how to reach a candidate, which a market document never holds."""

import re

from pydantic import Field

from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.formats.input.phones import usual_phone

CONTACT_LENGTH = 300

_ONE_NUMBER = re.compile(r"'?([\d\s().+-]{8,20}?)(\.0)?")


class RosterRow(CandidateDocument):
    """`contacts` are by heading, and are left out wherever the row is written as JSON."""

    contacts: dict[str, str] = Field(exclude=True)


def with_contacts(candidate: CandidateDocument, contacts: dict[str, str]) -> CandidateDocument:
    usual = {heading: _in_usual_form(text) for heading, text in contacts.items()}
    return RosterRow(**dict(candidate), contacts=usual) if usual else candidate


def contacts_of(candidate: CandidateDocument) -> dict[str, str]:
    return candidate.contacts if isinstance(candidate, RosterRow) else {}


def _in_usual_form(text: str) -> str:
    """Anything but one bare phone number stays as typed, so that no word or number is lost."""
    number = _ONE_NUMBER.fullmatch(text)
    return (number and usual_phone(number[1])) or text
