"""A program's group as a workbook: who is in it now, its balance, and the official result."""

from collections.abc import Sequence

from matcher_lambda.formats.documents.balance import BalanceLine
from matcher_lambda.formats.sheets.writers.book import Book, Value
from matcher_lambda.wording import Language, say

Rows = Sequence[Sequence[Value]]


def group_workbook(
    members: Rows, balance: Sequence[BalanceLine], language: Language, official: Rows | None = None
) -> bytes:
    """Each person is a name, an id and an address. A member may also have their seat's status."""

    def words(*keys: str) -> list[str]:
        return [say(key, language) for key in keys]

    book = Book(language)
    people = words("site.person_name", "site.person_id", "site.person_email")
    has_status = any(len(member) > len(people) for member in members)
    book.table(
        say("sheet.group", language), people + words("placements.status") * has_status, members
    )
    bounds = words("site.in_group", "site.minimum_target", "site.maximum_quota")
    lines = [line.as_row(language) for line in balance]
    book.table(
        say("sheet.balance", language), words("sheet.population", "sheet.value") + bounds, lines
    )
    if official is not None:
        book.table(say("placements.official", language), people, official)
    return book.close()
