"""A letter as an e-mail."""

from email.header import Header
from email.headerregistry import BaseHeader, HeaderRegistry
from email.message import EmailMessage
from email.policy import SMTP
from functools import lru_cache

from matcher_lambda.formats.exports.calendar_file import calendar_file
from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.delivery.letter import Letter
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.wording import render, say
from matcher_lambda.wording.voice import speaking

# Says which season sent a mail, and to whom. Whoever carries the mail takes this header off.
ORIGIN = "X-Mechinot-Origin"

_kind_of = lru_cache(maxsize=32)(HeaderRegistry().__getitem__)


@lru_cache(maxsize=32)
def _alike_in_most_mails(name: str, value: str) -> BaseHeader:
    return _kind_of(name)(name, value)


class _Headers(HeaderRegistry):
    """Python makes a new class for each header, and parses it anew. That is half a mail's work."""

    def __getitem__(self, name: str) -> type[BaseHeader]:
        return _kind_of(name)

    def __call__(self, name: str, value: str) -> BaseHeader:
        is_common = name.lower().startswith(("content-", "mime-", "from", "reply-"))
        return (_alike_in_most_mails if is_common else super().__call__)(name, value)


_POLICY = SMTP.clone(cte_type="7bit", header_factory=_Headers())


def composed(season: Season, mail: Letter, *origin: str) -> EmailMessage:
    with speaking(mail.voice):
        return _composed(season, mail, *origin)


def _composed(season: Season, mail: Letter, *origin: str) -> EmailMessage:
    language, paragraphs = mail.language, [*filter(None, [mail.greeting]), *mail.paragraphs]
    settings = season.record.settings
    council = in_language(settings.council, language)
    footer = [say("mail.personal", language)] if mail.link else []
    if settings.contact:
        footer.append(f"{say('site.contact', language)} {settings.contact}")
    message = EmailMessage(_POLICY)
    message["To"], message[ORIGIN] = mail.address, " ".join([season.record.id, *origin])
    # A header would otherwise decode "=?" in a name as the start of an encoded word.
    subject = clean(f"{council}: {mail.subject}").replace("=?", "= ?")
    # EmailMessage's own folding can lose a space between two Hebrew words.
    message.set_raw("Subject", Header(subject, header_name="Subject").encode())
    if is_address(settings.contact):
        message["Reply-To"] = settings.contact
    message.set_content("\n\n".join(filter(None, [*paragraphs, mail.link, *footer])))
    parts = {"council": council, "paragraphs": paragraphs, "link": mail.link}
    message.add_alternative(render("mail.html", language, **parts, footer=footer), subtype="html")
    if mail.calendar:
        about = {"charset": "utf-8", "method": mail.calendar.method}
        message.add_attachment(
            calendar_file(mail.calendar, season.now()),
            "text",
            "calendar",
            filename="visit.ics",
            params=about,
        )
    return message
