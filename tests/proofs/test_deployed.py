"""The real `mechinot deploy`, with the real template and zip, on MiniStack."""

import json
import re
from functools import partial

import pytest

from infra.deployment.account import Account
from infra.deployment.packaging import build_zip
from infra.deployment.stack import FIREWALL, Stack
from matcher_lambda.season.parties.mail_log import mail_log
from matcher_lambda.season.state.deployment import Deployment
from site_build.headers import security_headers
from tests.proofs.ministack import ministack_running
from tests.proofs.wheels import lambda_python
from tests.support.after_match import AfterMatch
from tests.support.live import LiveWorld, wait_until
from tests.support.people import ASSIGNMENT, A, B, C, D
from tests.support.template import REGION, SENDER
from tests.support.world import Actor, http


@pytest.fixture
def account(tmp_path, monkeypatch, offline_pip):
    """The zip is built once, for the Python that MiniStack runs it on."""
    code = build_zip(lambda_python()[1])
    monkeypatch.setattr("infra.deployment.deploying.build_zip", lambda: code)
    monkeypatch.setattr("infra.deployment.stack._POLL_SECONDS", 0.2)
    with ministack_running(tmp_path, monkeypatch):
        yield Account.connect(REGION)


def test_a_deployment_runs_a_season_and_is_updated_under_it(account, terminal):
    def mechinot(*arguments, status=0):
        return terminal(*arguments, "--region", REGION, status=status).out

    link = re.search(r"https://\S+#\S+", mechinot("deploy"))[0]
    outputs = Stack(account, "mechinot").required().outputs
    data, site = (account.store(outputs[name]) for name in ("DataBucket", "SiteBucket"))
    world = LiveWorld(Deployment(data, site, outputs["SiteUrl"], None, None), [])
    assert Actor(world, link.partition("#")[2], "council").get().json["name"] == "Council"
    page = http.get(link).headers
    assert (page["Content-Type"], page["Cache-Control"]) == ("text/html; charset=utf-8", "no-cache")
    folder = http.get(f"{outputs['SiteUrl']}/he/", allow_redirects=False)
    assert (folder.status_code, folder.headers["Location"]) == (302, "/he/index.html")

    play_a_season(world)
    # Here uploads go to loopback, and so not to the host that the pages' policy rightly names.
    [failed] = re.findall(r"(?m)^FAILED.*\n.*", mechinot("doctor", status=1))
    assert failed.endswith("differ: Content-Security-Policy. Deploy again.")
    wanted = security_headers(f"https://{data.bucket}.s3.{REGION}.amazonaws.com")
    assert {name: page[name] for name in wanted} == wanted
    before = data.etags("seasons/"), site.etags("")
    assert "Uploaded 0" in mechinot("deploy")
    site.write("he/rank.html", b"an older page")
    printed = mechinot(
        "deploy", "--mail-sender", SENDER, "--alarm-email", SENDER, "--memory", 512, "--sms", "sns"
    )
    assert ("Uploaded one" in printed, "#" in printed) == (True, False)
    assert (data.etags("seasons/"), site.etags("")) == before
    functions = account.session.client("lambda").list_functions()["Functions"]
    assert [function["MemorySize"] for function in functions] == [512, 512]
    assert world.placements() == ASSIGNMENT
    report_a_bounce(account, world)
    be_reminded(account, world)

    firewall = Stack(account.in_region("us-east-1"), f"mechinot-firewall-{REGION}", FIREWALL)
    mechinot("deploy", "--rate-limit", 1000)
    parameters = Stack(account, "mechinot").required().parameters
    assert parameters["WebAclArn"] == firewall.required().outputs["WebAclArn"]
    assert parameters["MailSender"] == SENDER
    # Our requests go straight to the API's own address, which is now closed.
    assert world.council.get().status_code == 404
    mechinot("deploy", "--rate-limit", 0)
    assert firewall.settled() is None
    link = json.loads(mechinot("council", "recover", "Back"))["link"]
    assert Actor(world, link.partition("#")[2], "council").get().json["name"] == "Back"


def play_a_season(world):
    world.with_season().with_submissions()
    assert (world.run()["state"], world.release()["state"]) == ("done", "done")
    assert world.placements() == ASSIGNMENT
    assert http.get(f"{world.deployment.site_url}/season.json").json()["released"]
    world.candidate(C).do("/aftermarket/give-up", {"program": "galil"})
    world.candidate(D).do("/aftermarket/seeking", {"seeking": True})
    world.program("galil").do("/aftermarket/offer", {"candidate": world.season.candidate(D).handle})
    assert world.candidate(D).do("/aftermarket/accept", {"program": "galil"})["seat"] == "galil"
    settings = world.council.get("/settings").json["season"]["settings"]
    world.council.do("/settings", settings | {"waiting_lists": True})
    after = AfterMatch(world)
    after.answer(B, "negev", waits=True)
    after.leave(A, "galil")
    after.play_round()
    assert [row["ID"] for row in after.final_list()] == [B, D]
    assert world.export("backup.zip").startswith(b"PK")


def be_reminded(account, world):
    """Nothing but the stack's own schedule can send this. The text goes through SNS."""
    let_it_send_mail(account)
    world.with_season("2031").council.do(world.path_of(A), {"phone": "050-2345678"})
    world.make_a_reminder_due()
    sent = {("reminder", "mail", "sent"), ("reminder", "text", "sent")}
    log = partial(mail_log, world.season, world.season.candidate(A).handle)
    wait_until(lambda: {(own.kind, own.channel, own.outcome) for own in log().mails} == sent, 150)
    world.season_id = "2030"


def let_it_send_mail(account):
    """MiniStack does not know `ses:FromAddress`, so it denies what the template allows by that."""
    client = account.session.client
    client("ses").verify_email_identity(EmailAddress=SENDER)
    role = client("lambda").get_function_configuration(FunctionName="mechinot-matcher")["Role"]
    allowed = {"Effect": "Allow", "Action": "ses:Send*", "Resource": "*"}
    client("iam").put_role_policy(
        RoleName=role.rpartition("/")[2],
        PolicyName="any-sender",
        PolicyDocument=json.dumps({"Version": "2012-10-17", "Statement": [allowed]}),
    )


def report_a_bounce(account, world):
    """MiniStack's SES reports nothing, so the report is put on the stack's topic by hand."""
    resource = account.session.client("cloudformation").describe_stack_resource(
        StackName="mechinot", LogicalResourceId="MailReports"
    )
    tags = {"season": ["2030"], "handle": [world.season.candidate(A).handle], "kind": ["result"]}
    bounce = {
        "bounceType": "Permanent",
        "bouncedRecipients": [{"emailAddress": "alef@example.org"}],
    }
    account.session.client("sns").publish(
        TopicArn=resource["StackResourceDetail"]["PhysicalResourceId"],
        Message=json.dumps({"bounce": bounce, "mail": {"tags": tags}}),
    )
    wait_until(lambda: [mail["outcome"] for mail in world.card(A)["mail"]] == ["bounced"])
