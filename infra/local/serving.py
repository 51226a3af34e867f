"""A WSGI server on loopback, in a thread."""

import logging
import socket
import threading
from typing import Any, cast
from wsgiref.types import WSGIApplication

from waitress import wasyncore
from waitress.server import BaseWSGIServer, create_server

HOST = "127.0.0.1"

# A queue of requests is ordinary here, and waitress warns of every one.
logging.getLogger("waitress.queue").setLevel(logging.ERROR)


class LoopbackServer:
    """It binds first, so that its address is known before its application is made."""

    def __init__(self, port: int):
        self._socket = socket.create_server((HOST, port))
        self.port: int = self._socket.getsockname()[1]
        self.url = f"http://{HOST}:{self.port}"
        self._channels: dict[int, socket.socket] = {}
        self._running: tuple[BaseWSGIServer, threading.Thread] | None = None

    def start(self, application: WSGIApplication, threads: int) -> None:
        server = create_server(
            application,
            self._channels,
            sockets=[self._socket],
            threads=threads,
            asyncore_use_poll=True,
        )
        assert isinstance(server, BaseWSGIServer)
        self._running = server, threading.Thread(target=server.run, daemon=True)
        self._running[1].start()

    def stop(self) -> None:
        if self._running is not None:
            server, thread = self._running
            server.task_dispatcher.shutdown()
            # The loop ends once it has no channel, and only its own thread may close them.
            cast(Any, server).trigger.pull_trigger(lambda: wasyncore.close_all(self._channels))
            thread.join(timeout=5)
        self._socket.close()
