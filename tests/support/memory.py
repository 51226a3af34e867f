"""A world whose buckets are in memory, for tests that take thousands of steps or branch off."""

import threading
from contextlib import contextmanager
from hashlib import sha1

from matcher_lambda.season.storage.store import (
    ABSENT,
    Blob,
    Listed,
    ObjectVersion,
    Store,
    UploadForm,
)
from tests.support.world import World


class Death(BaseException):
    """The end of a process, which nothing in it can catch."""


class MemoryStore(Store):
    """`history` has each key's contents and times, oldest first. A deletion's content is None."""

    def __init__(self, world):
        self.world, self.history, self._writing = world, {}, threading.Lock()

    def read(self, key, *, at_most=None):
        self.world.before_call()
        return self._latest(key, at_most)

    def listing(self, prefix):
        self.world.before_call()
        blobs = {key: self._latest(key) for key in sorted(self.history) if key.startswith(prefix)}
        return [Listed(k, b.etag, self.history[k][-1][1]) for k, b in blobs.items() if b]

    def folders(self, prefix):
        names = (key.removeprefix(prefix).partition("/") for key in self.keys(prefix))
        return sorted({f"{prefix}{name}/" for name, slash, _ in names if slash})

    def delete(self, key):
        self.add(key, None)

    def upload_form(self, key, max_bytes):
        return UploadForm(url="", fields={"key": key}, max_bytes=max_bytes)

    def download_url(self, key, file_name):
        return key

    def add(self, key, content):
        self.history[key] = (*self.history.get(key, ()), (content, self.world.now))

    def _latest(self, key, at_most=None):
        content = self.history[key][-1][0] if self.history.get(key) else None
        return None if content is None else Blob(content[:at_most], sha1(content).hexdigest())

    def versions(self, prefix):
        self.world.before_call()
        yield [
            ObjectVersion(key, version is history[-1], version)
            for key, history in list(self.history.items())
            for version in reversed(history)
            if key.startswith(prefix)
        ]

    def delete_versions(self, versions):
        for key, _, version in versions:
            self.history[key] = tuple(other for other in self.history[key] if other is not version)
            if not self.history[key]:
                del self.history[key]

    def publish(self, key, content, content_type, cache_control):
        self.put(key, content)

    def put(self, key, content, expected=None):
        self.world.before_call()
        with self._writing:
            current = self._latest(key)
            if expected not in (None, current.etag if current else ABSENT):
                return False
            self.add(key, content)
        return True


class MemoryWorld(World):
    def __init__(self):
        self.before_call = lambda: None
        self.serve(MemoryStore(self), MemoryStore(self))

    def check(self, method, address, answer):
        """Left to the other tests, since it would take as long as the requests."""

    def post_file(self, form, body):
        self.deployment.data.add(form["fields"]["key"], body)

    def download(self, address):
        return self.deployment.data.read(address).content

    def every_version(self):
        stored = self.deployment.data.history.items()
        return [(key, content) for key, versions in stored for content, _ in versions if content]

    @contextmanager
    def at_call(self, number, action):
        """Do `action` before that storage call from now, if there are so many."""
        calls = iter(range(number, -1, -1))

        def count():
            if next(calls, None) == 0:
                action()

        self.before_call = count
        try:
            yield
        finally:
            self.before_call = lambda: None

    @contextmanager
    def branch(self):
        """Whatever happens inside is undone afterwards."""
        stores = (self.deployment.data, self.deployment.site)
        versions = [dict(store.history) for store in stores]
        state = self.now, self.ticked, dict(self.wakes), list(self.queue), list(self.sent)
        yield
        self.now, self.ticked, self.wakes, self.queue[:], self.sent[:] = state
        for store, before in zip(stores, versions, strict=True):
            store.history.clear()
            store.history.update(before)
