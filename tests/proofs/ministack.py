"""MiniStack, which imitates a whole AWS account, on loopback. It executes our templates."""

import os
import signal
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import playwright
import requests
import trustme
from requests.adapters import HTTPAdapter

from benchmarks.served import free_port
from infra.local.serving import HOST
from infra.local.storage import DUMMY_AWS
from matcher_lambda.aws import aws_session
from tests.proofs.wheels import MINISTACK
from tests.support.live import wait_until
from tests.support.template import REGION
from tests.support.world import http

CREDENTIALS = {"AWS_ACCESS_KEY_ID": "test", "AWS_SECRET_ACCESS_KEY": "test"}
# MiniStack runs CloudFront's functions on Node, which Playwright brings.
PATH = os.pathsep.join(map(str, [MINISTACK / "bin", Path(playwright.__file__).parent / "driver"]))
SETTINGS = {
    "AUTH": "true",  # so that the functions are held to their roles
    "USE_SSL": "1",  # the buckets refuse plain HTTP
    "BIND_HOST": HOST,
    "SFTP_ENABLED": "0",
    "IOT_MTLS_ENABLED": "0",
    "LAMBDA_EXECUTOR": "local",
}


@contextmanager
def ministack_running(folder, monkeypatch):
    """From now on, boto3 and every request of this process reach MiniStack and nothing else."""
    authority, port = trustme.CA(), free_port()
    certificate, endpoint = authority.issue_cert(HOST), f"https://{HOST}:{port}"
    files = {name: str(folder / f"{name}.pem") for name in ("authority", "certificate", "key")}
    authority.cert_pem.write_to_path(files["authority"])
    certificate.cert_chain_pems[0].write_to_path(files["certificate"])
    certificate.private_key_pem.write_to_path(files["key"])
    to_it = {**CREDENTIALS, "AWS_ENDPOINT_URL": endpoint, "AWS_CA_BUNDLE": files["authority"]}
    for name, value in {**to_it, "NO_PROXY": HOST, "no_proxy": HOST}.items():
        monkeypatch.setenv(name, value)
    own = {"MINISTACK_SSL_CERT": files["certificate"], "MINISTACK_SSL_KEY": files["key"]}
    own |= {"GATEWAY_PORT": str(port), "TMPDIR": str(folder), "HOME": str(folder)}
    environment = {**DUMMY_AWS, **to_it, **SETTINGS, **own, "PATH": PATH}
    _route_requests(monkeypatch, endpoint, files["authority"])

    def is_up():
        assert process.poll() is None, (folder / "log").read_text()
        with suppress(requests.ConnectionError):
            return http.get(f"{endpoint}/_ministack/health").ok

    command = [MINISTACK / "bin" / "python", "-m", "ministack"]
    with (
        (folder / "log").open("wb") as log,
        subprocess.Popen(
            command, env=environment, cwd=folder, stdout=log, stderr=log, start_new_session=True
        ) as process,
    ):
        try:
            wait_until(is_up)
            yield
        finally:
            os.killpg(process.pid, signal.SIGKILL)  # with its functions' processes


def _route_requests(monkeypatch, endpoint, authority):
    """In place of DNS. MiniStack's CloudFront will not pass /api/* on, so that is done here too."""
    send, apis = HTTPAdapter.send, []

    def send_to_ministack(adapter, request, **options):
        url = urlsplit(request.url)
        request.url, request.headers["Host"] = endpoint + request.path_url, url.netloc
        if url.path.startswith("/api/"):
            apis[:] = apis or aws_session(REGION).client("apigatewayv2").get_apis()["Items"]
            request.headers["Host"] = f"{apis[0]['ApiId']}.execute-api.localhost"
        return send(adapter, request, **options | {"verify": authority, "proxies": {}})

    monkeypatch.setattr(HTTPAdapter, "send", send_to_ministack)
