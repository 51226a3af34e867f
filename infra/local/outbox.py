"""What SES does on AWS: it takes the mail. Here a page shows it, and nothing leaves the machine."""

import re
from email.message import EmailMessage

from flask import render_template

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
        return render_template("outbox.html", emails=emails, version=fingerprint())


def paragraphs_of(message: EmailMessage) -> list[str]:
    body = message.get_body(("plain",))
    return re.split(r"\r?\n\r?\n", body.get_content().strip()) if body else []
