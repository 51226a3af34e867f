"""A market of tables to fill in, with a small generated example in place of empty rows."""

from collections.abc import Iterator, Sequence

from matcher_lambda.formats.input.vocabulary import attribute_label
from matcher_lambda.formats.sheets.writers.book import Book, Value
from matcher_lambda.wording import Language, say, value_label

Table = tuple[str, Sequence[str], Sequence[Sequence[Value]]]

# An id, a gender, where a sibling is, a grade, and a list.
_EXAMPLE = (
    ("101", "female", "north", 82, "north south"),
    ("102", "male", None, 91, "north east"),
    ("103", "female", None, 75, "north south east"),
    ("104", "female", None, 88, "south north"),
    ("105", "male", "north", 64, "east north"),
    ("106", "male", None, 70, "south east"),
)
_CHOICES = 3
_TOPICS = ("example", "programs", "priority", "candidates", "ranks", "quotas")


def example_tables(language: Language) -> Iterator[Table]:
    """Each has its name in `sheet`, its headings and its rows."""

    def words(names: str) -> list[str]:
        return [say(f"sheet.{name}", language) for name in names.split()]

    sibling, grade, highest, lottery = words("example_sibling example_grade first_highest lottery")
    gender = attribute_label("gender", language)
    rules = {"north": f"{sibling}; {grade} ({highest})", "south": lottery, "east": None}
    yield (
        "programs",
        words("program seats priority"),
        [[id_, 2, rule] for id_, rule in rules.items()],
    )
    choices = [words("choice")[0].replace("#", str(n + 1)) for n in range(_CHOICES)]
    people: list[list[Value]] = [
        [id_, value_label(own, language), at, mark, *[*listed.split(), None, None][:_CHOICES]]
        for id_, own, at, mark, listed in _EXAMPLE
    ]
    yield "candidates", [*words("any_id"), gender, sibling, grade, *choices], people
    ranks: list[list[Value]] = [["east", "102", 1], ["east", "105", 2], ["east", "106", 2]]
    yield "ranks", words("program any_id ranking"), ranks
    yield "quotas", words("program population minimum maximum"), [["south", gender, None, 1]]


def market_template(language: Language) -> bytes:
    book = Book(language)
    for name, headings, rows in example_tables(language):
        book.table(say(f"sheet.{name}", language), headings, rows, is_for_typing=True)
    paragraphs = (say(f"sheet.about_market_{topic}", language) for topic in _TOPICS)
    book.instructions(say("sheet.instructions", language), paragraphs)
    return book.close()
