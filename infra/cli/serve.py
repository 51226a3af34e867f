"""`mechinot serve` and `mechinot backup`."""

import logging
import re
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated

import typer

from infra.cli import terminal
from infra.cli.deploy import MemberName, checked, show_member_link
from infra.errors import OperationError, UsageError
from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.season.storage.refusals import StorageError, StorageFullError
from matcher_lambda.wording import say

_ORIGIN = re.compile(r"https?://[a-z0-9.-]+(:[0-9]{1,5})?/?", re.IGNORECASE)

DataPath = Annotated[
    Path | None, typer.Option(help="The folder of `mechinot serve`, instead of AWS.")
]


def serve(
    data: Annotated[Path, typer.Option(help="The folder that keeps everything. It is created.")],
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8080,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    url: Annotated[
        str | None,
        checked("The address at which people reach the site.", _ORIGIN.fullmatch, "serve.bad_url"),
    ] = None,
    smtp: Annotated[
        str | None,
        typer.Option(
            help="smtp://HOST, smtp+starttls://USER@HOST or smtps://USER@HOST, each with an "
            "optional :PORT. The password comes from MECHINOT_SMTP_PASSWORD."
        ),
    ] = None,
    mail_sender: Annotated[
        str | None, checked("The address that mail comes from.", is_address, "deploy.bad_address")
    ] = None,
    member: MemberName = None,
    sms: Annotated[
        Path | None, typer.Option(help="A TOML file that describes a gateway for texts.")
    ] = None,
    backups: Annotated[
        Path | None,
        typer.Option(help="A folder outside --data, for a backup of each of the last 7 days."),
    ] = None,
) -> None:
    """Run the real system on this machine, and keep its seasons in a folder."""
    from infra.deployment.council import Council
    from infra.local.serving import HOST
    from infra.server.running import Options, server_running

    if bool(smtp) != bool(mail_sender):
        raise UsageError(say("serve.needs_both"))
    if host != HOST and not url:
        raise UsageError(say("serve.needs_url"))
    options = Options(
        data,
        port,
        host,
        (url or "").rstrip("/").lower(),
        smtp or "",
        mail_sender or "",
        sms,
        backups,
    )
    logging.basicConfig(format="%(asctime)s server: %(message)s")
    with until_stopped(), server_running(options) as deployment:
        terminal.out.print(say("serve.ready", url=deployment.site_url, path=data))
        show_member_link(Council(deployment), member)
        if not smtp:
            terminal.out.print(say("serve.no_mail"))
        terminal.out.print(say("serve.how_to_stop"))
        wait_for_ever()


def backup(
    data: Annotated[
        Path, typer.Option(help="The folder of `mechinot serve`, which may be running.")
    ],
    out: Annotated[Path, typer.Option(help="Where to write the copy (.sqlite3).")],
) -> None:
    """Copy all that a server keeps, with its keys and members, into one file."""
    from infra.server.backups import note_backup
    from infra.server.folder import DataFolder

    database = DataFolder(data).database
    terminal.check_destination(out, (".sqlite3",), [database.path])
    with terminal.replacing(out) as partial:
        try:
            database.copy_to(partial)
        except StorageError as failure:
            raise OperationError(say("serve.unwritable", path=out, reason=failure)) from None
    with suppress(StorageError, StorageFullError):
        note_backup(database)
    terminal.out.print(say("cli.wrote", path=out))


@contextmanager
def until_stopped() -> Iterator[None]:
    """Ctrl+C and SIGTERM both end the block cleanly."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        yield


def wait_for_ever() -> None:
    while not threading.Event().wait(timeout=1):
        pass  # without a timeout, Windows would not deliver Ctrl+C
