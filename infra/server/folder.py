"""The data folder, and the deployment that it holds."""

import shutil
from collections.abc import Callable
from email.message import EmailMessage
from functools import partial
from pathlib import Path

from filelock import BaseFileLock, FileLock

from infra.errors import UsageError
from infra.server.backups import backups_of
from infra.server.database import Database
from infra.server.sqlite_store import SqliteStore
from infra.server.transfers import Signer
from matcher_lambda.season.state.deployment import Deployment, JobEvent
from matcher_lambda.season.storage.refusals import StorageError
from matcher_lambda.wording import say

FILE = "mechinot.sqlite3"
_SPARE_BYTES = 100_000_000


class DataFolder:
    """Opening it takes no lock, so commands can use it while the server runs."""

    def __init__(self, path: Path, site_url: str | None = None):
        """With a `site_url` it is created if need be, and remembers that address."""
        if site_url is None and not (path / FILE).exists():
            raise UsageError(say("serve.no_data", path=path))
        self.path = path
        try:
            self.database = Database(path / FILE)
            if site_url and site_url != self.database.fact("site_url"):
                self.database.remember("site_url", site_url)
        except (StorageError, OSError) as failure:
            raise UsageError(say("serve.unreadable", path=path / FILE, reason=failure)) from None
        self.signer = Signer(self.database.fact("site_url"), self.database.fact("key"))
        self.data = SqliteStore(self.database, "data", self.signer)

    def deployment(
        self,
        invoke_matcher: Callable[[JobEvent], object] = lambda _: None,
        send_mail: Callable[[EmailMessage], object] | None = None,
    ) -> Deployment:
        site = SqliteStore(self.database, "site", self.signer)
        return Deployment(
            self.data,
            site,
            self.signer.site_url,
            invoke_matcher,
            send_mail,
            backups=partial(backups_of, self.database),
        )

    def has_room(self) -> bool:
        """An erasure writes the whole file anew, and a copy of it passes through the log."""
        return (
            shutil.disk_usage(self.path).free > 2 * self.database.path.stat().st_size + _SPARE_BYTES
        )


def lock_of(path: Path, name: str) -> BaseFileLock:
    """The system releases it when its process ends, however that happens."""
    return FileLock(path / f"{name}.lock", thread_local=False)
