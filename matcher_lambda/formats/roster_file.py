"""A roster on its own, from a spreadsheet or from JSON."""

from matcher_lambda.formats.files import File
from matcher_lambda.formats.json_document import Document, read_document
from matcher_lambda.formats.market_checks import repeated
from matcher_lambda.formats.market_document import CandidateDocument
from matcher_lambda.formats.problems import Problem, Reading, error, raise_errors
from matcher_lambda.formats.sheets.opening import open_sheets
from matcher_lambda.formats.sheets.roster import RosterTable


class RosterDocument(Document):
    candidates: tuple[CandidateDocument, ...]


def read_roster(file: File) -> Reading[tuple[CandidateDocument, ...]]:
    """Choices are read as they are typed, since there are no programs to look them up in."""
    problems: list[Problem] = []
    if file.is_json:
        candidates = read_document(file, RosterDocument).candidates
        twice = repeated(candidate.id for candidate in candidates)
        problems += [error("duplicate_id", file.place.at("candidates"), id=id_) for id_ in twice]
    else:
        candidates = tuple(RosterTable(open_sheets(file)).read(problems, None))
    raise_errors(problems)
    return Reading(candidates, problems)
