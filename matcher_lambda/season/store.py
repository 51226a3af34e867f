"""One S3 bucket, with the conditional writes on which every guarantee rests."""

import random
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeVar
from urllib.parse import quote

from botocore.exceptions import ClientError
from pydantic import BaseModel, ValidationError

from matcher_lambda.formats.json_document import Document
from matcher_lambda.season.refusals import CorruptObjectError, TooManyError

if TYPE_CHECKING:
    from mypy_boto3_s3 import S3Client

D = TypeVar("D", bound=BaseModel)

_ATTEMPTS = 12
_SIGNED_SECONDS = 600


class Record(Document):
    """A stored document."""

    format: Literal[1] = 1


class UploadForm(Document):
    """A presigned POST: send `fields`, and then the file as `file`, to `url`."""

    url: str
    fields: dict[str, str]
    max_bytes: int


@dataclass(frozen=True, slots=True)
class Blob:
    content: bytes
    etag: str


@dataclass(frozen=True)
class Store:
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

    def get(self, key: str, model: type[D]) -> D | None:
        blob = self.read(key)
        return None if blob is None else _parse(key, blob, model)

    def require(self, key: str, model: type[D]) -> D:
        document = self.get(key, model)
        if document is None:
            raise CorruptObjectError("object_missing", key=key)
        return document

    def keys(self, prefix: str) -> Iterator[str]:
        pages = self.client.get_paginator("list_objects_v2")
        for page in pages.paginate(Bucket=self.bucket, Prefix=prefix):
            yield from (item["Key"] for item in page.get("Contents", ()))

    def publish(self, key: str, content: bytes, content_type: str, cache_control: str) -> None:
        self._put(key, content, ContentType=content_type, CacheControl=cache_control)

    def create(self, key: str, content: bytes | BaseModel) -> bool:
        """Write unless the key exists. After a lost reply, False can mean our own write."""
        return self._put(key, content, IfNoneMatch="*")

    def create_or_get(self, key: str, document: D) -> D:
        """Whichever document was written first."""
        return document if self.create(key, document) else self.require(key, type(document))

    def update(self, key: str, model: type[D], change: Callable[[D], D], new: D | None = None) -> D:
        """Compare and swap, starting from `new` if there is no document yet.

        After a lost reply `change` meets its own result, so it must then change nothing more.
        """
        for attempt in range(_ATTEMPTS):
            blob = self.read(key)
            if blob is None:
                if new is None:
                    raise CorruptObjectError("object_missing", key=key)
                if self.create(key, changed := change(new)):
                    return changed
            else:
                changed = change(current := _parse(key, blob, model))
                if changed == current or self._put(key, changed, IfMatch=blob.etag):
                    return changed
            _back_off(attempt)
        raise TooManyError("busy")

    def upload_form(self, key: str, max_bytes: int) -> UploadForm:
        post = self.client.generate_presigned_post(
            self.bucket,
            key,
            Conditions=[["content-length-range", 0, max_bytes]],
            ExpiresIn=_SIGNED_SECONDS,
        )
        return UploadForm(url=post["url"], fields=post["fields"], max_bytes=max_bytes)

    def download_url(self, key: str, file_name: str) -> str:
        disposition = f"attachment; filename*=UTF-8''{quote(file_name)}"
        wanted = {"Bucket": self.bucket, "Key": key, "ResponseContentDisposition": disposition}
        return self.client.generate_presigned_url("get_object", wanted, _SIGNED_SECONDS)

    def _put(self, key: str, content: bytes | BaseModel, **options: Any) -> bool:
        body = content if isinstance(content, bytes) else content.model_dump_json().encode()
        for attempt in range(_ATTEMPTS):
            try:
                self.client.put_object(Bucket=self.bucket, Key=key, Body=body, **options)
            except ClientError as failure:
                code = failure.response.get("Error", {}).get("Code")
                if code in ("PreconditionFailed", "NoSuchKey"):
                    return False
                # S3's answer when two conditional writes overlap: neither need have won.
                if code != "ConditionalRequestConflict":
                    raise
                _back_off(attempt)
            else:
                return True
        raise TooManyError("busy")


def _parse(key: str, blob: Blob, model: type[D]) -> D:
    try:
        return model.model_validate_json(blob.content)
    except ValidationError as failure:
        is_other_format = any(details["loc"] == ("format",) for details in failure.errors())
        code = "object_newer" if is_other_format else "object_corrupt"
        raise CorruptObjectError(code, key=key) from None


def _back_off(attempt: int) -> None:
    time.sleep(random.uniform(0, min(0.01 * 2**attempt, 0.5)))
