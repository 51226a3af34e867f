"""Compose and send one e-mail."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from email.message import EmailMessage
from email.policy import SMTP

from botocore.exceptions import ClientError

from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.parties.mail_log import Outcome, note_mail
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.storage.refusals import MailAccountError
from matcher_lambda.wording import Language, render, say

_log = logging.getLogger(__name__)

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
_POLICY = SMTP.clone(cte_type="7bit")


@dataclass(frozen=True)
class Email:
    language: Language
    subject: str
    paragraphs: Sequence[str]
    link: str | None = None


@dataclass(frozen=True)
class Recipient:
    """Whose mail log notes this mail, and as what."""

    handle: str
    kind: str


def send_email(
    season: Season, address: str | None, mail: Email, recipient: Recipient | None = None
) -> Outcome:
    """Raises `MailAccountError` if no mail at all can be sent."""
    send = season.deployment.send_mail
    if send is None:
        return "failed"
    outcome: Outcome = "failed"
    try:
        if address and is_address(address):
            send(_composed(season, address, mail))
        outcome = "sent" if is_address(address) else "no_address"
    except ClientError as failure:
        outcome = _refusal(failure)
    finally:
        if recipient:
            note_mail(season, recipient.handle, recipient.kind, outcome)
    return outcome


def _refusal(failure: ClientError) -> Outcome:
    """One address that SES turns down must not stop a mailing. All else must."""
    answer = failure.response.get("Error", {})
    code, text = answer.get("Code", ""), answer.get("Message", "").lower()
    _log.error("An e-mail was not sent: %s", code)
    # SES uses one code for an unverified sender, the sandbox and a bad address, and another for
    # both the day's quota and a busy second.
    said = {"unverified": "verified" in text, "quota": "quota" in text, "paused": "paused" in text}
    if cause := _OF_THE_ACCOUNT.get(code) or next((name for name in said if said[name]), None):
        raise MailAccountError(f"mail_{cause}") from None
    if code not in _OF_THE_ADDRESS:
        raise failure
    return "refused"


def _composed(season: Season, address: str, mail: Email) -> EmailMessage:
    language = mail.language
    settings = season.record.settings
    council = in_language(settings.council, language)
    footer = [say("mail.personal", language)] if mail.link else []
    if settings.contact:
        footer.append(f"{say('site.contact', language)} {settings.contact}")
    message = EmailMessage(_POLICY)
    message["To"] = address
    # A header would otherwise decode "=?" in a name as the start of an encoded word.
    message["Subject"] = clean(f"{council}: {mail.subject}").replace("=?", "= ?")
    if is_address(settings.contact):
        message["Reply-To"] = settings.contact
    message.set_content("\n\n".join(filter(None, [*mail.paragraphs, mail.link, *footer])))
    parts = {"council": council, "paragraphs": mail.paragraphs, "link": mail.link}
    message.add_alternative(render("mail.html", language, **parts, footer=footer), subtype="html")
    return message
