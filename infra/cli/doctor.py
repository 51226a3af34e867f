"""`mechinot doctor`."""

from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path

import typer

from infra.cli import terminal
from infra.cli.deploy import DEFAULT_STACK, Region, StackName
from infra.cli.remote import Link, Remote
from infra.cli.serve import DataPath
from infra.deployment.findings import Finding
from infra.errors import UsageError
from matcher_lambda.wording import say

_STYLES = {"ok": "green", "warning": "yellow", "failed": "red", "skipped": "dim"}


def doctor(
    link: Link = None,
    stack: StackName = None,
    region: Region = None,
    data: DataPath = None,
) -> None:
    """Check a live deployment as its users meet it. No season is changed, and no mail is sent.

    With only --link it needs no AWS credentials, and leaves out the checks of the account.
    """
    if data and (stack or region):
        raise UsageError(say("serve.data_or_stack"))
    failures = 0
    for finding in _of_server(data) if data else _findings(link, stack, region):
        line = f"{say(f'doctor.{finding.verdict}'):<9}{say(f'doctor.{finding.check}')}"
        terminal.out.print(line, style=_STYLES[finding.verdict])
        if finding.detail:
            terminal.out.print(f"{'':<9}{finding.detail}")
        failures += finding.verdict == "failed"
    terminal.out.print(say("doctor.failures", count=failures) if failures else say("doctor.sound"))
    raise typer.Exit(terminal.FAULT_FOUND if failures else 0)


def _findings(link: str | None, stack: str | None, region: str | None) -> Iterator[Finding]:
    from infra.deployment.account import Account, refusals_explained
    from infra.deployment.account_checks import check_account
    from infra.deployment.council import Council
    from infra.deployment.site_checks import check_site
    from infra.deployment.stack import Stack

    if link and not (stack or region):
        yield from check_site(Remote(link).client)
        yield Finding("sandbox", "skipped", say("doctor.needs_stack"))
        return
    with refusals_explained():
        account = Account.connect(region)
        state = Stack(account, stack or DEFAULT_STACK).required()
        # MECHINOT_LINK may well be another site's.
        if not (link or "").startswith(f"{state.outputs['SiteUrl']}/"):
            link = Council.on_aws(account, state).any_link()
    yield from check_site(Remote(link).client)
    yield from check_account(account, state)


def _of_server(data: Path) -> Iterator[Finding]:
    from infra.deployment.council import Council
    from infra.deployment.site_checks import check_site
    from infra.server.backups import backups_of
    from infra.server.folder import DataFolder
    from matcher_lambda.season.state.deployment import utc_now

    folder = DataFolder(data)
    yield Finding.of("database", folder.database.is_intact())
    yield Finding.of("disk", folder.has_room())
    backups = backups_of(folder.database)
    hours = (utc_now() - backups.last_at) // timedelta(hours=1) if backups.last_at else None
    age = say("doctor.no_backup") if hours is None else say("doctor.backup_age", count=hours)
    yield Finding("backup", "warning" if backups.is_overdue else "ok", age)
    yield from check_site(Remote(Council(folder.deployment()).any_link()).client)
