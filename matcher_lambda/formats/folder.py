"""A market folder: `candidates.xlsx` or `.csv`, and a file for each program in `programs/`."""

import unicodedata
from collections.abc import Collection, Iterator
from pathlib import Path

from matcher_lambda.formats.assembly import assemble_market
from matcher_lambda.formats.files import File
from matcher_lambda.formats.market_document import MarketDocument, ProgramDocument
from matcher_lambda.formats.problems import (
    InputError,
    Place,
    Problem,
    Reading,
    error,
    raise_errors,
    warning,
)
from matcher_lambda.formats.report import read_report
from matcher_lambda.formats.sheets.opening import open_sheets
from matcher_lambda.formats.sheets.roster import RosterTable
from matcher_lambda.formats.vocabulary import STANDARD_ATTRIBUTES

_POPULATIONS_CSV = ".populations.csv"
# The last three cannot be read, but must be refused with how to save them, never passed over.
_SUFFIXES = frozenset({".json", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".numbers"})
_STRAY_NAMES = frozenset({"thumbs.db", "desktop.ini", "__macosx", "icon\r"})


def read_folder(folder: Path) -> Reading[MarketDocument]:
    """Every file is read before any error is raised, so that all problems come at once."""
    problems: list[Problem] = []
    roster = None
    try:
        roster = RosterTable(open_sheets(File.read(_roster_path(folder))))
    except InputError as failure:
        problems += failure.problems

    names: dict[str, str | None] = {}
    programs = []
    attributes = roster.attributes if roster else STANDARD_ATTRIBUTES
    for program_id, paths in _program_paths(folder, problems).items():
        names[program_id] = None
        try:
            reading = read_program_files(paths, program_id, attributes)
        except InputError as failure:
            problems += failure.problems
        else:
            problems += reading.warnings
            programs.append(reading.value)
            names[program_id] = reading.value.name

    # A choice cannot be judged against programs whose names could not be read.
    candidates = (
        roster.read(problems, names if len(programs) == len(names) else None) if roster else []
    )
    if roster and not roster.has_choices:
        problems.append(error("roster_without_choices", roster.place))
    raise_errors(problems)
    market = assemble_market(candidates, programs)
    return Reading(market.value, [*problems, *market.warnings])


def read_program_files(
    paths: list[Path], program_id: str, attributes: Collection[str]
) -> Reading[ProgramDocument]:
    main = [path for path in paths if not path.name.lower().endswith(_POPULATIONS_CSV)]
    if len(main) > 1:
        raise InputError(error("two_files", first=main[0].name, second=main[1].name))
    reading = read_report([File.read(path) for path in paths], program_id, attributes)
    return Reading(reading.value.program, reading.warnings)


def files_of_program(path: Path) -> list[Path]:
    """The file, and for either of a program's two CSV files the other one too."""
    id_ = program_id_of(path)
    pair = [path.with_name(f"{id_}.csv"), path.with_name(f"{id_}{_POPULATIONS_CSV}")]
    return pair if path in pair and all(one.is_file() for one in pair) else [path]


def program_id_of(path: Path) -> str:
    is_populations = path.name.lower().endswith(_POPULATIONS_CSV)
    stem = path.name[: -len(_POPULATIONS_CSV)] if is_populations else path.stem
    return unicodedata.normalize("NFC", stem)


def _roster_path(folder: Path) -> Path:
    found = [
        path
        for path in _contents(folder)
        if path.stem.lower() == "candidates" and path.suffix.lower() in _SUFFIXES - {".json"}
    ]
    if not found:
        raise InputError(error("folder_without_roster", Place(str(folder))))
    if len(found) > 1:
        raise InputError(error("two_files", first=found[0].name, second=found[1].name))
    return found[0]


def _program_paths(folder: Path, problems: list[Problem]) -> dict[str, list[Path]]:
    paths: dict[str, list[Path]] = {}
    for programs in _contents(folder):
        if programs.name.lower() == "programs" and programs.is_dir():
            for path in _contents(programs):
                if path.suffix.lower() in _SUFFIXES:
                    paths.setdefault(program_id_of(path), []).append(path)
                else:
                    problems.append(warning("file_ignored", Place(path.name)))
    if not paths:
        problems.append(error("folder_without_programs", Place(str(folder))))
    return paths


def _contents(folder: Path) -> Iterator[Path]:
    """Without the lock and index files that Excel, Windows and macOS leave about."""
    for path in sorted(folder.iterdir()):
        if not path.name.startswith((".", "~$")) and path.name.lower() not in _STRAY_NAMES:
            yield path
