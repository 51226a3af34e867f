"""Use the API as a browser does, with one personal token."""

import time
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

import requests
from requests.adapters import HTTPAdapter, Retry

from infra.errors import OperationError
from infra.local.serving import HOST
from matcher_lambda.wording import say

_TIMEOUT_SECONDS = 120
_POLL_SECONDS = 0.2
# Only for a GET, so that one busy moment does not end the wait for a job.
_RETRY = Retry(
    5, connect=0, backoff_factor=0.5, status_forcelist=(429, 502, 503, 504), raise_on_status=False
)


class ApiError(OperationError):
    """The site refused a request, or a job did not finish. The text holds its messages."""

    def __init__(self, problems: list[dict[str, str]], status: int | None = None):
        self.codes = [problem["code"] for problem in problems]
        hints = [say("refusal.code_in_terminal")] if "code_needed" in self.codes else []
        super().__init__("\n".join([*(problem["message"] for problem in problems), *hints]))
        self.status = status
        self.is_bad_input = status is not None and status < 500


class Client:
    def __init__(self, site_url: str, token: str):
        self.site_url = site_url
        self._headers = {"Authorization": f"Bearer {token}"}
        self.http = requests.Session()
        for scheme in ("http://", "https://"):
            self.http.mount(scheme, HTTPAdapter(max_retries=_RETRY))
        # Loopback must never go through a proxy.
        self.http.trust_env = urlsplit(site_url).hostname != HOST

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.http.close()

    def get(self, path: str) -> Any:
        return self._call("GET", path, None)

    def post(self, path: str, content: object = None) -> Any:
        return self._call("POST", path, content)

    def upload(self, base: str, content: bytes, file_name: str = "", replaces: int = 0) -> str:
        """Get a ticket and post the file. Returns the ticket, to be submitted."""
        issued = self.post(f"{base}/tickets", {"file_name": file_name, "replaces": replaces})
        form, files = issued["upload"], {"file": ("upload", content)}
        self._send("POST", form["url"], data=form["fields"], files=files)
        return str(issued["ticket"])

    def submit(self, base: str, content: bytes, file_name: str = "", replaces: int = 0) -> Any:
        ticket = self.upload(base, content, file_name, replaces)
        return self.post(f"{base}/submissions", {"ticket": ticket})

    def download(self, url: str) -> bytes:
        return self._send("GET", url).content

    def export(self, base: str, asked: dict[str, str]) -> bytes:
        """One of the council's files, of the season at `base`."""
        return self.download(self.finish(base, self.post(f"{base}/exports", asked))["download"])

    def finish(
        self, base: str, job: Any, on_progress: Callable[[int, int], object] | None = None
    ) -> Any:
        """Wait for a job of the season at `base`, and return it once it is done."""
        while job["state"] in ("queued", "running"):
            if on_progress:
                on_progress(job["done"], job["total"])
            time.sleep(_POLL_SECONDS)
            job = self._poll(base, job)
        if job["state"] != "done":
            stalled = {"code": "stalled", "message": say("cli.stalled", job=job["id"])}
            raise ApiError(job["problems"] or [stalled])
        return job

    def _poll(self, base: str, job: Any) -> Any:
        try:
            return self.get(f"{base}/jobs/{job['id']}")
        except ApiError as failure:
            # Erasing a season ends by erasing its own record.
            if job["kind"] == "erase" and failure.status == 404:
                return job | {"state": "done"}
            raise

    def fetch(self, method: str, url: str, **options: Any) -> requests.Response:
        """Any answer, to a request without the token."""
        try:
            return self.http.request(method, url, timeout=_TIMEOUT_SECONDS, **options)
        except requests.RequestException as failure:
            raise OperationError(say("cli.unreachable", reason=type(failure).__name__)) from None

    def _send(self, method: str, url: str, **options: Any) -> requests.Response:
        answer = self.fetch(method, url, **options)
        is_json = answer.headers.get("Content-Type") == "application/json"
        if not answer.ok and is_json and "problems" in answer.json():
            raise ApiError(answer.json()["problems"], answer.status_code)
        if not answer.ok:
            raise OperationError(say("cli.unreachable", reason=f"HTTP {answer.status_code}"))
        return answer

    def _call(self, method: str, path: str, content: object) -> Any:
        return self._send(
            method, f"{self.site_url}/api/{path}", json=content, headers=self._headers
        ).json()
