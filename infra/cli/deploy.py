"""`mechinot deploy`."""

import re
from base64 import b64encode
from collections.abc import Callable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated

import typer

from infra.cli import terminal
from infra.errors import UsageError
from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.wording import say

if TYPE_CHECKING:
    from infra.deployment.council import Council
    from infra.deployment.deploying import Build

DEFAULT_STACK = "mechinot"

_ONE_CORE = 1769
# One open page of the council asks five times a second while it follows a job.
_LEAST_RATE = 500
# All of a Lambda function's variables share 4 KB.
_GATEWAY_LENGTH = 3400
_FIRST_MEMBER = "Council"
# The name is part of the buckets' names, which have 63 characters at most.
_STACK = re.compile(r"[a-z][a-z0-9-]{0,23}")
_DOMAIN = re.compile(r"([a-z0-9-]+\.)+[a-z][a-z0-9-]+")
_CERTIFICATE = re.compile(r"arn:aws:acm:us-east-1:\d{12}:certificate/[\w-]+")


def _must_be(is_good: Callable[[str], object], message: str) -> Callable[[str | None], str | None]:
    def check(value: str | None) -> str | None:
        if value and not is_good(value):
            raise typer.BadParameter(say(message))
        return value

    return check


def checked(about: str, is_good: Callable[[str], object], message: str) -> object:
    return typer.Option(help=about, callback=_must_be(is_good, message))


Region = Annotated[str | None, typer.Option(help="By default, that of your AWS profile.")]
StackName = Annotated[str | None, typer.Option(help=f"By default, {DEFAULT_STACK}.")]
MemberName = Annotated[
    str | None, checked("Print a link for this council member.", str.strip, "deploy.bad_member")
]


def deploy(
    stack: Annotated[
        str, checked("The stack's name.", _STACK.fullmatch, "deploy.bad_stack")
    ] = DEFAULT_STACK,
    region: Region = None,
    mail_sender: Annotated[
        str | None, checked("An address that SES has verified.", is_address, "deploy.bad_address")
    ] = None,
    alarm_email: Annotated[
        str | None, checked("Who hears of the alarms.", is_address, "deploy.bad_address")
    ] = None,
    domain: Annotated[
        str | None, checked("The site's own domain.", _DOMAIN.fullmatch, "deploy.bad_domain")
    ] = None,
    certificate: Annotated[
        str | None,
        checked("The ARN of its certificate.", _CERTIFICATE.fullmatch, "deploy.bad_certificate"),
    ] = None,
    member: MemberName = None,
    memory: Annotated[
        int | None,
        typer.Option(min=512, max=10240, help="The matcher's memory in MB. The API gets no more."),
    ] = None,
    rate_limit: Annotated[
        int | None,
        typer.Option(min=0, help="API requests from one address in five minutes. 0 is no limit."),
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Build all, and send nothing to AWS.")
    ] = False,
    out: Annotated[Path | None, typer.Option(help="A folder in which to keep the build.")] = None,
    sms: Annotated[
        str | None, typer.Option(help="How texts are sent: sns, or a gateway's TOML file.")
    ] = None,
) -> None:
    """Put the system on AWS, or update it there. It is safe to repeat.

    A setting that you leave out stays as it was, and an empty one is removed.
    """
    given = {
        "MailSender": mail_sender,
        "AlarmEmail": alarm_email,
        "DomainName": domain,
        "CertificateArn": certificate,
    }
    given |= _texting(sms)
    if memory:
        given |= {"MatcherMemory": str(memory), "ApiMemory": str(min(memory, _ONE_CORE))}
    if rate_limit and rate_limit < _LEAST_RATE:
        raise typer.BadParameter(
            say("deploy.bad_rate", least=_LEAST_RATE), param_hint="--rate-limit"
        )
    chosen = {name: value for name, value in given.items() if value is not None}
    with TemporaryDirectory(prefix="mechinot-build-") as scratch:
        folder = out or Path(scratch)
        if dry_run:
            limit = {} if rate_limit is None else {"RateLimit": str(rate_limit)}
            _show_plan(stack or DEFAULT_STACK, chosen | limit, folder)
        else:
            _go_live(stack or DEFAULT_STACK, region, chosen, member, rate_limit, folder)


def _texting(sms: str | None) -> dict[str, str]:
    from infra.server.channels import read_gateway

    if not sms or sms == "sns":
        return {} if sms is None else {"SmsService": sms, "SmsGateway": ""}
    encoded = b64encode(read_gateway(Path(sms)).model_dump_json().encode()).decode()
    if len(encoded) > _GATEWAY_LENGTH:
        raise UsageError(say("serve.sms_too_long", path=sms))
    return {"SmsService": "gateway", "SmsGateway": encoded}


def show_member_link(council: "Council", member: str | None) -> None:
    """A council with no members gets a first one."""
    if member := member or (None if council.members() else _FIRST_MEMBER):
        terminal.out.print(say("deploy.link", name=member, link=council.admit(member)))
    else:
        terminal.out.print(say("deploy.has_members"))


def _build(folder: Path) -> "Build":
    from infra.deployment.deploying import build_into
    from infra.deployment.packaging import Runtime

    with terminal.writing(folder):
        built = build_into(folder)
    size = f"{len(built.code) / 1e6:.1f}"
    terminal.out.print(
        say("deploy.built", size=size, digest=built.digest, count=len(built.addresses))
    )
    if Runtime().interpreter() is None:
        terminal.out.print(say("deploy.no_bytecode", version=Runtime().python))
    return built


def _show_plan(name: str, chosen: Mapping[str, str], folder: Path) -> None:
    _build(folder)
    settings = "".join(
        f'\n     {key} = "{value}"' for key, value in chosen.items() if key != "SmsGateway"
    )
    terminal.out.print(say("deploy.plan", stack=name, settings=settings))


def _go_live(
    name: str,
    region: str | None,
    chosen: Mapping[str, str],
    member: str | None,
    rate_limit: int | None,
    folder: Path,
) -> None:
    from infra.deployment import deploying
    from infra.deployment.account import Account, refusals_explained
    from infra.deployment.council import Council
    from infra.deployment.firewall import raise_firewall, remove_firewall
    from infra.deployment.stack import Stack

    tell = terminal.out.print
    with refusals_explained():
        account = Account.connect(region)
        tell(say("deploy.account", account=account.id, region=account.region))
        stack = Stack(account, name)
        before = stack.settled()
        parameters = deploying.parameters_for(stack, before, chosen)
        built = _build(folder)
        if rate_limit is not None:
            parameters["WebAclArn"] = raise_firewall(stack, rate_limit) if rate_limit else ""
        state = deploying.deploy(stack, before, parameters, built, tell)
        if rate_limit == 0:
            remove_firewall(stack)
        outputs = state.outputs
        tell(say("deploy.done", site=outputs["SiteUrl"], bucket=outputs["DataBucket"]))
        show_member_link(Council.on_aws(account, state), member)
    if domain := parameters.get("DomainName"):
        tell(say("deploy.point_domain", domain=domain, target=outputs["DistributionDomain"]))
    if address := chosen.get("AlarmEmail"):
        tell(say("deploy.confirm_alarms", address=address))
    if before is None:
        tell(say("deploy.let_it_settle"))
    tell(say("deploy.see_doctor", stack=name, region=account.region))
