"""A ticket lets its holder post one file to one fresh key, and then hand it in."""

import secrets
from dataclasses import dataclass
from datetime import timedelta
from hashlib import sha256

from itsdangerous import BadData, URLSafeSerializer
from pydantic import AwareDatetime

from matcher_lambda.formats import limits
from matcher_lambda.formats.files import File
from matcher_lambda.formats.json_document import Document
from matcher_lambda.season.refusals import ConflictError, ForbiddenError, RefusalError
from matcher_lambda.season.season import Season
from matcher_lambda.season.store import UploadForm

# The form itself is good for minutes. A file that has been posted can be checked for longer.
_TICKET_LIFE = timedelta(hours=12)


class Ticket(Document):
    """`holder` is a party's handle, and `replaces` the revision that they last saw."""

    id: str
    holder: str
    intake: int
    replaces: int
    file_name: str
    max_bytes: int
    issued_at: AwareDatetime


@dataclass(frozen=True)
class IssuedTicket:
    ticket: str
    upload: UploadForm


def issue_ticket(
    season: Season, holder: str, max_bytes: int, file_name: str = "", replaces: int = 0
) -> IssuedTicket:
    ticket = Ticket(
        id=secrets.token_hex(12),
        holder=holder,
        intake=season.record.intake,
        replaces=replaces,
        file_name=file_name,
        max_bytes=max_bytes,
        issued_at=season.now(),
    )
    form = season.store.upload_form(season.keys.upload(ticket.id), max_bytes)
    return IssuedTicket(_serializer(season).dumps(ticket.model_dump(mode="json")), form)


def read_ticket(season: Season, holder: str, text: str) -> Ticket:
    try:
        ticket = Ticket.model_validate(_serializer(season).loads(text))
    except BadData:
        raise ForbiddenError("bad_ticket") from None
    if ticket.holder != holder:
        raise ForbiddenError("bad_ticket")
    if season.now() > ticket.issued_at + _TICKET_LIFE:
        raise ConflictError("ticket_expired")
    return ticket


def posted_file(season: Season, ticket: Ticket) -> File:
    blob = season.store.read(season.keys.upload(ticket.id), at_most=ticket.max_bytes + 1)
    if blob is None:
        raise ConflictError("nothing_uploaded")
    # S3 enforces the form's limit, but not every store that stands in for it does.
    if len(blob.content) > ticket.max_bytes:
        raise RefusalError("upload_too_large", limit=limits.describe_size(ticket.max_bytes))
    return File(ticket.file_name, blob.content)


def _serializer(season: Season) -> URLSafeSerializer:
    salt = f"ticket {season.record.id}"
    return URLSafeSerializer(
        season.deployment.secret, salt, signer_kwargs={"digest_method": sha256}
    )
