"""Mail through Amazon SES: sending, its refusals, and its reports of bounces. Internal."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from email.message import EmailMessage
from typing import TYPE_CHECKING, Any

from botocore.exceptions import BotoCoreError, ClientError, ReadTimeoutError

from matcher_lambda.season.delivery.bounces import note_bounce
from matcher_lambda.season.delivery.email import ORIGIN
from matcher_lambda.season.delivery.refusals import AddressRefusedError, MailError, UnansweredError
from matcher_lambda.season.notices.addresses import Bounce
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import MailAccountError, NotFoundError

if TYPE_CHECKING:
    from mypy_boto3_sesv2 import SESV2Client

# SES's codes for refusing the whole account, each with the name of its cause.
_OF_THE_ACCOUNT = {
    "AccountSuspendedException": "paused",
    "SendingPausedException": "paused",
    "AccountSendingPausedException": "paused",
    "MailFromDomainNotVerifiedException": "unverified",
    "AccessDeniedException": "unverified",
    "AccessDenied": "unverified",
    "LimitExceededException": "quota",
}
_OF_THE_ADDRESS = ("MessageRejected", "BadRequestException")
_TAGS = ("season", "handle", "kind")


def send_by_ses(ses: "SESV2Client", sender: str, configuration: str, message: EmailMessage) -> None:
    """The configuration set has SES report bounces, with the tags that say whose mail it was."""
    origin = zip(_TAGS, message.get(ORIGIN, "").split(), strict=False)
    del message[ORIGIN]
    message["From"] = sender
    with refusals_translated():
        ses.send_email(
            FromEmailAddress=sender,
            Content={"Raw": {"Data": message.as_bytes()}},
            ConfigurationSetName=configuration,
            EmailTags=[{"Name": name, "Value": value} for name, value in origin],
        )


@contextmanager
def refusals_translated() -> Iterator[None]:
    try:
        yield
    except ReadTimeoutError:
        raise UnansweredError from None
    except BotoCoreError as failure:
        raise MailError(type(failure).__name__) from None
    except ClientError as failure:
        answer = failure.response.get("Error", {})
        code, text = answer.get("Code", ""), answer.get("Message", "").lower()
        # SES uses one code for an unverified sender, the sandbox and a bad address, and another
        # for both the day's quota and a busy second.
        said = {"unverified": "verified", "quota": "quota", "paused": "paused"}
        if cause := _OF_THE_ACCOUNT.get(code) or next((c for c in said if said[c] in text), None):
            raise MailAccountError(f"mail_{cause}") from None
        raise (AddressRefusedError if code in _OF_THE_ADDRESS else MailError)(code) from None


def take_reports(deployment: Deployment, event: Mapping[str, Any]) -> None:
    """`event` is from the SNS topic to which SES reports."""
    for record in event["Records"]:
        # The topic's first message is SES's own test, which is no JSON. A season can be gone.
        with suppress(json.JSONDecodeError, NotFoundError):
            report = json.loads(record["Sns"]["Message"])
            tags = report.get("mail", {}).get("tags", {})
            season_id, handle, kind = (tags.get(name, [""])[0] for name in _TAGS)
            for address, cause in _bounces(report):
                season = Season.load(deployment, season_id)
                if season.record.condition == "live":
                    note_bounce(season, address, cause, handle, kind)


def _bounces(report: Mapping[str, Any]) -> Iterator[tuple[str, Bounce]]:
    """A full mailbox or an automatic reply is a transient bounce, and blocks nothing."""
    bounce = report.get("bounce", {})
    if bounce.get("bounceType") == "Permanent":
        yield from ((person["emailAddress"], "bounced") for person in bounce["bouncedRecipients"])
    complaint = report.get("complaint", {})
    if complaint.get("complaintFeedbackType") != "not-spam":
        for person in complaint.get("complainedRecipients", ()):
            yield person["emailAddress"], "complained"
