"""Choose the sheets that hold the people or the programs.

Several sheets are read together if they plainly hold one list.
"""

import re
from collections.abc import Sequence

from matcher_lambda.formats.documents.account import SheetUse
from matcher_lambda.formats.documents.read_as import CHOICE_TYPES, UNUSED
from matcher_lambda.formats.input.ids import id_key
from matcher_lambda.formats.input.problems import Problem, error, warning
from matcher_lambda.formats.input.text import fold, words_of
from matcher_lambda.formats.input.vocabulary import mentions, telling_words, words_besides
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.tables.columns import FileKind, understand
from matcher_lambda.formats.sheets.tables.headings import stated_meaning
from matcher_lambda.formats.sheets.tables.layout import find_tables
from matcher_lambda.formats.sheets.tables.mapping import values_not_found
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

_YEAR = re.compile(r"20\d\d|תש[עפצ].?")


def choose_tables(
    sheets: Sequence[Sheet],
    kind: FileKind,
    account: AccountBuilder,
    use: SheetUse,
    if_none: Problem,
) -> list[Table]:
    """The tables to read, with their columns understood."""
    found = {
        sheet: [understand(table, kind, account.read_as) for table in find_tables(sheet)]
        for sheet in sheets
        if sheet.rows
    }
    whole = {sheet: list(filter(kind.is_whole, tables)) for sheet, tables in found.items()}
    _require_named_columns([table for tables in found.values() for table in tables], account)
    if account.read_as.sheets is not None:
        chosen = _as_chosen(list(found), account)
    else:
        chosen = _plain_ones({sheet: tables for sheet, tables in whole.items() if tables}, account)
    lacking = [sheet for sheet in chosen if not whole[sheet]]
    if not chosen and account.read_as.sheets is None:
        # Take the longest sheet, so that the user sees its columns and can say which is which.
        chosen = [max(found, key=lambda sheet: len(sheet.rows))] if found else []
    tables = [table for sheet in chosen for table in whole[sheet] or found[sheet]]
    for table in tables:
        account.use_table(table, use)
    if lacking or not any(whole[sheet] for sheet in chosen):
        account.fail(error(if_none.code, lacking[0].place if lacking else if_none.place))
    account.problems += _columns_that_some_lack(tables)
    return tables


def _require_named_columns(tables: Sequence[Table], account: AccountBuilder) -> None:
    read_as = account.read_as
    for key in {**read_as.columns, **read_as.values, **read_as.leave_out}:
        if not any(table.columns_named(key) for table in tables):
            account.problems.append(error("no_such_heading", value=key))
    account.problems += values_not_found(tables, read_as)


def _as_chosen(sheets: Sequence[Sheet], account: AccountBuilder) -> list[Sheet]:
    asked = account.read_as.sheets or ()
    known = [sheet.name for sheet in account.sheets]
    for name in asked:
        if name not in known:
            account.problems.append(error("no_such_sheet", value=name, sheets=", ".join(known)))
    for sheet in sheets:
        if sheet.name not in asked:
            account.leave_sheet(sheet, "by_choice")
    return [sheet for sheet in sheets if sheet.name in asked]


def _plain_ones(whole: dict[Sheet, list[Table]], account: AccountBuilder) -> list[Sheet]:
    """The likeliest sheet, and any that continue its list with like columns and other people."""
    filled = [sheet for sheet, tables in whole.items() if any(table.rows for table in tables)]
    in_order = sorted(
        filled or list(whole)[:1],
        key=lambda sheet: (sheet.is_hidden, _is_set_aside(sheet), not _is_stated(whole[sheet][0])),
    )
    for sheet in whole.keys() - set(in_order):
        account.leave_sheet(sheet, "sheet_unfilled")
    chosen = in_order[:1]
    seen = _keys(whole[chosen[0]]) if in_order[1:] else set()
    for sheet in in_order[1:]:
        first, keys = chosen[0], _keys(whole[sheet])
        is_plain = seen.isdisjoint(keys) and _is_like(whole[first][0], whole[sheet][0])
        if is_plain and (not _is_set_aside(sheet) or _is_a_name(sheet.name)):
            chosen.append(sheet)
            seen |= keys
            code = "hidden_sheet_read" if sheet.is_hidden else "sheets_together"
            account.problems.append(warning(code, sheet.place, value=sheet.name, other=first.name))
        elif sheet.is_hidden or _is_set_aside(sheet) or not _is_stated(whole[sheet][0]):
            told = warning("sheet_set_aside", sheet.place, value=sheet.name, other=first.name)
            account.leave_sheet(sheet, "sheet_rival", told)
        else:
            refusal = error("two_sheets", sheet.place, other=first.name)
            account.leave_sheet(sheet, "sheet_rival", refusal)
    return [sheet for sheet in whole if sheet in chosen]


def _key_column(table: Table) -> Column:
    return (table.columns_of("id") or table.columns_of("name"))[0]


def _is_stated(table: Table) -> bool:
    return not table.column("id") or stated_meaning(_key_column(table).label) is not None


def _is_set_aside(sheet: Sheet) -> bool:
    title = sheet.place.sheet or ""
    return mentions("rejected", title) or mentions("outdated", title)


def _is_a_name(title: str) -> bool:
    """Whether a title that has a word such as "old" is a name, like "Old Town"."""
    others = " ".join(words_besides("outdated", title) or ())
    words = words_besides("list", others)
    left = telling_words(words_of(others) if words is None else words)
    is_named = any(word.isalpha() and not _YEAR.fullmatch(word) for word in left)
    return is_named and not mentions("rejected", title)


def _keys(tables: Sequence[Table]) -> set[str]:
    """The keys that identify the tables' rows, skipping rows that hold only a note."""
    return {
        id_key(fold(cells[at].text))
        for table in tables
        for at in [_key_column(table).number]
        for cells in table.rows.values()
        if at in cells and (len(cells) > 1 or len(table.columns) == 1)
    }


def _subjects(table: Table) -> dict[str, Column]:
    """The table's columns by subject. All parts of a name are one subject, as are all choices."""
    subjects = {}
    for column in table.columns:
        type_, detail = column.meaning.type, column.meaning.detail
        if column.meaning != UNUSED and column.sample:
            is_choice, is_name = type_ in CHOICE_TYPES, type_.endswith("name")
            subjects["choices" if is_choice else "name" if is_name else detail or type_] = column
    return subjects


def _is_like(one: Table, other: Table) -> bool:
    years = [_YEAR.findall(fold(table.sheet.place.sheet or "")) for table in (one, other)]
    ours, theirs = _subjects(one).keys(), _subjects(other).keys()
    is_other_year = bool(years[1]) and years[0] != years[1]
    return len(ours & theirs) > len(ours | theirs) / 2 and not is_other_year


def _columns_that_some_lack(tables: Sequence[Table]) -> list[Problem]:
    everywhere = {key: column for table in tables for key, column in _subjects(table).items()}
    return [
        warning("column_lacking", table.place, heading=column.name)
        for table in tables
        for key, column in everywhere.items()
        if key not in _subjects(table) and column.meaning not in (c.meaning for c in table.columns)
    ]
