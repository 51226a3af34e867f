"""Mail by SMTP."""

import re
import smtplib
import ssl
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from threading import Condition
from urllib.parse import unquote, urlsplit

from infra.errors import UsageError
from infra.local.serving import is_loopback
from matcher_lambda.season.delivery.email import ORIGIN
from matcher_lambda.season.delivery.refusals import (
    AddressRefusedError,
    DroppedError,
    MailError,
    UnansweredError,
)
from matcher_lambda.season.storage.refusals import MailAccountError
from matcher_lambda.wording import say

PASSWORD = "MECHINOT_SMTP_PASSWORD"

# Microsoft 365 takes three at once, and answers 432 to a fourth. Others answer 421.
_CONNECTIONS, _BUSY = 3, (421, 432)
_SECONDS, _FEWER_SECONDS = 45, 600
# What Gmail, Microsoft 365 and SES answer, at any step, when the whole account is meant.
_OF_THE_ACCOUNT = {
    "login": r"^530 |\b5\.7\.57\b",
    "quota": r"\b5\.4\.5\b|\b5\.7\.23[23]\b|SubmissionQuotaExceeded|Daily message quota",
    "paused": r"^550 .*\b5\.1\.8\b|Sending paused",
    "unverified": r"\b5\.7\.60\b|SendAsDenied|address is not verified",
}
_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}


@dataclass(frozen=True)
class MailServer:
    scheme: str
    host: str
    port: int
    sender: str
    user: str = ""
    password: str = field(default="", repr=False)

    @classmethod
    def parse(cls, url: str, sender: str, environment: Mapping[str, str]) -> "MailServer":
        try:
            parts = urlsplit(url)
            host, port = parts.hostname, parts.port or _PORTS[parts.scheme]
        except (KeyError, ValueError):
            raise UsageError(say("serve.bad_smtp")) from None
        if not host or parts.scheme not in _PORTS:
            raise UsageError(say("serve.bad_smtp"))
        if parts.password or bool(parts.username) != bool(environment.get(PASSWORD)):
            raise UsageError(say("serve.smtp_password", name=PASSWORD))
        if parts.username and parts.scheme == "smtp" and not is_loopback(host):
            raise UsageError(say("serve.smtp_in_the_clear"))
        user = unquote(parts.username or "")
        return cls(parts.scheme, host, port, sender, user, environment.get(PASSWORD, ""))

    def connect(self, timeout: float) -> smtplib.SMTP:
        """It never falls back to an unencrypted or unverified connection."""
        # Naming ourselves saves smtplib a look-up of this machine's name, which can be slow.
        arguments = self.host, self.port, self.sender.rpartition("@")[2]
        if self.scheme == "smtps":
            context = ssl.create_default_context()
            connection: smtplib.SMTP = smtplib.SMTP_SSL(
                *arguments, timeout=timeout, context=context
            )
        else:
            connection = smtplib.SMTP(*arguments, timeout=timeout)
        try:
            if self.scheme == "smtp+starttls":
                connection.starttls(context=ssl.create_default_context())
            if self.user:
                connection.login(self.user, self.password)
        except BaseException:
            connection.close()
            raise
        return connection


class Mailer:
    """Connections are used again, since providers limit both logins and connections.

    If a server turns one more connection away, those that it has taken do the work for a while.
    """

    def __init__(self, server: MailServer, timeout: float = _SECONDS):
        self._server, self._timeout = server, timeout
        self._idle: list[smtplib.SMTP] = []
        self._change, self._busy = Condition(), 0
        self._fewer, self._fewer_until = _CONNECTIONS, 0.0

    def __call__(self, message: EmailMessage) -> None:
        sender = self._server.sender
        del message[ORIGIN]
        message["From"], message["Date"] = sender, formatdate(usegmt=True)
        message["Message-ID"] = make_msgid(domain=sender.rpartition("@")[2])
        content = message.as_bytes(policy=message.policy.clone(linesep="\r\n"))
        with _refusals_translated():
            while True:
                with suppress(_OneTooManyError), self._turn(), self._connection() as connection:
                    return _hand_over(connection, sender, str(message["To"]), content)

    @contextmanager
    def _turn(self) -> Iterator[None]:
        def is_free() -> bool:
            return self._busy < (
                self._fewer if time.monotonic() < self._fewer_until else _CONNECTIONS
            )

        with self._change:
            self._change.wait_for(is_free)
            self._busy += 1
            turn = self._busy
        try:
            yield
        except smtplib.SMTPException as failure:
            if turn > 1 and _answer_in(failure)[0] in _BUSY:
                self._fewer, self._fewer_until = turn - 1, time.monotonic() + _FEWER_SECONDS
                raise _OneTooManyError from None
            raise
        finally:
            with self._change:
                self._busy -= 1
                self._change.notify_all()

    @contextmanager
    def _connection(self) -> Iterator[smtplib.SMTP]:
        connection = self._still_open() or self._server.connect(self._timeout)
        is_usable = False
        try:
            yield connection
            is_usable = True
        except (smtplib.SMTPRecipientsRefused, smtplib.SMTPDataError) as failure:
            is_usable = _answer_in(failure)[0] not in _BUSY
            raise
        finally:
            if is_usable:
                self._idle.append(connection)
            else:
                connection.close()

    def _still_open(self) -> smtplib.SMTP | None:
        """RSET also ends a mail that was turned down half-way."""
        with suppress(IndexError):
            while connection := self._idle.pop():
                with suppress(OSError):
                    if connection.rset()[0] == 250:
                        return connection
                connection.close()
        return None


class _OneTooManyError(Exception):
    pass


def _hand_over(connection: smtplib.SMTP, sender: str, address: str, content: bytes) -> None:
    connection.ehlo_or_helo_if_needed()
    if (answer := connection.mail(sender))[0] != 250:
        raise smtplib.SMTPSenderRefused(*answer, sender)
    if (answer := connection.rcpt(address))[0] not in (250, 251):
        raise smtplib.SMTPRecipientsRefused({address: answer})
    try:
        answer = connection.data(content)
    except smtplib.SMTPServerDisconnected as failure:
        is_silent = isinstance(failure.__context__, TimeoutError)
        raise (UnansweredError if is_silent else DroppedError) from None
    if answer[0] != 250:
        raise smtplib.SMTPDataError(*answer)


def _answer_in(failure: Exception) -> tuple[int, str]:
    if isinstance(failure, smtplib.SMTPRecipientsRefused):
        [(code, words)] = failure.recipients.values()
        return code, str(words)
    if isinstance(failure, smtplib.SMTPResponseException):
        return failure.smtp_code, str(failure.smtp_error)
    return 0, ""


@contextmanager
def _refusals_translated() -> Iterator[None]:
    """Codes from 500 up are final. A server's own words can quote an address, and are left out."""
    try:
        yield
    except OSError as failure:
        code, words = _answer_in(failure)
        said = (
            cause for cause, signs in _OF_THE_ACCOUNT.items() if re.search(signs, f"{code} {words}")
        )
        is_of_mail = isinstance(failure, smtplib.SMTPRecipientsRefused | smtplib.SMTPDataError)
        if cause := next(said, None):
            raise MailAccountError(f"mail_{cause}") from None
        if is_of_mail and code not in _BUSY:
            raise (AddressRefusedError if code >= 500 else MailError)(code) from None
        if code >= 500 and isinstance(failure, smtplib.SMTPAuthenticationError):
            raise MailAccountError("mail_login") from None
        is_senders = code >= 500 and isinstance(failure, smtplib.SMTPSenderRefused)
        raise MailAccountError("mail_unverified" if is_senders else "mail_unreachable") from None
