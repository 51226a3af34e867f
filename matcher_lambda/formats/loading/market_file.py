"""Read a market from a path: a market document or a market folder."""

from pathlib import Path

from matcher_lambda.formats.documents.json_document import read_document
from matcher_lambda.formats.documents.market_checks import check_market
from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.documents.people_checks import about_statuses, said_of
from matcher_lambda.formats.documents.population_checks import check_populations
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError, error, raise_errors


def read_market(path: Path) -> Reading[MarketDocument]:
    if path.is_dir():
        # Matching from JSON should not wait for the spreadsheet libraries to load.
        from matcher_lambda.formats.loading.folder import read_folder

        return read_folder(path)
    return read_market_document(File.read(path, limits.MARKET_BYTES))


def read_market_document(file: File) -> Reading[MarketDocument]:
    if not file.is_json:
        raise InputError(error("not_a_market", file.place))
    document = read_document(file, MarketDocument)
    problems = list(check_market(document, file.place))
    raise_errors(problems)
    statuses = (said for own in document.candidates for said in said_of(own, own.attributes))
    return Reading(document, [*problems, *about_statuses(statuses), *check_populations(document)])
