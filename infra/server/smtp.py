"""Mail by SMTP."""

import smtplib
import ssl
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from queue import Empty, LifoQueue
from threading import Semaphore
from urllib.parse import unquote, urlsplit

from infra.errors import UsageError
from infra.local.serving import is_loopback
from matcher_lambda.season.mail.sending import ORIGIN, AddressRefusedError
from matcher_lambda.season.storage.refusals import MailAccountError
from matcher_lambda.wording import say

PASSWORD = "MECHINOT_SMTP_PASSWORD"

_CONNECTIONS = 4
_HURRIED_WAIT_SECONDS, _REST_SECONDS = 0.5, 60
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

    A request's mailer `is_hurried`, so that a slow mail server cannot hold up receipts. It hardly
    waits for a free connection, and after one slow mail it fails at once for a while.
    """

    def __init__(self, server: MailServer, timeout: float, *, is_hurried: bool = False):
        self._server, self._timeout, self._is_hurried = server, timeout, is_hurried
        self._resting_until = 0.0
        self._idle: LifoQueue[smtplib.SMTP] = LifoQueue()
        self._free = Semaphore(_CONNECTIONS)

    def __call__(self, message: EmailMessage) -> None:
        sender = self._server.sender
        del message[ORIGIN]
        message["From"], message["Date"] = sender, formatdate(usegmt=True)
        message["Message-ID"] = make_msgid(domain=sender.rpartition("@")[2])
        with _refusals_translated(), self._turn(), self._connection() as connection:
            connection.sendmail(
                sender,
                [str(message["To"])],
                message.as_bytes(policy=message.policy.clone(linesep="\r\n")),
            )

    @contextmanager
    def _turn(self) -> Iterator[None]:
        wait = _HURRIED_WAIT_SECONDS if self._is_hurried else None
        if time.monotonic() < self._resting_until or not self._free.acquire(timeout=wait):
            raise TimeoutError
        started = time.monotonic()
        try:
            yield
        finally:
            self._free.release()
            if self._is_hurried and time.monotonic() - started >= self._timeout:
                self._resting_until = time.monotonic() + _REST_SECONDS

    @contextmanager
    def _connection(self) -> Iterator[smtplib.SMTP]:
        connection = self._still_open() or self._server.connect(self._timeout)
        try:
            yield connection
        except BaseException:
            connection.close()
            raise
        self._idle.put(connection)

    def _still_open(self) -> smtplib.SMTP | None:
        try:
            connection = self._idle.get_nowait()
        except Empty:
            return None
        with suppress(OSError):
            if connection.noop()[0] == 250:
                return connection
        connection.close()
        return None


@contextmanager
def _refusals_translated() -> Iterator[None]:
    """Codes from 500 up are final. A server's own words can quote an address, and are left out."""
    try:
        yield
    except smtplib.SMTPAuthenticationError:
        raise MailAccountError("mail_login") from None
    except smtplib.SMTPSenderRefused as failure:
        cause = {530: "login"}.get(failure.smtp_code, "unverified")
        raise MailAccountError(
            f"mail_{cause if failure.smtp_code >= 500 else 'unreachable'}"
        ) from None
    except smtplib.SMTPRecipientsRefused as failure:
        [(code, _)] = failure.recipients.values()
        # 450 and 452 can be about one mailbox, which must not stop a job.
        if code >= 500 or code in (450, 452):
            raise AddressRefusedError(code) from None
        raise MailAccountError("mail_unreachable") from None
    except smtplib.SMTPDataError as failure:
        if failure.smtp_code >= 500:
            raise AddressRefusedError(failure.smtp_code) from None
        raise MailAccountError("mail_unreachable") from None
    except OSError:
        raise MailAccountError("mail_unreachable") from None
