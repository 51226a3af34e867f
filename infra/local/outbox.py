"""What SES does on AWS: it takes the mail. Here a page shows it, and nothing leaves the machine."""

import re
from email.message import EmailMessage

from flask import render_template, request

from matcher_lambda.wording import DIRECTIONS, LANGUAGES, Language, say
from portal.assets import fingerprint

OUTBOX = "/outbox.html"

_SHOWN = 100


class Outbox:
    def __init__(self, *, keeps_all: bool = True):
        self._keeps_all = keeps_all
        self.mail: list[EmailMessage] = []

    def add(self, message: EmailMessage) -> None:
        self.mail.append(message)
        if not self._keeps_all:
            del self.mail[:-_SHOWN]

    def page(self) -> str:
        emails = [
            {
                "to": message["To"],
                "subject": message["Subject"],
                "paragraphs": paragraphs_of(message),
            }
            for message in reversed(self.mail[-_SHOWN:])
        ]
        asked = request.args.get("language")
        language: Language = next((own for own in LANGUAGES if own == asked), "en")
        return render_template(
            "outbox.html",
            emails=emails,
            language=language,
            direction=DIRECTIONS[language],
            version=fingerprint(),
            t=lambda key: say(key, language),
        )


def paragraphs_of(message: EmailMessage) -> list[str]:
    body = message.get_body(("plain",))
    return re.split(r"\r?\n\r?\n", body.get_content().strip()) if body else []
