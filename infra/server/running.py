"""Start and stop the server."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from filelock import Timeout

from infra.errors import UsageError
from infra.local.serving import HOST, WebServer, is_loopback
from infra.server.backups import checked_folder, protect_newest, require_no_lost_database
from infra.server.channels import Channels
from infra.server.folder import FILE, DataFolder, lock_of
from infra.server.front import create_front
from infra.server.matcher import MatcherProcess
from matcher_lambda.core.collector import collect_seldom
from matcher_lambda.formats.input import limits
from matcher_lambda.season.state.deployment import Deployment, utc_now
from matcher_lambda.season.storage.parallel import storage_on_this_machine
from matcher_lambda.season.storage.refusals import StorageFullError
from matcher_lambda.wording import say
from site_build.freeze import build_site

_THREADS = 8
_CONNECTIONS = 1000


@dataclass(frozen=True)
class Options:
    """`url` is the address at which people reach the site, if not the one that it listens on."""

    data: Path
    port: int = 0
    host: str = HOST
    url: str = ""
    smtp: str = ""
    mail_sender: str = ""
    sms: Path | None = None
    backups: Path | None = None


@contextmanager
def server_running(options: Options) -> Iterator[Deployment]:
    channels = Channels.checked(options.smtp, options.mail_sender, options.sms)
    path = options.data.resolve()
    with storage_on_this_machine(), ExitStack() as stack:
        backups = checked_folder(options.backups, path) if options.backups else None
        if backups:
            require_no_lost_database(path / FILE, backups)
        _lock(stack, path)
        server = WebServer(options.port, options.host)
        stack.callback(server.stop)
        folder = DataFolder(path, options.url or _public_url(path) or server.url)
        stack.callback(folder.database.close)
        if backups:
            protect_newest(folder.database, backups, utc_now())
        with suppress(StorageFullError, OSError):  # on a full disk, people can still read
            folder.database.mark_start()
        if folder.database.fact("backups") != str(backups or ""):
            folder.database.remember("backups", str(backups or ""))
        shutil.rmtree(path / "site", ignore_errors=True)
        with _writing_in(path):
            build_site(path / "site")
        matcher = MatcherProcess(path, channels)
        stack.callback(matcher.stop)
        deployment = channels.added_to(folder.deployment(matcher.invoke))
        server.start(
            create_front(folder, deployment, path / "site", lambda: matcher.is_running),
            _THREADS,
            connection_limit=_CONNECTIONS,
            max_request_body_size=limits.BACKUP_BYTES + limits.MEGABYTE,
            # Only a proxy on this machine may say whose request it is.
            trusted_proxy=HOST,
            trusted_proxy_headers={"x-forwarded-for"},
        )
        stack.callback(server.stop)  # first of all, so that running requests can still finish
        collect_seldom()
        yield deployment


def _public_url(path: Path) -> str:
    """An earlier `--url` stays, so that one start without it cannot mail links to loopback."""
    with suppress(UsageError), closing(DataFolder(path).database) as database:
        url = database.fact("site_url")
        return "" if is_loopback(urlsplit(url).hostname or HOST) else url
    return ""


def _lock(stack: ExitStack, path: Path) -> None:
    with _writing_in(path):
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
        try:
            stack.enter_context(lock_of(path, "server").acquire(blocking=False))
        except Timeout:
            raise UsageError(say("serve.in_use", path=path)) from None


@contextmanager
def _writing_in(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as failure:
        raise UsageError(say("serve.unwritable", path=path, reason=failure.strerror)) from None
