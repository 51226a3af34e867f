"""The workbook that a translator fills in."""

from collections.abc import Sequence
from typing import NamedTuple

from matcher_lambda.formats.sheets.writers.book import Book
from matcher_lambda.wording import DIRECTIONS, Language, say
from matcher_lambda.wording.voice import Direction

_READING_ORDER = {"ltr": 1, "rtl": 2}
_TOPICS = ("fill", "blanks", "one", "lines", "texts")


class Line(NamedTuple):
    """`originals` are in the order of the workbook's `sources`."""

    key: str
    originals: Sequence[str]
    own: str | None


def translation_workbook(
    lines: Sequence[Line],
    sources: Sequence[Language],
    code: str,
    direction: Direction,
    language: Language,
) -> bytes:
    """The code is in the last heading, so that the file cannot go to another language."""
    book = Book(language)
    sheet = book.sheet(say("sheet.words_sheet", language), [28, *[60] * (len(sources) + 1)])
    headings = [
        say("sheet.words_key", language),
        *(say("site.language", own) for own in sources),
        f"{say('sheet.words_own', language)} ({code})",
    ]
    book.write_row(sheet, 0, headings, book.heading)
    styles = [
        book.format(num_format="@", text_wrap=True, valign="top", reading_order=_READING_ORDER[own])
        for own in ("ltr", *(DIRECTIONS[source] for source in sources), direction)
    ]
    for number, line in enumerate(lines, start=1):
        for column, text in enumerate([line.key, *line.originals, line.own or ""]):
            sheet.write_string(number, column, text, styles[column])
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(lines), len(headings) - 1)
    about = (say(f"sheet.words_about_{topic}", language) for topic in _TOPICS)
    book.instructions(say("sheet.words_about", language), about)
    return book.close()
