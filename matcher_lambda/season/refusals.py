"""The ways in which a request is turned down. Their messages are in the catalogue's `refusal`."""

from dataclasses import replace

from matcher_lambda.formats.problems import InputError, error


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


class CorruptObjectError(RefusalError):
    """A stored object is missing or cannot be read. It is never skipped."""
