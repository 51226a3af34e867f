"""Freeze the portal."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import get_args

from flask_frozen import Freezer, MimetypeMismatchWarning

from matcher_lambda.schemas import SchemaName
from matcher_lambda.season.state.public_words import PAGES_WORDS
from matcher_lambda.wording import LANGUAGES
from portal.app import PAGES, create_portal
from portal.assets import assets, fingerprint
from site_build.links import broken_links


def build_site(out: Path) -> list[str]:
    """Write the site into `out` and return its addresses. Other files there are left alone."""
    app = create_portal()
    app.config.update(
        FREEZER_DESTINATION=str(out.resolve()), FREEZER_REMOVE_EXTRA_FILES=False, TESTING=True
    )
    freezer = Freezer(app)
    freezer.register_generator(_addresses)
    with warnings.catch_warnings():
        # It compares with this machine's table of types, but `headers.py` decides what is served.
        warnings.simplefilter("ignore", MimetypeMismatchWarning)
        addresses = sorted(freezer.freeze())
    if broken := list(broken_links(out, addresses)):
        raise RuntimeError(f"The site has broken links: {', '.join(broken)}")
    return addresses


def _addresses() -> Iterator[tuple[str, dict[str, str]]]:
    for language in LANGUAGES:
        for name in PAGES:
            yield "page", {"language": language, "name": name}
            yield "marked", {"language": language, "name": name}
    for key in PAGES_WORDS:
        yield "words", {"name": Path(key).stem}
    for schema in get_args(SchemaName):
        yield "schema", {"name": schema}
    for path in assets():
        yield "asset", {"version": fingerprint(), "path": path}
