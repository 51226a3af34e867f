"""A WSGI server in a thread, on loopback unless told otherwise."""

import logging
import socket
import threading
from ipaddress import ip_address
from typing import Any, cast
from wsgiref.types import WSGIApplication

from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.server import BaseWSGIServer, create_server

from matcher_lambda.formats.input.problems import InputError, error

HOST = "127.0.0.1"

# A queue of requests is ordinary here, and waitress warns of every one.
logging.getLogger("waitress.queue").setLevel(logging.ERROR)


class _Channel(HTTPChannel):
    def handle_write(self) -> None:
        """Wait for a thread that is sending on this channel.

        waitress would spin instead, and keep the interpreter from that very thread for 5 ms a time.
        """
        with self.outbuf_lock:
            super().handle_write()


class WebServer:
    """It binds first, so that its address is known before its application is made."""

    def __init__(self, port: int, host: str = HOST):
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            self._socket = socket.create_server((host, port), family=family)
        except OSError as failure:
            reason = (failure.strerror or "").partition(" (")[0]
            raise InputError(error("port_taken", port=str(port), reason=reason)) from None
        self.port: int = self._socket.getsockname()[1]
        self.url = f"http://{HOST}:{self.port}"
        self._channels: dict[int, socket.socket] = {}
        self._running: tuple[BaseWSGIServer, threading.Thread] | None = None

    def start(self, application: WSGIApplication, threads: int, **options: Any) -> None:
        server = create_server(
            application,
            self._channels,
            sockets=[self._socket],
            threads=threads,
            asyncore_use_poll=True,
            **options,
        )
        assert isinstance(server, BaseWSGIServer)
        server.channel_class = _Channel
        self._running = server, threading.Thread(target=server.run, daemon=True)
        self._running[1].start()

    def stop(self) -> None:
        if self._running is not None:
            (server, thread), self._running = self._running, None
            server.task_dispatcher.shutdown()
            # The loop ends once it has no channel, and only its own thread may close them.
            cast(Any, server).trigger.pull_trigger(lambda: wasyncore.close_all(self._channels))
            thread.join(timeout=5)
        self._socket.close()


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
