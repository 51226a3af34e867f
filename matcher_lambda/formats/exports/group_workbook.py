"""A program's result as a workbook: its group, and its balance."""

from collections.abc import Sequence

from matcher_lambda.formats.documents.balance import BalanceLine
from matcher_lambda.formats.sheets.writing import Book, Value
from matcher_lambda.wording import Language, say


def group_workbook(
    members: Sequence[Sequence[Value]], balance: Sequence[BalanceLine], language: Language
) -> bytes:
    """Each member is a name, an id and an address."""

    def words(*keys: str) -> list[str]:
        return [say(key, language) for key in keys]

    book = Book(language)
    people = words("site.person_name", "site.person_id", "site.person_email")
    book.table(say("sheet.group", language), people, members)
    bounds = words("site.in_group", "site.minimum_target", "site.maximum_quota")
    lines = [line.as_row(language) for line in balance]
    book.table(
        say("sheet.balance", language), words("sheet.population", "sheet.value") + bounds, lines
    )
    return book.close()
