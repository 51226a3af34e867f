"""A world whose buckets are in memory, for tests that take thousands of steps or branch off."""

from contextlib import contextmanager
from hashlib import sha1

from matcher_lambda.season.storage.store import Blob, Listed, ObjectVersion, Store, UploadForm
from tests.support.world import World


class MemoryStore(Store):
    """`versions` has each key's contents and times, oldest first. A deletion's content is None."""

    def __init__(self, world):
        vars(self).update(world=world, versions={})

    def read(self, key, *, at_most=None):
        self.world.before_call()
        return self._latest(key, at_most)

    def listing(self, prefix):
        self.world.before_call()
        blobs = {key: self._latest(key) for key in sorted(self.versions) if key.startswith(prefix)}
        return [Listed(k, b.etag, self.versions[k][-1][1]) for k, b in blobs.items() if b]

    def folders(self, prefix):
        names = (key.removeprefix(prefix).partition("/") for key in self.keys(prefix))
        return sorted({f"{prefix}{name}/" for name, slash, _ in names if slash})

    def purge(self, prefix, should_delete, after_each_batch=lambda: None, between_deletions=None):
        self.world.before_call()
        unwanted = [
            (key, version)
            for key, versions in list(self.versions.items())
            for version in versions
            if key.startswith(prefix) and should_delete(ObjectVersion(key, version is versions[-1]))
        ]
        after_each_batch()
        for key, version in unwanted:
            self.versions[key] = tuple(v for v in self.versions.get(key, ()) if v is not version)
        after_each_batch()

    def delete(self, key):
        self.add(key, None)

    def upload_form(self, key, max_bytes):
        return UploadForm(url="", fields={"key": key}, max_bytes=max_bytes)

    def download_url(self, key, file_name):
        return key

    def add(self, key, content):
        self.versions[key] = (*self.versions.get(key, ()), (content, self.world.now))

    def _latest(self, key, at_most=None):
        content = self.versions[key][-1][0] if self.versions.get(key) else None
        return None if content is None else Blob(content[:at_most], sha1(content).hexdigest())

    def _put(self, key, content, **options):
        self.world.before_call()
        current = self._latest(key)
        if "IfNoneMatch" in options and current:
            return False
        if "IfMatch" in options and (current and current.etag) != options["IfMatch"]:
            return False
        self.add(key, content if isinstance(content, bytes) else content.model_dump_json().encode())
        return True


class MemoryWorld(World):
    def __init__(self):
        self.before_call = lambda: None
        self.serve(MemoryStore(self), MemoryStore(self))

    def check(self, method, address, answer):
        """Left to the other tests, since it would take as long as the requests."""

    def post_file(self, form, body):
        self.deployment.data.add(form["fields"]["key"], body)

    def every_version(self):
        stored = self.deployment.data.versions.items()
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
        versions = [dict(store.versions) for store in stores]
        now, queue, outbox = self.now, list(self.queue), list(self.outbox)
        yield
        self.now, self.queue[:], self.outbox[:] = now, queue, outbox
        for store, before in zip(stores, versions, strict=True):
            store.versions.clear()
            store.versions.update(before)
