"""`mechinot doctor` finds what is wrong. tests/proofs shows it content with a sound site."""

import re

import pytest

from infra.local.stack import local_stack
from matcher_lambda.season.state.members import admit_member
from tests.support.account import MadeUpAccount
from tests.support.stand_ins import AwsError
from tests.support.template import SENDER

MOTO_FAILS = ["oversize", "another key", "anonymous listing"]


@pytest.fixture(scope="module")
def deployment():
    with local_stack() as deployment:
        yield deployment


@pytest.fixture
def link(deployment):
    return admit_member(deployment, "Test Member").link(deployment.site_url, "en")


def found(printed, verdict):
    return re.findall(rf"(?m)^{verdict} +(.*)", printed.out)


def only(lines, parts):
    return len(lines) == len(parts) and all(map(str.__contains__, lines, parts))


def test_it_sees_that_moto_enforces_nothing(terminal, link, deployment):
    before = deployment.data.etags("deployment/")
    printed = terminal("doctor", "--link", link, status=1)
    assert only(found(printed, "FAILED"), MOTO_FAILS)
    assert only(found(printed, "skipped"), ["sandbox"])
    assert (
        deployment.data.etags("").items() - before.items()
        == deployment.data.etags("inbox/").items()
    )


def test_it_sees_a_missing_page_and_a_matcher_that_never_answers(terminal, link, monkeypatch):
    monkeypatch.setattr("infra.deployment.site_checks.PAGES", ["index", "absent"])
    monkeypatch.setattr("infra.deployment.site_checks._ECHO_TRIES", 2)
    monkeypatch.setattr("matcher_lambda.season.checkup.echo", lambda *_: None)
    printed = terminal("doctor", "--link", link, status=1)
    assert only(found(printed, "FAILED"), ["Every page", *MOTO_FAILS, "starts the matcher"])
    assert "/he/absent.html (404)" in printed.out


def test_a_bad_link_fails_its_checks_and_the_pages_are_still_checked(terminal, link):
    printed = terminal("doctor", "--link", f"{link}x", status=1)
    assert only(found(printed, "FAILED"), ["council's link", "ticket"])
    assert only(found(printed, "ok"), ["Every page", "season.json"])


@pytest.mark.parametrize("is_new", [True, False])
@pytest.mark.usefixtures("link")
def test_it_checks_the_account_of_a_stack(terminal, deployment, monkeypatch, is_new):
    def identity(EmailIdentity):  # noqa: N803
        if is_new or EmailIdentity != "example.org":
            raise AwsError("NotFoundException")
        dkim = {"SigningEnabled": True, "Status": "SUCCESS"}
        return {"VerifiedForSendingStatus": True, "DkimAttributes": dkim}

    account = MadeUpAccount(deployment.data.client.meta.endpoint_url, monkeypatch)
    assert "no stack mechinot" in terminal("doctor", status=2).err
    account.statuses = ["CREATE_COMPLETE"]
    account.parameters = {
        "DataBucketName": "",
        "MailSender": "match@gmail.com" if is_new else SENDER,
    }
    account.outputs = {"DataBucket": deployment.data.bucket, "SiteUrl": deployment.site_url}
    account.outputs["AlarmTopic"] = "topic"
    heard = {"Subscriptions": [{"SubscriptionArn": "PendingConfirmation" if is_new else "arn:1"}]}
    account.services["sns"] = {"ListSubscriptionsByTopic": lambda **_: heard}
    mail = {"ProductionAccessEnabled": not is_new, "SendingEnabled": True}
    mail["SendQuota"] = {"Max24HourSend": 200.0 if is_new else 50_000.0}
    mail["EnforcementStatus"] = "PROBATION" if is_new else "HEALTHY"
    limits = {"AccountLimit": {"ConcurrentExecutions": 10 if is_new else 1000}}
    account.services["sesv2"] = {"GetAccount": lambda: mail, "GetEmailIdentity": identity}
    account.services["lambda"] = {"GetAccountSettings": lambda: limits}
    monkeypatch.setenv("MECHINOT_LINK", "http://127.0.0.1:1/#of-another-site")
    printed = terminal("doctor", "--stack", "mechinot", status=1)
    assert only(
        found(printed, "FAILED"),
        [*MOTO_FAILS, *(["sandbox", "your own", "verified", "DKIM"] if is_new else [])],
    )
    assert only(
        found(printed, "warning"), ["crowd", "in a day", "healthy", "hears"] if is_new else []
    )
