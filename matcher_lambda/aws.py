"""The one place that wires a deployment to AWS. Internal."""

from collections.abc import Mapping
from datetime import datetime
from functools import partial
from typing import Any

import boto3
import botocore.session
from botocore.config import Config
from botocore.utils import parse_timestamp

from matcher_lambda.season.state.deployment import Deployment, JobEvent
from matcher_lambda.season.storage.parallel import THREADS
from matcher_lambda.season.storage.s3 import S3Store
from matcher_lambda.ses import send_by_ses

# Without s3v4, boto3 signs a POST with SigV2, which newer regions and buckets refuse.
S3_CONFIG = Config(
    signature_version="s3v4",
    retries={"mode": "standard", "total_max_attempts": 6},
    max_pool_connections=2 * THREADS,
)
# A form must name the bucket's regional host, which is the one that the pages' policy allows.
# By default a silent connection is awaited for a minute, longer than a request or a lease lasts.
_IN_LAMBDA = Config(
    s3={"addressing_style": "virtual", "us_east_1_regional_endpoint": "regional"},
    connect_timeout=3,
    read_timeout=10,
)
# SES throttles by the second, and adaptive retries slow down to its rate.
_MAIL_IN_A_JOB = Config(
    retries={"mode": "adaptive", "max_attempts": 6},
    max_pool_connections=THREADS,
    connect_timeout=3,
    read_timeout=10,
)
# Someone is waiting for a receipt, which counts whether or not it is mailed.
_MAIL_IN_A_REQUEST = Config(
    retries={"mode": "standard", "total_max_attempts": 2}, connect_timeout=2, read_timeout=3
)


def aws_session(region: str | None = None) -> boto3.Session:
    """botocore's own parser of times takes most of a listing's time."""

    def parse_time(value: Any) -> datetime:
        is_iso = isinstance(value, str) and value.endswith("Z")
        return datetime.fromisoformat(value) if is_iso else parse_timestamp(value)

    session = botocore.session.get_session()
    session.get_component("response_parser_factory").set_parser_defaults(
        timestamp_parser=parse_time
    )
    return boto3.Session(botocore_session=session, region_name=region)


def deployment_on(
    aws: boto3.Session, environment: Mapping[str, str], *, is_matcher: bool = False
) -> Deployment:
    """`environment` holds the variables that the template gives each function."""
    s3 = aws.client("s3", config=S3_CONFIG.merge(_IN_LAMBDA))
    functions = aws.client("lambda")
    ses = aws.client("sesv2", config=_MAIL_IN_A_JOB if is_matcher else _MAIL_IN_A_REQUEST)
    sender = environment.get("MAIL_SENDER")

    def invoke_matcher(event: JobEvent) -> None:
        functions.invoke(
            FunctionName=environment["MATCHER_FUNCTION"],
            InvocationType="Event",
            Payload=event.model_dump_json(),
        )

    data, site = S3Store(s3, environment["DATA_BUCKET"]), S3Store(s3, environment["SITE_BUCKET"])
    mailer = (
        partial(send_by_ses, ses, sender, environment["MAIL_CONFIGURATION"]) if sender else None
    )
    return Deployment(data, site, environment["SITE_URL"], invoke_matcher, mailer)
