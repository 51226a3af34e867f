"""Blank workbooks for the council: a roster, and a list of programs."""

from collections.abc import Sequence

from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES, attribute_label
from matcher_lambda.formats.sheets.writers.book import Book, add_dropdown
from matcher_lambda.wording import LANGUAGES, Language, say, value_label

_LAST_ROW = 20_000
_WIDTH = 22


def roster_template(
    language: Language, extra_columns: Sequence[str] = (), choices: int = 0
) -> bytes:
    """Only a market folder's roster has `choices`."""
    headings = [
        *(say(f"sheet.{name}", language) for name in ("id", "name", "email")),
        *(attribute_label(name, language) for name in (*STANDARD_ATTRIBUTES, *extra_columns)),
        *(say("sheet.choice", language).replace("#", str(n + 1)) for n in range(choices)),
    ]
    book = Book(language)
    sheet = _blank_table(book, say("sheet.candidates", language), headings)
    genders = [value_label(gender, language) for gender in ("female", "male")]
    add_dropdown(sheet, 1, _LAST_ROW, headings.index(attribute_label("gender", language)), genders)
    return _with_instructions(book, language, "roster_rows", "roster_columns")


def programs_template(language: Language, languages: Sequence[Language] = LANGUAGES) -> bytes:
    """A name and a description have a column for each of the season's `languages`."""
    codes = [code for code in LANGUAGES if code in languages]

    def in_each_language(name: str) -> list[str]:
        label = say(f"account.as_{name}", language)
        if len(codes) < 2:
            return [label]
        return [f"{label} ({say(f'account.in_{code}', language)})" for code in codes]

    headings = [
        *in_each_language("name"),
        say("sheet.email", language),
        *(say(f"account.as_{name}", language) for name in ("institution", "place", "link")),
        *in_each_language("description"),
        say("sheet.program_id", language),
        say("sheet.seats", language),
    ]
    book = Book(language)
    _blank_table(book, say("sheet.programs", language), headings)
    return _with_instructions(book, language, "program_rows", "program_ids")


def _blank_table(book: Book, title: str, headings: Sequence[str]) -> object:
    sheet = book.sheet(title, [])
    # As text, so that an id keeps its leading zeros.
    sheet.set_column(0, len(headings) + 10, _WIDTH, book.text)
    book.write_row(sheet, 0, headings, book.heading)
    sheet.freeze_panes(1, 0)
    return sheet


def _with_instructions(book: Book, language: Language, *topics: str) -> bytes:
    paragraphs = (say(f"sheet.about_{topic}", language) for topic in topics)
    book.instructions(say("sheet.instructions", language), paragraphs)
    return book.close()
