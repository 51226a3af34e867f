"""Check that every link, script and import in the frozen site leads to one of its files."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path
from urllib.parse import urldefrag, urljoin

_REFERENCES = {
    ".html": re.compile(r'\b(?:href|src)="([^"]+)"'),
    ".js": re.compile(r'\b(?:from|import) "([^"]+)";'),
}


def broken_links(site: Path, addresses: Collection[str]) -> Iterator[str]:
    for address in addresses:
        path = site / address.lstrip("/")
        if pattern := _REFERENCES.get(path.suffix):
            for reference in pattern.findall(path.read_text("utf-8")):
                if urldefrag(urljoin(address, reference)).url not in addresses:
                    yield f"{address} -> {reference}"
