"""Send many mails within a job."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.mail_log import Outcome
from matcher_lambda.season.storage.refusals import MailAccountError

T = TypeVar("T")

_REFUSALS_IN_A_ROW = 3
_LATE_REFUSALS = 12


def send_to_all(work: Work, send: Callable[[T], Outcome | None], items: Mapping[str, T]) -> None:
    """`send` gives None for someone who is to get nothing."""
    outcomes: list[Outcome | None] = []

    def note(item: T) -> bool:
        outcomes.append(outcome := send(item))
        return outcome in ("sent", None)

    def require_some_sent() -> None:
        """When every mail is turned down, it is not the addresses that are wrong."""
        if outcomes.count("refused") >= _REFUSALS_IN_A_ROW and "sent" not in outcomes:
            raise MailAccountError("mail_all_refused")
        # A quota can run out in the middle, and be reported as a refusal of each address.
        if outcomes[-_LATE_REFUSALS:].count("refused") == _LATE_REFUSALS:
            raise MailAccountError("mail_all_refused")

    work.for_each("sending", note, items, require_some_sent)
