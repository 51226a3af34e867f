"""A ticket lets its holder post one file to one fresh key, and then hand it in."""

import secrets
from dataclasses import dataclass
from datetime import datetime, timedelta
from hashlib import sha256
from typing import Protocol

from itsdangerous import BadData, URLSafeSerializer
from pydantic import AwareDatetime

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.storage.keys import SeasonKeys
from matcher_lambda.season.storage.refusals import ConflictError, ForbiddenError, RefusalError
from matcher_lambda.season.storage.store import Store, UploadForm

# The upload form lasts only minutes. The ticket lasts longer, so a posted file can be checked.
_TICKET_LIFE = timedelta(hours=12)


class Inbox(Protocol):
    """Where files are posted. A season is one."""

    @property
    def store(self) -> Store: ...
    @property
    def keys(self) -> SeasonKeys: ...
    @property
    def secret(self) -> bytes: ...
    @property
    def intake(self) -> int: ...
    def now(self) -> datetime: ...


class DeploymentInbox:
    """The inbox for files that belong to no season yet. Its id is not a valid season id."""

    keys = SeasonKeys("_deployment")
    intake = 0

    def __init__(self, deployment: Deployment):
        self.store, self.secret, self.now = deployment.data, deployment.secret, deployment.now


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
    inbox: Inbox, holder: str, max_bytes: int, file_name: str = "", replaces: int = 0
) -> IssuedTicket:
    ticket = Ticket(
        id=secrets.token_hex(12),
        holder=holder,
        intake=inbox.intake,
        replaces=replaces,
        file_name=file_name,
        max_bytes=max_bytes,
        issued_at=inbox.now(),
    )
    form = inbox.store.upload_form(inbox.keys.upload(ticket.id), max_bytes)
    return IssuedTicket(_serializer(inbox).dumps(ticket.model_dump(mode="json")), form)


def read_ticket(inbox: Inbox, holder: str, text: str) -> Ticket:
    try:
        ticket = Ticket.model_validate(_serializer(inbox).loads(text))
    except BadData:
        raise ForbiddenError("bad_ticket") from None
    if ticket.holder != holder:
        raise ForbiddenError("bad_ticket")
    if inbox.now() > ticket.issued_at + _TICKET_LIFE:
        raise ConflictError("ticket_expired")
    return ticket


def posted_file(inbox: Inbox, ticket: Ticket) -> File:
    blob = inbox.store.read(inbox.keys.upload(ticket.id), at_most=ticket.max_bytes + 1)
    if blob is None:
        raise ConflictError("nothing_uploaded")
    # S3 enforces the form's limit, but not every store that stands in for it does.
    if len(blob.content) > ticket.max_bytes:
        raise RefusalError("upload_too_large", limit=limits.describe_size(ticket.max_bytes))
    return File(ticket.file_name, blob.content)


def _serializer(inbox: Inbox) -> URLSafeSerializer:
    return URLSafeSerializer(inbox.secret, "ticket", signer_kwargs={"digest_method": sha256})
