"""The two Lambda entry points, `api` and `matcher`, and the one place that wires them to AWS.

The environment gives DATA_BUCKET, SITE_BUCKET, SITE_URL and MATCHER_FUNCTION, and MAIL_SENDER if
the site sends mail.
"""

import os
from collections.abc import Mapping
from datetime import datetime
from email.message import EmailMessage
from functools import cache
from typing import Any

import boto3
import botocore.session
from apig_wsgi import make_lambda_handler
from botocore.config import Config
from botocore.utils import parse_timestamp

from matcher_lambda.api.app import create_api
from matcher_lambda.season.deployment import Deployment, JobEvent
from matcher_lambda.season.jobs.worker import run_job
from matcher_lambda.season.parallel import THREADS
from matcher_lambda.season.store import Store

# Without s3v4, boto3 signs a POST with SigV2, which newer regions and buckets refuse.
S3_CONFIG = Config(
    signature_version="s3v4",
    retries={"mode": "standard", "total_max_attempts": 6},
    max_pool_connections=2 * THREADS,
)


class Handlers:
    """Both entry points over one deployment. The local stack calls these same two."""

    def __init__(self, deployment: Deployment):
        self._deployment = deployment
        self._api = make_lambda_handler(create_api(deployment))

    def api(self, event: dict[str, Any], context: object) -> dict[str, Any]:
        return self._api(event, context)

    def matcher(self, event: Mapping[str, object], context: object) -> None:
        run_job(self._deployment, JobEvent.model_validate(event))


def api(event: dict[str, Any], context: object) -> dict[str, Any]:
    """Answer an event of an API Gateway HTTP API."""
    return _on_aws().api(event, context)


def matcher(event: Mapping[str, object], context: object) -> None:
    """Run the job that the event names."""
    _on_aws().matcher(event, context)


def aws_session() -> boto3.Session:
    """botocore's own parser of times takes most of a listing's time."""

    def parse_time(value: Any) -> datetime:
        is_iso = isinstance(value, str) and value.endswith("Z")
        return datetime.fromisoformat(value) if is_iso else parse_timestamp(value)

    session = botocore.session.get_session()
    session.get_component("response_parser_factory").set_parser_defaults(
        timestamp_parser=parse_time
    )
    return boto3.Session(botocore_session=session)


@cache
def _on_aws() -> Handlers:
    aws = aws_session()
    # Virtual addressing gives forms the bucket's regional host, which the site's policy allows.
    s3 = aws.client("s3", config=S3_CONFIG.merge(Config(s3={"addressing_style": "virtual"})))
    functions = aws.client("lambda")
    # SES throttles by the second, and adaptive retries slow down to its rate.
    ses = aws.client("sesv2", config=Config(retries={"mode": "adaptive", "max_attempts": 6}))

    def invoke_matcher(event: JobEvent) -> None:
        functions.invoke(
            FunctionName=os.environ["MATCHER_FUNCTION"],
            InvocationType="Event",
            Payload=event.model_dump_json(),
        )

    def send_mail(message: EmailMessage) -> None:
        message["From"] = os.environ["MAIL_SENDER"]
        ses.send_email(Content={"Raw": {"Data": message.as_bytes()}})

    mailer = send_mail if os.environ.get("MAIL_SENDER") else None
    data, site = Store(s3, os.environ["DATA_BUCKET"]), Store(s3, os.environ["SITE_BUCKET"])
    return Handlers(Deployment(data, site, os.environ["SITE_URL"], invoke_matcher, mailer))
