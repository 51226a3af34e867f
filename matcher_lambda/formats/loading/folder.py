"""A market folder: `candidates.xlsx` or `.csv`, and a file for each program in `programs/`."""

import unicodedata
from collections.abc import Collection, Sequence
from pathlib import Path

from matcher_lambda.formats.documents.assembly import assemble_market, attributes_of
from matcher_lambda.formats.documents.market_document import MarketDocument, ProgramDocument
from matcher_lambda.formats.documents.priority import columns_in_rules
from matcher_lambda.formats.documents.priority_checks import check_rules
from matcher_lambda.formats.documents.read_as import AS_FOUND, ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.value_checks import check_values
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import (
    InputError,
    Place,
    Problem,
    error,
    raise_errors,
    warning,
)
from matcher_lambda.formats.loading.contents import contents_of
from matcher_lambda.formats.loading.report import Report, read_report
from matcher_lambda.formats.loading.roster_file import RosterReading, value_attributes
from matcher_lambda.formats.loading.sidecar import READ_AS_SUFFIX, saved_read_as
from matcher_lambda.formats.sheets.cells.opening import SUFFIXES, open_sheets
from matcher_lambda.formats.sheets.readers.roster import attributes_in, read_roster_sheets
from matcher_lambda.formats.sheets.readers.roster_columns import RosterSetting

_POPULATIONS_CSV = ".populations.csv"
_SUFFIXES = SUFFIXES | {".json"}


def read_folder(folder: Path) -> Reading[MarketDocument]:
    """Every file is read before any error is raised, so that all problems come at once."""
    problems: list[Problem] = []
    sheets, read_as, attributes = None, AS_FOUND, attributes_of(None)
    try:
        path = _roster_path(folder)
        read_as = saved_read_as(path)
        opened = open_sheets(File.read(path), read_as.encoding)
        sheets, attributes = opened, attributes_in(opened, read_as)
    except InputError as failure:
        problems += failure.problems

    paths, programs = _program_paths(folder, problems), []
    for program_id, own in paths.items():
        try:
            reading = read_program_files(own, program_id, attributes)
        except InputError as failure:
            problems += failure.problems
        else:
            problems += reading.warnings
            programs.append(reading.value.program)

    roster: RosterReading = Reading(())
    # A choice cannot be judged against programs whose names could not be read.
    setting = _roster_setting(programs) if len(programs) == len(paths) else RosterSetting()
    try:
        if sheets is not None:
            roster = read_roster_sheets(sheets, read_as, setting, needs_choices=True)
    except InputError as failure:
        problems += failure.problems
    problems += roster.warnings
    raise_errors(problems)
    market = assemble_market(roster.value, programs, value_attributes(roster))
    checks = (*check_values(market.value), *check_rules(market.value))
    return Reading(market.value, [*problems, *market.warnings, *checks])


def read_program_files(
    paths: list[Path],
    program_id: str | None,
    attributes: Collection[str],
    read_as: ReadAs | None = None,
) -> Reading[Report]:
    """With no `read_as`, the one that is saved beside the candidates' file counts."""
    main = [path for path in paths if not path.name.lower().endswith(_POPULATIONS_CSV)]
    if len(main) > 1:
        raise InputError(error("two_files", first=main[0].name, second=main[1].name))
    files = [File.read(path) for path in paths]
    return read_report(files, program_id, attributes, read_as or saved_read_as((main or paths)[0]))


def _roster_setting(programs: Sequence[ProgramDocument]) -> RosterSetting:
    names = {report.id: [report.name or report.id] for report in programs}
    used = {own.attribute for report in programs for own in report.populations if own.attribute}
    return RosterSetting(names or None, sorted(used | columns_in_rules(programs)))


def roster_setting_beside(roster: Path) -> RosterSetting | None:
    """What the reports say, if the roster is in a market folder whose reports can all be read."""
    if roster.stem.lower() != "candidates":
        return None
    try:
        read_as = saved_read_as(roster)
        attributes = attributes_in(open_sheets(File.read(roster), read_as.encoding), read_as)
        paths = _program_paths(roster.parent, []).items()
        return _roster_setting(
            [read_program_files(own, id_, attributes).value.program for id_, own in paths]
        )
    except InputError:
        return None


def files_of_program(path: Path) -> list[Path]:
    """The file, and for either of a program's two CSV files the other one too."""
    id_ = program_id_of(path)
    pair = [path.with_name(f"{id_}.csv"), path.with_name(f"{id_}{_POPULATIONS_CSV}")]
    return pair if path in pair and all(reading.is_file() for reading in pair) else [path]


def program_id_of(path: Path) -> str:
    is_populations = path.name.lower().endswith(_POPULATIONS_CSV)
    stem = path.name[: -len(_POPULATIONS_CSV)] if is_populations else path.stem
    return unicodedata.normalize("NFC", stem)


def _roster_path(folder: Path) -> Path:
    found = [
        path
        for path in contents_of(folder)
        if path.stem.lower() == "candidates" and path.suffix.lower() in SUFFIXES
    ]
    if not found:
        raise InputError(error("folder_without_roster", Place(str(folder))))
    if len(found) > 1:
        raise InputError(error("two_files", first=found[0].name, second=found[1].name))
    return found[0]


def _program_paths(folder: Path, problems: list[Problem]) -> dict[str, list[Path]]:
    paths: dict[str, list[Path]] = {}
    for programs in contents_of(folder):
        if programs.name.lower() == "programs" and programs.is_dir():
            for path in contents_of(programs):
                if path.name.endswith(READ_AS_SUFFIX):
                    continue
                if path.suffix.lower() in _SUFFIXES:
                    paths.setdefault(program_id_of(path), []).append(path)
                else:
                    problems.append(warning("file_ignored", Place(path.name)))
    if not paths:
        problems.append(error("folder_without_programs", Place(str(folder))))
    return paths
