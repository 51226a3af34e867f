"""Compose and send one e-mail."""

import logging
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from email.header import Header
from email.message import EmailMessage
from email.policy import SMTP

from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.mail.bounces import bounce_of
from matcher_lambda.season.parties.mail_log import Outcome, note_mail
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.wording import Language, render, say

_log = logging.getLogger(__name__)

# Says which season sent a mail, and to whom. Whoever carries the mail takes this header off.
ORIGIN = "X-Mechinot-Origin"

_POLICY = SMTP.clone(cte_type="7bit")


class MailError(Exception):
    """This mail did not go, and may at the next try."""


class AddressRefusedError(MailError):
    """The service turned this one address down, which must not stop a mailing."""


@dataclass(frozen=True)
class Email:
    language: Language
    subject: str
    paragraphs: Sequence[str]
    link: str | None = None
    calendar: bytes | None = None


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
        if not address or not is_address(address):
            outcome = "no_address"
        elif bounce := bounce_of(season, address):
            outcome = bounce
        else:
            message = _composed(season, address, mail)
            message[ORIGIN] = " ".join(
                [season.record.id, *(astuple(recipient) if recipient else ())]
            )
            send(message)
            outcome = "sent"
    except AddressRefusedError as failure:
        _log.error("An e-mail was not sent: %s", failure)
        outcome = "refused"
    finally:
        if recipient:
            note_mail(season, recipient.handle, recipient.kind, outcome, mail.subject)
    return outcome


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
    subject = clean(f"{council}: {mail.subject}").replace("=?", "= ?")
    # EmailMessage's own folding can lose a space between two Hebrew words.
    message.set_raw("Subject", Header(subject, header_name="Subject").encode())
    if is_address(settings.contact):
        message["Reply-To"] = settings.contact
    message.set_content("\n\n".join(filter(None, [*mail.paragraphs, mail.link, *footer])))
    parts = {"council": council, "paragraphs": mail.paragraphs, "link": mail.link}
    message.add_alternative(render("mail.html", language, **parts, footer=footer), subtype="html")
    if mail.calendar:
        about = {"charset": "utf-8", "method": "PUBLISH"}
        message.add_attachment(
            mail.calendar, "text", "calendar", filename="visit.ics", params=about
        )
    return message
