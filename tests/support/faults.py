"""Make one storage call go wrong, below boto3's own retries, as a network or S3 would."""

import io
from contextlib import contextmanager

from botocore.awsrequest import AWSResponse
from botocore.exceptions import ConnectionClosedError, EndpointConnectionError
from botocore.httpsession import URLLib3Session
from urllib3 import HTTPResponse

FAULTS = {
    "failure": "It never arrives, however often boto3 tries.",
    "503": "S3 asks us to slow down, once.",
    "lost reply": "It is carried out, but the reply is lost, once.",
    "death": "It is carried out, the reply is lost, and no later call arrives.",
}
_SLOW_DOWN = b"<Error><Code>SlowDown</Code></Error>"


class Network:
    """Calls are numbered from 1, so they must be made one at a time.

    A fault that happens once meets call number `at`, and each call whose name `at_every` begins.
    """

    def __init__(self, fault=None, at=0, at_every=()):
        self.calls, self._attempts, self._fault, self._at = [], 0, fault, at
        self._at_every = at_every

    @contextmanager
    def under(self, s3):
        hooks = {"before-call.s3": self._count, "before-send.s3": self._send}
        for event, hook in hooks.items():
            s3.meta.events.register(event, hook)
        try:
            yield self
        finally:
            for event, hook in hooks.items():
                s3.meta.events.unregister(event, hook)

    def _count(self, model, context, **_):
        asked = context["input_params"]
        self.calls.append(f"{model.name} {asked.get('Key', asked.get('Prefix'))}")
        self._attempts = 0

    def _send(self, request, **_):
        self._attempts += 1
        number, fault = len(self.calls), self._fault
        is_chosen = number == self._at or self.calls[-1].startswith(self._at_every)
        is_met = is_chosen and self._attempts == 1
        if is_met and fault == "503":
            body = HTTPResponse(io.BytesIO(_SLOW_DOWN), preload_content=False)
            return AWSResponse(request.url, 503, {}, body)
        if is_met and fault in ("lost reply", "death"):
            network = URLLib3Session(proxies={})
            assert network.send(request).status_code < 500
            network.close()
            raise ConnectionClosedError(endpoint_url=request.url)
        if (fault == "failure" and number == self._at) or (fault == "death" and number >= self._at):
            raise EndpointConnectionError(endpoint_url=request.url)
        return None
