"""Read many objects, in as many invocations as that takes."""

from collections.abc import Mapping
from dataclasses import dataclass

from pydantic import ConfigDict, Field

from matcher_lambda.season.jobs.progress import OutOfTimeError, Work
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import CorruptObjectError
from matcher_lambda.season.storage.store import Blob, D, Record, parse_stored


class _ReadSoFar(Record):
    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    blobs: dict[str, Blob] = Field(default_factory=dict)


@dataclass(frozen=True)
class Objects:
    blobs: dict[str, Blob]

    def require(self, key: str, model: type[D]) -> D:
        if key not in self.blobs:
            raise CorruptObjectError("object_missing", key=key)
        return parse_stored(key, self.blobs[key], model)


def read_objects(work: Work, step: str, etags: Mapping[str, str | None]) -> Objects:
    """`etags` has each key with its ETag as listed just now, or None if it never changes.

    What an earlier invocation read is used only if it has not changed since. Each step keeps
    its own, or two steps of one job would undo each other's progress for ever.
    """
    store, saved_at = work.season.store, work.season.keys.read_so_far(work.job.id, step)
    saved = store.get(saved_at, _ReadSoFar) or _ReadSoFar()
    blobs = {
        key: blob
        for key, blob in saved.blobs.items()
        if key in etags and etags[key] in (None, blob.etag)
    }
    unread, known = [key for key in etags if key not in blobs], len(blobs)
    try:
        for batch in work.in_batches(step, unread, done=known):
            if len(blobs) > known:
                work.stop_if_late()
            found = zip(batch, in_parallel(store.read, batch), strict=True)
            blobs.update((key, blob) for key, blob in found if blob is not None)
    except OutOfTimeError:
        store.write(saved_at, _ReadSoFar(blobs=blobs))
        raise
    return Objects(blobs)
