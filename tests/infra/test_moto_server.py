import socket
from contextlib import ExitStack
from urllib.parse import urlsplit

from tests.support.world import http


def test_idle_connections_do_not_keep_a_new_one_waiting(s3_endpoint):
    address = urlsplit(s3_endpoint)
    with ExitStack() as stack:
        for _ in range(150):
            stack.enter_context(socket.create_connection((address.hostname, address.port)))
        assert http.get(s3_endpoint, timeout=20).status_code == 200
