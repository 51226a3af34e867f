"""A program's group as a workbook: who is in it now, its balance, and the official result."""

from collections.abc import Sequence
from typing import NamedTuple

from matcher_lambda.formats.documents.balance import BalanceLine
from matcher_lambda.formats.sheets.writers.book import Book, Value
from matcher_lambda.wording import Language, say

Rows = Sequence[Sequence[Value]]


class Member(NamedTuple):
    name: str | None
    id: str
    email: str | None
    status: str | None
    phone: str | None


def group_workbook(
    members: Sequence[Member],
    balance: Sequence[BalanceLine],
    language: Language,
    official: Rows | None = None,
) -> bytes:
    """The status and the phone have a column only if some member has one."""

    def words(*keys: str) -> list[str]:
        return [say(key, language) for key in keys]

    book = Book(language)
    people = words("site.person_name", "site.person_id", "site.person_email")
    headings = people + words("placements.status", "table.phone")
    shown = [at for at in range(len(headings)) if at < len(people) or any(m[at] for m in members)]
    rows = [[member[at] for at in shown] for member in members]
    book.table(say("sheet.group", language), [headings[at] for at in shown], rows)
    bounds = words("site.in_group", "site.minimum_target", "site.maximum_quota")
    lines = [line.as_row(language) for line in balance]
    book.table(
        say("sheet.balance", language), words("sheet.population", "sheet.value") + bounds, lines
    )
    if official is not None:
        book.table(say("placements.official", language), people, official)
    return book.close()
