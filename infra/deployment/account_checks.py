"""Check what no user can see until deadline day: the account's limits, and the stack's settings."""

import re
from collections.abc import Iterator
from contextlib import suppress

from infra.deployment.account import Account, refusals_explained
from infra.deployment.findings import Finding, Verdict
from infra.deployment.stack import State
from infra.errors import OperationError

# A mail to everyone in a season of the paper's size, with a day's receipts besides.
_MAILS_A_DAY = 10_000
_FUNCTIONS_AT_ONCE = 100
# Nobody but these providers can sign mail from their domains.
_FREE_MAIL = re.compile(
    r"(gmail|googlemail|outlook|hotmail|live|msn|yahoo|ymail|aol|icloud|me|gmx|proton|protonmail"
    r"|yandex|mail|walla|012|013|netvision|bezeqint)\.(com|net|me|ru|de|fr|(co|net)\.[a-z]{2})"
)


def check_account(account: Account, state: State) -> Iterator[Finding]:
    groups = {
        "versions": _versions,
        "concurrency": _concurrency,
        "sandbox": _mail,
        "alarms": _alarms,
    }
    for name, checks in groups.items():
        try:
            with refusals_explained():
                yield from checks(account, state)
        except OperationError as failure:
            yield Finding(name, "failed", str(failure))


def _versions(account: Account, state: State) -> Iterator[Finding]:
    data = account.store(state.outputs["DataBucket"])
    status = data.client.get_bucket_versioning(Bucket=data.bucket).get("Status")
    yield Finding.of("versions", status == "Enabled")


def _concurrency(account: Account, _state: State) -> Iterator[Finding]:
    limits = account.session.client("lambda").get_account_settings()["AccountLimit"]
    limit = limits["ConcurrentExecutions"]
    yield Finding.of("concurrency", limit >= _FUNCTIONS_AT_ONCE, "warning", limit=limit)


def _mail(account: Account, state: State) -> Iterator[Finding]:
    if not (sender := state.parameters.get("MailSender")):
        return
    ses = account.session.client("sesv2")
    standing = ses.get_account()
    yield Finding.of("sandbox", standing.get("ProductionAccessEnabled"))
    quota = int(standing["SendQuota"]["Max24HourSend"]) if standing.get("SendingEnabled") else 0
    yield Finding.of("quota", quota < 0 or quota >= _MAILS_A_DAY, "warning", quota=quota)

    status = standing.get("EnforcementStatus", "HEALTHY")
    verdict: Verdict = "warning" if status == "PROBATION" else "failed"
    yield Finding.of("enforcement", status == "HEALTHY", verdict, status=status)
    domain = sender.rpartition("@")[2].lower()
    yield Finding.of("own_domain", not _FREE_MAIL.fullmatch(domain), domain=domain)

    # A verified domain covers its addresses and its subdomains.
    labels, verified = domain.split("."), []
    for name in [sender, *(".".join(labels[at:]) for at in range(len(labels) - 1))]:
        with suppress(ses.exceptions.NotFoundException):
            identity = ses.get_email_identity(EmailIdentity=name)
            verified += [identity] if identity["VerifiedForSendingStatus"] else []
    yield Finding.of("sender", verified, sender=sender)
    # SES signs as the most specific of them.
    dkim = verified[0].get("DkimAttributes", {}) if verified else {}
    is_signed = dkim.get("SigningEnabled") and dkim.get("Status") == "SUCCESS"
    yield Finding.of("dkim", is_signed, domain=domain)


def _alarms(account: Account, state: State) -> Iterator[Finding]:
    topic = state.outputs["AlarmTopic"]
    listed = account.session.client("sns").list_subscriptions_by_topic(TopicArn=topic)
    # Until it is confirmed, a subscription has the word PendingConfirmation for an ARN.
    is_heard = any(
        subscription["SubscriptionArn"].startswith("arn:")
        for subscription in listed["Subscriptions"]
    )
    yield Finding.of("alarms", is_heard, "warning")
