"""The operator's own AWS account, and its refusals in plain words."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import boto3
from botocore import exceptions
from botocore.parsers import ResponseParserError

from infra.errors import OperationError, UsageError
from matcher_lambda.aws import S3_CONFIG, aws_session
from matcher_lambda.season.storage.s3 import S3Store
from matcher_lambda.wording import say

_NO_CREDENTIALS = (
    exceptions.NoCredentialsError,
    exceptions.PartialCredentialsError,
    exceptions.CredentialRetrievalError,
    exceptions.ProfileNotFound,
    exceptions.LoginError,
    exceptions.SSOError,
    exceptions.TokenRetrievalError,
)
_BAD_CREDENTIALS = (
    "ExpiredToken",
    "ExpiredTokenException",
    "InvalidAccessKeyId",
    "InvalidClientTokenId",
    "SignatureDoesNotMatch",
    "UnrecognizedClientException",
)
_DENIALS = ("403", "AccessDenied", "AccessDeniedException")


@dataclass(frozen=True)
class Account:
    session: boto3.Session
    id: str
    region: str

    @classmethod
    def connect(cls, region: str | None) -> "Account":
        session = aws_session(region)
        if session.get_credentials() is None:
            raise exceptions.NoCredentialsError
        if not session.region_name:
            raise UsageError(say("deploy.no_region"))
        identity = session.client("sts").get_caller_identity()
        return cls(session, identity["Account"], session.region_name)

    def bucket_name(self, stack: str, purpose: str) -> str:
        """Bucket names are global."""
        return f"{stack}-{purpose}-{self.id}-{self.region}"

    def store(self, bucket: str) -> S3Store:
        return S3Store(self.session.client("s3", config=S3_CONFIG), bucket)

    def in_region(self, region: str) -> "Account":
        return Account(aws_session(region), self.id, region)


def error_code(failure: exceptions.ClientError) -> str:
    return failure.response.get("Error", {}).get("Code", "")


@contextmanager
def refusals_explained() -> Iterator[None]:
    try:
        yield
    except _NO_CREDENTIALS as failure:
        raise UsageError(say("deploy.no_credentials", reason=failure)) from None
    except exceptions.ClientError as failure:
        reason = failure.response.get("Error", {}).get("Message", error_code(failure))
        if error_code(failure) in _BAD_CREDENTIALS:
            raise UsageError(say("deploy.bad_credentials", reason=reason)) from None
        if error_code(failure) == "NoSuchBucket":
            raise UsageError(say("deploy.no_bucket")) from None
        if error_code(failure) in _DENIALS:
            call = failure.operation_name
            raise UsageError(say("deploy.denied", call=call, reason=reason)) from None
        raise OperationError(say("deploy.aws_failed", reason=failure)) from None
    except (exceptions.BotoCoreError, ResponseParserError) as failure:
        raise OperationError(say("deploy.aws_failed", reason=failure)) from None
