"""The one storage interface: a bucket, with the conditional writes that every guarantee needs."""

import random
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import ClassVar, Literal, NamedTuple, TypeVar
from urllib.parse import quote

from pydantic import BaseModel, ValidationError

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import CorruptObjectError, TooManyError
from matcher_lambda.season.storage.remembering import Edition, recall, remember

D = TypeVar("D", bound=BaseModel)
T = TypeVar("T")

ATTEMPTS = 12
SIGNED_SECONDS = 600
ABSENT = "absent"
_DELETED_AT_ONCE = 1000


class Record(Document):
    """A stored document.

    One that `is_shared` is large, and is read by most requests. Each edition is parsed only
    once, and all their readers get one object, so nobody may change what is inside it.
    """

    is_shared: ClassVar[bool] = False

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
    id: str


class UndeclaredKindError(Exception):
    """A fault in the code: no erasure or merge would know what to do with this object."""


class Store(ABC):
    """An implementation supplies the abstract methods, each atomic and durable once it returns."""

    _is_declared: Callable[[str], bool] | None = None

    @abstractmethod
    def read(self, key: str, *, at_most: int | None = None) -> Blob | None: ...

    @abstractmethod
    def put(self, key: str, content: bytes, expected: str | None = None) -> bool:
        """Write, unless `expected` is given and is not the ETag, or `ABSENT` for no object."""

    @abstractmethod
    def delete(self, key: str) -> None:
        """Hide the object. A store may keep its earlier versions for a while."""

    @abstractmethod
    def publish(self, key: str, content: bytes, content_type: str, cache_control: str) -> None:
        """Write a file of the site."""

    @abstractmethod
    def listing(self, prefix: str) -> Iterator[Listed]:
        """In the order of the keys."""

    @abstractmethod
    def folders(self, prefix: str) -> Iterator[str]: ...

    @abstractmethod
    def versions(self, prefix: str) -> Iterator[list[ObjectVersion]]:
        """In pages. Each key's versions come newest first."""

    @abstractmethod
    def delete_versions(self, versions: Sequence[ObjectVersion]) -> None: ...

    @abstractmethod
    def upload_form(self, key: str, max_bytes: int) -> UploadForm: ...

    @abstractmethod
    def download_url(self, key: str, file_name: str) -> str: ...

    def mark_for_wiping(self) -> None:  # noqa: B027
        """Something has been deleted or overwritten that must leave no trace."""

    def wipe_deleted(self) -> None:  # noqa: B027
        """Overwrite whatever the deleted versions have left on a disk, if that is ours to do."""

    def is_unchanged(self, key: str, etag: str) -> bool:
        """True only from a store that can tell this for much less than a read."""
        return False

    def folder_tag(self, prefix: str) -> str | None:
        """What differs after any change here, from a store that needs no listing for that."""
        return None

    def get(self, key: str, model: type[D]) -> D | None:
        edition = self.edition(key, model)
        return None if edition is None else edition.value

    def edition(self, key: str, model: type[D]) -> Edition[D] | None:
        """The document, with its ETag."""
        is_shared = issubclass(model, Record) and model.is_shared
        known = recall((key, model)) if is_shared else None
        if known and self.is_unchanged(key, known.tag):
            return known
        if (blob := self.read(key)) is None:
            return None
        if known is None or known.tag != blob.etag:
            known = Edition(parse_stored(key, blob, model), blob.etag)
            if is_shared:
                remember((key, model), known, len(blob.content))
        return known

    def from_folder(
        self,
        prefix: str,
        what: Hashable,
        read: Callable[[], T],
        is_whole: Callable[[T], bool] = lambda _: True,
    ) -> T:
        """What `read` makes of this folder alone. It is shared while that is unchanged."""
        name, tag = (self, prefix, what), self.folder_tag(prefix)
        known: Edition[T] | None = recall(name) if tag else None
        if known and known.tag == tag:
            return known.value
        value = read()
        if tag and is_whole(value) and self.folder_tag(prefix) == tag:
            remember(name, Edition(value, tag))
        return value

    def require(self, key: str, model: type[D]) -> D:
        document = self.get(key, model)
        if document is None:
            raise CorruptObjectError("object_missing", key=key)
        return document

    def get_all(self, keys: Iterable[str], model: type[D]) -> list[D | None]:
        return in_parallel(lambda key: self.get(key, model), list(keys))

    def require_all(self, keys: Iterable[str], model: type[D]) -> list[D]:
        return in_parallel(lambda key: self.require(key, model), list(keys))

    def keys(self, prefix: str) -> Iterator[str]:
        return (item.key for item in self.listing(prefix))

    def etags(self, prefix: str) -> dict[str, str]:
        return {item.key: item.etag for item in self.listing(prefix)}

    def etags_of(self, prefix: str, keys: Collection[str]) -> dict[str, str]:
        """Of those of these keys that exist. All of them begin with `prefix`."""
        listed = self.etags(prefix) if keys else {}
        return {key: listed[key] for key in keys if key in listed}

    def purge(
        self,
        prefix: str,
        should_delete: Callable[[ObjectVersion], bool],
        after_each_batch: Callable[[], object] = lambda: None,
        between_deletions: Callable[[], object] = lambda: None,
    ) -> None:
        """Delete these versions for good. The job that does so ends with `wipe_deleted`."""
        unwanted: list[ObjectVersion] = []
        for page in self.versions(prefix):
            unwanted += filter(should_delete, page)
            after_each_batch()
        # Oldest first, so that stopping half-way never brings an old version back.
        unwanted.reverse()
        for start in range(0, len(unwanted), _DELETED_AT_ONCE):
            if start:
                between_deletions()
            self.delete_versions(unwanted[start : start + _DELETED_AT_ONCE])
            after_each_batch()
        self.mark_for_wiping()

    def discard(self, key: str) -> None:
        """Delete every version of an object that names nobody, and so needs no wiping."""
        self.purge(key, lambda version: version.key == key)

    def accept_only(self, is_declared: Callable[[str], bool]) -> None:
        """From now on, `write`, `create` and `update` make no object under any other key."""
        object.__setattr__(self, "_is_declared", is_declared)  # an implementation may be frozen

    def _require_declared(self, key: str) -> None:
        if self._is_declared and not self._is_declared(key):
            raise UndeclaredKindError(key)

    def write(self, key: str, content: bytes | BaseModel) -> None:
        """Overwrite the object. This is only for what can be made again."""
        self._require_declared(key)
        self.put(key, _as_bytes(content))

    def create(self, key: str, content: bytes | BaseModel) -> bool:
        """Write unless the key exists. After a lost reply, False can mean our own write."""
        self._require_declared(key)
        return self.put(key, _as_bytes(content), ABSENT)

    def create_or_get(self, key: str, document: D) -> D:
        """Whichever document was written first."""
        return document if self.create(key, document) else self.require(key, type(document))

    def update(self, key: str, model: type[D], change: Callable[[D], D], new: D | None = None) -> D:
        """Compare and swap, starting from `new` if there is no document yet.

        After a lost reply, `change` is given the document that it made, and must leave it as it is.
        """
        for attempt in range(ATTEMPTS):
            current = self.edition(key, model)
            if current is None:
                if new is None:
                    raise CorruptObjectError("object_missing", key=key)
                if self.create(key, changed := change(new)):
                    return changed
            else:
                changed = change(current.value)
                if changed == current.value or self.put(key, _as_bytes(changed), current.tag):
                    return changed
            back_off(attempt)
        raise TooManyError("busy")


def _as_bytes(content: bytes | BaseModel) -> bytes:
    return content if isinstance(content, bytes) else content.model_dump_json().encode()


def attachment(file_name: str) -> str:
    return f"attachment; filename*=UTF-8''{quote(file_name)}"


def parse_stored(key: str, blob: Blob, model: type[D]) -> D:
    try:
        return model.model_validate_json(blob.content)
    except ValidationError as failure:
        is_other_format = any(details["loc"] == ("format",) for details in failure.errors())
        code = "object_newer" if is_other_format else "object_corrupt"
        raise CorruptObjectError(code, key=key) from None


def back_off(attempt: int) -> None:
    time.sleep(random.uniform(0, min(0.01 * 2**attempt, 0.5)))
