"""The staff's manual: `help/<language>/<reader>/<name>.md`, each as a page of the site.

The languages have the same paragraphs in the same order, since the English tells what a Hebrew
noun means. What is **bold** is a label of the catalogue, and follows a season's words for it.
"""

import posixpath
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from matcher_lambda.wording import LANGUAGES, Language, texts_of
from matcher_lambda.wording.nouns import by_phrases
from matcher_lambda.wording.readers import all_areas, areas, keys_of

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

FOLDER = Path(__file__).parent / "help"

# From the key of a label or of a noun's phrase, and its usual words, to what the page holds.
Phrase = Callable[[str, str], str]


class Topic(NamedTuple):
    reader: str
    name: str

    @property
    def start(self) -> "Topic":
        return Topic(self.reader, "start")

    @property
    def page(self) -> str:
        """The programs' start has the address that their guide has always had."""
        return "guide" if self == ("program", "start") else f"help-{self.reader}-{self.name}"

    def source(self, language: Language) -> Path:
        return FOLDER / language / self.reader / f"{self.name}.md"

    def linked(self, address: str) -> "Topic":
        path = posixpath.normpath(posixpath.join(self.reader, address))
        return Topic(*path.removesuffix(".md").split("/"))


class Rendered(NamedTuple):
    """`title` is plain text, and `body` is HTML."""

    title: str
    body: str


def topics() -> list[Topic]:
    return [Topic(path.parent.name, path.stem) for path in sorted(FOLDER.glob("en/*/*.md"))]


def as_written(_key: str, usual: str) -> str:
    return usual


def rendered(topic: Topic, language: Language, phrase: Phrase) -> Rendered:
    blocks = list(blocks_of(topic, language))
    twins = zip(*(blocks_of(topic, own) for own in LANGUAGES), strict=True)
    for at, same in enumerate(twins):
        if blocks[at].children:
            by_language = dict(zip(LANGUAGES, same, strict=True))
            blocks[at] = blocks[at].copy(children=list(_line(topic, by_language, language, phrase)))
    _, title, _, *body = blocks
    html = _markdown().renderer.render(body, _markdown().options, {})
    return Rendered("".join(own.content for own in title.children or ()), html)


@cache
def blocks_of(topic: Topic, language: Language) -> "tuple[Token, ...]":
    return tuple(_markdown().parse(topic.source(language).read_text("utf-8")))


def _line(
    topic: Topic, twins: "dict[Language, Token]", language: Language, phrase: Phrase
) -> "Iterator[Token]":
    """The parts of a heading, a paragraph or an item, with the site's addresses and words."""
    labels = zip(*(_bold_in(twins[own]) for own in LANGUAGES), strict=True)
    is_bold = False
    for part in twins[language].children or ():
        if part.type == "link_open":
            page = topic.linked(str(part.attrs["href"])).page
            yield part.copy(attrs={"href": f"/{language}/{page}.html"})
        elif part.type != "text":
            yield part
        elif is_bold:
            yield part.copy(content=phrase(_key_of(topic, next(labels)), part.content))
        else:
            texts: dict[Language, str] = {"en": twins["en"].content, language: part.content}
            yield part.copy(content=by_phrases(texts, language, phrase))
        is_bold = part.type == "strong_open"


def _bold_in(line: "Token") -> list[str]:
    parts = line.children or []
    return [parts[at + 1].content for at, own in enumerate(parts) if own.type == "strong_open"]


def _key_of(topic: Topic, label: tuple[str, ...]) -> str:
    if label not in _labels():
        raise LookupError(f"{topic.reader}/{topic.name}.md: the catalogue has no label {label}")
    return _labels()[label]


@cache
def _labels() -> dict[tuple[str, ...], str]:
    """Each key by its words in all languages. Of keys with the same words, the staff's wins."""
    last = areas("fixed") + areas("server")
    keys = keys_of(sorted(all_areas(), key=lambda name: (name not in last, name in areas("staff"))))
    return {tuple(texts_of(key).get(own, "") for own in LANGUAGES): key for key in keys}


@cache
def _markdown() -> "MarkdownIt":
    from markdown_it import MarkdownIt  # most commands need none

    return MarkdownIt("commonmark", {"html": False})
