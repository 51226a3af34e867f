"""Upload the frozen site. Nothing is deleted: `season.json` stays, and open pages keep working."""

from collections.abc import Sequence
from hashlib import md5
from pathlib import Path

from matcher_lambda.season.state.public_words import PAGES_WORDS
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.store import Store
from site_build.headers import cache_control, content_type


def upload_site(site: Store, frozen: Path, addresses: Sequence[str]) -> int:
    """Returns how many files were new or had changed."""
    present = site.etags("")

    def upload(address: str) -> bool:
        key = address.removeprefix("/")
        if key in PAGES_WORDS and key in present:
            return False  # the API keeps these, for the season on the site
        content = (frozen / key).read_bytes()
        if present.get(key) == f'"{md5(content, usedforsecurity=False).hexdigest()}"':
            return False
        site.publish(key, content, content_type(address), cache_control(address))
        return True

    # Pages go last, so that none names a script that is not there yet.
    pages = [address for address in addresses if address.endswith(".html")]
    others = [address for address in addresses if not address.endswith(".html")]
    return sum(in_parallel(upload, others)) + sum(in_parallel(upload, pages))
