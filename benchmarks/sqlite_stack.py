"""The server's site and storage in this process, with a clock and an outbox of the caller's own."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from email.message import EmailMessage
from pathlib import Path

from infra.local.serving import WebServer
from infra.server.folder import DataFolder
from infra.server.front import create_front
from matcher_lambda.handlers import Handlers
from matcher_lambda.season.state.deployment import Deployment, JobEvent, utc_now
from site_build.freeze import build_site


@contextmanager
def sqlite_stack(
    path: Path,
    now: Callable[[], datetime] = utc_now,
    send_mail: Callable[[EmailMessage], None] | None = None,
) -> Iterator[Deployment]:
    def invoke(event: JobEvent) -> None:
        threading.Thread(target=matcher, args=(event.model_dump(), None), daemon=True).start()

    server = WebServer(0)
    folder = DataFolder(path, server.url)
    deployment = replace(folder.deployment(invoke, send_mail), now=now)
    matcher = Handlers(deployment).matcher
    build_site(path / "site")
    server.start(create_front(folder, deployment, path / "site", lambda: True), threads=8)
    try:
        yield deployment
    finally:
        server.stop()
