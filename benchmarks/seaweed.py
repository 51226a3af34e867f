"""Start SeaweedFS, for a benchmark or a test. Unlike moto, it enforces what a signature says."""

import json
import os
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from botocore.exceptions import BotoCoreError, ClientError

from infra.local.serving import HOST
from infra.local.storage import DUMMY_AWS, loopback_s3

# The Makefile fills this folder.
TOOLS = Path(__file__).parents[1] / ".tools" / "bin"
_SERVER = (str(TOOLS / "weed"), "server")
_PORTS = [
    f"{server}.port{kind}"
    for server in ("s3", "master", "volume", "filer")
    for kind in ("", ".grpc")
]
_OPTIONS = (
    f"-ip={HOST}",
    f"-ip.bind={HOST}",
    "-master.telemetry=false",  # or it would call home
    "-master.volumeSizeLimitMB=64",
    "-volume.max=5000",  # each bucket takes volumes of its own
    "-volume.minFreeSpace=100MiB",
)
# A new bucket would otherwise take seven volumes, and the tests make a thousand buckets.
_SETTINGS = {"WEED_MASTER_VOLUME_GROWTH_COPY_1": "1"}
_KEYS = {
    "accessKey": DUMMY_AWS["AWS_ACCESS_KEY_ID"],
    "secretKey": DUMMY_AWS["AWS_SECRET_ACCESS_KEY"],
}
_IDENTITY = {"name": "local", "credentials": [_KEYS], "actions": ["Admin", "Read", "List", "Write"]}
_PATIENCE_SECONDS = 120


@contextmanager
def seaweed_running(site_origin: str) -> Iterator[str]:
    """Yields its address. The dummy credentials must be in use."""
    with TemporaryDirectory(prefix="weed-") as name:
        folder, ports = Path(name), _free_ports()
        (folder / "s3.json").write_text(json.dumps({"identities": [_IDENTITY]}))
        own = {
            **ports,
            **dict.fromkeys(_unused_ports(), 0),
            "dir": folder,
            "s3.config": folder / "s3.json",
            "s3.allowedOrigins": site_origin,
            "s3.localSocket": folder / "s3.sock",
            "filer.localSocket": folder / "filer.sock",
        }
        command = [*_SERVER, "-s3", *_OPTIONS, *(f"-{k}={v}" for k, v in own.items())]
        with (
            (folder / "log").open("wb") as log,
            subprocess.Popen(
                command, cwd=folder, env=os.environ | _SETTINGS, stdout=log, stderr=log
            ) as process,
        ):
            try:
                endpoint = f"http://{HOST}:{ports['s3.port']}"
                if not _comes_up(endpoint, process):
                    raise RuntimeError(f"SeaweedFS did not start:\n{(folder / 'log').read_text()}")
                yield endpoint
            finally:
                process.kill()


def _unused_ports() -> list[str]:
    """Catalogue services listen on fixed ports unless turned off. Versions differ in which."""
    usage = subprocess.run([*_SERVER, "-h"], capture_output=True, text=True, check=False)
    return [n for n in ("s3.port.iceberg", "s3.port.lance") if n in usage.stdout + usage.stderr]


def _free_ports() -> dict[str, int]:
    with ExitStack() as held:
        sockets = {name: held.enter_context(socket.create_server((HOST, 0))) for name in _PORTS}
        return {name: held.getsockname()[1] for name, held in sockets.items()}


def _comes_up(endpoint: str, process: "subprocess.Popen[bytes]") -> bool:
    """It answers before it can store anything, so only a write shows that it is ready."""
    s3, end = loopback_s3(endpoint), time.monotonic() + _PATIENCE_SECONDS
    while process.poll() is None and time.monotonic() < end:
        with suppress(BotoCoreError, ClientError):
            with suppress(ClientError):
                s3.create_bucket(Bucket="ready")
            s3.put_object(Bucket="ready", Key="ready", Body=b"ready")
            return True
        time.sleep(0.2)
    return False
