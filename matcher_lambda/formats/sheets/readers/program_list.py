"""The council's spreadsheet of programs: one row each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from matcher_lambda.formats.documents.column_types import is_placeholder
from matcher_lambda.formats.documents.program_names import ProgramNames, Programs
from matcher_lambda.formats.documents.read_as import AS_FOUND, ColumnType, Meaning, ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input.addresses import addresses_in, is_address
from matcher_lambda.formats.input.nearest import Names
from matcher_lambda.formats.input.problems import NOWHERE, Place, error, warning
from matcher_lambda.formats.input.text import fold, words_of
from matcher_lambda.formats.input.vocabulary import (
    heading_of,
    label_key,
    look_up,
    mentions,
    telling_words,
    without_hint,
    words_besides,
)
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.readers.labels import says_seats
from matcher_lambda.formats.sheets.tables.body import rows_of
from matcher_lambda.formats.sheets.tables.columns import (
    Evidence,
    FileKind,
    Guess,
    holds_addresses,
    is_counter,
    mostly,
)
from matcher_lambda.formats.sheets.tables.own_columns import OF_PROGRAMS, added_by
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.rule_cell import Written, read_rule
from matcher_lambda.formats.sheets.tables.selection import choose_tables
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder
from matcher_lambda.wording import LANGUAGES, Language

_TEXTS: tuple[ColumnType, ...] = ("name", "institution", "place", "description")
SEATS, RULE = Meaning("setting", "slots"), Meaning("setting", "rule")
_MEANINGS = (
    Meaning("id"),
    SEATS,
    RULE,
    *(Meaning(type_, language) for type_ in _TEXTS for language in ("", *LANGUAGES)),
    Meaning("link"),
    Meaning("email"),
)
_RULE_HEADINGS = ("priority", "עדיפות")
_LONGEST_NAME = 6  # in words
WEB_ADDRESS = re.compile(r"https?://[\w-]+(\.[\w-]+)+([/:?#]\S*)?")


@dataclass(frozen=True)
class ProgramRow:
    """`texts` holds name, institution, place and description, in one language or in each.

    Only a market's list has a `rule`, which was written at `rule_place`.
    """

    id: str
    texts: dict[str, str | dict[Language, str]]
    link: str | None
    emails: tuple[str, ...] | None
    seats: int | None = None
    rule: Sequence[Written] | None = None
    rule_place: Place = NOWHERE

    @property
    def names(self) -> list[str]:
        name = self.texts.get("name", {})
        return [name] if isinstance(name, str) else list(name.values())


def is_heading_of_seats(label: str) -> bool:
    return heading_of(label) == "slots" or says_seats(label)


class ListColumns(FileKind):
    def __init__(self, is_market: bool):
        self._is_market = is_market

    def our_own(self, table: Table, column: Column) -> Column | None:
        return added_by(OF_PROGRAMS, table, column)

    def guess(self, table: Table, column: Column) -> Guess | None:
        label = column.label
        if heading_of(label) == "id":
            is_of_form = table.time_column and is_counter(table, column)
            return None if is_of_form else Guess(Meaning("id"), Evidence.HEADING)
        if is_heading_of_seats(label):
            return Guess(SEATS, Evidence.HEADING if heading_of(label) else Evidence.WORDS)
        if heading_of(label) == "rule" or label_key(without_hint(label)) in _RULE_HEADINGS:
            return Guess(RULE, Evidence.HEADING)
        languages = (look_up("languages", word.removeprefix("ב")) for word in words_of(label))
        language = next(filter(None, languages), "")
        if meaning := _meaning(look_up("listing", without_hint(label)), language):
            return Guess(meaning, Evidence.HEADING)
        # "Name in English", "What is the program's website?"
        words = words_besides("program", label.replace("'s", "")) or words_of(label)
        rest = [w for w in telling_words(words) if not look_up("languages", w.removeprefix("ב"))]
        field = look_up("listing", " ".join(rest).removeprefix("ה"))
        field = field or ("name" if not rest and mentions("name", label) else None)
        if meaning := _meaning(field, language):
            return Guess(meaning, Evidence.WORDS)
        if holds_addresses(column):
            evidence = Evidence.WORDS if mentions("email", label) else Evidence.CELLS
            return Guess(Meaning("email"), evidence)
        behind = [table.sheet.links.get((number, column.number), "") for number in table.rows]
        is_link = mostly(column, lambda text: text.startswith(("http://", "https://", "www.")))
        is_link = is_link or sum(link.startswith("http") for link in behind) > len(behind) / 2
        return Guess(Meaning("link"), Evidence.CELLS) if is_link else None

    def accept(self, meaning: Meaning, column: Column) -> Meaning | None:
        return meaning if meaning in _MEANINGS else None

    def otherwise(self, table: Table, column: Column) -> Column:
        if heading_of(column.label) == "id":
            return column.unused("counter")
        told = warning("column_unknown", table.place_of(column), heading=column.label)
        return column.unused("unknown", told) if column.sample else column.unused("empty")

    def settle(self, table: Table) -> Table:
        """Version 0.2.0 read no seats, so only a market may refuse two columns of them."""
        if self._is_market:
            return _with_other_nouns(table)
        twins = [own for own in table.columns if own.meaning == SEATS][1:]
        return table.with_columns(self.otherwise(table, column) for column in twins)

    def is_whole(self, table: Table) -> bool:
        return bool(table.columns_of("id", "name"))


def _with_other_nouns(table: Table) -> Table:
    """A heading such as School or Project ID stands in for a missing Name or ID."""
    unknown = [own for own in table.columns if own.reason == "unknown"]
    for meaning in (Meaning("id"), Meaning("name")):
        fitting = [own for own in unknown if look_up("other_programs", own.label) == meaning.type]
        if len(fitting) == 1 and not table.columns_of(meaning.type):
            table = table.with_columns([fitting[0].used_as(meaning)])
    return table


def _meaning(field: str | None, language: str) -> Meaning | None:
    fitting = [
        meaning
        for meaning in _MEANINGS
        if meaning.type == field and meaning.detail in ("", language)
    ]
    return fitting[-1] if fitting else None


def read_program_list(
    sheets: Sequence[Sheet],
    read_as: ReadAs = AS_FOUND,
    known: ProgramNames | None = None,
    *,
    is_market: bool = False,
) -> Reading[list[ProgramRow]]:
    """A row with no id takes the id of the `known` program of that name, or else its own name.

    In a market, every program must have its seats.
    """
    account = AccountBuilder(sheets, read_as)
    account.meanings = list(_MEANINGS)
    not_found = error("program_list_not_found", Place(sheets[0].place.file))
    tables = choose_tables(sheets, ListColumns(is_market), account, "programs", not_found)
    if is_market and (lacking := [own for own in tables if not own.column("setting", "slots")]):
        account.fail(error("seats_column_missing", lacking[0].place))
    rows = rows_of(tables, account)
    lone = [row for row in rows if _is_lone(row)]
    # Among fuller rows, a lone cell may be a subheading or a closing remark.
    doubted = set(lone) if len(lone) <= len(rows) / 2 else set()
    joining = _Joining(known or {})
    programs = []
    for row in rows:
        key = row.table.column("id") or row.table.columns_of("name")[0]
        text = row.cells[max(row.cells)].text
        if row in doubted and (not row.has(key) or _is_a_remark(text)):
            row.leave_out("note")
            row.warn("note_skipped", None, value=text)
        elif program := _program(row, joining):
            programs.append(_for_market(row, program) if is_market else _with_seats(row, program))
            if row in doubted:
                row.warn("row_doubted", key, text=text)
    return account.finish(programs)


def _for_market(row: Row, program: ProgramRow) -> ProgramRow:
    column, rule = (row.table.column(own.type, own.detail) for own in (SEATS, RULE))
    before = len(row.account.problems)
    seats = row.count(column)
    if seats is None and len(row.account.problems) == before:
        row.refuse("seats_missing", column)
    written = read_rule(row, rule)
    place = NOWHERE if written is None else row.place_of(rule)
    return replace(program, seats=seats, rule=written, rule_place=place)


def _with_seats(row: Row, program: ProgramRow) -> ProgramRow:
    """In a season they are only a suggestion, so a cell that is no number stops nothing."""
    column, problems = row.table.column(SEATS.type, SEATS.detail), row.account.problems
    before = len(problems)
    seats = row.count(column)
    if seats is None and problems[before:]:
        del problems[before:]
        row.warn("seats_unread", column)
        row.leave_out("not_a_count", column)
    return replace(program, seats=seats)


def _is_a_remark(text: str) -> bool:
    return text.endswith((":", ".")) or text.startswith("*") or len(text.split()) > _LONGEST_NAME


def _is_lone(row: Row) -> bool:
    return sum(row.has(c) for c in row.table.columns if c.reason != "counter") == 1


class _Joining:
    """Gives each row its id."""

    def __init__(self, known: ProgramNames):
        self._known, self._programs = known, Programs(known)
        self._names = Names(name for names in known.values() for name in names)
        self._seen: dict[str, Row] = {}

    def id_of(self, row: Row, names: Sequence[str]) -> str | None:
        column = row.table.column("id")
        if row.said(column):
            id_ = row.id()
        elif not names:
            row.refuse("program_unnamed", None)
            return None
        else:
            column = row.table.columns_of("name")[0]
            meant = sorted({id_ for name in names for id_ in self._programs.meant_by(name)})
            if len(meant) > 1:
                row.refuse("ambiguous_program", column, program=names[0], programs=", ".join(meant))
            id_ = meant[0] if meant else names[0]
        if id_ is None:
            return None
        key = id_ if column and column.meaning.type == "id" else fold(id_)
        row.require_first(self._seen.setdefault(key, row), column, "program_id_twice")
        is_new = self._known and id_ not in self._known
        if is_new and (nearest := self._names.nearest(names[0] if names else id_)):
            row.warn("program_is_new", column, program=id_, nearest=nearest)
        return id_


def _link(row: Row, text: str | None) -> str | None:
    """A typed address comes first, since a cell that is typed over keeps its old link."""
    column = row.table.column("link")
    given = [own for own in (text, row.link(column)) if own]
    whole = (own if re.match(r"https?://", own) else f"https://{own}" for own in given)
    link = next(filter(WEB_ADDRESS.fullmatch, whole), None)
    if text and not link and re.search(r"\.|:\S", text):
        row.refuse("bad_link", column)
    elif text and not link:  # "under construction"
        row.warn("link_is_words", column)
        row.leave_out("not_a_link", column)
    return link


def _program(row: Row, joining: _Joining) -> ProgramRow | None:
    def cell(type_: ColumnType, language: str = "") -> str | None:
        text = row.said(row.table.column(type_, language))
        return None if text is None or (type_ != "name" and is_placeholder(text)) else text

    texts: dict[str, str | dict[Language, str]] = {}
    types = {type_ for type_, _ in row.table.by_meaning}
    for type_ in filter(types.__contains__, _TEXTS):
        general = cell(type_)
        own = {
            language: text for language in LANGUAGES if (text := cell(type_, language) or general)
        }
        if own:
            texts[type_] = own if len(set(own.values())) > 1 else next(iter(own.values()))
    link = _link(row, cell("link"))
    written = cell("email") and row.addresses(row.table.column("email"))
    emails = tuple(addresses_in(written)) if written else None
    if written and not (emails and all(map(is_address, emails))):
        row.refuse("bad_addresses", row.table.column("email"))
    name = texts.get("name", {})
    id_ = joining.id_of(row, [name] if isinstance(name, str) else list(name.values()))
    return None if id_ is None else ProgramRow(id_, texts, link, emails)
