"""A text gateway on loopback."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from matcher_lambda.sms import Gateway

FILE = """
url = "{url}"
[headers]
Authorization = "Bearer ${{SMS_TOKEN}}"
[json]
to = "{{phone}}"
text = "{{text}}"
[accepted]
status = 0
"""


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.requests.append((self.path, self.headers, body))
        status, answer = self.server.answer
        self.send_response(status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()
        self.wfile.write(answer)

    def log_message(self, *_):
        pass


class _Server(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.requests, self.answer = [], (200, b'{"status": 0}')
        self.url = f"http://127.0.0.1:{self.server_port}/send"
        self.file = FILE.format(url=self.url)

    @property
    def client(self):
        return Gateway.parse(self.file.encode(), {"SMS_TOKEN": "secret"})

    @property
    def texts(self):
        return [tuple(json.loads(body).values()) for *_, body in self.requests]


@contextmanager
def gateway_running():
    with _Server() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
