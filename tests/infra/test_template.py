"""What the template promises, and where it must agree with the code. cfn-lint checks its form."""

import json
from importlib import import_module
from urllib.parse import urlsplit

import pytest

from infra.deployment.packaging import Runtime
from infra.deployment.stack import TEMPLATE
from matcher_lambda.aws import aws_session, deployment_on
from matcher_lambda.handlers import TICK, Handlers
from matcher_lambda.season.delivery.refusals import AddressRefusedError
from matcher_lambda.season.storage.keys import SeasonKeys
from site_build.headers import security_headers
from tests.support.contract import document
from tests.support.people import A
from tests.support.roles import API, MATCHER
from tests.support.template import Template
from tests.support.world import codes

PLAIN = Template()


@pytest.mark.parametrize("bucket", ["DataBucket", "SiteBucket"])
def test_a_bucket_is_private_encrypted_and_for_tls_only(bucket):
    assert list(PLAIN[bucket]["PublicAccessBlockConfiguration"].values()) == [True] * 4
    assert PLAIN[bucket]["BucketEncryption"]["ServerSideEncryptionConfiguration"]
    denial, *grants = PLAIN[f"{bucket}Policy"]["PolicyDocument"]["Statement"]
    assert (denial["Effect"], denial["Action"]) == ("Deny", "s3:*")
    assert denial["Condition"] == {"Bool": {"aws:SecureTransport": "false"}}
    assert len(grants) == (bucket == "SiteBucket")
    assert all(one["Principal"] == {"Service": "cloudfront.amazonaws.com"} for one in grants)


def test_the_data_bucket_keeps_all_but_its_inbox():
    assert PLAIN.resources["DataBucket"]["DeletionPolicy"] == "Retain"
    assert PLAIN["DataBucket"]["VersioningConfiguration"] == {"Status": "Enabled"}
    rules = PLAIN["DataBucket"]["LifecycleConfiguration"]["Rules"]
    [prefix] = {rule["Prefix"] for rule in rules if "ExpirationInDays" in rule}
    assert {rule["Prefix"] for rule in rules if "NoncurrentVersionExpiration" in rule} == {
        prefix,
        "seasons/",
    }
    assert SeasonKeys("2030").inbox.startswith(prefix)
    assert not SeasonKeys("inbox").root.startswith(prefix)


def test_a_domain_becomes_the_sites_address_and_older_links_can_still_upload():
    own = Template(DomainName="match.example.org", CertificateArn="arn")
    for template, origins in (
        (PLAIN, ["https://site.example"]),
        (own, ["https://site.example", "https://match.example.org"]),
    ):
        assert (
            template["DataBucket"]["CorsConfiguration"]["CorsRules"][0]["AllowedOrigins"] == origins
        )
        urls = {template[one]["Environment"]["Variables"]["SITE_URL"] for one in (API, MATCHER)}
        assert urls == {template.outputs["SiteUrl"]} == {origins[-1]}
    assert own["Distribution"]["DistributionConfig"]["Aliases"] == ["match.example.org"]


@pytest.mark.parametrize("region", ["us-east-1", "eu-central-1", "il-central-1"])
def test_the_pages_policy_allows_the_very_host_that_a_ticket_names(region):
    template = Template(DataBucketName="mechinot-data", region=region)
    deployment = deployment_on(aws_session(region), template[API]["Environment"]["Variables"])
    host = urlsplit(deployment.data.upload_form("key", 1).url).netloc  # signing makes no request
    served = template["SecurityHeaders"]["ResponseHeadersPolicyConfig"]["SecurityHeadersConfig"]
    assert security_headers(f"https://{host}") == {
        "Content-Security-Policy": served["ContentSecurityPolicy"]["ContentSecurityPolicy"],
        "Referrer-Policy": served["ReferrerPolicy"]["ReferrerPolicy"],
        "X-Content-Type-Options": served["ContentTypeOptions"] and "nosniff",
    }


def test_without_a_sender_there_is_no_mail_and_no_right_to_send_any():
    assert deployment_on(aws_session(), PLAIN[API]["Environment"]["Variables"]).send_mail is None
    assert "ses:" not in str(PLAIN.statements_of(MATCHER))


@pytest.mark.parametrize("function", [API, MATCHER])
def test_a_function_names_a_handler_and_the_runtime_that_the_zip_is_for(function):
    module, _, name = PLAIN[function]["Handler"].rpartition(".")
    assert callable(getattr(import_module(module), name))
    assert PLAIN[function]["Runtime"] == f"python{Runtime().python}"
    assert PLAIN[function]["Architectures"] == [Runtime().machine]
    assert PLAIN[PLAIN[function]["LoggingConfig"]["LogGroup"]]["RetentionInDays"]


def test_every_route_that_needs_no_link_is_throttled_apart():
    own, usual = PLAIN["Stage"]["RouteSettings"], PLAIN["Stage"]["DefaultRouteSettings"]
    assert own.keys() == {PLAIN[name]["RouteKey"] for name in ("VisitorRoute", "VisitorReadRoute")}
    assert "ANY /api/visitor/{proxy+}" in own
    assert (
        sum(route["ThrottlingRateLimit"] for route in own.values()) < usual["ThrottlingRateLimit"]
    )
    paths = document()["paths"].items()
    open_to_all = [path for path, methods in paths for op in methods.values() if not op["security"]]
    assert {path.split("/")[2] for path in open_to_all} == {"visitor"}


def test_an_encoded_path_is_refused(world):
    assert world.visitor.get("/registration").status_code == 200
    assert codes(world.visitor.get("/api/%76isitor/registration")) == ["no_such_route"]


def test_with_a_firewall_the_api_answers_only_cloudfront(world):
    assert "ORIGIN_KEY" not in PLAIN[API]["Environment"]["Variables"]
    template = Template(WebAclArn="arn")
    [header] = template["Distribution"]["DistributionConfig"]["Origins"][1]["OriginCustomHeaders"]
    world.api = Handlers(
        world.deployment, template[API]["Environment"]["Variables"]["ORIGIN_KEY"]
    ).api
    statuses = [
        world.council.request("GET", **{header["HeaderName"]: value}).status_code
        for value in (header["HeaderValue"], "guess", "")
    ]
    assert statuses == [200, 404, 404]


def test_unsent_mail_is_logged_in_the_words_that_its_alarm_counts(world, caplog):
    def fail(_):
        raise AddressRefusedError

    world.rewire(send_mail=fail).candidate(A).rank("galil")
    world.dispatch()
    assert PLAIN["UnsentByMatcher"]["FilterPattern"].strip('"') in caplog.text


def test_the_alarms_are_within_the_free_ten():
    assert sum(part["Type"] == "AWS::CloudWatch::Alarm" for part in PLAIN.resources.values()) <= 10


def test_a_failed_run_sets_off_the_alarm_and_a_mistyped_roster_does_not(world, caplog):
    phrase = PLAIN["FailedJobs"]["FilterPattern"].strip('"')
    assert world.import_roster(b"Name\nNobody\n")["state"] == "failed"
    assert phrase not in caplog.text
    season = world.season
    season.store.write(season.keys.submission(1, season.candidate(A), 1), b"{broken")
    assert world.run()["state"] == "failed"
    assert phrase in caplog.text


def test_it_fits_in_a_request():
    assert len(TEMPLATE.read_bytes()) < 51_200


def test_the_clock_ticks_the_matcher_every_minute():
    clock = PLAIN["Clock"]
    assert (clock["ScheduleExpression"], json.loads(clock["Target"]["Input"])) == (
        "rate(1 minute)",
        TICK,
    )


def test_only_the_matcher_can_send_and_only_it_holds_the_gateways_secrets():
    template = Template(MailSender="a@example.org", SmsService="gateway", SmsGateway="secret")
    assert "secret" not in str(template[API])
    assert "ses:" not in str(template.statements_of(API))
    assert deployment_on(aws_session(), template[API]["Environment"]["Variables"]).send_text
    assert "sns:" not in str(template.statements_of(MATCHER))
    assert "sns:Publish" in str(Template(SmsService="sns").statements_of(MATCHER))
