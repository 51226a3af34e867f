"""Mail by SMTP, against aiosmtpd."""

import ssl
from email.message import EmailMessage

import pytest
import trustme
from aiosmtpd.smtp import AuthResult

from infra.errors import UsageError
from infra.server.smtp import PASSWORD, Mailer, MailServer
from matcher_lambda.season.delivery.email import ORIGIN
from matcher_lambda.season.delivery.refusals import AddressRefusedError, MailError, UnansweredError
from matcher_lambda.season.storage.refusals import MailAccountError
from tests.support.live import smtp_running
from tests.support.template import SENDER


@pytest.fixture
def tls(tmp_path, monkeypatch):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
    return context


def mailer(url, password=""):
    return Mailer(MailServer.parse(url, SENDER, {PASSWORD: password}), timeout=10)


def send(carrier, address="alef@example.org"):
    message = EmailMessage()
    message["To"], message["Subject"], message[ORIGIN] = address, "שלום", "2030"
    message.set_content(".\nA line after a full stop")
    carrier(message)


def cause(carrier):
    with pytest.raises(MailAccountError) as raised:
        send(carrier)
    return raised.value.problems[0].code


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("scheme", ["smtp+starttls", "smtps"])
def test_it_logs_in_once_over_tls_and_names_a_wrong_password(tls, scheme):
    logins = []

    def check(_server, _session, _envelope, _mechanism, given):
        logins.append(given.login)
        return AuthResult(success=given.password == b"right", handled=False)

    implicit = {"ssl_context": tls, "auth_require_tls": False}
    options = implicit if scheme == "smtps" else {"tls_context": tls, "require_starttls": True}
    with smtp_running(authenticator=check, **options) as sink:
        url = f"{scheme}://me%40example.org@{sink.address}"
        carrier = mailer(url, "right")
        for _ in range(2):
            send(carrier)
        assert logins == [b"me@example.org"]
        assert cause(mailer(url, "wrong")) == "mail_login"
    mail, _ = sink.mail
    assert (mail["From"], mail["Subject"], mail[ORIGIN]) == (SENDER, "שלום", None)
    assert mail["Date"]
    assert mail["Message-ID"].endswith("@example.org>")
    assert mail.get_content().splitlines() == [".", "A line after a full stop"]


def test_nothing_is_sent_without_tls_or_to_an_unknown_certificate(tls, monkeypatch):
    monkeypatch.delenv("SSL_CERT_FILE")
    for options in ({}, {"tls_context": tls}):
        with smtp_running(**options) as sink:
            assert cause(mailer(f"smtp+starttls://{sink.address}")) == "mail_unreachable"
            assert sink.mail == []
    with pytest.raises(UsageError, match="unencrypted"):
        MailServer.parse("smtp://me@mail.example.org", SENDER, {PASSWORD: "right"})


def test_one_refused_address_is_told_from_a_server_that_is_down():
    with smtp_running() as sink:
        carrier, sink.unknown = (
            mailer(f"smtp://{sink.address}"),
            {"gone@example.org": "550 No such user"},
        )
        with pytest.raises(AddressRefusedError):
            send(carrier, "gone@example.org")
        send(carrier)
        assert len(sink.mail) == 1
        sink.unknown = {"alef@example.org": "451 Too many mails"}
        with pytest.raises(MailError) as raised:
            send(carrier)
        assert (raised.value.cause, len(sink.connections)) == ("deferred", 1)
    assert cause(carrier) == "mail_unreachable"


@pytest.mark.parametrize(
    ("answer", "named"),
    [
        ("550 5.4.5 Daily user sending limit exceeded", "mail_quota"),
        ("554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException", "mail_quota"),
        ("530 5.7.0 Authentication required", "mail_login"),
        ("550 5.1.8 Access denied, bad outbound sender", "mail_paused"),
        ("421 4.7.0 Try again later", "mail_unreachable"),
    ],
)
def test_an_answer_about_the_account_is_not_taken_for_one_about_the_address(answer, named):
    with smtp_running() as sink:
        sink.unknown = {"*": answer}
        assert cause(mailer(f"smtp://{sink.address}")) == named


def test_a_mail_that_was_taken_and_not_answered_is_not_tried_again():
    with smtp_running() as sink:
        sink.seconds = 60
        with pytest.raises(UnansweredError):
            send(Mailer(MailServer.parse(f"smtp://{sink.address}", SENDER, {}), timeout=2))
