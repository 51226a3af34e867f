"""One S3 bucket, with the conditional writes on which every guarantee rests."""

import random
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar
from urllib.parse import quote

from botocore.exceptions import ClientError
from pydantic import BaseModel, ValidationError

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.storage.refusals import CorruptObjectError, TooManyError

if TYPE_CHECKING:
    from mypy_boto3_s3 import S3Client
    from mypy_boto3_s3.type_defs import ObjectIdentifierTypeDef

D = TypeVar("D", bound=BaseModel)

_ATTEMPTS = 12
_SIGNED_SECONDS = 600
_DELETED_AT_ONCE = 1000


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


class Listed(NamedTuple):
    key: str
    etag: str
    modified: datetime


class ObjectVersion(NamedTuple):
    key: str
    is_latest: bool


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
        return None if blob is None else parse_stored(key, blob, model)

    def require(self, key: str, model: type[D]) -> D:
        document = self.get(key, model)
        if document is None:
            raise CorruptObjectError("object_missing", key=key)
        return document

    def listing(self, prefix: str) -> Iterator[Listed]:
        pages = self.client.get_paginator("list_objects_v2")
        for page in pages.paginate(Bucket=self.bucket, Prefix=prefix):
            for item in page.get("Contents", ()):
                yield Listed(item["Key"], item["ETag"], item["LastModified"])

    def keys(self, prefix: str) -> Iterator[str]:
        return (item.key for item in self.listing(prefix))

    def etags(self, prefix: str) -> dict[str, str]:
        return {item.key: item.etag for item in self.listing(prefix)}

    def folders(self, prefix: str) -> Iterator[str]:
        pages = self.client.get_paginator("list_objects_v2")
        for page in pages.paginate(Bucket=self.bucket, Prefix=prefix, Delimiter="/"):
            yield from (folder["Prefix"] for folder in page.get("CommonPrefixes", ()))

    def purge(
        self,
        prefix: str,
        should_delete: Callable[[ObjectVersion], bool],
        after_each_batch: Callable[[], object] = lambda: None,
        between_deletions: Callable[[], object] = lambda: None,
    ) -> None:
        """Delete these versions for good."""
        unwanted: list[ObjectIdentifierTypeDef] = []
        pages = self.client.get_paginator("list_object_versions")
        for page in pages.paginate(Bucket=self.bucket, Prefix=prefix):
            for item in (*page.get("Versions", ()), *page.get("DeleteMarkers", ())):
                if should_delete(ObjectVersion(item["Key"], item["IsLatest"])):
                    unwanted.append({"Key": item["Key"], "VersionId": item["VersionId"]})
            after_each_batch()
        # Oldest first, so that stopping half-way never brings an old version back.
        unwanted.reverse()
        for start in range(0, len(unwanted), _DELETED_AT_ONCE):
            if start:
                between_deletions()
            batch = unwanted[start : start + _DELETED_AT_ONCE]
            answer = self.client.delete_objects(Bucket=self.bucket, Delete={"Objects": batch})
            if refused := answer.get("Errors"):
                raise CorruptObjectError("object_not_deleted", key=refused[0]["Key"])
            after_each_batch()

    def delete(self, key: str) -> None:
        self.client.delete_object(Bucket=self.bucket, Key=key)

    def publish(self, key: str, content: bytes, content_type: str, cache_control: str) -> None:
        self._put(key, content, ContentType=content_type, CacheControl=cache_control)

    def write(self, key: str, content: bytes | BaseModel) -> None:
        """Over whatever is there: only for what can be made again."""
        self._put(key, content)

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
                changed = change(current := parse_stored(key, blob, model))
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


def parse_stored(key: str, blob: Blob, model: type[D]) -> D:
    try:
        return model.model_validate_json(blob.content)
    except ValidationError as failure:
        is_other_format = any(details["loc"] == ("format",) for details in failure.errors())
        code = "object_newer" if is_other_format else "object_corrupt"
        raise CorruptObjectError(code, key=key) from None


def _back_off(attempt: int) -> None:
    time.sleep(random.uniform(0, min(0.01 * 2**attempt, 0.5)))
