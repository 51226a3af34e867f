"""Check a live site as its users meet it, with nothing but a council member's link."""

import re
import secrets
import time
from collections.abc import Iterator, Mapping
from typing import Any
from urllib.parse import urlsplit

from requests import Response

from infra.client import Client
from infra.deployment.findings import Finding
from infra.errors import OperationError
from matcher_lambda.season.storage.keys import PUBLIC_SEASON
from matcher_lambda.wording import LANGUAGES
from portal.app import PAGES
from site_build.headers import content_type, security_headers

_ECHO_TRIES, _ECHO_PAUSE_SECONDS = 60, 0.5
_CHECKUP = "council/checkup"
# 307 is SeaweedFS's refusal. From S3 it would meet the good upload too, and fail that check.
_REFUSED = (307, 400, 403)


def check_site(client: Client) -> Iterator[Finding]:
    """A check that cannot even be made ends its group, and the next group still runs."""
    for name, checks in (("pages", _pages), ("link", _api), ("ticket", _storage)):
        try:
            yield from checks(client)
        except OperationError as failure:
            yield Finding(name, "failed", str(failure))


def _pages(client: Client) -> Iterator[Finding]:
    def get(address: str) -> Response:
        return client.fetch("GET", client.site_url + address)

    def misserved(answers: Mapping[str, Response]) -> list[str]:
        return [
            f"{address} ({answer.status_code})"
            for address, answer in answers.items()
            if not answer.ok or answer.headers.get("Content-Type") != content_type(address)
        ]

    addresses = [f"/{language}/{name}.html" for language in LANGUAGES for name in PAGES]
    pages = {"/index.html": get("/"), **{address: get(address) for address in addresses}}
    named = {
        address
        for page in pages.values()
        for address in re.findall(r'"(/assets/[^"]+)"', page.text)
    }
    wrong = misserved(pages | {address: get(address) for address in sorted(named)})
    yield Finding.of("pages", not wrong, count=len(wrong), first=next(iter(wrong), ""))
    status = get(f"/{PUBLIC_SEASON}").status_code
    yield Finding.of("season", status in (200, 404), status=status)


def _api(client: Client) -> Iterator[Finding]:
    can_mail = client.get("council")["can_mail"]
    yield Finding("link", "ok")
    # Asked second, so that an answer that a cache had kept would show.
    status = client.fetch("GET", f"{client.site_url}/api/council").status_code
    yield Finding.of("stranger", status == 401, status=status)
    yield Finding.of("mail", can_mail, "warning")


def _storage(client: Client) -> Iterator[Finding]:
    issued = client.post(f"{_CHECKUP}/tickets")
    yield Finding("ticket", "ok")
    form, origin = issued["upload"], {"Origin": client.site_url}
    content, key = secrets.token_hex().encode(), form["fields"]["key"]

    def post(file: bytes, **changes: str) -> Response:
        sent = {"data": form["fields"] | changes, "files": {"file": file}, "headers": origin}
        # The pages' policy would not let a browser follow a redirect to another host.
        return client.fetch("POST", form["url"], allow_redirects=False, **sent)

    yield _headers(client, form["url"])
    yield _refusal("oversize", post(b"x" * (form["max_bytes"] + 1)))
    yield _refusal("other_key", post(content, key=f"{key}-other"))
    posted = post(content)
    is_stored = posted.status_code < 300
    yield Finding.of("upload", is_stored, status=posted.status_code)
    allowed = posted.headers.get("Access-Control-Allow-Origin")
    is_own_origin = form["url"].startswith(f"{client.site_url}/")
    yield Finding.of(
        "cors", is_own_origin or allowed in (client.site_url, "*"), site=client.site_url
    )
    yield _refusal("anonymous_read", client.fetch("GET", f"{form['url'].rstrip('/')}/{key}"))
    yield _refusal("anonymous_listing", client.fetch("GET", form["url"], params={"max-keys": 1}))
    if is_stored:
        yield _echo(client, issued, content)


def _headers(client: Client, storage_url: str) -> Finding:
    storage = urlsplit(storage_url)
    served = client.fetch("GET", f"{client.site_url}/").headers
    wanted = security_headers(f"{storage.scheme}://{storage.netloc}")
    wrong = [name for name, value in wanted.items() if served.get(name) != value]
    return Finding.of("headers", not wrong, names=", ".join(wrong))


def _refusal(check: str, answer: Response) -> Finding:
    return Finding.of(check, answer.status_code in _REFUSED, status=answer.status_code)


def _echo(client: Client, issued: Any, content: bytes) -> Finding:
    address = client.post(f"{_CHECKUP}/submissions", {"ticket": issued["ticket"]})["download"]
    for _ in range(_ECHO_TRIES):
        # A key that is not there yet can answer 403 as well as 404.
        if (copy := client.fetch("GET", address)).ok:
            break
        time.sleep(_ECHO_PAUSE_SECONDS)
    return Finding.of("matcher", copy.content == content, status=copy.status_code)
