"""Use the API as a browser does, with one personal token."""

import time
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

import requests

from infra.errors import OperationError
from infra.local.serving import HOST

_TIMEOUT_SECONDS = 120
_POLL_SECONDS = 0.2


class ApiError(OperationError):
    """The site refused a request, or a job did not finish. The text holds its messages."""

    def __init__(self, problems: list[dict[str, str]], status: int | None = None):
        super().__init__("\n".join(problem["message"] for problem in problems))
        self.codes = [problem["code"] for problem in problems]
        self.status = status
        self.is_bad_input = status is not None and status < 500


class Client:
    def __init__(self, site_url: str, token: str):
        self._api = f"{site_url}/api/"
        self._headers = {"Authorization": f"Bearer {token}"}
        self._http = requests.Session()
        # Loopback must never go through a proxy.
        self._http.trust_env = urlsplit(site_url).hostname != HOST

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def get(self, path: str) -> Any:
        return self._call("GET", path, None)

    def post(self, path: str, content: object = None) -> Any:
        return self._call("POST", path, content)

    def upload(self, base: str, content: bytes, file_name: str = "", replaces: int = 0) -> str:
        """Get a ticket and post the file. Returns the ticket, to be handed in."""
        issued = self.post(f"{base}/tickets", {"file_name": file_name, "replaces": replaces})
        form, files = issued["upload"], {"file": ("upload", content)}
        posted = self._http.post(form["url"], form["fields"], files=files, timeout=_TIMEOUT_SECONDS)
        posted.raise_for_status()
        return str(issued["ticket"])

    def submit(self, base: str, content: bytes, file_name: str = "", replaces: int = 0) -> Any:
        ticket = self.upload(base, content, file_name, replaces)
        return self.post(f"{base}/submissions", {"ticket": ticket})

    def download(self, url: str) -> bytes:
        answer = self._http.get(url, timeout=_TIMEOUT_SECONDS)
        answer.raise_for_status()
        return answer.content

    def finish(
        self, base: str, job: Any, on_progress: Callable[[int, int], object] | None = None
    ) -> Any:
        """Wait for a job of the season at `base`, and return it once it is done."""
        while job["state"] in ("queued", "running"):
            if on_progress:
                on_progress(job["done"], job["total"])
            time.sleep(_POLL_SECONDS)
            job = self.get(f"{base}/jobs/{job['id']}")
        if job["state"] != "done":
            stalled = {"code": "stalled", "message": f"The job {job['id']} has stalled."}
            raise ApiError(job["problems"] or [stalled])
        return job

    def _call(self, method: str, path: str, content: object) -> Any:
        answer = self._http.request(
            method, self._api + path, json=content, headers=self._headers, timeout=_TIMEOUT_SECONDS
        )
        if not answer.ok and answer.headers.get("Content-Type") == "application/json":
            raise ApiError(answer.json()["problems"], answer.status_code)
        answer.raise_for_status()
        return answer.json()
