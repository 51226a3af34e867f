"""Serve moto's S3 on loopback, as a process of its own, until standard input closes.

It prints its port. Its one argument is the only web origin that may use it.
"""

import logging
import os
import sys
import threading
from collections.abc import Iterable
from typing import Any
from unittest.mock import patch
from wsgiref.types import StartResponse, WSGIEnvironment

from moto.moto_server.werkzeug_app import create_backend_app
from moto.s3.models import S3Backend

from infra.local.serving import WebServer

# Beyond waitress's usual 100, a new client would wait two minutes for idle ones to be dropped.
_CONNECTIONS = 900
_list_versions = S3Backend.list_object_versions


def _list_versions_under(
    backend: S3Backend, bucket_name: str, prefix: str = "", **asked: Any
) -> Any:
    """moto copies every object in the bucket before it looks at the prefix."""
    keys = backend.get_bucket(bucket_name).keys
    wanted = [(key, keys.getlist(key)) for key in keys if key.startswith(prefix)]
    with patch.object(keys, "iterlists", lambda: wanted):
        return _list_versions(backend, bucket_name, prefix=prefix, **asked)


def main(site_origin: str) -> None:
    patch.object(S3Backend, "list_object_versions", _list_versions_under).start()
    s3, lock = create_backend_app("s3"), threading.Lock()

    def one_at_a_time(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        # moto lets any origin read anything, and its conditional writes race under threads.
        if environ.get("HTTP_ORIGIN", site_origin) != site_origin:
            start_response("403 Forbidden", [])
            return []
        with lock:
            return list(s3(environ, start_response))

    logging.getLogger("waitress").setLevel(logging.ERROR)
    server = WebServer(port=0)
    server.start(one_at_a_time, threads=1, connection_limit=_CONNECTIONS)
    print(server.port, flush=True)
    sys.stdin.read()
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1])
