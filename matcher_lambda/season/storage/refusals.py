"""The ways in which a request is turned down. Their messages are in the catalogue's `refusal`."""

import traceback
from collections.abc import Iterable
from dataclasses import replace

from botocore.exceptions import BotoCoreError, ClientError
from pydantic import JsonValue

from matcher_lambda.formats.input.problems import InputError, error

_MOST_QUOTED = 200


class RefusalError(InputError):
    def __init__(self, code: str, /, **values: str | int):
        super().__init__(replace(error(code, **values), area="refusal"))


class BadLinkError(RefusalError):
    """The token is missing, forged, revoked or expired."""


class ForbiddenError(RefusalError):
    """The token is good, but not for this."""


class NotFoundError(RefusalError):
    pass


class ConflictError(RefusalError):
    """The state of the season does not allow this now."""


class ChangedError(ConflictError):
    """`present` is what the sender saw, with each of the `changed` values as it is now."""

    def __init__(self, present: dict[str, JsonValue], changed: Iterable[JsonValue]):
        super().__init__("changed_unseen", now=_in_words(list(changed))[:_MOST_QUOTED])
        self.present = present


def _in_words(value: JsonValue) -> str:
    if isinstance(value, dict | list):
        parts = value.values() if isinstance(value, dict) else value
        return ", ".join(_in_words(part) for part in parts if part is not None) or "–"
    return "–" if value in (None, "") else str(value)


class TooManyError(RefusalError):
    pass


class MailAccountError(ConflictError):
    """The mail service refuses the whole account, whoever the mail is for."""


class StorageFullError(RefusalError):
    """The server's disk has no room, so nothing was stored."""


class CorruptObjectError(RefusalError):
    """A stored object is missing or cannot be read. It is never skipped."""


class StorageError(Exception):
    """Storage other than S3 failed, and may work at the next try."""


STORAGE_FAILURES = (BotoCoreError, ClientError, StorageError)


def type_and_place(failure: Exception) -> str:
    """For a log. An exception's own text could hold an id or a name, so it is left out."""
    answer = failure.response.get("Error", {}) if isinstance(failure, ClientError) else {}
    frames = "".join(traceback.format_tb(failure.__traceback__))
    return f"{answer.get('Code', type(failure).__name__)}\n{frames}"
