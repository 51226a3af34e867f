"""The ways in which a request is turned down. Their messages are in the catalogue's `refusal`."""

import traceback
from dataclasses import replace

from botocore.exceptions import BotoCoreError, ClientError

from matcher_lambda.formats.input.problems import InputError, error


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
