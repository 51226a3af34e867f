"""The server's site and storage in this process, with a clock and an outbox of the test's own."""

import threading
from contextlib import contextmanager
from dataclasses import replace

from infra.local.serving import WebServer
from infra.server.folder import DataFolder
from infra.server.front import create_front
from matcher_lambda.handlers import Handlers
from matcher_lambda.season.state.deployment import utc_now
from site_build.freeze import build_site


@contextmanager
def sqlite_stack(path, now=utc_now, send_mail=None, pages=None, **parts):
    """`pages` is a site that has been built already."""

    def invoke(event):
        threading.Thread(target=matcher, args=(event.model_dump(), None), daemon=True).start()

    server = WebServer(0)
    folder = DataFolder(path, server.url)
    deployment = replace(folder.deployment(invoke, send_mail), now=now, **parts)
    matcher = Handlers(deployment).matcher
    if pages is None:
        build_site(pages := path / "site")
    server.start(create_front(folder, deployment, pages, lambda: True), threads=8)
    try:
        yield deployment
    finally:
        server.stop()
