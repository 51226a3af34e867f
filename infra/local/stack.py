"""Start and stop the local stack. It keeps nothing."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from infra.local.gateway import create_gateway
from infra.local.outbox import OUTBOX, Outbox
from infra.local.serving import WebServer
from infra.local.storage import create_stores, loopback_s3, moto_running, use_dummy_aws
from infra.local.ticking import start_clock
from matcher_lambda.handlers import Handlers
from matcher_lambda.season.state.deployment import Deployment, JobEvent, utc_now
from site_build.freeze import build_site
from site_build.headers import security_headers

_SENDER = "match@example.org"


@contextmanager
def local_stack(
    port: int = 0,
    now: Callable[[], datetime] = utc_now,
    outbox: Outbox | None = None,
    storage: Callable[[str], AbstractContextManager[str]] = moto_running,
    threads: int = 8,
) -> Iterator[Deployment]:
    """An empty deployment whose site answers at its `site_url`. Port 0 is any free one.

    `storage` starts an S3 for the site's origin, and yields its address.
    """
    use_dummy_aws()
    with ExitStack() as stack:
        server = WebServer(port)
        stack.callback(server.stop)
        endpoint = stack.enter_context(storage(server.url))
        frozen = Path(stack.enter_context(TemporaryDirectory(prefix="mechinot-site-")))
        build_site(frozen)
        data, site = create_stores(loopback_s3(endpoint), "local")
        outbox = outbox or Outbox()

        def invoke_matcher(event: JobEvent) -> None:
            arguments = (event.model_dump(), None)
            threading.Thread(target=handlers.matcher, args=arguments, daemon=True).start()

        deployment = Deployment(
            data, site, server.url, invoke_matcher, outbox.add, now, mail_sender=_SENDER
        )
        handlers = Handlers(deployment)
        gateway = create_gateway(frozen, site, handlers.api, security_headers(endpoint))
        gateway.add_url_rule(OUTBOX, "outbox", outbox.page)
        server.start(gateway, threads)
        stack.callback(start_clock(handlers).set)
        yield deployment
