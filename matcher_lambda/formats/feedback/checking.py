"""Read one file or folder of any kind, and gather all that can be said about it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from matcher_lambda.core.result import ChoiceFunction
from matcher_lambda.formats.documents.account import Account
from matcher_lambda.formats.documents.assembly import attributes_of, typed_values
from matcher_lambda.formats.documents.json_document import parse_json, validate
from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.documents.read_as import AS_FOUND, ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.result_document import ResultDocument, StructureDocument
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.feedback.advice import AdviceContext, advise, if_everyone_came
from matcher_lambda.formats.input import ids, limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import Place, Problem, warning
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES
from matcher_lambda.formats.loading.folder import (
    files_of_program,
    program_id_of,
    read_program_files,
    roster_setting_beside,
)
from matcher_lambda.formats.loading.market_file import read_market
from matcher_lambda.formats.loading.report import Report
from matcher_lambda.formats.loading.roster_file import RosterReading, read_roster, value_attributes
from matcher_lambda.formats.loading.table_files import (
    has_seats,
    is_whole_market,
    table_of,
    tables_in_folder,
)
from matcher_lambda.formats.loading.tables import read_tables
from matcher_lambda.formats.sheets.cells.opening import open_sheets
from matcher_lambda.formats.sheets.readers.program_list import read_program_list
from matcher_lambda.formats.sheets.readers.recognising import kind_of_sheets

Kind = Literal["market", "program", "roster", "programs", "result"]

# Reading a market already reports these problems in its own words, so the advice leaves them out.
_KNOWN = ("not_registered", "unknown_attribute")


@dataclass(frozen=True)
class Findings:
    """What a check found in an input that has no error."""

    kind: Kind
    warnings: Sequence[Problem] = ()
    structure: StructureDocument | None = None
    lacks_roster: bool = False
    account: Account | None = None


def check_path(
    path: Path,
    choice: ChoiceFunction,
    roster: RosterReading | None,
    read_as: ReadAs = AS_FOUND,
    kind: Kind | None = None,
) -> Findings:
    """Raises `InputError` with every error. `roster` is for a program's file."""
    kind = kind or _kind_of(path, read_as)
    if kind == "market":
        return _check_market(_market_at(path, read_as), choice)
    if kind == "program":
        return _check_program(path, choice, roster, read_as)
    if kind == "result":
        file = File.read(path, limits.MARKET_BYTES)
        validate(parse_json(file), ResultDocument, file.place)
        return Findings(kind)
    if kind == "roster":
        return _check_roster(path, read_as)
    reading = read_program_list(open_sheets(File.read(path), read_as.encoding), read_as)
    return Findings(kind, reading.warnings, account=reading.account)


def _check_roster(path: Path, read_as: ReadAs) -> Findings:
    beside = roster_setting_beside(path)
    reading = read_roster(File.read(path), read_as, beside)
    # A roster without lists is on its way into a season.
    is_for_season = not any(candidate.ranking for candidate in reading.value)
    extra = [name for name in attributes_of(reading.value) if name not in STANDARD_ATTRIBUTES]
    shown = [warning("column_to_tick", Place(path.name), heading=name) for name in extra]
    warnings = [*reading.warnings, *(shown if is_for_season else ())]
    return Findings("roster", warnings, account=reading.account)


def read_program_at(path: Path, attributes: Collection[str], read_as: ReadAs) -> Reading[Report]:
    program_id = None if File.read(path).is_json else program_id_of(path)
    return read_program_files(files_of_program(path), program_id, attributes, read_as)


def _kind_of(path: Path, read_as: ReadAs) -> Kind:
    if path.is_dir() or _is_a_table(path):
        return "market"
    file = File.read(path, limits.MARKET_BYTES)
    if file.is_json:
        data = parse_json(file)
        keys = set(data) if isinstance(data, dict) else set()
        if "assignment" in keys:
            return "result"
        if keys == {"candidates"}:
            return "roster"
        return "market" if keys & {"programs", "candidates"} else "program"
    if len(files_of_program(path)) > 1:
        return "program"
    sheets = open_sheets(File.read(path), read_as.encoding)
    return "market" if is_whole_market(sheets) else kind_of_sheets(sheets)


def _is_a_table(path: Path) -> bool:
    """Whether the file is one of a market's tables, which have no meaning without each other."""
    tables = tables_in_folder(path.parent) if table_of(path.name) else None
    programs = tables and tables.sources.get("programs")
    return bool(tables and programs and has_seats(programs.sheets) and len(tables.sources) > 1)


def _market_at(path: Path, read_as: ReadAs) -> Reading[MarketDocument]:
    if (
        tables := path.is_file()
        and _is_a_table(path)
        and tables_in_folder(path.parent, {path: read_as})
    ):
        reading = read_tables(tables)
        return Reading(reading.value.market, reading.warnings, reading.account)
    return read_market(path, read_as)


def _check_program(
    path: Path, choice: ChoiceFunction, roster: RosterReading | None, read_as: ReadAs
) -> Findings:
    reading = read_program_at(path, attributes_of(roster.value if roster else None), read_as)
    report, account = reading.value, reading.account
    setting = _setting(report, choice, None if roster is None else _Index(roster))
    warnings = [*reading.warnings, *_at(Place(path.name), advise(report, setting))]
    if roster is None and any(population.attribute for population in report.program.populations):
        return Findings("program", warnings, lacks_roster=True, account=account)
    programs = to_market(if_everyone_came(report, setting)).programs
    return Findings("program", warnings, StructureDocument.of(programs, choice), account=account)


def _check_market(reading: Reading[MarketDocument], choice: ChoiceFunction) -> Findings:
    market = reading.value
    index, warnings = _Index(Reading(market.candidates)), list(reading.warnings)
    index.value_attributes = set(index.attributes)  # they have their types already
    told = {(problem.code, problem.place.file) for problem in warnings}
    for program in market.programs:
        report = Report(program=program)
        advice = advise(report, _setting(report, choice, index))
        new = [p for p in advice if p.code not in _KNOWN and (p.code, program.id) not in told]
        warnings += _at(Place(program.id), new)
    structure = StructureDocument.of(to_market(market).programs, choice)
    return Findings("market", warnings, structure, account=reading.account)


class _Index:
    def __init__(self, roster: RosterReading):
        self.by_id = {candidate.id: candidate for candidate in roster.value}
        self.ids = ids.RosterIds(self.by_id)
        self.attributes = attributes_of(roster.value)
        self.value_attributes = value_attributes(roster)
        self.values = typed_values([own.attributes for own in roster.value], self.value_attributes)


def _setting(report: Report, choice: ChoiceFunction, roster: _Index | None) -> AdviceContext:
    written = [entry.candidate for entry in report.program.ranking]
    if roster is None:
        return AdviceContext(choice, ids.look_israeli(written))
    found = {id_: roster.by_id.get(roster.ids.resolve(id_)) for id_ in written}
    registered = {id_: candidate for id_, candidate in found.items() if candidate}
    return AdviceContext(
        choice,
        ids.look_israeli(written),
        registered,
        roster.attributes,
        value_attributes=roster.value_attributes,
        values=roster.values,
        are_all_values=True,
    )


def _at(place: Place, problems: Sequence[Problem]) -> list[Problem]:
    return [replace(problem, place=place) for problem in problems]
