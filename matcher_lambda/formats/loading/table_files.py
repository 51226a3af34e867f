"""Find a market's tables: the files of a folder or of an upload, or the sheets of one workbook."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath
from typing import Literal, NamedTuple, cast, get_args

from matcher_lambda.formats.documents.account import Account
from matcher_lambda.formats.documents.read_as import AS_FOUND, ReadAs
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.nearest import Names
from matcher_lambda.formats.input.problems import InputError, Place, Problem, error, warning
from matcher_lambda.formats.input.vocabulary import look_up
from matcher_lambda.formats.loading.contents import contents_of
from matcher_lambda.formats.loading.sidecar import saved_read_as
from matcher_lambda.formats.sheets.cells.opening import SUFFIXES, open_sheets
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.readers.program_list import is_heading_of_seats
from matcher_lambda.formats.sheets.tables.layout import find_tables
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

TableName = Literal["programs", "candidates", "choices", "ranks", "quotas"]


class Source(NamedTuple):
    sheets: Sequence[Sheet]
    read_as: ReadAs


@dataclass
class Tables:
    """`place` is the folder or the upload. `rest` accounts for whatever is none of the tables."""

    place: Place
    sources: dict[TableName, Source] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    rest: Account = field(default_factory=Account)


def table_named(name: str) -> TableName | None:
    return cast(TableName | None, look_up("tables", name))


def table_of(file_name: str) -> TableName | None:
    path = PurePath(file_name)
    return table_named(path.stem) if path.suffix.lower() in SUFFIXES else None


def is_whole_market(sheets: Sequence[Sheet]) -> bool:
    """A roster's workbook may list the programs too, but not with their seats."""
    named = {table_named(sheet.name): sheet for sheet in sheets}
    has_people = not named.keys().isdisjoint(("candidates", "choices"))
    return has_people and "programs" in named and has_seats([named["programs"]])


def has_seats(sheets: Sequence[Sheet]) -> bool:
    columns = (
        column for sheet in sheets for table in find_tables(sheet) for column in table.columns
    )
    return any(is_heading_of_seats(column.label) for column in columns)


def tables_in_folder(folder: Path, said: Mapping[Path, ReadAs] | None = None) -> Tables | None:
    """None if the folder holds a report for each program, or no table but a roster.

    Each file is read as was `said` of it, or else as is saved beside it.
    """
    paths = list(contents_of(folder))
    of_reports = (path for path in paths if path.name.lower() == "programs" and path.is_dir())
    is_of_reports = any(any(contents_of(path)) for path in of_reports)
    if is_of_reports or {table_of(path.name) for path in paths} <= {None, "candidates"}:
        return None
    tables, files = Tables(Place(str(folder))), dict[TableName, str]()
    for path in (path for path in paths if path.suffix.lower() in SUFFIXES):
        if (name := table_of(path.name)) is None:
            tables.problems.append(_no_table(path.name))
        elif files.setdefault(name, path.name) != path.name:
            tables.problems.append(error("two_files", first=files[name], second=path.name))
        else:
            try:
                read_as = (said or {}).get(path) or saved_read_as(path)
                sheets = open_sheets(File.read(path), read_as.encoding)
                tables.sources[name] = Source(sheets, read_as)
            except InputError as failure:
                tables.problems += failure.problems
    return tables


def tables_in_files(
    files: Sequence[tuple[File, ReadAs | None]], read_as: ReadAs, place: Place
) -> Tables:
    """One workbook, or a file for each table. `read_as` is about all that bring none."""
    tables, rest = Tables(place), list[Sheet]()
    found: dict[TableName, list[Sheet]] = {}
    for file, said in files:
        sheets = open_sheets(file, (said or read_as).encoding)
        if said and (name := table_of(file.name)):
            tables.sources[name] = Source(sheets, said)
            continue
        for name, own in _parts_of(file, sheets, is_alone=len(files) == 1):
            if name is None:
                rest += own
            elif found.setdefault(name, own) is not own:
                first, second = found[name][0].name, own[0].name
                tables.problems.append(error("two_files", first=first, second=second))
    every = [*rest, *(sheet for own in found.values() for sheet in own)]
    keys = {**read_as.columns, **read_as.values, **read_as.leave_out}
    tables.problems += (
        error("no_such_heading", value=k) for k in keys if not _has_column(every, k)
    )
    _account_for(rest, _unchosen(found, read_as), tables)
    for name, own in found.items():
        if own:
            tables.sources[name] = Source(own, _about(own, read_as, name, found))
    return tables


def _account_for(others: Sequence[Sheet], unchosen: Sequence[Sheet], tables: Tables) -> None:
    account = AccountBuilder([*others, *unchosen], AS_FOUND)
    for sheet in unchosen:
        account.leave_sheet(sheet, "by_choice")
    unread = account.finish(None)
    tables.rest = replace(unread.account or tables.rest, encoding=None)
    places = (own.place for own in unread.warnings if own.code == "sheet_unread")
    tables.problems += (_no_table(place.sheet or place.file or "") for place in places)


def _parts_of(
    file: File, sheets: Sequence[Sheet], *, is_alone: bool
) -> list[tuple[TableName | None, list[Sheet]]]:
    name = table_of(file.name)
    if name is None or (is_alone and any(table_named(sheet.name) for sheet in sheets[1:])):
        return [(table_named(sheet.name), [sheet]) for sheet in sheets]
    for sheet in sheets:  # the user must be able to tell one file's Sheet1 from another's
        sheet.place = replace(sheet.place, sheet=f"{name} {sheet.name}" if sheets[1:] else None)
    return [(name, list(sheets))]


def _unchosen(found: dict[TableName, list[Sheet]], read_as: ReadAs) -> list[Sheet]:
    """Take them out of what was `found`."""
    if read_as.sheets is None:
        return []
    unchosen = [s for own in found.values() for s in own if s.name not in read_as.sheets]
    for own in found.values():
        own[:] = (sheet for sheet in own if sheet not in unchosen)
    return unchosen


def _about(
    sheets: Sequence[Sheet], read_as: ReadAs, name: TableName, found: Mapping[TableName, object]
) -> ReadAs:
    """The part of what was said that concerns this table."""
    if read_as == AS_FOUND:
        return read_as
    parts = {
        part: {key: own for key, own in getattr(read_as, part).items() if _has_column(sheets, key)}
        for part in ("columns", "values", "leave_out")
    }
    has_ranks = name == "ranks" or not found.get("ranks")
    direction = read_as.higher_is_better if has_ranks else None
    chosen = None if read_as.sheets is None else tuple(sheet.name for sheet in sheets)
    return read_as.copy_with(**parts, sheets=chosen, higher_is_better=direction)


def _has_column(sheets: Iterable[Sheet], key: str) -> bool:
    return any(table.columns_named(key) for sheet in sheets for table in find_tables(sheet))


def _no_table(name: str) -> Problem:
    nearest = Names(get_args(TableName)).nearest(PurePath(name).stem) or ""
    return warning("not_a_table", value=name, nearest=nearest)
