"""What EventBridge Scheduler does on AWS."""

import logging
import threading

from matcher_lambda.handlers import TICK, Handlers
from matcher_lambda.season.storage.refusals import STORAGE_FAILURES

_log = logging.getLogger(__name__)
_SECONDS = 60


def start_clock(handlers: Handlers) -> threading.Event:
    """It ticks at once, and then every minute until the event is set."""
    stopped = threading.Event()

    def keep_time() -> None:
        while not stopped.is_set():
            try:
                handlers.matcher(TICK, None)
            except STORAGE_FAILURES as failure:
                _log.error("The clock missed a tick: %s", type(failure).__name__)
            stopped.wait(_SECONDS)

    threading.Thread(target=keep_time, daemon=True).start()
    return stopped
