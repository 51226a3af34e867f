"""The storage interface on one S3 bucket."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from botocore.exceptions import ClientError

from matcher_lambda.season.storage.refusals import CorruptObjectError, TooManyError
from matcher_lambda.season.storage.store import (
    ABSENT,
    ATTEMPTS,
    SIGNED_SECONDS,
    Blob,
    Listed,
    ObjectVersion,
    Store,
    UploadForm,
    attachment,
    back_off,
)

if TYPE_CHECKING:
    from mypy_boto3_s3 import S3Client
    from mypy_boto3_s3.type_defs import ObjectIdentifierTypeDef


@dataclass(frozen=True)
class S3Store(Store):
    client: "S3Client"
    bucket: str

    def read(self, key: str, *, at_most: int | None = None) -> Blob | None:
        try:
            answer = self.client.get_object(Bucket=self.bucket, Key=key)
        except self.client.exceptions.NoSuchKey:
            return None
        with answer["Body"]:
            is_longer = at_most is not None and answer["ContentLength"] > at_most
            return Blob(answer["Body"].read(at_most if is_longer else None), answer["ETag"])

    def listing(self, prefix: str) -> Iterator[Listed]:
        pages = self.client.get_paginator("list_objects_v2")
        for page in pages.paginate(Bucket=self.bucket, Prefix=prefix):
            for item in page.get("Contents", ()):
                yield Listed(item["Key"], item["ETag"], item["LastModified"])

    def folders(self, prefix: str) -> Iterator[str]:
        pages = self.client.get_paginator("list_objects_v2")
        for page in pages.paginate(Bucket=self.bucket, Prefix=prefix, Delimiter="/"):
            yield from (folder["Prefix"] for folder in page.get("CommonPrefixes", ()))

    def versions(self, prefix: str) -> Iterator[list[ObjectVersion]]:
        pages = self.client.get_paginator("list_object_versions")
        for page in pages.paginate(Bucket=self.bucket, Prefix=prefix):
            items = (*page.get("Versions", ()), *page.get("DeleteMarkers", ()))
            yield [
                ObjectVersion(item["Key"], item["IsLatest"], item["VersionId"]) for item in items
            ]

    def delete_versions(self, versions: Sequence[ObjectVersion]) -> None:
        batch: list[ObjectIdentifierTypeDef] = [{"Key": v.key, "VersionId": v.id} for v in versions]
        answer = self.client.delete_objects(Bucket=self.bucket, Delete={"Objects": batch})
        if refused := answer.get("Errors"):
            raise CorruptObjectError("object_not_deleted", key=refused[0]["Key"])

    def delete(self, key: str) -> None:
        self.client.delete_object(Bucket=self.bucket, Key=key)

    def publish(self, key: str, content: bytes, content_type: str, cache_control: str) -> None:
        self._put(key, content, ContentType=content_type, CacheControl=cache_control)

    def put(self, key: str, content: bytes, expected: str | None = None) -> bool:
        if expected is None:
            return self._put(key, content)
        condition = {"IfNoneMatch": "*"} if expected == ABSENT else {"IfMatch": expected}
        return self._put(key, content, **condition)

    def upload_form(self, key: str, max_bytes: int) -> UploadForm:
        post = self.client.generate_presigned_post(
            self.bucket,
            key,
            Conditions=[["content-length-range", 0, max_bytes]],
            ExpiresIn=SIGNED_SECONDS,
        )
        return UploadForm(url=post["url"], fields=post["fields"], max_bytes=max_bytes)

    def download_url(self, key: str, file_name: str) -> str:
        disposition = attachment(file_name)
        wanted = {"Bucket": self.bucket, "Key": key, "ResponseContentDisposition": disposition}
        return self.client.generate_presigned_url("get_object", wanted, SIGNED_SECONDS)

    def _put(self, key: str, body: bytes, **options: Any) -> bool:
        for attempt in range(ATTEMPTS):
            try:
                self.client.put_object(Bucket=self.bucket, Key=key, Body=body, **options)
            except ClientError as failure:
                code = failure.response.get("Error", {}).get("Code")
                if code in ("PreconditionFailed", "NoSuchKey"):
                    return False
                # S3's answer when two conditional writes overlap: neither need have won.
                if code != "ConditionalRequestConflict":
                    raise
                back_off(attempt)
            else:
                return True
        raise TooManyError("busy")
