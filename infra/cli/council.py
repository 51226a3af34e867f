"""`mechinot council`: the council's members."""

from typing import Annotated

import typer

from infra.cli.deploy import DEFAULT_STACK, Region, StackName
from infra.cli.remote import Link, Remote, remote_of, show
from infra.cli.serve import DataPath
from infra.errors import UsageError
from matcher_lambda.wording import say

commands = typer.Typer(help="The council's members.", no_args_is_help=True)

Name = Annotated[str, typer.Argument(help="The member's name.")]


@commands.callback()
def _connect(context: typer.Context, link: Link = None) -> None:
    context.obj = Remote(link)


@commands.command()
def members(context: typer.Context) -> None:
    """List the members."""
    show(remote_of(context).client.get("council/members"))


@commands.command()
def admit(
    context: typer.Context,
    name: Name,
    help_desk: Annotated[
        bool | None,
        typer.Option(
            "--help-desk/--full",
            help="The help desk only finds people, reads cards, notes calls and resends links."
            " With neither, a new member is a full one, and a known one stays as they are.",
        ),
    ] = None,
) -> None:
    """Add a member, renew one's link, or change their role. Prints the link."""
    role = {} if help_desk is None else {"role": "help_desk" if help_desk else "full"}
    show(remote_of(context).client.post("council/members", {"name": name, **role}))


@commands.command()
def dismiss(context: typer.Context, name: Name) -> None:
    """Revoke all of a member's links."""
    show(remote_of(context).client.post("council/members/dismiss", {"name": name}))


@commands.command()
def sign_in(
    context: typer.Context,
    code: Annotated[str, typer.Argument(help="The six digits that your authenticator shows.")],
) -> None:
    """Give a code. Prints a link that needs no other for 12 hours, for --link or MECHINOT_LINK."""
    remote = remote_of(context)
    issued = remote.client.post("council/authenticator/pass", {"code": code})
    page, _, token = str(remote.link).partition("#")
    link = f"{page}#{token.partition('.')[0]}.{issued['text']}"
    show({"link": link, "expires": issued["expires"]})


@commands.command()
def recover(
    name: Name,
    stack: StackName = None,
    region: Region = None,
    data: DataPath = None,
    reset_authenticator: Annotated[
        bool,
        typer.Option(
            "--reset-authenticator",
            help="For a lost phone: also remove their authenticator, and revoke their links.",
        ),
    ] = False,
) -> None:
    """Make a member's link when nobody has one, from AWS or from the server's folder."""
    from infra.deployment.account import Account, refusals_explained
    from infra.deployment.council import Council
    from infra.deployment.stack import Stack
    from infra.server.folder import DataFolder

    if data and (stack or region):
        raise UsageError(say("serve.data_or_stack"))
    if data:
        council = Council(DataFolder(data).deployment())
        show({"link": council.admit(name, is_reset=reset_authenticator)})
        return
    with refusals_explained():
        account = Account.connect(region)
        state = Stack(account, stack or DEFAULT_STACK).required()
        show({"link": Council.on_aws(account, state).admit(name, is_reset=reset_authenticator)})
