"""What all seasons of one council share: the buckets, the clock, the matcher and the secret key."""

import base64
import hmac
import json
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from email.message import EmailMessage
from functools import cached_property

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.store import Record, Store


class JobEvent(Document):
    """What the matcher Lambda is invoked with."""

    season: str
    job: str


class SigningKey(Record):
    key: str


class Backups(Document):
    """When a server was last copied, and for how long it keeps the copies that it makes itself."""

    last_at: datetime | None
    is_overdue: bool
    kept_days: int | None


def utc_now() -> datetime:
    return datetime.now(UTC)


@dataclass(frozen=True)
class Deployment:
    data: Store
    site: Store
    site_url: str
    invoke_matcher: Callable[[JobEvent], object]
    send_mail: Callable[[EmailMessage], object] | None
    now: Callable[[], datetime] = utc_now
    # It takes a phone, such as +972502345678, a text, and the country from which it is dialled.
    send_text: Callable[[str, str, str], object] | None = None
    mail_sender: str = ""
    mails_at_once: int = 3
    # None where the storage itself guards against loss, as on AWS.
    backups: Callable[[], Backups | None] = lambda: None

    @cached_property
    def secret(self) -> bytes:
        """The key that signs the council's links. It is created when it is first needed."""
        stored = self.data.get(keys.SIGNING_KEY, SigningKey) or self.data.create_or_get(
            keys.SIGNING_KEY, SigningKey(key=secrets.token_hex(32))
        )
        return bytes.fromhex(stored.key)

    def handle(self, *parts: str) -> str:
        return handle_under(self.secret, *parts)


def handle_under(secret: bytes, *parts: str) -> str:
    """An opaque name, always the same for these parts, that does not give them away."""
    # `hmac.digest` would hand the interpreter to another thread at each of thousands of calls.
    digest = hmac.new(secret, json.dumps(["handle", *parts]).encode(), "sha256").digest()
    return base64.b32encode(digest[:10]).decode().lower()
