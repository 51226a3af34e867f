"""How a mail service or a text gateway turns down one letter. Neither quotes its address.

A refusal of the whole account is `MailAccountError`.
"""


class MailError(Exception):
    """It did not go, and may at the next try."""

    cause = "deferred"


class DroppedError(MailError):
    """The connection broke while it was handed over. It is tried once more, but not for ever."""

    cause = "dropped"


class AddressRefusedError(MailError):
    """The service turned this one address down for good."""

    cause = "refused"


class UnansweredError(AddressRefusedError):
    """The service took it and did not answer. Another try could send it twice."""

    cause = "unanswered"


class NotAcceptedError(AddressRefusedError):
    """A gateway's answer is not the one that its file expects. It may have sent the text."""

    cause = "not_accepted"
