"""Read a market from a path: a market document, a market folder, or a market of tables."""

from pathlib import Path

from matcher_lambda.formats.documents.json_document import read_document
from matcher_lambda.formats.documents.market_checks import check_market
from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.documents.people_checks import about_statuses, said_of
from matcher_lambda.formats.documents.population_checks import check_populations
from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError, error, raise_errors
from matcher_lambda.formats.loading.sidecar import saved_read_as

# A workbook, new or old.
_WORKBOOK_STARTS = (b"PK", b"\xd0\xcf")


def read_market(path: Path, read_as: ReadAs | None = None) -> Reading[MarketDocument]:
    """`read_as` is for a workbook, in place of what is saved beside it."""
    file = None if path.is_dir() else File.read(path, limits.MARKET_BYTES)
    if file and file.is_json:
        return read_market_document(file)
    # Matching from JSON should not wait for the spreadsheet libraries to load.
    from matcher_lambda.formats.loading.table_files import tables_in_files, tables_in_folder
    from matcher_lambda.formats.loading.tables import read_tables

    if file is None:
        tables = tables_in_folder(path)
    elif file.content.startswith(_WORKBOOK_STARTS):
        tables = tables_in_files(
            [(File.read(path), None)], read_as or saved_read_as(path), file.place
        )
    else:
        raise InputError(error("not_a_market", file.place))
    if tables is None:
        from matcher_lambda.formats.loading.folder import read_folder

        return read_folder(path)
    if file and not tables.sources:
        raise InputError(error("not_a_market", file.place))
    reading = read_tables(tables)
    return Reading(reading.value.market, reading.warnings, reading.account)


def read_market_document(file: File) -> Reading[MarketDocument]:
    if not file.is_json:
        raise InputError(error("not_a_market", file.place))
    document = read_document(file, MarketDocument)
    problems = list(check_market(document, file.place))
    raise_errors(problems)
    statuses = (said for own in document.candidates for said in said_of(own, own.attributes))
    return Reading(document, [*problems, *about_statuses(statuses), *check_populations(document)])
