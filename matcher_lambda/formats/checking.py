"""Read one file or folder of any kind, and gather all that can be said about it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from matcher_lambda.core.result import ChoiceFunction
from matcher_lambda.formats import ids, limits
from matcher_lambda.formats.advice import Setting, advise, if_everyone_came
from matcher_lambda.formats.files import File
from matcher_lambda.formats.folder import files_of_program, program_id_of
from matcher_lambda.formats.json_document import parse_json, validate
from matcher_lambda.formats.market_document import CandidateDocument
from matcher_lambda.formats.market_file import read_market
from matcher_lambda.formats.problems import Place, Problem, Reading
from matcher_lambda.formats.report import Report, read_report
from matcher_lambda.formats.result_document import ResultDocument, StructureDocument
from matcher_lambda.formats.roster_file import read_roster
from matcher_lambda.formats.sheets.opening import open_sheets
from matcher_lambda.formats.sheets.populations_sheet import find_populations_sheet
from matcher_lambda.formats.sheets.table import find_table
from matcher_lambda.formats.to_market import to_market
from matcher_lambda.formats.vocabulary import attributes_of

Kind = Literal["market", "program", "roster", "result"]
Roster = Sequence[CandidateDocument]


@dataclass(frozen=True)
class Findings:
    """About an input that has no error."""

    kind: Kind
    warnings: Sequence[Problem] = ()
    structure: StructureDocument | None = None
    lacks_roster: bool = False


def check_path(path: Path, choice: ChoiceFunction, roster: Roster | None) -> Findings:
    """Raises `InputError` with every error. `roster` is for a program's file."""
    kind = _kind_of(path)
    if kind == "market":
        return _check_market(path, choice)
    if kind == "program":
        return _check_program(path, choice, roster)
    if kind == "roster":
        return Findings(kind, read_roster(File.read(path)).warnings)
    file = File.read(path, limits.MARKET_BYTES)
    validate(parse_json(file), ResultDocument, file.place)
    return Findings(kind)


def read_program_at(path: Path, attributes: Collection[str]) -> Reading[Report]:
    files = [File.read(one) for one in files_of_program(path)]
    return read_report(files, None if files[0].is_json else program_id_of(path), attributes)


def _kind_of(path: Path) -> Kind:
    if path.is_dir():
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
    sheets = open_sheets(File.read(path))
    has_ranks = any(find_table(sheet, ["id", "ranking"]) for sheet in sheets)
    return "program" if has_ranks or find_populations_sheet(sheets) else "roster"


def _check_program(path: Path, choice: ChoiceFunction, roster: Roster | None) -> Findings:
    reading = read_program_at(path, attributes_of(roster))
    report = reading.value
    setting = _setting(report, choice, None if roster is None else _Index(roster))
    warnings = [*reading.warnings, *_at(Place(path.name), advise(report, setting))]
    if roster is None and any(one.attribute for one in report.program.populations):
        return Findings("program", warnings, lacks_roster=True)
    programs = to_market(if_everyone_came(report, setting)).programs
    return Findings("program", warnings, StructureDocument.of(programs, choice))


def _check_market(path: Path, choice: ChoiceFunction) -> Findings:
    reading = read_market(path)
    market = reading.value
    index, warnings = _Index(market.candidates), list(reading.warnings)
    for program in market.programs:
        report = Report(program=program)
        advice = advise(report, _setting(report, choice, index))
        # Reading the market has already named the strangers.
        known = ("not_registered", "unknown_attribute")
        warnings += _at(Place(program.id), [one for one in advice if one.code not in known])
    return Findings("market", warnings, StructureDocument.of(to_market(market).programs, choice))


class _Index:
    def __init__(self, roster: Roster):
        self.by_id = {candidate.id: candidate for candidate in roster}
        self.ids = ids.RosterIds(self.by_id)
        self.attributes = attributes_of(roster)


def _setting(report: Report, choice: ChoiceFunction, roster: _Index | None) -> Setting:
    written = [entry.candidate for entry in report.program.ranking]
    if roster is None:
        return Setting(choice, ids.look_israeli(written))
    found = {id_: roster.by_id.get(roster.ids.resolve(id_)) for id_ in written}
    registered = {id_: candidate for id_, candidate in found.items() if candidate}
    return Setting(choice, ids.look_israeli(written), registered, roster.attributes)


def _at(place: Place, problems: Sequence[Problem]) -> list[Problem]:
    return [replace(problem, place=place) for problem in problems]
