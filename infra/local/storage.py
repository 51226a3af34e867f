"""Start moto, and make a client that can reach nothing else."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING

from boto3 import Session
from botocore.config import Config

from infra.local.serving import HOST
from matcher_lambda.aws import S3_CONFIG, aws_session
from matcher_lambda.season.storage.s3 import S3Store

if TYPE_CHECKING:
    from mypy_boto3_s3 import S3Client

DUMMY_AWS = {
    "AWS_ACCESS_KEY_ID": "local",
    "AWS_SECRET_ACCESS_KEY": "local",
    "AWS_DEFAULT_REGION": "us-east-1",
    "AWS_EC2_METADATA_DISABLED": "true",
    "AWS_CONFIG_FILE": os.devnull,
    "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
}


def use_dummy_aws() -> None:
    """From now on this process has no real account, whatever its operator has set up."""
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        del os.environ[name]
    os.environ.update(DUMMY_AWS)


@contextmanager
def moto_running(site_origin: str) -> Iterator[str]:
    """Yields moto's address. It ends when its input closes, so it cannot outlive this process."""
    command = [sys.executable, "-m", "infra.local.moto_server", site_origin]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True) as process:
        assert process.stdout is not None
        port = process.stdout.readline().strip()
        if not port.isdigit():
            raise RuntimeError("moto did not start: see its message above")
        yield f"http://{HOST}:{int(port)}"


def create_stores(s3: "S3Client", suffix: str) -> tuple[S3Store, S3Store]:
    """The data bucket, which keeps versions, and the site bucket."""
    data, site = S3Store(s3, f"data-{suffix}"), S3Store(s3, f"site-{suffix}")
    for store in (data, site):
        s3.create_bucket(Bucket=store.bucket)
    s3.put_bucket_versioning(Bucket=data.bucket, VersioningConfiguration={"Status": "Enabled"})
    return data, site


def loopback_s3(endpoint: str) -> "S3Client":
    config = S3_CONFIG.merge(Config(proxies={}, s3={"addressing_style": "path"}))
    return _session().client("s3", endpoint_url=endpoint, config=config)


@cache
def _session() -> Session:
    """A new session would read S3's description from disk again."""
    return aws_session()
