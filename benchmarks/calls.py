"""Count a client's storage calls."""

import threading
from collections import Counter
from typing import Any

from matcher_lambda.season.storage.s3 import S3Store
from matcher_lambda.season.storage.store import Store


class Calls:
    """Each attempt counts, as it does on a bill."""

    def __init__(self, store: Store):
        assert isinstance(store, S3Store)
        self.by_operation = Counter[str]()
        self.most_at_once = self._at_once = 0
        self._lock = threading.Lock()
        store.client.meta.events.register("before-send.s3", self._begin)
        store.client.meta.events.register("response-received.s3", self._end)

    def _begin(self, event_name: str, **_: Any) -> None:
        with self._lock:
            self.by_operation[event_name.rpartition(".")[2]] += 1
            self._at_once += 1
            self.most_at_once = max(self.most_at_once, self._at_once)

    def _end(self, **_: Any) -> None:
        with self._lock:
            self._at_once -= 1
