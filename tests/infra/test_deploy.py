"""`mechinot deploy`, where it fails or refuses. tests/proofs runs it whole, on MiniStack."""

import os
import re
from base64 import b64decode

import pytest

from tests.support.account import MadeUpAccount
from tests.support.command import mechinot
from tests.support.gateway import FILE
from tests.support.stand_ins import AwsError
from tests.support.template import ACCOUNT, REGION, SENDER

CERTIFICATE = f"arn:aws:acm:us-east-1:{ACCOUNT}:certificate/1"


@pytest.fixture
def account(s3_endpoint, monkeypatch):
    monkeypatch.setattr("infra.deployment.deploying.build_zip", lambda: b"code")
    monkeypatch.setattr(
        "infra.deployment.deploying.build_site", lambda out: out.mkdir(parents=True) or []
    )
    return MadeUpAccount(s3_endpoint, monkeypatch)


@pytest.fixture
def deploy(account, terminal):
    def deploy(*options, status=0):
        printed = terminal(
            "deploy", "--stack", account.name, "--region", REGION, *options, status=status
        )
        return printed.err if status else printed.out

    return deploy


def test_a_setting_that_is_left_out_stays_and_an_empty_one_goes(account, deploy):
    deploy("--mail-sender", SENDER)
    deploy()
    assert (account.changes, account.parameters["MailSender"]) == (["CREATE"], SENDER)
    deploy("--mail-sender", "")
    assert account.parameters["MailSender"] == ""


def test_a_gateways_secret_is_never_printed_and_outlives_an_update(
    account, deploy, tmp_path, monkeypatch
):
    (path := tmp_path / "sms.toml").write_text(FILE.format(url="https://gateway.example.org"))
    assert "SMS_TOKEN" in deploy("--sms", path, status=2)
    monkeypatch.setenv("SMS_TOKEN", "hush")
    printed = deploy("--sms", path) + deploy("--sms", path, "--dry-run") + deploy("--memory", 512)
    stored = account.parameters["SmsGateway"]
    assert (stored in printed, b"hush" in b64decode(stored)) == (False, True)
    deploy("--sms", "sns")
    assert (account.parameters["SmsService"], account.parameters["SmsGateway"]) == ("sns", "")


def test_a_domain_needs_its_certificate_and_then_a_record(account, deploy):
    assert "--certificate" in deploy("--domain", "match.example.org", status=2)
    printed = deploy("--domain", "match.example.org", "--certificate", CERTIFICATE)
    assert "https://match.example.org/en/council.html#" in printed
    assert "points to site.example" in printed


def test_a_failure_is_explained_and_the_next_try_succeeds(account, deploy):
    account.failure = "Your account must be verified"
    assert deploy(status=1).endswith("\n  Distribution: Your account must be verified\n")
    account.failure = None
    deploy()
    account.failure = "Access denied"
    assert deploy("--alarm-email", SENDER, status=1).endswith(".\n  Distribution: Access denied\n")
    account.failure = None
    account.statuses.insert(0, "UPDATE_ROLLBACK_IN_PROGRESS")
    deploy("--alarm-email", SENDER)
    assert account.changes == ["CREATE", "DELETE", "CREATE", "UPDATE", "UPDATE"]


def test_an_early_validation_error_is_shown(account, deploy):
    found = {"ValidationPath": "/Resources/DataBucket", "ValidationStatusReason": "Name is taken"}
    account.failure = "Validation failed"
    account.invalid = [
        {"EventType": "VALIDATION_ERROR", "OperationId": "new", **found},
        {"EventType": "VALIDATION_ERROR", "OperationId": "old", "ValidationPath": "/Earlier"},
    ]
    printed = deploy(status=1)
    assert "/Resources/DataBucket: Name is taken" in printed
    assert "/Earlier" not in printed


def test_the_credentials_of_aws_login_are_looked_for(s3_endpoint, tmp_path):
    (tmp_path / "config").write_text("[default]\nlogin_session = arn:aws:iam::1:user/test\n")
    environment = {k: v for k, v in os.environ.items() if "ACCESS_KEY" not in k}
    environment |= {"AWS_CONFIG_FILE": str(tmp_path / "config"), "AWS_ENDPOINT_URL": s3_endpoint}
    environment["AWS_LOGIN_CACHE_DIRECTORY"] = str(tmp_path)
    said = mechinot("deploy", status=2, env=environment).stderr
    assert ("login session" in said, "crt" in said) == (True, False)


def test_what_is_not_ours_to_change_is_left_alone(account, deploy):
    account.statuses = ["ROLLBACK_COMPLETE"]
    assert "not one of Mechinot Match" in deploy(status=2)
    account.statuses, account.parameters = ["DELETE_FAILED"], {"DataBucketName": "x"}
    assert "DELETE_FAILED" in deploy(status=1)
    account.statuses = []
    account.s3.create_bucket(Bucket=f"{account.name}-data-{ACCOUNT}-{REGION}")
    assert "kept from a deleted stack" in deploy(status=2)
    assert account.changes == []


@pytest.mark.parametrize(
    ("service", "call", "code", "advice"),
    [
        ("sts", "GetCallerIdentity", "ExpiredToken", "Sign in again"),
        ("cloudformation", "CreateStack", "AccessDenied", "may not call CreateStack"),
    ],
)
def test_a_refusal_says_what_to_do(account, deploy, service, call, code, advice):
    def refuse(**_):
        raise AwsError(code, "AWS's own words")

    account.services[service][call] = refuse
    assert re.search(f"{advice}.*AWS's own words", deploy(status=2))


@pytest.mark.parametrize(
    ("without", "extra", "advice"),
    [
        ("AWS_ACCESS_KEY_ID", {}, "No AWS credentials"),
        ("", {"AWS_PROFILE": "absent"}, "profile (absent) could not be found"),
        ("AWS_DEFAULT_REGION", {}, "--region"),
    ],
)
def test_missing_credentials_are_explained(s3_endpoint, without, extra, advice):
    environment = {k: v for k, v in os.environ.items() if k != without} | extra
    environment["AWS_ENDPOINT_URL"] = s3_endpoint
    assert environment["AWS_EC2_METADATA_DISABLED"] == "true"
    assert advice in mechinot("deploy", status=2, env=environment).stderr


@pytest.mark.parametrize(
    "option",
    [
        "--stack=My Stack",
        "--mail-sender=nobody",
        "--rate-limit=5",
        "--certificate=arn:aws:acm:il-central-1:1",
    ],
)
def test_a_mistyped_option_is_refused_before_anything_happens(account, deploy, option):
    assert option.partition("=")[0] in deploy(option, status=2)
    assert account.changes == []


def test_a_dry_run_keeps_the_build_and_calls_nothing(account, deploy, tmp_path):
    account.services = None
    assert "nothing was sent" in deploy("--dry-run", "--out", tmp_path / "new")
    assert {path.name for path in (tmp_path / "new").iterdir()} == {
        "lambda.zip",
        "site",
        "template.yaml",
    }
