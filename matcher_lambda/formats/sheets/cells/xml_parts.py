"""Read a large XML part of a workbook piece by piece, with the quick parser and no entities."""

from collections.abc import Iterable, Iterator
from itertools import chain
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

_CHUNK_BYTES = 128 * 1024


def chunks_of(archive: ZipFile, part: str) -> Iterator[bytes]:
    """Raises if the part declares an entity."""
    # defusedxml is slow, but entities can be declared only before the root, so it reads that far.
    with archive.open(part) as source:
        next(iterparse(source, events=("start",)))
    with archive.open(part) as source:
        while chunk := source.read(_CHUNK_BYTES):
            yield chunk


def elements_in(chunks: Iterable[bytes], *lists: str) -> Iterator[Element]:
    """The children of the root's children with these tags, or with no tags, of the root itself."""
    builder = TreeBuilder()
    # The root is built inside this, where it can be reached before it ends.
    holder = builder.start("holder", {})
    parser = XMLParser(target=builder)
    parents: list[Element] = []
    seen = 0
    for chunk in chain(chunks, [None]):
        if chunk is None:
            parser.close()
        else:
            parser.feed(chunk)
        for root in holder:
            found = [child for child in root[seen:] if child.tag in lists]
            parents, seen = (parents[-1:] + found if lists else [root]), len(root)
        for parent in parents:
            # Only the very last child can still be unfinished.
            end = -1 if chunk is not None and parent is parents[-1] else None
            yield from parent[:end]
            del parent[:end]
