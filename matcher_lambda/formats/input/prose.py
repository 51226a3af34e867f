"""Typed text with headings, paragraphs, lists and links, as a structure that holds no markup."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Literal
from urllib.parse import urlsplit

from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.addresses import is_address

BlockKind = Literal["paragraph", "bullets", "numbers"]

_HEADING = re.compile(r"#+\s+(\S.*)")
_ITEM = re.compile(r"(?:[-*•]|(?P<number>[0-9]{1,3})[.)])\s+(?P<text>\S.*)")
_LABELLED = re.compile(r"\[([^\[\]\n]+)\]\(((?:[^()\n]|\([^()\n]*\))+)\)")
# An unseen mark of direction ends an address, since it could disguise the rest.
_BARE = re.compile(
    r"(?<![a-z0-9@./])(?:https?://|www\.|mailto:|tel:)"
    r"[^\s<>\"“”\u200b-\u200f\u202a-\u202e\u2066-\u2069]+"
    r"|(?<![a-z0-9._%+])[a-z0-9][a-z0-9._%+'-]{0,63}@[a-z0-9.-]+",
    re.IGNORECASE,
)
_AFTER_ADDRESS = ".,;:!?'’…׳״،؟"
_PHONE = re.compile(r"\+?[0-9]{3,20}")


@dataclass(frozen=True)
class Span:
    """Some words, which are a link if they have an `href`."""

    text: str
    href: str | None = None


@dataclass(frozen=True)
class Block:
    """The `lines` of a paragraph, or the items of a list. Numbers count on from `start`."""

    kind: BlockKind
    lines: tuple[tuple[Span, ...], ...]
    start: int = 1


@dataclass(frozen=True)
class Section:
    """Only the first can lack a `heading`."""

    heading: str | None
    blocks: tuple[Block, ...]


def link_to(typed: str) -> str | None:
    """Where a link leads, if it may: to the web, to an e-mail address or to a phone."""
    address = typed.strip()
    if len(address) > limits.LINK_LENGTH or not address.isprintable():
        return None
    if address.lower().startswith("www."):
        address = f"https://{address}"
    scheme, colon, rest = address.partition(":")
    if not colon:
        return f"mailto:{address}" if is_address(address) else None
    scheme = scheme.lower()
    if scheme == "tel":
        number = re.sub(r"[-. ()]", "", rest.replace("(0)", ""))
        return f"tel:{number}" if _PHONE.fullmatch(number) else None
    if scheme == "mailto":
        return f"mailto:{rest}" if is_address(rest.partition("?")[0]) else None
    return f"{scheme}:{rest}" if scheme in ("http", "https") and _names_host(address) else None


def _names_host(address: str) -> bool:
    """And nothing before it, which would make one site look like another."""
    try:
        parts = urlsplit(address)
        is_plain = parts.port != 0 and "@" not in parts.netloc
    except ValueError:
        return False
    return is_plain and bool(parts.hostname) and not re.search(r"[\s\\]", address)


def with_links(text: str) -> tuple[Span, ...]:
    """The text as it was typed, in which each address is a link to itself."""
    spans, at = [], 0
    for found in _BARE.finditer(text):
        address = _without_punctuation(found[0])
        if href := link_to(address):
            spans += [Span(text[at : found.start()]), Span(address, href)]
            at = found.start() + len(address)
    return tuple(span for span in [*spans, Span(text[at:])] if span.text)


def _without_punctuation(address: str) -> str:
    """A closing bracket is the sentence's, unless the address has opened it."""
    spare = {end: address.count(end) - address.count(start) for start, end in ("()", "[]")}
    length = len(address)
    while (last := address[length - 1]) in _AFTER_ADDRESS or spare.get(last, 0) > 0:
        spare[last], length = spare.get(last, 0) - 1, length - 1
    return address[:length]


def refused_links(text: str) -> Iterator[tuple[int, str]]:
    """The line and the address of each `[words](address)` that may not be a link."""
    for number, line in enumerate(text.splitlines(), start=1):
        yield from ((number, own) for _, own in _LABELLED.findall(line) if not link_to(own))


def parse_prose(text: str) -> tuple[Section, ...]:
    parts: list[tuple[str | None, list[str]]] = [(None, [])]
    for line in map(str.strip, text.splitlines()):
        if heading := _HEADING.fullmatch(line):
            parts.append(("".join(span.text for span in _spans(heading[1])), []))
        else:
            parts[-1][1].append(line)
    sections = (Section(heading, tuple(_blocks(lines))) for heading, lines in parts)
    return tuple(own for own in sections if own.heading or own.blocks)


def _blocks(lines: list[str]) -> Iterator[Block]:
    for kind, group in groupby(lines, _kind_of):
        if kind == "paragraph":
            yield Block(kind, tuple(map(_spans, group)))
        elif kind:
            items = list(filter(None, map(_ITEM.fullmatch, group)))
            start = int(items[0]["number"] or 1)
            yield Block(kind, tuple(_spans(item["text"]) for item in items), start)


def _kind_of(line: str) -> BlockKind | None:
    if item := _ITEM.fullmatch(line):
        return "numbers" if item["number"] else "bullets"
    return "paragraph" if line else None


def _spans(line: str) -> tuple[Span, ...]:
    spans: list[Span] = []
    at = 0
    for found in _LABELLED.finditer(line):
        if href := link_to(found[2]):
            spans += [*with_links(line[at : found.start()]), Span(found[1].strip() or href, href)]
            at = found.end()
    return (*spans, *with_links(line[at:]))
