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
def admit(context: typer.Context, name: Name) -> None:
    """Add a member, or renew one's link. Prints the link."""
    show(remote_of(context).client.post("council/members", {"name": name}))


@commands.command()
def dismiss(context: typer.Context, name: Name) -> None:
    """Revoke all of a member's links."""
    show(remote_of(context).client.post("council/members/dismiss", {"name": name}))


@commands.command()
def recover(
    name: Name, stack: StackName = None, region: Region = None, data: DataPath = None
) -> None:
    """Make a member's link when nobody has one, from AWS or from the server's folder."""
    from infra.deployment.account import Account, refusals_explained
    from infra.deployment.council import Council
    from infra.deployment.stack import Stack
    from infra.server.folder import DataFolder

    if data and (stack or region):
        raise UsageError(say("serve.data_or_stack"))
    if data:
        show({"link": Council(DataFolder(data).deployment()).admit(name)})
        return
    with refusals_explained():
        account = Account.connect(region)
        state = Stack(account, stack or DEFAULT_STACK).required()
        show({"link": Council.on_aws(account, state).admit(name)})
