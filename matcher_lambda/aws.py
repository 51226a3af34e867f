"""The one place that wires a deployment to AWS. Internal."""

from base64 import b64decode
from collections.abc import Callable, Mapping
from datetime import datetime
from functools import partial
from typing import Any

import boto3
import botocore.session
from botocore.config import Config
from botocore.utils import parse_timestamp

from matcher_lambda.season.state.deployment import Deployment, JobEvent
from matcher_lambda.season.storage.parallel import THREADS
from matcher_lambda.season.storage.refusals import MailAccountError
from matcher_lambda.season.storage.s3 import S3Store
from matcher_lambda.ses import send_by_ses
from matcher_lambda.sms import Gateway, send_by_sns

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
# Neither SES nor SNS can tell a repeat, so each try is the outbox's own. SES throttles by the
# second, and the adaptive mode slows down to its rate.
_SENDING = Config(
    retries={"mode": "adaptive", "total_max_attempts": 1},
    max_pool_connections=THREADS,
    connect_timeout=3,
    read_timeout=10,
)
_MAILS_AT_ONCE = 8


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
    ses = aws.client("sesv2", config=_SENDING)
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
    return Deployment(
        data,
        site,
        environment["SITE_URL"],
        invoke_matcher,
        mailer,
        send_text=_texter(aws, environment, is_matcher=is_matcher),
        mail_sender=sender or "",
        mails_at_once=_MAILS_AT_ONCE,
    )


def _texter(
    aws: boto3.Session, environment: Mapping[str, str], *, is_matcher: bool
) -> Callable[[str, str, str], None] | None:
    """The API only needs to know that texts can be sent, and holds no gateway's secrets."""

    def refuse(_phone: str, _text: str, _country: str) -> None:
        raise MailAccountError("no_texts")

    if not (service := environment.get("SMS_SERVICE")):
        return None
    if not is_matcher:
        return refuse
    if service == "sns":
        return partial(send_by_sns, aws.client("sns", config=_SENDING))
    return Gateway.model_validate_json(b64decode(environment["SMS_GATEWAY"]))
